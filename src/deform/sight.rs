//! Finds where to look from, so as to see the hot part of a heat map.
//!
//! The front is preferred. What is on the side or the back of the head is looked at from there, and
//! what cannot be seen from anywhere, as under hair or in a shut mouth, is uncovered.

use glam::{Quat, Vec3};
use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::blend::{Deformed, deform_all};
use super::occlusion::ShadowMap;
use crate::facs::FaultKind;
use crate::motion::Pose;
use crate::rig::{Bounds, Rig};
use crate::scene::Scene;

/// A vertex is hot if it has more than this fraction of the greatest heat.
const HOT: f32 = 0.2;
/// A front view with this clarity is good enough for a close look.
const CLEAR_ENOUGH: f32 = 0.25;
/// If no view has this clarity, the hot part is taken to be inside the head.
const HIDDEN: f32 = 0.04;
/// The view from straight behind counts for this much of an equally clear one from the front.
const WORTH_FROM_BEHIND: f32 = 0.3;
/// The views that are tried, in degrees.
const YAWS: [f32; 8] = [0.0, 40.0, -40.0, 85.0, -85.0, 135.0, -135.0, 180.0];
const PITCHES: [f32; 3] = [0.0, 40.0, -30.0];
/// The margin round the hot vertices in which cover is looked for, as a fraction of the rig's
/// moving region. It gives a single vertex a map of some size.
const MARGIN: f32 = 0.05;

pub struct Sight {
    /// The unit vector from the scene towards the viewer.
    pub direction: Vec3,
    /// The box round the hot vertices that are seen from there.
    pub region: Bounds,
    /// The names of the meshes that have to be left out.
    pub hidden: Vec<String>,
    /// All that is nearer to the viewer than this point has to be cut away.
    pub cut: Option<Vec3>,
    /// The fraction of the heat that is seen, less for what is seen edge on.
    clarity: f32,
}

/// What is done about anything that covers the hot part.
#[derive(Clone, Copy, PartialEq)]
enum Uncovering {
    Nothing,
    HideColdMeshes,
    CutAway,
}

struct HotVertex {
    mesh: usize,
    position: Vec3,
    normal: Vec3,
    heat: f32,
}

struct Search<'a> {
    rig: &'a Rig,
    meshes: Vec<Deformed>,
    hot: Vec<HotVertex>,
    bounds: Bounds,
    /// The front view is taken, and no other is tried, if its clarity is at least this.
    enough_clarity: f32,
}

impl Sight {
    /// `heat` has a value for every vertex of every mesh. Returns `None` if no vertex is hot.
    pub fn of_fault(
        scene: &Scene,
        pose: &Pose,
        heat: &[Vec<f32>],
        kind: FaultKind,
    ) -> Option<Self> {
        use FaultKind::{Swapped, UnequalForm, UnequalStrength};
        if !matches!(kind, Swapped | UnequalForm | UnequalStrength) {
            return Self::find(scene, pose, heat, CLEAR_ENOUGH);
        }
        // Left and right have to be seen together to be compared, though only one may be hot.
        let mut sight = Self::front_unless_hidden(scene, pose, heat)?;
        let middle = scene.rig.moving_region().center().x;
        for corner in [sight.region.min, sight.region.max] {
            sight.region.include(corner.with_x(2.0 * middle - corner.x));
        }
        Some(sight)
    }

    /// Keeps to the front if the hot part shows there at all.
    pub fn front_unless_hidden(scene: &Scene, pose: &Pose, heat: &[Vec<f32>]) -> Option<Self> {
        Self::find(scene, pose, heat, HIDDEN)
    }

    fn find(scene: &Scene, pose: &Pose, heat: &[Vec<f32>], enough_clarity: f32) -> Option<Self> {
        let meshes = deform_all(scene, pose);
        let hot = hot_vertices(&meshes, heat);
        if hot.is_empty() {
            return None;
        }
        let search = Search {
            rig: &scene.rig,
            bounds: hot.iter().map(|vertex| vertex.position).collect(),
            meshes,
            hot,
            enough_clarity,
        };
        for uncovering in [Uncovering::Nothing, Uncovering::HideColdMeshes] {
            let sight = search.best_sight(uncovering);
            if sight.clarity >= HIDDEN {
                return Some(sight);
            }
        }
        Some(search.best_sight(Uncovering::CutAway))
    }

    /// Whether the view is the plain one from the front.
    pub fn is_from_the_front(&self) -> bool {
        self.direction == Vec3::Z && !self.is_covered()
    }

    /// Whether something has to be taken away for the hot part to show.
    pub fn is_covered(&self) -> bool {
        self.cut.is_some() || !self.hidden.is_empty()
    }

    fn worth(&self) -> f32 {
        let frontness = (self.direction.z + 1.0) / 2.0;
        self.clarity * WORTH_FROM_BEHIND.powf((1.0 - frontness).sqrt())
    }
}

