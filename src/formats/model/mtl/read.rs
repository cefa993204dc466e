//! Reads an MTL's materials: colour, texture, normals, roughness and opacity.

use glam::Vec3;
use indexmap::IndexSet;

use super::map::{MapFile, MapStatement};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::model::source::not_drawn_warning;
use crate::limits;
use crate::model::Material;

/// What stands in for the name of a material that has none, which tobj would refuse.
const NO_NAME: &str = "(nameless)";

pub struct LibraryMaterial {
    /// If it has no name in the file, its name is empty.
    pub material: Material<MapFile>,
    /// The roughness to use if its roughness map is drawn, as a factor on that map.
    pub roughness_factor: f32,
}

pub fn read(text: &Text, warnings: &mut Vec<Error>) -> Result<Vec<LibraryMaterial>> {
    let padded: String = text.content.lines().map(as_tobj_needs).collect();
    let mut unread = padded.as_bytes();
    let Ok((sources, _)) = tobj::load_mtl_buf(&mut unread) else {
        // tobj takes a line at a time, so it stopped on the last line that it took.
        let line_count = padded[..padded.len() - unread.len()].lines().count();
        return Err(unreadable_line(text, line_count));
    };
    let mut materials = Vec::new();
    let mut ignored = IndexSet::new();
    // `map_Ns` should be of shininess, but Blender writes its roughness there.
    let is_from_blender = text.content.starts_with("# Blender");
    for source in &sources {
        check_numbers(text, source)?;
        materials.push(LibraryMaterial {
            material: convert(source, is_from_blender, &mut ignored),
            roughness_factor: extra_number(source, "Pr")
                .map_or(1.0, |factor| factor.clamp(0.0, 1.0)),
        });
    }
    ignored.extend(text.content.lines().filter_map(ignored_map));
    if is_from_blender {
        ignored.shift_remove("map_Ns");
    }

    if let Some(warning) = not_drawn_warning("MTL", ignored) {
        warnings.push(warning.in_file(&text.path));
    }
    if sources.iter().any(means_solid_by_tr) {
        let warning = Error::new(
            "`Tr 1` with no `d` is taken to mean solid, as older scanning programs write it",
        );
        warnings.push(
            warning
                .in_file(&text.path)
                .help("write `d 0` to hide a material"),
        );
    }
    Ok(materials)
}

/// The keyword of a line that names an image which is not used.
fn ignored_map(line: &str) -> Option<&str> {
    let keyword = line.split_whitespace().next()?;
    let is_a_map = keyword.starts_with("map_") || ["disp", "decal", "refl"].contains(&keyword);
    // Exporters repeat the colour's image as the ambient one.
    let is_read = [
        "map_Kd", "map_d", "map_Ka", "map_Bump", "map_bump", "map_Pr",
    ]
    .contains(&keyword);
    (is_a_map && !is_read).then_some(keyword)
}

/// tobj panics on a colour of fewer than three numbers. A single number is a grey, so it is
/// repeated. Any other gap is filled with words that tobj will refuse.
fn as_tobj_needs(line: &str) -> String {
    let words: Vec<&str> = line.split_whitespace().collect();
    match words[..] {
        ["newmtl"] => format!("newmtl {NO_NAME}\n"),
        ["Ka" | "Kd" | "Ks" | "Ke", grey] => format!("{line} {grey} {grey}\n"),
        ["Ka" | "Kd" | "Ks" | "Ke", ..] => format!("{line} - - -\n"),
        _ => format!("{line}\n"),
    }
}

fn unreadable_line(text: &Text, line_number: usize) -> Error {
    let line = text
        .content
        .lines()
        .take(line_number)
        .last()
        .unwrap_or(&text.content);
    text.error_on(line, "cannot read this line of the material")
        .help("a colour is three numbers, as in `Kd 0.8 0.6 0.5`")
}

fn check_numbers(text: &Text, source: &tobj::Material) -> Result<()> {
    let mut numbers = source.diffuse.unwrap_or_default().to_vec();
    numbers.extend(source.shininess);
    numbers.extend(source.dissolve);
    if numbers.into_iter().all(limits::is_usable) {
        return Ok(());
    }
    let name = source.name.as_str();
    let first_mention = text.content.matches(name).next().unwrap_or(&text.content);
    Err(text.error_on(
        first_mention,
        format!("material `{name}` has a number that is not finite"),
    ))
}

