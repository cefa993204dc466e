//! Finds the outlines of eyes that are carved or painted on unbroken skin.
//!
//! An outline has six numbers. It scores well where creases run along it, where the skin sinks away
//! inside it, and where the paint
//! inside it is unlike skin and the paint outside it is not. On a face that shows neither, it stays
//! where a typical person's would be.

use glam::{Vec2, vec2};
use itertools::iproduct;

use super::descriptor::EYE_X;
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, mean, pattern_search, steps};
use crate::borrow::paint::{Paint, brightness, saturation};
use crate::facs::{BySide, Side};
use crate::rig::ease;

/// A typical person's left eye, and the standard deviation of each of its numbers.
const TYPICAL: EyeOutline = EyeOutline {
    center: vec2(EYE_X, -0.05),
    half_width: 1.4,
    slant: 0.04,
    rise: 0.6,
    drop: 0.42,
};
const DEVIATIONS: [f32; 6] = [0.33, 0.35, 0.17, 0.07, 0.15, 0.12];
/// What a number costs when it is one standard deviation off. The best evidence scores about 1.
const DEVIATION_COST: f32 = 0.03;
/// The same, for how far one eye is from the mirror image of the other.
const ASYMMETRY_COST: f32 = 0.15;
/// The eyes are expected this far from where the whole face puts them, towards where the sockets do.
const SOCKET_TRUST: f32 = 0.8;
/// The lids are read this far outside their margins.
const OUTSIDE: Vec2 = vec2(0.0, 0.22);
/// Where an outline is sampled, from the inner corner at 0 to the outer at 1.
const SAMPLES: [f32; 9] = [0.08, 0.18, 0.29, 0.4, 0.5, 0.6, 0.71, 0.82, 0.92];

/// Two parabolas between two corners. X is the distance from the midline, on either side.
#[derive(Debug, Clone, Copy)]
pub struct EyeOutline {
    /// Midway between the corners.
    pub center: Vec2,
    half_width: f32,
    /// The slope from the inner corner up to the outer.
    slant: f32,
    /// How far the middle of the upper margin is above the corners, and that of the lower below.
    rise: f32,
    drop: f32,
}

struct Evidence<'a> {
    front: &'a FrontView,
    paint: &'a Paint,
    skin_brightness: f32,
    skin_saturation: f32,
}

impl EyeOutline {
    /// A typical outline between an inner and an outer corner.
    pub fn between(inner: Vec2, outer: Vec2) -> Self {
        let [inner, outer] = [inner, outer].map(|corner| corner.with_x(corner.x.abs()));
        let half_width = (0.5 * (outer.x - inner.x)).max(0.01);
        Self {
            center: inner.midpoint(outer),
            half_width,
            slant: 0.5 * (outer.y - inner.y) / half_width,
            ..TYPICAL
        }
    }

    pub fn find_both(front: &FrontView, paint: &Paint) -> BySide<Self> {
        let skin = paint.skin_color();
        let evidence = Evidence {
            front,
            paint,
            skin_brightness: brightness(skin).max(0.02),
            skin_saturation: saturation(skin),
        };
        let expected = Self {
            center: TYPICAL.center + Vec2::Y * SOCKET_TRUST * evidence.height_of_sockets(),
            ..TYPICAL
        };
        let on_both_sides = |outline: &Self| {
            mean(Side::BOTH.map(|side| evidence.score(outline, side)))
                - DEVIATION_COST * outline.squared_deviations_from(&expected)
        };
        let starts = iproduct!(
            steps(-0.5, 0.75, 0.25),
            steps(-1.0, 1.0, 0.1),
            [-0.15, 0.0, 0.2]
        );
        let starts = starts.map(|(x, y, taller)| Self {
            center: expected.center + vec2(x, y),
            rise: TYPICAL.rise + taller,
            drop: TYPICAL.drop + 0.5 * taller,
            ..TYPICAL
        });
        let both = argmax(starts, on_both_sides)
            .unwrap_or(TYPICAL)
            .improved(on_both_sides);
        BySide::from_fn(|side| {
            both.improved(|own| {
                evidence.score(own, side) - ASYMMETRY_COST * own.squared_deviations_from(&both)
            })
            .widened()
        })
    }

    /// `t` is 0 at the inner corner and 1 at the outer. `height` is 1 on the upper margin and 0 on
    /// the lower.
    pub fn point(&self, side: Side, t: f32, height: f32) -> Vec2 {
        let along = (2.0 * t - 1.0) * self.half_width;
        let arch = 4.0 * t * (1.0 - t) * (height * (self.rise + self.drop) - self.drop);
        (self.center + vec2(along, self.slant * along + arch)) * vec2(side.sign(), 1.0)
    }

    /// The outline once the face has been lowered by `y`, and then scaled.
    pub fn moved(self, y: f32, scale: f32) -> Self {
        let [x, own_y, half_width, slant, rise, drop] = self.numbers();
        let lengths = [x, own_y - y, half_width, slant / scale, rise, drop];
        Self::from_numbers(lengths.map(|length| scale * length))
    }

    /// A lid that starts inside a painted eye would smear the iris as it closes, so outlines are
    /// made a little too large.
    fn widened(self) -> Self {
        Self {
            half_width: self.half_width + 0.08,
            rise: self.rise + 0.05,
            drop: self.drop + 0.02,
            ..self
        }
    }