impl Search<'_> {
    fn best_sight(&self, uncovering: Uncovering) -> Sight {
        let mut best = self.sight_from(Vec3::Z, uncovering);
        if best.clarity >= self.enough_clarity {
            return best;
        }
        let directions = Vec::from_iter(iproduct!(PITCHES, YAWS).skip(1).map(direction_at));
        let others = directions.into_par_iter();
        let others: Vec<Sight> = others
            .map(|direction| self.sight_from(direction, uncovering))
            .collect();
        for other in others {
            if other.worth() > best.worth() {
                best = other;
            }
        }
        best
    }

    fn sight_from(&self, direction: Vec3, uncovering: Uncovering) -> Sight {
        let positions = self.hot.iter().map(|vertex| vertex.position);
        let nearest = positions.max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)));
        let cut = nearest.filter(|_| uncovering == Uncovering::CutAway);
        let hidden = match uncovering {
            Uncovering::HideColdMeshes => self.cold_meshes(),
            Uncovering::Nothing | Uncovering::CutAway => Vec::new(),
        };
        let cover = self.cover_from(direction, &hidden, cut);

        let mut region = Bounds::EMPTY;
        let (mut seen_heat, mut all_heat) = (0.0, 0.0);
        for vertex in &self.hot {
            let visibility = cover.visibility(vertex.position.into(), vertex.normal.into());
            // An outline shows something too, but the inside of a mask is no way to see its face.
            let facing = (0.3 + 0.7 * vertex.normal.dot(direction)).max(0.0);
            seen_heat += vertex.heat * visibility * facing;
            all_heat += vertex.heat;
            if visibility > 0.0 {
                region.include(vertex.position);
            }
        }
        Sight {
            direction,
            region: if region.is_empty() {
                self.bounds
            } else {
                region
            },
            hidden,
            cut,
            clarity: seen_heat / all_heat,
        }
    }

    fn cold_meshes(&self) -> Vec<String> {
        let meshes = &self.rig.meshes;
        let hot = self.hot.iter().map(|vertex| vertex.mesh).dedup();
        let hot_names = Vec::from_iter(hot.map(|mesh| &meshes[mesh].name));
        let names = meshes.iter().map(|mesh| &mesh.name);
        Vec::from_iter(names.filter(|name| !hot_names.contains(name)).cloned())
    }

    /// Hair with holes in it counts as cover too, since little is seen through it.
    fn cover_from(&self, direction: Vec3, hidden: &[String], cut: Option<Vec3>) -> ShadowMap {
        let margin = Vec3::splat(MARGIN * self.rig.moving_region().diagonal());
        let mut map = ShadowMap::new(self.bounds.padded(margin), direction.into());
        for (mesh, Deformed { positions, .. }) in self.rig.meshes.iter().zip(&self.meshes) {
            if hidden.contains(&mesh.name) {
                continue;
            }
            let is_kept = |&vertex: &u32| {
                cut.is_none_or(|cut| (positions[vertex as usize] - cut).dot(direction) <= 0.0)
            };
            let opaque = mesh.triangles_where(|material| material.opacity == 1.0);
            map.add(
                positions,
                opaque.filter(|corners| corners.iter().all(is_kept)),
            );
        }
        map
    }
}

fn hot_vertices(meshes: &[Deformed], heat: &[Vec<f32>]) -> Vec<HotVertex> {
    let hottest = heat.iter().flatten().copied().fold(0.0, f32::max);
    let mut hot = Vec::new();
    for (mesh, (posed, heat)) in meshes.iter().zip(heat).enumerate() {
        for (vertex, &heat) in heat.iter().enumerate() {
            if heat > HOT * hottest {
                hot.push(HotVertex {
                    mesh,
                    position: posed.positions[vertex],
                    normal: posed.normals[vertex],
                    heat,
                });
            }
        }
    }
    hot
}

fn direction_at((pitch, yaw): (f32, f32)) -> Vec3 {
    Quat::from_rotation_y(yaw.to_radians()) * Quat::from_rotation_x(-pitch.to_radians()) * Vec3::Z
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::files::Memory;
    use crate::load::{Loader, Request, Subject};
    use crate::motion::{self, Overrides};

    const CUBE_FACES: &str = "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\n\
        f -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 -3\n";

    /// Its first four vertices are at the back.
    fn cube(half_side: f32) -> String {
        let corners =
            Bounds::from_iter([Vec3::splat(-half_side), Vec3::splat(half_side)]).corners();
        let lines = corners.map(|corner| format!("v {} {} {}\n", corner.x, corner.y, corner.z));
        lines.concat() + CUBE_FACES
    }

    /// The scene has the mesh `head`, which is a cube in a larger one, in the still larger `hair`.
    fn sight_of(mesh: usize, hot_points: std::ops::Range<u32>) -> Option<Sight> {
        let files = Memory::new([
            (
                "input.toml",
                "mesh = [{ file = 'head.obj' }, { file = 'hair.obj' }]",
            ),
            ("head.obj", &(cube(1.0) + &cube(2.0))),
            ("hair.obj", &cube(3.0)),
        ]);
        let request = Request::of(Subject::File("input.toml".into()));
        let scene = Loader::new(Arc::new(files)).load(&request).unwrap().scene;
        let mut heat = Vec::new();
        for (index, own) in scene.rig.meshes.iter().enumerate() {
            let is_hot = |point| f32::from(index == mesh && hot_points.contains(point));
            heat.push(own.geometry.point_of.iter().map(is_hot).collect());
        }
        let pose = motion::pose(&scene, 0.0, &Overrides::rest());
        Sight::of_fault(&scene, &pose, &heat, FaultKind::StrayMotion)
    }

    #[test]
    fn what_is_outside_is_seen_from_its_own_side() {
        assert!(sight_of(1, 4..8).unwrap().is_from_the_front());
        let back = sight_of(1, 0..4).unwrap();
        assert!(back.direction.z < 0.1 && !back.is_covered());
        assert!(sight_of(1, 0..0).is_none());
    }

    #[test]
    fn another_mesh_in_the_way_is_hidden_and_the_same_mesh_is_cut() {
        let scalp = sight_of(0, 12..16).unwrap();
        assert_eq!((scalp.hidden, scalp.cut), (vec!["hair".to_owned()], None));
        let teeth = sight_of(0, 4..8).unwrap();
        assert_eq!(teeth.cut.map(|point| point.z), Some(1.0));
    }
}
