//! The blendshapes. Each is a field of displacements, so it moves skin, lashes and teeth alike.

mod eyes;
mod jaw;
mod mouth;
mod spot;

use glam::Vec3;

use crate::math::Side;
pub use spot::Spot;

type Field = fn(&Spot) -> Vec3;

/// Sculpted on the left and mirrored, to make NAMELeft and NAMERight.
const PAIRED: [(&str, Field); 20] = [
    ("browDown", eyes::brow_down),
    ("browOuterUp", eyes::brow_outer_up),
    ("cheekSquint", eyes::cheek_squint),
    ("eyeBlink", eyes::blink),
    ("eyeLookDown", eyes::look_down),
    ("eyeLookIn", eyes::look_in),
    ("eyeLookOut", eyes::look_out),
    ("eyeLookUp", eyes::look_up),
    ("eyeSquint", eyes::squint),
    ("eyeWide", eyes::wide),
    ("jaw", jaw::sideways),
    ("mouth", mouth::sideways),
    ("mouthDimple", mouth::dimple),
    ("mouthFrown", mouth::frown),
    ("mouthLowerDown", mouth::lower_down),
    ("mouthPress", mouth::press),
    ("mouthSmile", mouth::smile),
    ("mouthStretch", mouth::stretch),
    ("mouthUpperUp", mouth::upper_up),
    ("noseSneer", eyes::nose_sneer),
];

/// Sculpted on the left half, and used for both.
const SYMMETRIC: [(&str, Field); 15] = [
    ("browInnerUp", eyes::brow_inner_up),
    ("cheekPuff", mouth::cheek_puff),
    ("jawForward", jaw::forward),
    ("jawOpen", jaw::open),
    ("mouthClose", jaw::seal_lips),
    ("mouthFunnel", mouth::funnel),
    ("mouthPucker", mouth::pucker),
    ("mouthRollLower", mouth::roll_lower),
    ("mouthRollUpper", mouth::roll_upper),
    ("mouthShrugLower", mouth::shrug_lower),
    ("mouthShrugUpper", mouth::shrug_upper),
    ("tongueOut", jaw::tongue_out),
    // The action units that no ARKit shape shows.
    ("AU11_nasolabialDeepener", mouth::deepen_furrow),
    ("AU23_lipTightener", mouth::tighten),
    ("AU25_lipsPart", mouth::part),
];

pub struct Shape {
    pub name: String,
    field: Field,
    /// `None` for a symmetric shape.
    side: Option<Side>,
}

impl Shape {
    pub fn all() -> Vec<Shape> {
        let paired = PAIRED.into_iter().flat_map(|(name, field)| {
            Side::BOTH.map(|side| Shape {
                name: format!("{name}{side:?}"),
                field,
                side: Some(side),
            })
        });
        paired
            .chain(SYMMETRIC.map(|(name, field)| Shape {
                name: name.into(),
                field,
                side: None,
            }))
            .collect()
    }

    pub fn displacement(&self, spot: &Spot) -> Vec3 {
        let side = self.side.unwrap_or(Side::of(spot.at));
        side.mirror((self.field)(&Spot {
            at: side.mirror(spot.at),
            normal: side.mirror(spot.normal),
            ..*spot
        }))
    }
}
