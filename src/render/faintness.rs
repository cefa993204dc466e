//! Tells a faint layer, such as a blush or the shadow of a lid, from a cut-out such as hair.
//!
//! Both are blended textures. Hair must hide what is behind it, and a faint layer must not. They
//! often share an atlas, so the alpha is sampled only where the triangles lie.

use glam::{Vec2, Vec3};

use crate::rig::{Geometry, Material};

/// A surface is solid where its alpha is above this.
const SOLID_ALPHA: f32 = 0.9;
/// About this many points are sampled, and at least one on each triangle.
const SAMPLE_COUNT: usize = 4096;
/// The steps of the R2 sequence (Roberts 2018), whose points cover a square evenly.
const R2_STEP: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);

/// Whether a blended material is solid nowhere on these triangles.
pub fn is_faint(material: &Material, geometry: &Geometry, triangles: &[[u32; 3]]) -> bool {
    let mut point = Vec2::ZERO;
    for triangle in triangles {
        for _ in 0..SAMPLE_COUNT.div_ceil(triangles.len()) {
            point = (point + R2_STEP).fract();
            let folded = if point.element_sum() > 1.0 {
                1.0 - point
            } else {
                point
            };
            let barycentric = folded.extend(1.0 - folded.element_sum());
            if alpha_at(material, geometry, triangle, barycentric) > SOLID_ALPHA {
                return false;
            }
        }
    }
    true
}

fn alpha_at(
    material: &Material,
    geometry: &Geometry,
    triangle: &[u32; 3],
    barycentric: Vec3,
) -> f32 {
    let (mut uv, mut alpha) = (Vec2::ZERO, 0.0);
    for (&vertex, weight) in triangle.iter().zip(barycentric.to_array()) {
        uv += weight
            * geometry
                .uvs
                .get(vertex as usize)
                .copied()
                .unwrap_or_default();
        alpha += weight
            * geometry
                .colors
                .get(vertex as usize)
                .map_or(1.0, |color| color.w);
    }
    match &material.texture {
        Some(texture) => {
            alpha
                * texture
                    .rgba_at(uv * material.sampling.scale + material.sampling.offset)
                    .w
        }
        None => alpha,
    }
}
