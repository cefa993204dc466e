//! The list of shapes: the 52 of ARKit and three action units. It gives each field its name, and
//! mirrors it to the right side.

use glam::Vec3;

use super::point::RigPoint;
use super::{brows, cheeks, eyes, jaw, mouth};
use crate::side::Side;

/// How far a point moves at full weight, in centimetres.
type Field = fn(&RigPoint) -> Vec3;

struct NamedField {
    name: &'static str,
    field: Field,
}

const fn named(name: &'static str, field: Field) -> NamedField {
    NamedField { name, field }
}

/// Each of these makes two shapes: NAMELeft as it is written, and NAMERight as its mirror image.
const PAIRED: [NamedField; 20] = [
    named("browDown", brows::down),
    named("browOuterUp", brows::outer_up),
    named("cheekSquint", cheeks::squint),
    named("eyeBlink", eyes::blink),
    named("eyeLookDown", eyes::look_down),
    named("eyeLookIn", eyes::look_in),
    named("eyeLookOut", eyes::look_out),
    named("eyeLookUp", eyes::look_up),
    named("eyeSquint", eyes::squint),
    named("eyeWide", eyes::wide),
    named("jaw", jaw::sideways),
    named("mouth", mouth::sideways),
    named("mouthDimple", mouth::dimple),
    named("mouthFrown", mouth::frown),
    named("mouthLowerDown", mouth::lower_down),
    named("mouthPress", mouth::press),
    named("mouthSmile", mouth::smile),
    named("mouthStretch", mouth::stretch),
    named("mouthUpperUp", mouth::upper_up),
    named("noseSneer", cheeks::nose_sneer),
];

/// Each of these makes one shape, whose right half mirrors its left.
const SYMMETRIC: [NamedField; 15] = [
    named("browInnerUp", brows::inner_up),
    named("cheekPuff", cheeks::puff),
    named("jawForward", jaw::forward),
    named("jawOpen", jaw::open),
    named("mouthClose", jaw::seal_lips),
    named("mouthFunnel", mouth::funnel),
    named("mouthPucker", mouth::pucker),
    named("mouthRollLower", mouth::roll_lower),
    named("mouthRollUpper", mouth::roll_upper),
    named("mouthShrugLower", mouth::shrug_lower),
    named("mouthShrugUpper", mouth::shrug_upper),
    named("tongueOut", jaw::tongue_out),
    // These are the action units that no ARKit shape shows.
    named("AU11_nasolabialDeepener", cheeks::deepen_furrow),
    named("AU23_lipTightener", mouth::tighten),
    named("AU25_lipsPart", mouth::part),
];

/// One blendshape, which can be evaluated at any point of any mesh.
pub struct Shape {
    pub name: String,
    field: Field,
    /// `None` for a symmetric shape.
    side: Option<Side>,
}

impl Shape {
    pub fn all() -> Vec<Shape> {
        let mut shapes = Vec::new();
        for NamedField { name, field } in PAIRED {
            for side in Side::BOTH {
                shapes.push(Shape {
                    name: format!("{name}{side:?}"),
                    field,
                    side: Some(side),
                });
            }
        }
        for NamedField { name, field } in SYMMETRIC {
            shapes.push(Shape {
                name: name.into(),
                field,
                side: None,
            });
        }
        shapes
    }

    /// How far the shape moves `point` at full weight, in centimetres.
    pub fn displacement(&self, point: &RigPoint) -> Vec3 {
        let side = self.side.unwrap_or(Side::of(point.position));
        let as_on_left = (self.field)(&point.mirrored(side));
        side.mirror(as_on_left)
    }
}
