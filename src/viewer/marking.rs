//! The landmarks that the user is clicking, for a face that could not be fitted without them.

use indexmap::IndexMap;

use crate::deform::MeshPoint;
use crate::facs::Landmark;
use crate::rig::Rig;

struct Step {
    landmark: Landmark,
    /// Where to click, in the prompt's words.
    place: &'static str,
}

/// In the order of the clicks. The other side is taken to be their mirror image.
const STEPS: [Step; 5] = [
    Step {
        landmark: Landmark::NoseTip,
        place: "the tip of the nose",
    },
    Step {
        landmark: Landmark::LeftEyeInner,
        place: "the inner corner of the eye on your right",
    },
    Step {
        landmark: Landmark::LeftEyeOuter,
        place: "the outer corner of that eye",
    },
    Step {
        landmark: Landmark::LeftMouthCorner,
        place: "the corner of the mouth on your right",
    },
    Step {
        landmark: Landmark::Chin,
        place: "the lowest point of the chin's front",
    },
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
        let place = STEPS.get(self.vertices.len())?.place;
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
        if let Some(step) = STEPS.get(self.vertices.len())
            && let Some((point, _)) = nearest
        {
            self.vertices.insert(step.landmark, point as u32);
        }
    }
}