/// Adds to `ignored` whatever is not honoured of its maps.
fn convert<'a>(
    source: &'a tobj::Material,
    is_from_blender: bool,
    ignored: &mut IndexSet<&'a str>,
) -> Material<MapFile> {
    let mut material = Material::plain(if source.name == NO_NAME {
        ""
    } else {
        &source.name
    });
    // Exporters write any `Kd` beside a texture, even black, so there it is ignored.
    if source.diffuse_texture.is_none()
        && let Some(color) = source.diffuse
    {
        material.color = Some(Vec3::from(color).clamp(Vec3::ZERO, Vec3::ONE));
    }
    if let Some(roughness) = roughness_of(source) {
        material.roughness = roughness.clamp(0.0, 1.0);
    }
    if let Some(opacity) = opacity_of(source) {
        material.opacity = opacity.clamp(0.0, 1.0);
    }
    add_maps(source, is_from_blender, &mut material, ignored);
    material
}

fn add_maps<'a>(
    source: &'a tobj::Material,
    is_from_blender: bool,
    material: &mut Material<MapFile>,
    ignored: &mut IndexSet<&'a str>,
) {
    let mut parse = |line: Option<&'a String>| {
        let map = MapStatement::parse(line?);
        ignored.extend(&map.ignored_options);
        Some(map)
    };
    let blenders_roughness = source
        .shininess_texture
        .as_ref()
        .filter(|_| is_from_blender);
    let color = parse(source.diffuse_texture.as_ref());
    let opacity = parse(source.dissolve_texture.as_ref());
    let normals = parse(
        source
            .unknown_param
            .get("norm")
            .or(source.normal_texture.as_ref()),
    );
    let roughness = parse(source.unknown_param.get("map_Pr").or(blenders_roughness));

    material.normal_strength = normals.as_ref().map_or(1.0, |map| map.strength);
    let [color, opacity, normals, roughness] = [color, opacity, normals, roughness].map(|map| {
        map.map(|map| MapFile {
            name: map.file.to_owned(),
            sampling: map.sampling,
        })
    });
    // Blender names the colour's image again, to say that its alpha counts.
    material.opacity_map =
        opacity.filter(|map| color.as_ref().is_none_or(|color| color.name != map.name));
    material.texture = color;
    material.normal_map = normals;
    material.roughness_map = roughness;
    let first_sampling = material.pictures().next().map(|map| map.sampling);
    material.sampling = first_sampling.unwrap_or_default();
}

fn roughness_of(source: &tobj::Material) -> Option<f32> {
    if let Some(roughness) = extra_number(source, "Pr") {
        return Some(roughness);
    }
    // The usual match of a Blinn-Phong exponent to a microfacet roughness.
    let exponent = source.shininess?.max(0.0);
    Some((2.0 / (exponent + 2.0)).powf(0.25))
}

fn opacity_of(source: &tobj::Material) -> Option<f32> {
    if let Some(dissolve) = source.dissolve {
        return Some(dissolve);
    }
    if means_solid_by_tr(source) {
        return None;
    }
    if let Some(transparency) = extra_number(source, "Tr") {
        return Some(1.0 - transparency);
    }
    // Maya writes only this transmission filter, and means opacity by it.
    extra_number(source, "Tf")
}

fn means_solid_by_tr(source: &tobj::Material) -> bool {
    source.dissolve.is_none() && extra_number(source, "Tr") == Some(1.0)
}

/// The largest number on a line that tobj does not know.
fn extra_number(source: &tobj::Material, keyword: &str) -> Option<f32> {
    let words = source.unknown_param.get(keyword)?.split_whitespace();
    let largest = words
        .filter_map(|word| word.parse::<f32>().ok())
        .reduce(f32::max)?;
    limits::is_usable(largest).then_some(largest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textures_lose_their_options_and_maya_transparency_is_understood() {
        let text = "newmtl a\nKd 0 0 0\nmap_Kd -s 1 1 1 -clamp on skin 01.png\n\
                    newmtl b\nTf 0 0 0\n\
                    newmtl c\nTf 0 0 0\nd 1\n";
        let library = read(&Text::new("a.mtl", text), &mut Vec::new()).unwrap();
        let materials = Vec::from_iter(library.iter().map(|entry| &entry.material));
        assert_eq!(
            (
                materials[0].texture.as_ref().map(|map| map.name.as_str()),
                materials[0].color
            ),
            (Some("skin 01.png"), None)
        );
        assert_eq!((materials[1].opacity, materials[2].opacity), (0.0, 1.0));
    }

    #[test]
    fn one_number_is_a_grey() {
        assert_eq!(
            read(
                &Text::new("a.mtl", "newmtl a\r\nKd 0.5\r\n"),
                &mut Vec::new()
            )
            .unwrap()[0]
                .material
                .color,
            Some(Vec3::splat(0.5))
        );
    }

    #[test]
    fn a_bad_line_is_named() {
        for bad in ["Kd 0,5 1 1", "Ks 1 1", "Ka"] {
            let error = read(
                &Text::new("a.mtl", format!("newmtl a\n{bad}\nNs 2\n")),
                &mut Vec::new(),
            )
            .err()
            .unwrap();
            assert!(error.to_string().contains("a.mtl:2:"), "{error}");
        }
    }
}
