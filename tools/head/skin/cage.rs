//! The skin's topology: a grid of bearings round the head, in which features cut holes and inset their edge loops.

use std::ops::{Range, RangeInclusive};

use glam::{Vec2, Vec3, vec2};
use rayon::prelude::*;

use super::{Region, Skin};
use crate::material::Material;
use crate::math::{Side, mix, ramp, turn};
use crate::mesh::{Face, Mesh, Rows, bridge, fan};
use crate::sculpt::{Sculpt, bearing};

/// Azimuths of the left half's columns, in degrees: close together on the face, sparse under the hair.
const COLUMNS: [f32; 35] = [
    0.0, 1.1, 2.2, 3.3, 4.4, 5.5, 6.6, 7.7, 8.8, 10.0, 11.5, 13.4, 15.7, 18.4, 21.3, 24.4, 27.7,
    31.2, 35.0, 39.0, 43.2, 47.6, 52.3, 57.5, 63.0, 68.5, 74.0, 80.0, 86.0, 92.0, 99.0, 113.0,
    133.0, 156.0, 180.0,
];

/// Elevations of the rows, in degrees, from the base of the neck to the crown.
const ROWS: [f32; 50] = [
    -88.0, -77.0, -72.5, -69.0, -65.5, -61.5, -57.0, -53.5, -50.5, -48.0, -45.5, -43.0, -40.5,
    -38.0, -35.0, -32.0, -29.0, -26.0, -23.0, -20.4, -19.0, -17.9, -16.9, -15.9, -14.9, -13.8,
    -12.7, -11.5, -10.2, -8.8, -7.2, -5.2, -2.8, 0.0, 3.0, 6.0, 9.2, 12.5, 16.0, 19.5, 22.5, 25.0,
    27.7, 30.6, 34.0, 38.0, 43.0, 49.0, 58.0, 72.0,
];

/// From the chin to the forehead.
const FACE_ROWS: Range<usize> = 7..44;

/// A vertex of the skin while it is being laid out.
#[derive(Clone, Copy)]
pub struct Knot {
    bearing: Vec2,
    place: Place,
    region: Region,
}

#[derive(Clone, Copy)]
enum Place {
    Fixed(Vec3),
    /// On the sculpt at the knot's bearing, which relaxing may change as freely as `slack`, from 0 to 1, says.
    OnSculpt {
        slack: f32,
    },
}

impl Knot {
    pub fn fixed(point: Vec3, region: Region) -> Knot {
        Knot {
            bearing: bearing(point),
            place: Place::Fixed(point),
            region,
        }
    }

    fn on_sculpt(bearing: Vec2, slack: f32) -> Knot {
        Knot {
            bearing,
            place: Place::OnSculpt { slack },
            region: Region::Plain,
        }
    }
}

/// A hole's rim or a loop inside it: counter-clockwise on the left, and its mirror image on the right.
pub struct Loop {
    knots: Vec<usize>,
    side: Side,
}

pub struct Cage {
    knots: Vec<Knot>,
    faces: Vec<Face>,
}

impl Loop {
    /// Where each knot of a new loop belongs, in radians from the start of the rim.
    pub fn angles(&self) -> impl Iterator<Item = f32> + Clone + use<> {
        turn(self.knots.len())
    }
}

impl Cage {
    const AROUND: usize = 2 * (COLUMNS.len() - 1);

    pub fn grid() -> Cage {
        let row_of_knots = |row| {
            (0..Cage::AROUND).map(move |column| Knot::on_sculpt(grid_bearing(column, row), 0.0))
        };
        let mut knots: Vec<Knot> = (0..ROWS.len()).flat_map(row_of_knots).collect();
        let row = |i: usize| Vec::from_iter(i * Cage::AROUND..(i + 1) * Cage::AROUND);
        let mut faces: Vec<Face> = (1..ROWS.len())
            .flat_map(|i| bridge(&row(i - 1), &row(i), Rows::Closed, Material::Skin))
            .collect();
        faces.extend(fan(&row(ROWS.len() - 1), knots.len(), Material::Skin));
        knots.push(Knot::on_sculpt(vec2(0.0, 90.0), 0.0));
        Cage { knots, faces }
    }

    /// Cuts a block out of the grid. Its rim starts halfway up the outer edge, and passes over the top first.
    pub fn cut(
        &mut self,
        side: Side,
        columns: RangeInclusive<i32>,
        rows: RangeInclusive<i32>,
    ) -> Loop {
        let around = Cage::AROUND as i32;
        let index = |(column, row): (i32, i32)| {
            (row * around + (column * side.sign() as i32).rem_euclid(around)) as usize
        };
        let block: Vec<usize> = rows
            .clone()
            .flat_map(|r| columns.clone().map(move |c| (c, r)))
            .map(index)
            .collect();
        self.faces
            .retain(|face| !face.corners.iter().all(|corner| block.contains(corner)));

        let ((inner, outer), (bottom, top)) = (columns.into_inner(), rows.into_inner());
        let mut rim: Vec<(i32, i32)> = (bottom..top).map(|row| (outer, row)).collect();
        rim.extend((inner + 1..=outer).rev().map(|column| (column, top)));
        rim.extend((bottom + 1..=top).rev().map(|row| (inner, row)));
        rim.extend((inner..outer).map(|column| (column, bottom)));
        rim.rotate_left((top - bottom) as usize / 2);

        // Letting the grid give a little rounds the corners of the hole.
        for &(column, row) in &rim {
            for (across, up, slack) in [
                (0, 0, 0.5),
                (1, 0, 0.15),
                (-1, 0, 0.15),
                (0, 1, 0.15),
                (0, -1, 0.15),
            ] {
                if let Place::OnSculpt { slack: old } =
                    &mut self.knots[index((column + across, row + up))].place
                {
                    *old = old.max(slack);
                }
            }
        }
        Loop {
            knots: rim.into_iter().map(index).collect(),
            side,
        }
    }

