//! Writes materials as an MTL.

use std::io::{self, Write};

use glam::{Vec2, Vec3};

use super::map::Maps;
use crate::formats::model::pictures::flip_v;
use crate::model::{Material, Sampling, Wrap};

pub fn write(out: &mut dyn Write, materials: &[Material<Maps>]) -> io::Result<()> {
    for material in materials {
        writeln!(out, "newmtl {}", material.name)?;
        let white_under_a_texture = material.texture.as_ref().map(|_| Vec3::ONE);
        if let Some(color) = material.color.or(white_under_a_texture) {
            writeln!(out, "Kd {} {} {}", color.x, color.y, color.z)?;
        }
        writeln!(out, "Pr {}", material.roughness)?;
        writeln!(out, "d {}", material.opacity)?;
        let strength = format!("norm -bm {}", material.normal_strength);
        let file_of = |maps: &Option<Maps>| maps.as_ref()?.color.clone();
        let mask = material
            .texture
            .as_ref()
            .and_then(|maps| maps.opacity.clone());
        for (keyword, file) in [
            ("map_Kd", file_of(&material.texture)),
            ("map_d", mask),
            (&strength, file_of(&material.normal_map)),
            ("map_Pr", file_of(&material.roughness_map)),
        ] {
            if let Some(file) = file {
                writeln!(out, "{keyword} {}{file}", options(material.sampling))?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Each is followed by a space.
fn options(sampling: Sampling) -> String {
    let Sampling {
        scale,
        offset,
        wrap,
        ..
    } = sampling;
    let mut options = String::new();
    if wrap == [Wrap::Clamp; 2] {
        options += "-clamp on ";
    }
    if (scale, offset) != (Vec2::ONE, Vec2::ZERO) {
        let offset = flip_v(offset, scale);
        options += &format!(
            "-s {} {} 1 -o {} {} 0 ",
            scale.x, scale.y, offset.x, offset.y
        );
    }
    options
}
