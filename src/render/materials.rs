//! Chooses the shader variant and the uniforms that colour one batch of triangles.

use glam::{Vec3, Vec4};

use super::lights::lights;
use super::shadow::ShadowView;
use super::source::{Paint, Variant};
use super::style::Shot;
use super::uniforms::Uniforms;
use super::wrinkles::MapSet;
use crate::config::Shading;
use crate::facs::Side;
use crate::model::{Alpha, Sampling};
use crate::motion::{ToonEye, wrinkle_weights};
use crate::rig::{AimedPart, Eye, Geometry, Material};
use crate::scene::{Control, Toon, Wrinkles};

/// The pupil's radius as a fraction of the iris's, and how much a full `pupil` channel changes
/// that.
const PUPIL_RADIUS: f32 = 0.42;
const PUPIL_RANGE: f32 = 0.26;
/// Where a blended texture has less alpha than this, nothing is drawn, so no depth is written.
const FAINTEST_ALPHA: f32 = 0.04;
/// Where it has less than this, it casts no shadow.
const SHADOWING_ALPHA: f32 = 0.6;

/// Which variant of the shader to run, and with what values.
#[derive(Clone, Copy, Default)]
pub struct ShaderInputs {
    pub variant: Variant,
    pub uniforms: Uniforms,
}

impl ShaderInputs {
    /// What all the batches of a shot have in common.
    pub fn for_shot(shot: Shot) -> Self {
        let Shot {
            scene,
            pose,
            camera,
            ..
        } = shot;
        let mut inputs = Self::default();
        inputs.variant.paint = paint_for(shot);

        let uniforms = &mut inputs.uniforms;
        let midline = scene.rig.midline();
        uniforms.midline = [midline.right_edge, midline.left_edge];
        uniforms.camera = camera.eye;
        uniforms.head_up = head_up(shot);
        let pupil = pose.values[scene.channels.control(Control::Pupil)];
        uniforms.pupil_radius = PUPIL_RADIUS + PUPIL_RANGE * pupil.clamp(-1.0, 1.0);

        let lights = lights(scene, camera);
        inputs.variant.light_count = lights.len();
        for (index, light) in lights.iter().enumerate() {
            uniforms.light_direction[index] = light.direction;
            uniforms.light_color[index] = light.color;
        }
        let shadow_view = ShadowView::new(camera, lights[0].direction);
        uniforms.to_shadow_map = shadow_view.view_projection.to_cols_array();
        uniforms.shadow_texel = shadow_view.texel;
        let view = &shot.style.view;
        inputs.variant.shadow =
            view.shadows && !view.wireframe && inputs.variant.paint == Paint::Studio;
        inputs
    }

    /// Keeps only what decides where the surface is, and where it has holes.
    pub fn for_depth_alone(mut self) -> Self {
        let Variant {
            morph,
            skin,
            texture,
            cutout,
            ..
        } = self.variant;
        self.variant = Variant {
            morph,
            skin,
            texture: texture && cutout,
            cutout,
            ..Variant::default()
        };
        if self.uniforms.alpha_blends > 0.0 {
            self.uniforms.alpha_cutoff = SHADOWING_ALPHA;
        }
        self
    }

    pub fn set_material(&mut self, material: &Material, geometry: &Geometry) {
        // Only the studio look gives a colour to a surface that has none.
        let color = match self.variant.paint {
            Paint::Studio => material.color_on(geometry),
            _ => material.color.unwrap_or(Vec3::ONE),
        };
        self.uniforms.color = color.extend(material.opacity).into();
        self.uniforms.roughness = material.roughness;
        let Sampling { scale, offset, .. } = material.sampling;
        self.uniforms.uv_transform = [scale.x, scale.y, offset.x, offset.y];
        if material.is_unlit && self.variant.paint == Paint::Studio {
            self.variant.paint = Paint::Flat;
            self.variant.shadow = false;
        }
        if self.variant.paint == Paint::Studio {
            self.variant.normal_map = material.normal_map.is_some();
            self.variant.roughness_map = material.roughness_map.is_some();
            self.uniforms.normal_strength = material.normal_strength;
        }
        if self.variant.paint == Paint::Heat {
            return;
        }

        self.variant.texture = material.texture.is_some();
        self.variant.cutout = material.has_holes();
        if let Alpha::Mask(cutoff) = material.alpha {
            self.uniforms.alpha_cutoff = cutoff;
        } else {
            self.uniforms.alpha_cutoff = FAINTEST_ALPHA;
            self.uniforms.alpha_blends =
                f32::from(material.alpha == Alpha::Blend && material.blends());
        }
    }