    /// Adds a loop inside `outer`. The knots are given for the left side.
    pub fn inset(
        &mut self,
        outer: &mut Loop,
        knots: impl IntoIterator<Item = Knot>,
        material: Material,
    ) {
        let inner: Vec<usize> = knots
            .into_iter()
            .map(|knot| self.add(knot, outer.side))
            .collect();
        self.add_faces(
            bridge(&outer.knots, &inner, Rows::Closed, material),
            outer.side,
        );
        outer.knots = inner;
    }

    /// Adds `count` loops on the sculpt, evenly spaced from `outer` towards a feature's first loop.
    pub fn approach(&mut self, outer: &mut Loop, feature: &[Knot], count: usize) {
        let rim: Vec<Vec2> = outer
            .knots
            .iter()
            .map(|&i| self.knots[i].bearing * vec2(outer.side.sign(), 1.0))
            .collect();
        for step in 1..=count {
            let t = step as f32 / (count + 1) as f32;
            let between = rim
                .iter()
                .zip(feature)
                .map(|(from, to)| Knot::on_sculpt(from.lerp(to.bearing, t), 0.6));
            self.inset(outer, between, Material::Skin);
        }
    }

    pub fn close(&mut self, ring: Loop, centre: Knot) {
        let centre = self.add(centre, ring.side);
        self.add_faces(fan(&ring.knots, centre, Material::Skin), ring.side);
    }

    fn add(&mut self, mut knot: Knot, side: Side) -> usize {
        knot.bearing.x *= side.sign();
        if let Place::Fixed(point) = &mut knot.place {
            *point = side.mirror(*point);
        }
        self.knots.push(knot);
        self.knots.len() - 1
    }

    fn add_faces(&mut self, mut faces: Vec<Face>, side: Side) {
        if side == Side::Right {
            faces.iter_mut().for_each(|face| face.corners.reverse());
        }
        self.faces.extend(faces);
    }

    /// Laplacian smoothing of the bearings, so that the loops flow into the grid.
    pub fn relax(&mut self) {
        for _ in 0..6 {
            let mut pulls = vec![(Vec2::ZERO, 0.0); self.knots.len()];
            for Face { corners, .. } in &self.faces {
                for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                    pulls[from].0 += self.knots[to].bearing - self.knots[from].bearing;
                    pulls[from].1 += 1.0;
                }
            }
            for (knot, (sum, count)) in self.knots.iter_mut().zip(pulls) {
                if let Place::OnSculpt { slack } = knot.place {
                    knot.bearing += sum * slack / f32::max(count, 1.0);
                }
            }
        }
    }

    /// Puts the knots on the sculpt, leaving out those that were cut away.
    pub fn wrap(mut self, sculpt: &Sculpt) -> Skin {
        let mut used: Vec<usize> = self
            .faces
            .iter()
            .flat_map(|face| face.corners.clone())
            .collect();
        used.sort_unstable();
        used.dedup();
        for corner in self.faces.iter_mut().flat_map(|face| &mut face.corners) {
            *corner = used.partition_point(|knot| knot < corner);
        }
        let position = |&i: &usize| match self.knots[i].place {
            Place::Fixed(point) => point,
            Place::OnSculpt { .. } => sculpt.at(self.knots[i].bearing),
        };
        let positions = used.par_iter().map(position).collect();
        let regions = used.iter().map(|&i| self.knots[i].region).collect();
        Skin {
            mesh: Mesh {
                positions,
                faces: self.faces,
                ..Mesh::default()
            },
            regions,
        }
    }
}

/// Away from the face, the columns and the rows fan out towards an even spacing.
fn grid_bearing(column: usize, row: usize) -> Vec2 {
    let from_midline = column.min(Cage::AROUND - column);
    let side = if from_midline == column {
        Side::Left
    } else {
        Side::Right
    };
    let (azimuth, elevation) = (COLUMNS[from_midline], ROWS[row]);

    let even_azimuth = from_midline as f32 * 360.0 / Cage::AROUND as f32;
    let polar = 0.75 * ramp(30.0, 70.0, elevation) + 0.6 * ramp(-42.0, -80.0, elevation);
    let (chin, forehead) = (FACE_ROWS.start, FACE_ROWS.end);
    let even_elevation = mix(
        ROWS[chin],
        ROWS[forehead],
        (row as f32 - chin as f32) / FACE_ROWS.len() as f32,
    );
    let lateral = if FACE_ROWS.contains(&row) {
        ramp(25.0, 80.0, azimuth)
    } else {
        0.0
    };
    vec2(
        mix(azimuth, even_azimuth, polar) * side.sign(),
        mix(elevation, even_elevation, lateral),
    )
}
