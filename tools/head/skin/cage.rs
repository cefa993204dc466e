//! The skin's topology while it is being laid out. The cage starts as a grid of bearings round the
//! head. Features cut holes in it and inset their edge loops, and then it is relaxed and projected
//! onto the sculpt.

use glam::{Vec2, Vec3, vec2};
use rayon::prelude::*;

use super::grid::{COLUMN_COUNT, GridBlock, ROW_COUNT, vertex_bearing};
use super::region::{Region, Skin};
use crate::bearing::{Bearing, bearing_of};
use crate::material::Material;
use crate::math::circle_angles;
use crate::mesh::{Face, Mesh, RowEnds, bridge, fan, grid_faces, grid_row, reverse_winding};
use crate::sculpt::Sculpt;
use crate::side::Side;

/// The vertex that closes the top of the grid.
const CROWN: Bearing = vec2(0.0, 90.0);

/// The mobility of a hole's rim and of the grid next to it. Letting the grid give a little rounds
/// the corners of the hole.
const RIM_MOBILITY: f32 = 0.5;
const BESIDE_RIM_MOBILITY: f32 = 0.15;
/// The mobility of the loops between a hole's rim and its feature.
const TRANSITION_MOBILITY: f32 = 0.6;
const RELAX_ITERATIONS: usize = 6;

/// A vertex of the skin while it is being laid out.
#[derive(Clone, Copy)]
pub struct CageVertex {
    bearing: Bearing,
    placement: Placement,
    region: Region,
}

#[derive(Clone, Copy)]
enum Placement {
    /// The vertex is at a position that a feature chose.
    Fixed(Vec3),
    /// The vertex lies on the sculpt, at its own bearing.
    OnSculpt {
        /// The fraction of the way to its neighbours' mean that the vertex moves in one iteration
        /// of relaxing, from 0 to 1.
        mobility: f32,
    },
}

impl CageVertex {
    /// A vertex that neither relaxing nor projecting will move.
    pub fn fixed(position: Vec3, region: Region) -> CageVertex {
        CageVertex {
            bearing: bearing_of(position),
            placement: Placement::Fixed(position),
            region,
        }
    }

    fn on_sculpt(bearing: Bearing, mobility: f32) -> CageVertex {
        CageVertex {
            bearing,
            placement: Placement::OnSculpt { mobility },
            region: Region::Plain,
        }
    }

    fn raise_mobility_to(&mut self, minimum: f32) {
        if let Placement::OnSculpt { mobility } = &mut self.placement {
            *mobility = mobility.max(minimum);
        }
    }

    fn position(&self, sculpt: &Sculpt) -> Vec3 {
        match self.placement {
            Placement::Fixed(position) => position,
            Placement::OnSculpt { .. } => sculpt.point_at(self.bearing),
        }
    }
}

/// An opening in the cage, which shrinks as loops are inset into it.
pub struct Hole {
    /// The vertices round the opening: counter-clockwise on the left, and mirrored on the right.
    rim: Vec<usize>,
    side: Side,
}

impl Hole {
    /// Where each vertex of a new loop belongs, in radians from the start of the rim.
    pub fn angles(&self) -> Vec<f32> {
        circle_angles(self.rim.len()).collect()
    }
}

/// Features give their vertices as for the left. The cage mirrors them for a hole on the right.
pub struct Cage {
    vertices: Vec<CageVertex>,
    faces: Vec<Face>,
}

impl Cage {
    /// The bare grid, closed at the crown and open at the neck.
    pub fn grid() -> Cage {
        let mut vertices = Vec::new();
        for row in 0..ROW_COUNT {
            for column in 0..COLUMN_COUNT {
                vertices.push(CageVertex::on_sculpt(vertex_bearing(column, row), 0.0));
            }
        }
        let mut faces = grid_faces(ROW_COUNT, COLUMN_COUNT, RowEnds::Joined, Material::Skin);

        let crown = vertices.len();
        vertices.push(CageVertex::on_sculpt(CROWN, 0.0));
        let top_row = grid_row(ROW_COUNT - 1, COLUMN_COUNT);
        faces.extend(fan(&top_row, crown, Material::Skin));
        Cage { vertices, faces }
    }

    /// Removes the faces of `block`. The hole's rim starts halfway up its outer edge, and goes over
    /// the top first.
    pub fn cut(&mut self, block: &GridBlock, side: Side) -> Hole {
        let inside = block.vertex_indices(side);
        self.faces
            .retain(|face| face.corners.iter().any(|corner| !inside.contains(corner)));

        let mut rim = Vec::new();
        for point in block.rim() {
            let vertex = point.index(side);
            rim.push(vertex);
            self.vertices[vertex].raise_mobility_to(RIM_MOBILITY);
            for neighbour in point.neighbours() {
                self.vertices[neighbour.index(side)].raise_mobility_to(BESIDE_RIM_MOBILITY);
            }
        }
        Hole { rim, side }
    }

