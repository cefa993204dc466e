//! The landmarks that the user is clicking, for a face that could not be fitted without them.

use indexmap::IndexMap;

use crate::deform::MeshPoint;
use crate::facs::Landmark;
use crate::rig::Rig;

/// In the order of the clicks. The other side is taken to be their mirror image.
const STEPS: [(Landmark, &str); 5] = [
    (Landmark::NoseTip, "the tip of the nose"),
    (
        Landmark::LeftEyeInner,
        "the inner corner of the eye on your right",
    ),
    (Landmark::LeftEyeOuter, "the outer corner of that eye"),
    (
        Landmark::LeftMouthCorner,
        "the corner of the mouth on your right",
    ),
    (Landmark::Chin, "the lowest point of the chin's front"),
];

#[derive(Default)]
pub struct Marking {
    /// The name of the mesh that has the nose.
    pub mesh: String,
    pub vertices: IndexMap<Landmark, u32>,
}

impl Marking {
    /// `None` once all are marked.
    pub fn prompt(&self) -> Option<String> {
        let (_, place) = STEPS.get(self.vertices.len())?;
        Some(format!(
            "Click {place} ({} of {})",
            self.vertices.len() + 1,
            STEPS.len()
        ))
    }

    /// A click on an eyeball or a lash marks the nearest point of the face's own mesh.
    pub fn add(&mut self, rig: &Rig, clicked: MeshPoint) {
        let clicked_mesh = &rig.meshes[clicked.mesh];
        if self.vertices.is_empty() {
            self.mesh = clicked_mesh.name.clone();
        }
        let position = clicked_mesh.geometry.positions[clicked.point as usize];
        let Some(mesh) = rig.meshes.iter().find(|mesh| mesh.name == self.mesh) else {
            return;
        };
        let distances = mesh
            .geometry
            .points()
            .iter()
            .map(|point| point.distance(position));
        let nearest = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        if let (Some((landmark, _)), Some((point, _))) = (STEPS.get(self.vertices.len()), nearest) {
            self.vertices.insert(*landmark, point as u32);
        }
    }
}
