//! The list of shapes: the 52 of ARKit, the action units that those lack, and the correctives. It
//! gives each field its name, and mirrors it to the right side.

use glam::Vec3;

use super::point::RigPoint;
use super::{brows, cheeks, correctives, eyes, jaw, mouth, nose};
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
    named("noseSneer", nose::sneer),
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
    named("AU11_nasolabialDeepener", cheeks::deepen_furrow),
    named("AU23_lipTightener", mouth::tighten),
    named("AU25_lipsPart", mouth::part),
];

/// A `.weights` file counts the 55 shapes above by position, so a new shape goes here or in
/// [`EXTRA_SYMMETRIC`].
const EXTRA_PAIRED: [NamedField; 4] = [
    named("fix_12_14_", correctives::smirk),
    named("fix_12_25_", correctives::smile_with_parted_lips),
    named("fix_12_26_", correctives::smile_with_open_jaw),
    named("fix_9_16_", correctives::sneer_with_lowered_lip),
];
const EXTRA_SYMMETRIC: [NamedField; 10] = [
    named("AU8_lipsTowardEachOther", mouth::draw_together),
    named("AU13_sharpLipPuller", mouth::sharp_pull),
    named("AU21_neckTightener", jaw::tighten_neck),
    named("AU31_jawClencher", jaw::clench),
    named("AU32_lipBite", mouth::bite),
    named("AU33_cheekBlow", cheeks::blow),
    named("AU35_cheekSuck", cheeks::suck),
    named("AU38_nostrilDilator", nose::dilate),
    named("AU39_nostrilCompressor", nose::compress),
    named("fix_1_4", correctives::oblique_brows),
];

/// Which key of input.toml loads a shape.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Standard,
    Extra,
    Identity,
}

/// One blendshape, which can be evaluated at any point of any mesh.
pub struct Shape {
    pub name: String,
    pub group: Group,
    field: Field,
    /// `None` for a symmetric shape.
    side: Option<Side>,
}

impl Shape {
    pub fn all() -> Vec<Shape> {
        let mut shapes = Shape::of_group(Group::Standard, &PAIRED, &SYMMETRIC);
        shapes.extend(Shape::of_group(
            Group::Extra,
            &EXTRA_PAIRED,
            &EXTRA_SYMMETRIC,
        ));
        shapes
    }

    fn of_group(group: Group, paired: &[NamedField], symmetric: &[NamedField]) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for &NamedField { name, field } in paired {
            for side in Side::BOTH {
                shapes.push(Shape {
                    name: format!("{name}{side:?}"),
                    group,
                    field,
                    side: Some(side),
                });
            }
        }
        for &NamedField { name, field } in symmetric {
            shapes.push(Shape {
                name: name.into(),
                group,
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
