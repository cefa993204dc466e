//! Gives meshes their morph targets, either by evaluating every shape at each vertex or by copying
//! the motion of the skin that a mesh lies on.

use glam::{Vec3, vec3};

use crate::mesh::Mesh;
use crate::shapes::{Group, RigPoint, Shape};

/// A mesh gets a target only for a shape that moves a vertex further than this, in centimetres.
const MIN_VISIBLE_DISPLACEMENT: f32 = 0.004;

/// A mesh with what the shapes need to know about its vertices.
#[derive(Default)]
pub struct RiggedMesh {
    pub mesh: Mesh,
    /// One for each vertex.
    pub points: Vec<RigPoint>,
}

impl RiggedMesh {
    /// Adds `piece` after this mesh's own vertices and faces.
    pub fn append(&mut self, piece: RiggedMesh) {
        self.mesh.append(piece.mesh);
        self.points.extend(piece.points);
    }
}

/// A mesh with the targets that move it.
pub struct Part {
    pub name: &'static str,
    pub mesh: Mesh,
    pub targets: Vec<Target>,
}

/// What one shape does to one mesh at full weight.
pub struct Target {
    pub name: String,
    pub group: Group,
    /// One for each vertex.
    pub displacements: Vec<Vec3>,
}

impl Part {
    /// A part that no shape deforms.
    pub fn rigid(name: &'static str, mesh: Mesh) -> Part {
        Part {
            name,
            mesh,
            targets: Vec::new(),
        }
    }

    /// A part whose vertices move as the shapes move their rig points.
    pub fn rigged(name: &'static str, rigged: &RiggedMesh) -> Part {
        let mut part = Part::rigid(name, rigged.mesh.clone());
        for shape in Shape::all() {
            let points = rigged.points.iter();
            let displacements = points.map(|point| shape.displacement(point)).collect();
            part.add_target_if_visible(shape.name, shape.group, displacements);
        }
        part
    }

    /// A part whose vertices each move with the point of `skin` that lies under them.
    pub fn attached(name: &'static str, mesh: Mesh, skin: &Part) -> Part {
        let triangles = skin.mesh.triangles();
        let anchors: Vec<Anchor> = mesh
            .positions
            .iter()
            .map(|&position| Anchor::nearest(position, &skin.mesh, &triangles))
            .collect();

        let mut part = Part::rigid(name, mesh);
        for skin_target in &skin.targets {
            let displacements = anchors
                .iter()
                .map(|anchor| anchor.interpolate(&skin_target.displacements))
                .collect();
            part.add_target_if_visible(skin_target.name.clone(), skin_target.group, displacements);
        }
        part
    }

    pub fn add_target_if_visible(&mut self, name: String, group: Group, displacements: Vec<Vec3>) {
        let is_visible = displacements
            .iter()
            .any(|displacement| displacement.length() > MIN_VISIBLE_DISPLACEMENT);
        if is_visible {
            self.targets.push(Target {
                name,
                group,
                displacements,
            });
        }
    }
}

/// The point of a triangle that an attached vertex follows.
struct Anchor {
    corners: [usize; 3],
    /// The barycentric weight of each corner.
    weights: Vec3,
    /// From the attached vertex. It is NaN for a triangle with no area.
    distance: f32,
}

impl Anchor {
    /// The anchor for `point` on the nearest of the `triangles` of `mesh`.
    fn nearest(point: Vec3, mesh: &Mesh, triangles: &[[usize; 3]]) -> Anchor {
        // `abs` clears the sign of a NaN, which `total_cmp` then sorts after every number.
        triangles
            .iter()
            .map(|&corners| Anchor::on_triangle(point, mesh, corners))
            .min_by(|first, second| first.distance.abs().total_cmp(&second.distance.abs()))
            .expect("the skin has faces")
    }

    /// Projects `point` onto a triangle. Dropping negative weights keeps the anchor inside it.
    fn on_triangle(point: Vec3, mesh: &Mesh, corners: [usize; 3]) -> Anchor {
        let [a, b, c] = corners.map(|corner| mesh.positions[corner] - point);
        let normal = (b - a).cross(c - a);
        let areas = vec3(
            b.cross(c).dot(normal).max(0.0),
            c.cross(a).dot(normal).max(0.0),
            a.cross(b).dot(normal).max(0.0),
        );
        let weights = areas / areas.element_sum();
        let to_anchor = a * weights.x + b * weights.y + c * weights.z;
        Anchor {
            corners,
            weights,
            distance: to_anchor.length(),
        }
    }

    /// Blends the values at the triangle's corners. `values` has one for each vertex of the skin.
    fn interpolate(&self, values: &[Vec3]) -> Vec3 {
        let mut blend = Vec3::ZERO;
        for (corner, weight) in self.corners.into_iter().zip(self.weights.to_array()) {
            blend += values[corner] * weight;
        }
        blend
    }
}
