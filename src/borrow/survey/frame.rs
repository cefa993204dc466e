//! Brings a figure into face space, from a rough sighting of its face.
//!
//! A sighting has the nose right, but may be a third out in size. The eyes settle that.

use glam::{Affine3A, Vec2, Vec3, vec2};

use super::eyes::Opening;
use super::lips::LipLine;
use super::marks::MarkedNodes;
use super::relief::EYE_X;
use super::search::Sighting;
use super::{profile, symmetry};
use crate::borrow::depth_map::DepthMap;
use crate::borrow::figure::Figure;
use crate::borrow::math::{best, mean, steps};
use crate::facs::{BySide, Landmark, Side};

/// Where the left eye is looked for, in turn.
const EYE_PLACES: [Vec2; 3] = [vec2(EYE_X, 0.0), vec2(2.3, 0.6), vec2(2.2, 1.8)];
/// On a person. Scans and human models measure from 5.8 to 7.4.
const EYES_TO_MOUTH: f32 = 6.6;

pub struct Frame<'a> {
    pub figure: Figure,
    /// From the scene.
    pub to_face: Affine3A,
    pub front: DepthMap,
    sighting: &'a Sighting,
    marks: &'a MarkedNodes,
}

impl<'a> Frame<'a> {
    pub fn settle(figure: Figure, sighting: &'a Sighting, marks: &'a MarkedNodes) -> Self {
        let mut frame = Self {
            figure,
            to_face: Affine3A::IDENTITY,
            front: DepthMap::for_a_face(),
            sighting,
            marks,
        };
        frame.adjust(sighting.to_face());
        frame.adjust(symmetry::square_up(&frame.front));
        if let Some(eyes) = EYE_PLACES
            .into_iter()
            .find_map(|place| frame.open_eyes(place))
        {
            let [left, right] = [eyes.left.middle(), eyes.right.middle()];
            frame.put_eyes_at(left.midpoint(right).y, 0.5 * (left.x - right.x));
        } else if marks.eye_corners(&frame.figure, Side::Left).is_none() {
            // Heads with sealed eyes are nearly all scans and sculptures, with a person's proportions.
            for _ in 0..2 {
                let (_, lips) = frame.nose_base_and_lips();
                let mouth_y = lips.middle().y;
                let eye_y = frame.height_of_sockets(mouth_y);
                frame.put_eyes_at(eye_y, EYE_X * (eye_y - mouth_y) / EYES_TO_MOUTH);
            }
        }
        frame
    }

    pub fn eyes(&self) -> BySide<Opening> {
        let sealed = |side| {
            Opening::sealed(
                &self.front,
                side,
                self.marks.eye_corners(&self.figure, side),
            )
        };
        self.open_eyes(EYE_PLACES[0])
            .unwrap_or_else(|| BySide::from_fn(sealed))
    }

    pub fn nose_tip(&self) -> Vec3 {
        let sighted = self.to_face.transform_point3(self.sighting.nose);
        let marked = self.marks.get(&self.figure, Landmark::NoseTip);
        marked.unwrap_or_else(|| profile::nose_tip(&self.front, sighted.y))
    }

    pub fn nose_base_and_lips(&self) -> (Vec3, LipLine) {
        let nose_tip = self.nose_tip();
        let in_scene = self.sighting.proportions.nose_to_mouth * self.sighting.unit;
        let nose_to_mouth = self.to_face.transform_vector3(Vec3::Y * in_scene).length();
        let nose_base = profile::nose_base(&self.front, nose_tip, nose_to_mouth);
        let corners =
            BySide::from_fn(|side| self.marks.get(&self.figure, Landmark::mouth_corner(side)));
        (
            nose_base,
            LipLine::find(&self.front, nose_base, nose_tip.y - nose_to_mouth, corners),
        )
    }

    fn adjust(&mut self, change: Affine3A) {
        self.to_face = change * self.to_face;
        self.figure.place(self.to_face);
        self.front =
            DepthMap::for_a_face().with(&self.figure, &self.figure.shells[self.sighting.skin]);
    }

    /// Moves eyes that are now at this height and distance from the midline to their places.
    fn put_eyes_at(&mut self, y: f32, x: f32) {
        let scale = Vec3::splat((EYE_X / x).clamp(0.5, 2.0));
        self.adjust(Affine3A::from_scale(scale) * Affine3A::from_translation(Vec3::NEG_Y * y));
    }

    /// `None` unless both are open, and alike.
    fn open_eyes(&self, left_place: Vec2) -> Option<BySide<Opening>> {
        let find = |side: Side| {
            let expected = match self.marks.eye_corners(&self.figure, side) {
                Some([inner, outer]) => inner.midpoint(outer).truncate(),
                None => left_place * vec2(side.sign(), 1.0),
            };
            Opening::find(&self.figure, self.sighting.skin, &self.front, expected)
        };
        let (left, right) = (find(Side::Left)?, find(Side::Right)?);
        let are_alike = (left.middle() * Vec3::new(-1.0, 1.0, 1.0)).distance(right.middle()) < 1.0
            && (0.6..1.67).contains(&(left.width() / right.width()));
        are_alike.then_some(BySide { left, right })
    }

    /// The inner corners of the eyes lie in the deepest hollows beside the nose.
    fn height_of_sockets(&self, mouth_y: f32) -> f32 {
        let nose_y = self.nose_tip().y;
        let hollow_at = |y: f32| {
            let unit = (y - mouth_y) / EYES_TO_MOUTH;
            let z = |x: f32, rise: f32| self.front.z(x * unit, y + rise * unit).max(-9.0);
            let depth = |x: f32| z(x, 1.7).midpoint(z(x, -1.7)) - z(x, 0.1).midpoint(z(x, 0.5));
            mean([-2.0, -1.6, 1.6, 2.0].map(depth)) / unit
        };
        let lip_length = nose_y - mouth_y;
        let heights = steps(
            nose_y + 0.6 * lip_length,
            nose_y + 2.0 * lip_length,
            self.front.pixel,
        );
        best(heights, |&y| hollow_at(y)).unwrap_or(0.0)
    }
}
