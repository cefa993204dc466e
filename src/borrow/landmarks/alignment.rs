//! Brings a welded mesh into face space, starting from a rough candidate for its face.
//!
//! The candidate has the nose right, but may be tilted, and its size may be off by a third. The
//! face's symmetry corrects the tilt, and its eyes correct the size.

use glam::{Affine3A, Vec2, Vec3, vec2};

use super::descriptor::EYE_X;
use super::eyes::EyeOpening;
use super::lips::LipLine;
use super::sealed_eyes::EyeOutline;
use super::search::FaceCandidate;
use super::user::UserLandmarks;
use super::{profile, symmetry, typical_face};
use crate::borrow::front_view::FrontView;
use crate::borrow::math::scale_and_move;
use crate::borrow::paint::Paint;
use crate::borrow::welded::WeldedMesh;
use crate::facs::{BySide, Landmark, Side};

/// Where the left eye is looked for, in turn.
const EYE_POSITIONS: [Vec2; 3] = [vec2(EYE_X, 0.0), vec2(2.3, 0.6), vec2(2.2, 1.8)];

pub struct Alignment<'a> {
    pub welded: WeldedMesh,
    /// Takes the scene's space to face space.
    pub to_face: Affine3A,
    pub front: FrontView,
    /// Where the eyes seem to be, if they are not open.
    outlines: Option<BySide<EyeOutline>>,
    face: &'a FaceCandidate,
    user: &'a UserLandmarks,
}

impl<'a> Alignment<'a> {
    pub fn new(welded: WeldedMesh, face: &'a FaceCandidate, user: &'a UserLandmarks) -> Self {
        let mut aligned = Self {
            welded,
            to_face: Affine3A::IDENTITY,
            front: empty_view(),
            outlines: None,
            face,
            user,
        };
        aligned.adjust(face.to_face());
        aligned.adjust(symmetry::straighten(&aligned.front));
        if let Some(eyes) = EYE_POSITIONS.iter().find_map(|&at| aligned.open_eyes(at)) {
            let [left, right] = [eyes.left.middle(), eyes.right.middle()];
            aligned.move_eyes_from(0.5 * (left.x - right.x), left.midpoint(right).y);
        } else if aligned.marked_corners(Side::Left).is_none() {
            let outlines = EyeOutline::find_both(&aligned.front, &aligned.paint());
            let center = outlines.left.center.midpoint(outlines.right.center);
            // Heads with sealed eyes are nearly all scans and sculptures, with a person's
            // proportions, so the distance to the mouth tells their size too.
            let eyes_to_mouth =
                center.y + face.proportions.eyes_to_nose + face.proportions.nose_to_mouth;
            let x = center
                .x
                .midpoint(EYE_X * eyes_to_mouth / typical_face::EYES_TO_MOUTH);
            let scale = aligned.move_eyes_from(x, center.y);
            aligned.outlines = Some(BySide::from_fn(|side| {
                outlines[side].moved(center.y, scale)
            }));
        }
        aligned
    }

    pub fn paint(&self) -> Paint {
        Paint::new(&self.welded, &self.front)
    }

    pub fn eyes_if_open(&self) -> Option<BySide<EyeOpening>> {
        self.open_eyes(EYE_POSITIONS[0])
    }

    pub fn outlined_eyes(&self, paint: &Paint) -> BySide<EyeOpening> {
        let found = self
            .outlines
            .unwrap_or_else(|| EyeOutline::find_both(&self.front, paint));
        let outlines = BySide::from_fn(|side| match self.marked_corners(side) {
            Some([inner, outer]) => EyeOutline::between(inner.truncate(), outer.truncate()),
            None => found[side],
        });
        EyeOpening::outlined(&self.front, outlines)
    }

    pub fn nose_tip(&self) -> Vec3 {
        let rough = self.to_face.transform_point3(self.face.nose);
        let marked = self.marked(Landmark::NoseTip);
        marked.unwrap_or_else(|| profile::nose_tip(&self.front, rough.y))
    }

    pub fn nose_base_and_lips(&self, paint: &Paint) -> (Vec3, LipLine) {
        let nose_tip = self.nose_tip();
        let in_scene = self.face.proportions.nose_to_mouth * self.face.unit;
        let nose_to_mouth = self.to_face.transform_vector3(Vec3::Y * in_scene).length();
        let nose_base = profile::nose_base(&self.front, nose_tip, nose_to_mouth);
        let corners = BySide::from_fn(|side| self.marked(Landmark::mouth_corner(side)));
        let expected_y = nose_tip.y - nose_to_mouth;
        let lips = LipLine::find(&self.front, paint, nose_base, expected_y, corners);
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
    /// Returns the scale.
    fn move_eyes_from(&mut self, x: f32, y: f32) -> f32 {
        let scale = (EYE_X / x).clamp(0.5, 2.0);
        self.adjust(scale_and_move(Vec3::Y * y, scale, Vec3::ZERO));
        scale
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
}

/// The view covers a face, finely enough to show the line between its lips.
fn empty_view() -> FrontView {
    FrontView::empty(vec2(-10.0, -17.0), vec2(10.0, 9.0), 0.04)
}
