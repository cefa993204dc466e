//! Tells a statue from a living head by its colour, so that the parts supplied to a marble bust are
//! marble too.

use glam::Vec3;

use crate::borrow::landmarks::Head;
use crate::borrow::paint::saturation;
use crate::rig::Material;

/// The palest skin in a photograph is about this saturated, and white marble less.
const MIN_SKIN_SATURATION: f32 = 0.13;
/// The hues of skin, as where green lies between blue (0) and red (1). Gold and brass are yellower.
const MAX_SKIN_YELLOWNESS: f32 = 0.72;
/// A face whose paint is this much like a typical face's is painted as a person, whatever its hue.
const PAINTED_LIKENESS: f32 = 0.45;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Substance {
    Flesh,
    /// Stone, plaster or metal, of this sRGB colour.
    Carved(Vec3),
}

impl Substance {
    pub fn of(head: &Head) -> Self {
        let color = head.paint.skin_color();
        let yellowness = (color.y - color.z) / (color.x - color.z);
        let is_skin = color.x > color.y.max(color.z)
            && saturation(color) > MIN_SKIN_SATURATION
            && yellowness < MAX_SKIN_YELLOWNESS;
        if is_skin || head.paint_likeness() > PAINTED_LIKENESS {
            Self::Flesh
        } else {
            Self::Carved(color)
        }
    }

    /// The colour of a part. On a statue it is the statue's, times `shade`.
    pub fn color(self, of_flesh: Vec3, shade: f32) -> Vec3 {
        match self {
            Self::Flesh => of_flesh,
            Self::Carved(color) => shade * color,
        }
    }

    pub fn material(self, of_flesh: &Material) -> Material {
        match self {
            Self::Flesh => of_flesh.clone(),
            Self::Carved(color) => Material {
                color: Some(color),
                ..Material::plain(&of_flesh.name)
            },
        }
    }
}
