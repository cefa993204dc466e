//! The landmarks that the user is clicking, for a face that could not be fitted without them.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::deform::MeshPoint;
use crate::facs::Landmark;
use crate::rig::Rig;

/// The landmarks in the order of the clicks, each with the prompt's words for it. The other side of
/// the face is taken to be their mirror image.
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
    /// What to click next, or `None` once all are marked.
    pub fn prompt(&self) -> Option<String> {
        let done = self.vertices.len();
        let (_, place) = STEPS.get(done)?;
        Some(format!("Click {place} ({} of {})", done + 1, STEPS.len()))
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
        let points = mesh.geometry.points().iter();
        let distances = points.map(|point| point.distance(position));
        if let Some(&(landmark, _)) = STEPS.get(self.vertices.len())
            && let Some(point) = distances.position_min_by(f32::total_cmp)
        {
            self.vertices.insert(landmark, point as u32);
        }
    }
}
