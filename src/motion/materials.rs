//! What an avatar's expressions do to its materials in a pose: they slide a texture, tint it, or
//! fade it in.

use std::borrow::Cow;

use glam::Vec3;

use crate::rig::{Material, Rig};

/// Colours are mixed as light is, by this approximation of sRGB.
const GAMMA: f32 = 2.2;

/// `weights` starts with the weight of each of the rig's targets.
pub fn posed_material<'a>(material: &'a Material, rig: &Rig, weights: &[f32]) -> Cow<'a, Material> {
    let mut posed = Cow::Borrowed(material);
    let own_light = material.color.unwrap_or(Vec3::ONE).powf(GAMMA);
    let (mut light, mut opacity) = (own_light, material.opacity);
    for change in &material.changes {
        let target = rig.targets.get_index_of(&change.expression);
        let weight = target.map_or(0.0, |target| weights[target]);
        if weight == 0.0 {
            continue;
        }
        let posed = posed.to_mut();
        posed.sampling.scale += weight * change.uv_scale;
        posed.sampling.offset += weight * change.uv_offset;
        if let Some(color) = change.color {
            light += weight * (color.powf(GAMMA) - own_light);
            posed.color = Some(light.clamp(Vec3::ZERO, Vec3::ONE).powf(GAMMA.recip()));
        }
        if let Some(full) = change.opacity {
            opacity += weight * (full - material.opacity);
            posed.opacity = opacity.clamp(0.0, 1.0);
        }
    }
    posed
}
