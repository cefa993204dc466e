//! Gives meshes their targets.

use glam::Vec3;

use crate::mesh::Mesh;
use crate::shapes::{Shape, Spot};

/// A mesh with the targets that move it.
pub struct Part {
    pub name: &'static str,
    pub mesh: Mesh,
    pub targets: Vec<Target>,
}

pub struct Target {
    pub name: String,
    /// One a vertex.
    pub displacements: Vec<Vec3>,
}

/// A mesh gets no target for a shape that moves it less than this, in centimetres.
const UNSEEN: f32 = 0.004;

impl Part {
    pub fn still(name: &'static str, mesh: Mesh) -> Part {
        Part {
            name,
            mesh,
            targets: Vec::new(),
        }
    }

    /// Moves each vertex as the shapes move its spot.
    pub fn rigged(name: &'static str, (mesh, spots): (Mesh, Vec<Spot>)) -> Part {
        let target = |shape: Shape| Target {
            displacements: spots.iter().map(|spot| shape.displacement(spot)).collect(),
            name: shape.name,
        };
        Part {
            name,
            mesh,
            targets: Shape::all()
                .into_iter()
                .map(target)
                .filter(Target::is_seen)
                .collect(),
        }
    }

    /// Moves each vertex with the point of `skin` that lies under it.
    pub fn glued(name: &'static str, mesh: Mesh, skin: &Part) -> Part {
        let triangles = skin.mesh.triangles();
        let anchors: Vec<_> = mesh
            .positions
            .iter()
            .map(|&point| anchor(point, &skin.mesh, &triangles))
            .collect();
        let target = |source: &Target| {
            let blend = |anchor: &[(usize, f32); 3]| {
                anchor
                    .iter()
                    .map(|&(i, w)| source.displacements[i] * w)
                    .sum()
            };
            Target {
                name: source.name.clone(),
                displacements: anchors.iter().map(blend).collect(),
            }
        };
        Part {
            name,
            mesh,
            targets: skin
                .targets
                .iter()
                .map(target)
                .filter(Target::is_seen)
                .collect(),
        }
    }
}

impl Target {
    fn is_seen(&self) -> bool {
        self.displacements
            .iter()
            .any(|displacement| displacement.length() > UNSEEN)
    }
}

/// The corners of the triangle nearest to `point`, with their barycentric weights.
fn anchor(point: Vec3, mesh: &Mesh, triangles: &[[usize; 3]]) -> [(usize, f32); 3] {
    let project = |corners: &[usize; 3]| {
        let [a, b, c] = corners.map(|i| mesh.positions[i] - point);
        let normal = (b - a).cross(c - a);
        let areas =
            Vec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|area| area.dot(normal).max(0.0)));
        let weights = areas / areas.element_sum();
        let distance = (a * weights.x + b * weights.y + c * weights.z).length();
        (distance, std::array::from_fn(|k| (corners[k], weights[k])))
    };
    triangles
        .iter()
        .map(project)
        .min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
        .expect("the skin has faces")
        .1
}