    /// Some avatars show an expression by sliding or tinting a texture.
    pub fn add_changes_of_expressions(&mut self, material: &Material, shot: Shot) {
        let mut color = Vec4::from(self.uniforms.color);
        let mut uv_transform = Vec4::from(self.uniforms.uv_transform);
        for (target, expression) in shot.scene.rig.expressions() {
            let weight = shot.pose.values[target];
            for change in expression
                .material_changes
                .iter()
                .filter(|change| change.material == material.name)
            {
                color += weight * change.color.extend(0.0);
                uv_transform += weight * Vec4::from((change.uv_scale, change.uv_offset));
            }
        }
        self.uniforms.color = color.into();
        self.uniforms.uv_transform = uv_transform.into();
    }

    pub fn tint(&mut self, tint: Vec3) {
        self.uniforms.color = (Vec4::from(self.uniforms.color) * tint.extend(1.0)).into();
    }

    /// The shader reads these maps, and no others.
    pub fn set_wrinkles(&mut self, wrinkles: &Wrinkles, maps: MapSet, shot: Shot) {
        self.variant.wrinkles = maps != MapSet::NONE;
        let uniforms = &mut self.uniforms;
        uniforms.wrinkle_height = (wrinkles.drivers.len() as f32).recip();
        for (map, driver) in wrinkles.drivers.iter().enumerate() {
            if maps.contains(map) {
                let weights = wrinkle_weights(shot.scene, shot.pose, driver);
                uniforms.wrinkles[uniforms.wrinkle_count as usize] =
                    Vec3::new(weights.left, weights.right, map as f32);
                uniforms.wrinkle_count += 1;
            }
        }
    }

    /// `iris_color` takes the place of the eye's own.
    pub fn set_eye(&mut self, eye: &Eye, iris_color: Option<Vec3>) {
        self.variant.eye = true;
        self.uniforms.eye_center = eye.center;
        if let Some(iris) = eye.iris {
            self.variant.iris = true;
            self.uniforms.iris_color = iris_color.unwrap_or(iris.color);
            self.uniforms.iris_radius = iris.radius_degrees.to_radians().sin();
        }
    }

    pub fn set_toon_eyes(&mut self, toon: &Toon, shot: Shot) {
        self.variant.toon = true;
        let uniforms = &mut self.uniforms;
        uniforms.toon_uv_scale = toon.uv_scale.into();
        uniforms.toon_uv_offset = toon.uv_offset.into();
        uniforms.toon_iris_color = toon.iris;
        uniforms.toon_ink_color = toon.ink;
        uniforms.toon_brow_color = toon.brow;
        for (index, side) in Side::BOTH.into_iter().enumerate() {
            let eye = ToonEye::new(shot.scene, toon, shot.pose, side);
            uniforms.toon_lid[index] = eye.lid.into();
            uniforms.toon_brow[index] = eye.brow.into();
            uniforms.toon_gaze[index] = eye.gaze.into();
        }
        if toon.is_alone {
            // Their card is painted as the background is, so it cannot be seen.
            self.variant.paint = Paint::Flat;
            self.variant.shadow = false;
            uniforms.color = shot.style.clear_color().into();
        }
    }
}

/// The wrinkle maps that have faded in at all.
pub fn showing_maps(wrinkles: &Wrinkles, shot: Shot) -> MapSet {
    let mut showing = MapSet::NONE;
    for (map, driver) in wrinkles.drivers.iter().enumerate() {
        let weights = wrinkle_weights(shot.scene, shot.pose, driver);
        if weights.left > 0.0 || weights.right > 0.0 {
            showing.insert(map);
        }
    }
    showing
}

fn paint_for(shot: Shot) -> Paint {
    if shot.style.heat.is_some() {
        return Paint::Heat;
    }
    match shot.style.view.shading {
        Shading::Studio => Paint::Studio,
        Shading::Classic => Paint::Classic,
        Shading::Normals => Paint::Normals,
    }
}

/// The direction from the chin to the crown, in the posed scene.
fn head_up(shot: Shot) -> Vec3 {
    let Some(head) = shot.scene.rig.skeleton.aim_of(AimedPart::Head) else {
        return Vec3::Y;
    };
    let to_scene = head.pivot_to_world(&shot.pose.world_matrices);
    to_scene.transform_vector3(Vec3::Y).normalize_or(Vec3::Y)
}