    /// Bridges the hole's rim to `edge_loop`, which becomes its new rim.
    pub fn inset(&mut self, hole: &mut Hole, edge_loop: &[CageVertex], material: Material) {
        let mut new_rim = Vec::new();
        for &vertex in edge_loop {
            new_rim.push(self.add_vertex(vertex, hole.side));
        }
        let faces = bridge(&hole.rim, &new_rim, RowEnds::Joined, material);
        self.add_faces(faces, hole.side);
        hole.rim = new_rim;
    }

    /// Insets `count` loops on the sculpt, evenly spaced between the hole's rim and the first loop
    /// of a feature. That loop itself is not added.
    pub fn inset_transition(&mut self, hole: &mut Hole, feature: &[CageVertex], count: usize) {
        let to_left = vec2(hole.side.sign(), 1.0);
        let rim_bearings: Vec<Bearing> = hole
            .rim
            .iter()
            .map(|&vertex| self.vertices[vertex].bearing * to_left)
            .collect();

        for step in 1..=count {
            let t = step as f32 / (count + 1) as f32;
            let mut edge_loop = Vec::new();
            for (rim_bearing, feature_vertex) in rim_bearings.iter().zip(feature) {
                let bearing = rim_bearing.lerp(feature_vertex.bearing, t);
                edge_loop.push(CageVertex::on_sculpt(bearing, TRANSITION_MOBILITY));
            }
            self.inset(hole, &edge_loop, Material::Skin);
        }
    }

    /// Fills what is left of the hole with a fan of triangles round `centre`.
    pub fn close(&mut self, hole: Hole, centre: CageVertex) {
        let centre = self.add_vertex(centre, hole.side);
        self.add_faces(fan(&hole.rim, centre, Material::Skin), hole.side);
    }

    /// Mirrors a vertex from the left to `side`, adds it, and returns its index.
    fn add_vertex(&mut self, mut vertex: CageVertex, side: Side) -> usize {
        vertex.bearing.x *= side.sign();
        if let Placement::Fixed(position) = &mut vertex.placement {
            *position = side.mirror(*position);
        }
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }

    fn add_faces(&mut self, mut faces: Vec<Face>, side: Side) {
        if side == Side::Right {
            reverse_winding(&mut faces);
        }
        self.faces.extend(faces);
    }

    /// Applies Laplacian smoothing to the bearings, so that the loops flow into the grid.
    pub fn relax(&mut self) {
        for _ in 0..RELAX_ITERATIONS {
            let all_offsets = self.neighbour_offsets();
            for (vertex, offsets) in self.vertices.iter_mut().zip(all_offsets) {
                if let Placement::OnSculpt { mobility } = vertex.placement {
                    // A vertex that was cut away has no neighbours.
                    vertex.bearing += offsets.sum * mobility / offsets.count.max(1.0);
                }
            }
        }
    }

    fn neighbour_offsets(&self) -> Vec<NeighbourOffsets> {
        let mut offsets = vec![NeighbourOffsets::default(); self.vertices.len()];
        for face in &self.faces {
            for (i, &from) in face.corners.iter().enumerate() {
                let to = face.corners[(i + 1) % face.corners.len()];
                offsets[from].sum += self.vertices[to].bearing - self.vertices[from].bearing;
                offsets[from].count += 1.0;
            }
        }
        offsets
    }

    /// Turns the cage into a skin on `sculpt`, as yet with no colours or UVs.
    pub fn project_onto(mut self, sculpt: &Sculpt) -> Skin {
        self.remove_unused_vertices();
        let regions = self.vertices.iter().map(|vertex| vertex.region).collect();
        let positions = self
            .vertices
            .par_iter()
            .map(|vertex| vertex.position(sculpt))
            .collect();
        let mesh = Mesh {
            positions,
            faces: self.faces,
            ..Mesh::default()
        };
        Skin { mesh, regions }
    }

    /// Drops the vertices that were cut away, and keeps the others in order.
    fn remove_unused_vertices(&mut self) {
        let mut used: Vec<usize> = Vec::new();
        for face in &self.faces {
            used.extend(&face.corners);
        }
        used.sort_unstable();
        used.dedup();

        for face in &mut self.faces {
            for corner in &mut face.corners {
                *corner = used.partition_point(|vertex| vertex < corner);
            }
        }
        self.vertices = used.iter().map(|&vertex| self.vertices[vertex]).collect();
    }
}

/// The differences in bearing from one vertex to each of its neighbours, added up.
#[derive(Clone, Default)]
struct NeighbourOffsets {
    sum: Vec2,
    count: f32,
}
