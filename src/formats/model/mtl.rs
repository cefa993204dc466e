//! Wavefront MTL: colour, texture, roughness and opacity.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;
use crate::limits;
use crate::model::Material;

/// The materials, each with the name of its texture file.
pub fn read(text: &Text) -> Result<Vec<Material<String>>> {
    let padded: String = text.content.lines().map(with_three_numbers).collect();
    let mut unread = padded.as_bytes();
    let (materials, _) = tobj::load_mtl_buf(&mut unread).map_err(|_| {
        // tobj takes a line at a time, so it stopped on the last that it took.
        let taken = padded[..padded.len() - unread.len()].lines().count();
        let line = text
            .content
            .lines()
            .take(taken)
            .last()
            .unwrap_or(&text.content);
        text.error_on(line, "cannot read this line of the material")
            .help("a colour is three numbers, as in `Kd 0.8 0.6 0.5`")
    })?;
    materials
        .iter()
        .map(|material| convert(text, material))
        .collect()
}

/// tobj panics on a colour of fewer. One number is a grey; otherwise the gap is filled with what it will refuse.
fn with_three_numbers(line: &str) -> String {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["Ka" | "Kd" | "Ks" | "Ke", grey] => format!("{line} {grey} {grey}\n"),
        ["Ka" | "Kd" | "Ks" | "Ke", ..] => format!("{line} - - -\n"),
        _ => format!("{line}\n"),
    }
}

fn convert(text: &Text, source: &tobj::Material) -> Result<Material<String>> {
    let mut numbers = source
        .diffuse
        .into_iter()
        .flatten()
        .chain(source.shininess)
        .chain(source.dissolve);
    let extra = |key: &str| {
        let words = source
            .unknown_param
            .get(key)
            .into_iter()
            .flat_map(|value| value.split_whitespace());
        words
            .filter_map(|word| word.parse::<f32>().ok())
            .reduce(f32::max)
            .filter(|&value| limits::is_usable(value))
    };
    if !numbers.all(limits::is_usable) {
        let name = text
            .content
            .matches(source.name.as_str())
            .next()
            .unwrap_or(&text.content);
        return Err(text.error_on(
            name,
            format!("material `{}` has a number that is not finite", source.name),
        ));
    }
    let plain = Material::plain(&source.name);
    let texture = source.diffuse_texture.as_deref().map(without_options);
    // Maya marks transparency only by `Tf`, and as opacity.
    let opacity = source
        .dissolve
        .or(extra("Tr").map(|transparency| 1.0 - transparency))
        .or(extra("Tf"));
    let from_exponent = source
        .shininess
        .map(|exponent| (2.0 / (exponent.max(0.0) + 2.0)).powf(0.25));
    Ok(Material {
        // Exporters write any `Kd` beside a texture, black included.
        color: source
            .diffuse
            .filter(|_| texture.is_none())
            .map(|color| Vec3::from(color).clamp(Vec3::ZERO, Vec3::ONE)),
        texture,
        roughness: extra("Pr")
            .or(from_exponent)
            .unwrap_or(plain.roughness)
            .clamp(0.0, 1.0),
        opacity: opacity.unwrap_or(1.0).clamp(0.0, 1.0),
        ..plain
    })
}

/// The file name in `-s 1 1 1 -clamp on skin colour.png`.
fn without_options(statement: &str) -> String {
    let mut rest = statement;
    let mut is_in_option = false;
    while let Some((word, after)) = rest.split_once([' ', '\t']) {
        is_in_option |= word.starts_with('-');
        if !is_in_option
            || !(word.starts_with('-')
                || word.parse::<f32>().is_ok()
                || matches!(word, "on" | "off"))
        {
            break;
        }
        rest = after.trim_start();
    }
    rest.trim_matches('"').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textures_lose_their_options_and_maya_transparency_is_understood() {
        let text = "newmtl a\nKd 0 0 0\nmap_Kd -s 1 1 1 -clamp on skin 01.png\nnewmtl b\nTf 0 0 0\nnewmtl c\nTf 0 0 0\nd 1\n";
        let materials = read(&Text::new("a.mtl", text)).unwrap();
        assert_eq!(
            (materials[0].texture.as_deref(), materials[0].color),
            (Some("skin 01.png"), None)
        );
        assert_eq!((materials[1].opacity, materials[2].opacity), (0.0, 1.0));
    }

    #[test]
    fn one_number_is_a_grey() {
        assert_eq!(
            read(&Text::new("a.mtl", "newmtl a\r\nKd 0.5\r\n")).unwrap()[0].color,
            Some(Vec3::splat(0.5))
        );
    }

    #[test]
    fn a_bad_line_is_named() {
        for bad in ["Kd 0,5 1 1", "Ks 1 1", "Ka"] {
            let error = read(&Text::new("a.mtl", format!("newmtl a\n{bad}\nNs 2\n"))).unwrap_err();
            assert!(error.to_string().contains("a.mtl:2:"), "{error}");
        }
    }
}