    fn numbers(&self) -> [f32; 6] {
        [
            self.center.x,
            self.center.y,
            self.half_width,
            self.slant,
            self.rise,
            self.drop,
        ]
    }

    fn from_numbers([x, y, half_width, slant, rise, drop]: [f32; 6]) -> Self {
        Self {
            center: vec2(x, y),
            half_width,
            slant,
            rise,
            drop,
        }
    }

    fn squared_deviations_from(&self, other: &Self) -> f32 {
        let numbers = itertools::izip!(self.numbers(), other.numbers(), DEVIATIONS);
        numbers
            .map(|(own, other, deviation)| ((own - other) / deviation).powi(2))
            .sum()
    }

    fn improved(self, score: impl Fn(&Self) -> f32) -> Self {
        const ROUNDS: [f32; 7] = [0.6, 0.6, 0.4, 0.4, 0.2, 0.2, 0.1];
        let score = |numbers| score(&Self::from_numbers(numbers));
        Self::from_numbers(pattern_search(self.numbers(), DEVIATIONS, &ROUNDS, score))
    }
}

impl Evidence<'_> {
    fn score(&self, outline: &EyeOutline, side: Side) -> f32 {
        let columns = SAMPLES.map(|t| move |height| outline.point(side, t, height));
        let carved = mean(columns.iter().map(|at| self.carved(at)));
        let painted = mean(columns.iter().map(|at| self.painted(at)));
        let hollow = ease(
            0.15,
            0.5,
            mean(columns.iter().map(|at| self.hollowness(at))),
        );
        let past_corners = [-0.1, 1.1].map(|t| outline.point(side, t, 0.4));
        carved + 2.0 * (painted + hollow) - mean(past_corners.map(|at| self.whiteness(at)))
    }

    /// This and the next two judge one upright line across the eye. `at` gives its points, from 0
    /// on the lower margin to 1 on the upper.
    fn carved(&self, at: impl Fn(f32) -> Vec2) -> f32 {
        // The folds above and below an eye are creases too, but then a margin would lie inside.
        let inside = [0.2, 0.35, 0.65, 0.8].map(|height| self.crease(at(height)));
        self.crease(at(1.0)).midpoint(self.crease(at(0.0)))
            - 0.5 * inside.into_iter().fold(0.0, f32::max)
    }

    fn painted(&self, at: impl Fn(f32) -> Vec2) -> f32 {
        let outside = [at(1.0) + OUTSIDE, at(0.0) - OUTSIDE];
        mean([0.1, 0.35, 0.65, 0.9].map(|height| self.unlike_skin(at(height))))
            - mean(outside.map(|at| self.unlike_skin(at)))
    }

    fn hollowness(&self, at: impl Fn(f32) -> Vec2) -> f32 {
        let lids = self.z(at(1.0) + OUTSIDE).min(self.z(at(0.0) - OUTSIDE));
        (lids - self.z(at(0.25)).max(self.z(at(0.75)))).min(1.0)
    }

    /// The eyes' inner corners lie in the deepest hollows beside the nose.
    fn height_of_sockets(&self) -> f32 {
        let hollow_at = |&y: &f32| {
            let z = |x: f32, rise: f32| self.z(vec2(x, y + rise));
            let depth = |x: f32| z(x, 1.7).midpoint(z(x, -1.7)) - z(x, 0.1).midpoint(z(x, 0.5));
            mean([-2.0, -1.6, 1.6, 2.0].map(depth))
        };
        argmax(steps(-1.2, 1.2, self.front.pixel), hollow_at).unwrap_or(0.0)
    }

    fn z(&self, at: Vec2) -> f32 {
        const DEEPEST: f32 = -9.0;
        self.front.z(at.x, at.y).max(DEEPEST)
    }

    /// From 1 in a sharp crease that runs across the face, to -1 on a sharp ridge.
    fn crease(&self, at: Vec2) -> f32 {
        const REACH: f32 = 0.16;
        const TYPICAL_DEPTH: f32 = 0.05;
        let z = |rise: f32| self.z(at + Vec2::Y * rise);
        let depth = z(REACH).midpoint(z(-REACH)) - z(0.0);
        depth / (depth.abs() + TYPICAL_DEPTH)
    }

    /// From 0 on skin, to 1 on a dark iris or lash, or on the white of an eye.
    fn unlike_skin(&self, at: Vec2) -> f32 {
        let color = self.paint.color(at.x, at.y);
        let darker = ease(0.85, 0.35, brightness(color) / self.skin_brightness);
        // A shadow under a brow is dark too, but only an eye changes sharply from side to side.
        let [left, right] = [-0.25, 0.25].map(|x| self.paint.brightness(at.x + x, at.y));
        let contrast = ease(0.03, 0.25, (left - right).abs() / (left + right + 0.05));
        // What paint a grey statue has is mostly dirt and shadow.
        let trust = 0.1 + 0.5 * ease(0.08, 0.2, self.skin_saturation);
        trust * (darker.max(self.whiteness(at)) + contrast)
    }

    /// From 0 on skin to 1 on the white of an eye, which is greyer.
    fn whiteness(&self, at: Vec2) -> f32 {
        ease(
            0.03,
            0.2,
            self.skin_saturation - saturation(self.paint.color(at.x, at.y)),
        )
    }
}
