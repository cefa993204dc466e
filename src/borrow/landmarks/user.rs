//! Landmarks that the user has marked, which take the place of those that would be detected.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};

use super::descriptor::{EYE_X, Proportions};
use super::search::{FaceCandidate, Template};
use crate::borrow::welded::WeldedMesh;
use crate::facs::{Landmark, Side};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct UserLandmarks {
    /// The mesh that the vertices belong to.
    pub mesh: usize,
    pub vertices: BTreeMap<Landmark, u32>,
}

impl UserLandmarks {
    fn node(&self, welded: &WeldedMesh, landmark: Landmark) -> Option<u32> {
        let vertex = *self.vertices.get(&landmark)?;
        Some(welded.node_of[self.mesh][vertex as usize])
    }

    /// Where a landmark is. One that is marked only on the other side is mirrored in X = `midline`.
    pub fn position(&self, welded: &WeldedMesh, landmark: Landmark, midline: f32) -> Option<Vec3> {
        if let Some(node) = self.node(welded, landmark) {
            return Some(welded.at(node));
        }
        let opposite = welded.at(self.node(welded, landmark.mirrored())?);
        Some(opposite.with_x(2.0 * midline - opposite.x))
    }

    /// The face that the landmarks outline, if they include its nose, an eye and its mouth.
    /// `welded` is in the scene's space.
    pub fn face(&self, welded: &WeldedMesh) -> Option<FaceCandidate> {
        let nose_node = self.node(welded, Landmark::NoseTip)?;
        let nose = welded.at(nose_node);
        let position = |landmark| self.position(welded, landmark, nose.x);
        let eye = |side| {
            let [inner, outer] = Landmark::eye_corners(side);
            Some(position(inner)?.midpoint(position(outer)?))
        };
        let (left, right) = (eye(Side::Left)?, eye(Side::Right)?);
        let unit = left.distance(right) / (2.0 * EYE_X);
        let proportions = Proportions {
            eyes_to_nose: (left.midpoint(right).y - nose.y) / unit,
            nose_to_mouth: (nose.y - position(Landmark::LeftMouthCorner)?.y) / unit,
        };
        let plausible = 0.3..8.0;
        let is_a_face = plausible.contains(&proportions.eyes_to_nose)
            && plausible.contains(&proportions.nose_to_mouth);
        is_a_face.then_some(FaceCandidate {
            skin: welded.shell_of[nose_node as usize]?,
            nose,
            rotation: Quat::IDENTITY,
            unit,
            proportions,
            template: Template::Bundled,
            likeness: 1.0,
        })
    }
}
