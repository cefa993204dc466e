//! Brings a welded mesh into face space, starting from a rough candidate for its face.
//!
//! The candidate has the nose right, but may be tilted, and its size may be off by a third. The
//! face's symmetry corrects the tilt, and its eyes correct the size.

use glam::{Affine3A, Vec2, Vec3, vec2};

use super::descriptor::EYE_X;
use super::eyes::EyeOpening;
use super::lips::LipLine;
use super::search::FaceCandidate;
use super::user::UserLandmarks;
use super::{profile, symmetry};
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, mean, steps};
use crate::borrow::welded::WeldedMesh;
use crate::facs::{BySide, Landmark, Side};

/// Where the left eye is looked for, in turn.
const EYE_POSITIONS: [Vec2; 3] = [vec2(EYE_X, 0.0), vec2(2.3, 0.6), vec2(2.2, 1.8)];
/// How far a person's mouth is below the eyes. Scans and human models measure from 5.8 to 7.4.
const EYES_TO_MOUTH: f32 = 6.6;

pub struct Alignment<'a> {
    pub welded: WeldedMesh,
    /// Takes the scene's space to face space.
    pub to_face: Affine3A,
    pub front: FrontView,
    face: &'a FaceCandidate,
    user: &'a UserLandmarks,
}

impl<'a> Alignment<'a> {
    pub fn new(welded: WeldedMesh, face: &'a FaceCandidate, user: &'a UserLandmarks) -> Self {
        let mut aligned = Self {
            welded,
            to_face: Affine3A::IDENTITY,
            front: empty_view(),
            face,
            user,
        };
        aligned.adjust(face.to_face());
        aligned.adjust(symmetry::straighten(&aligned.front));
        if let Some(eyes) = EYE_POSITIONS.iter().find_map(|&at| aligned.open_eyes(at)) {
            let [left, right] = [eyes.left.middle(), eyes.right.middle()];
            aligned.move_eyes_from(0.5 * (left.x - right.x), left.midpoint(right).y);
        } else if aligned.marked_corners(Side::Left).is_none() {
            // Heads with sealed eyes are nearly all scans and sculptures, with a person's
            // proportions.
            for _ in 0..2 {
                let (_, lips) = aligned.nose_base_and_lips();
                let mouth_y = lips.middle().y;
                let eye_y = aligned.height_of_sockets(mouth_y);
                aligned.move_eyes_from(EYE_X * (eye_y - mouth_y) / EYES_TO_MOUTH, eye_y);
            }
        }
        aligned
    }

    pub fn eyes(&self) -> BySide<EyeOpening> {
        let sealed = |side| EyeOpening::sealed(&self.front, side, self.marked_corners(side));
        let open = self.open_eyes(EYE_POSITIONS[0]);
        open.unwrap_or_else(|| BySide::from_fn(sealed))
    }

    pub fn nose_tip(&self) -> Vec3 {
        let rough = self.to_face.transform_point3(self.face.nose);
        let marked = self.marked(Landmark::NoseTip);
        marked.unwrap_or_else(|| profile::nose_tip(&self.front, rough.y))
    }

    pub fn nose_base_and_lips(&self) -> (Vec3, LipLine) {
        let nose_tip = self.nose_tip();
        let in_scene = self.face.proportions.nose_to_mouth * self.face.unit;
        let nose_to_mouth = self.to_face.transform_vector3(Vec3::Y * in_scene).length();
        let nose_base = profile::nose_base(&self.front, nose_tip, nose_to_mouth);
        let corners = BySide::from_fn(|side| self.marked(Landmark::mouth_corner(side)));
        let lips = LipLine::find(&self.front, nose_base, nose_tip.y - nose_to_mouth, corners);
        (nose_base, lips)
    }

    /// Where a landmark is, if the user has marked it or its mirror image.
    pub fn marked(&self, landmark: Landmark) -> Option<Vec3> {
        self.user.position(&self.welded, landmark, 0.0)
    }

    fn marked_corners(&self, side: Side) -> Option<[Vec3; 2]> {
        let [inner, outer] = Landmark::eye_corners(side);
        Some([self.marked(inner)?, self.marked(outer)?])
    }

    fn adjust(&mut self, change: Affine3A) {
        self.to_face = change * self.to_face;
        self.welded.place(self.to_face);
        self.front = empty_view().with(&self.welded, &self.welded.shells[self.face.skin]);
    }

    /// Shifts and scales the face, so that eyes which are now at (±x, y) come to (±EYE_X, 0).
    fn move_eyes_from(&mut self, x: f32, y: f32) {
        let scale = Vec3::splat((EYE_X / x).clamp(0.5, 2.0));
        self.adjust(Affine3A::from_scale(scale) * Affine3A::from_translation(Vec3::NEG_Y * y));
    }

    /// Returns `None` unless both eyes are open, and are roughly mirror images.
    fn open_eyes(&self, expected_left: Vec2) -> Option<BySide<EyeOpening>> {
        let find = |side: Side| {
            let expected = match self.marked_corners(side) {
                Some([inner, outer]) => inner.midpoint(outer).truncate(),
                None => expected_left * vec2(side.sign(), 1.0),
            };
            EyeOpening::with_eyeball(&self.welded, self.face.skin, &self.front, expected)
                .or_else(|| EyeOpening::with_hole(&self.front, expected))
        };
        let (left, right) = (find(Side::Left)?, find(Side::Right)?);
        let are_alike = (left.middle() * Vec3::new(-1.0, 1.0, 1.0)).distance(right.middle()) < 1.0
            && (0.6..1.67).contains(&(left.width() / right.width()));
        are_alike.then_some(BySide { left, right })
    }

    /// Finds the height of sealed eyes. Their inner corners lie in the deepest hollows by the nose.
    fn height_of_sockets(&self, mouth_y: f32) -> f32 {
        let hollow_at = |&y: &f32| {
            let unit = (y - mouth_y) / EYES_TO_MOUTH;
            let z = |x: f32, rise: f32| self.front.z(x * unit, y + rise * unit).max(-9.0);
            let depth = |x: f32| z(x, 1.7).midpoint(z(x, -1.7)) - z(x, 0.1).midpoint(z(x, 0.5));
            mean([-2.0, -1.6, 1.6, 2.0].map(depth)) / unit
        };
        let nose_y = self.nose_tip().y;
        let [lowest, highest] = [0.6, 2.0].map(|factor| nose_y + factor * (nose_y - mouth_y));
        argmax(steps(lowest, highest, self.front.pixel), hollow_at).unwrap_or(0.0)
    }
}

/// The view covers a face, finely enough to show the line between its lips.
fn empty_view() -> FrontView {
    FrontView::empty(vec2(-10.0, -17.0), vec2(10.0, 9.0), 0.04)
}
