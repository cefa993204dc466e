//! Names, in one warning, what a glTF has that would change the picture and is not drawn.

use std::collections::HashMap;

use gltf::json::{Material, Root};
use indexmap::IndexSet;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::checks::MESHOPT_EXTENSIONS;
use super::draco;
use super::look::glows_on_black;
use crate::error::Error;
use crate::files::Text;
use crate::formats::model::source::not_drawn_warning;

/// The extensions that are read, apart from meshopt's.
const HONOURED_EXTENSIONS: [&str; 14] = [
    "VRM",
    "VRMC_vrm",
    "VRMC_materials_mtoon",
    "KHR_texture_basisu",
    draco::NAME,
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    "KHR_animation_pointer",
    "KHR_materials_unlit",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "EXT_mesh_gpu_instancing",
    "EXT_texture_webp",
    "KHR_xmp_json_ld",
];

/// The little of a glTF that shows which attributes its morph targets have.
#[derive(Default, Deserialize)]
#[serde(default)]
struct TargetOutline {
    meshes: Vec<TargetOutline>,
    primitives: Vec<TargetOutline>,
    targets: Vec<HashMap<String, IgnoredAny>>,
}

pub fn is_honoured(extension: &str) -> bool {
    HONOURED_EXTENSIONS.contains(&extension) || MESHOPT_EXTENSIONS.contains(&extension)
}

pub fn warning(json: &Root, text: &Text) -> Option<Error> {
    let mut ignored = IndexSet::new();
    for name in json.extensions_used.iter().map(String::as_str) {
        if !is_honoured(name) {
            ignored.insert(if name == "VRMC_springBone" {
                "spring bones"
            } else {
                name
            });
        }
    }
    for material in &json.materials {
        ignored.extend(ignored_parts_of(material));
    }
    if morphs_colors_or_uvs(text) {
        ignored.insert("morphs of colours or texture coordinates");
    }
    let filled_scenes = json.scenes.iter().filter(|scene| !scene.nodes.is_empty());
    if filled_scenes.count() > 1 {
        ignored.insert("scenes other than the default one");
    }
    not_drawn_warning("glTF", ignored)
}

fn ignored_parts_of(material: &Material) -> Vec<&'static str> {
    let mut parts = Vec::new();
    if material.occlusion_texture.is_some() {
        parts.push("occlusion maps");
    }
    if material.emissive_factor.0 != [0.0; 3] && !glows_on_black(material) {
        parts.push("emission");
    }
    parts
}

fn morphs_colors_or_uvs(text: &Text) -> bool {
    let outline: TargetOutline = serde_json::from_str(&text.content).unwrap_or_default();
    let primitives = outline.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let mut attributes = primitives
        .flat_map(|primitive| &primitive.targets)
        .flat_map(HashMap::keys);
    attributes.any(|name| name.starts_with("COLOR") || name.starts_with("TEXCOORD"))
}
