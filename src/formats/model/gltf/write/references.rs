//! The places where a glTF's JSON refers to an item of one of its lists by index.

use serde_json::Value;

use super::json::{as_index, visit};
use crate::formats::model::gltf::read::{DRACO, INSTANCING, MESHOPT};

/// Each list, and the paths of the references to its items.
#[rustfmt::skip]
pub const REFERENCES: [(&str, &[&str]); 11] = [
    ("accessors", &[
        "animations/*/samplers/*/input",
        "animations/*/samplers/*/output",
        "meshes/*/primitives/*/attributes/*",
        "meshes/*/primitives/*/indices",
        "meshes/*/primitives/*/targets/*/*",
        "nodes/*/extensions/EXT_mesh_gpu_instancing/attributes/*",
        "skins/*/inverseBindMatrices",
    ]),
    ("animations", &[]),
    ("bufferViews", &[
        "accessors/*/bufferView",
        "accessors/*/sparse/*/bufferView",
        "images/*/bufferView",
        "meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/bufferView",
    ]),
    ("cameras", &["nodes/*/camera"]),
    ("images", &["textures/*/source", "textures/*/extensions/*/source"]),
    ("materials", &["meshes/*/primitives/*/material"]),
    ("meshes", &["nodes/*/mesh"]),
    ("nodes", &[
        "animations/*/channels/*/target/node",
        "nodes/*/children/*",
        "scenes/*/nodes/*",
        "skins/*/joints/*",
        "skins/*/skeleton",
    ]),
    ("samplers", &["textures/*/sampler"]),
    ("skins", &["nodes/*/skin"]),
    ("textures", &["materials/**/*Texture/index"]),
];

pub const POINTER: &str = "KHR_animation_pointer";
/// Where an animation's channel keeps its pointer, such as `/nodes/3/weights`.
pub const POINTER_PATH: &str = "/target/extensions/KHR_animation_pointer/pointer";

/// Gives each reference to an item of a list a new index. `None` leaves it.
pub fn renumber(
    json: &mut Value,
    list_name: &str,
    mut new_index: impl FnMut(usize) -> Option<usize>,
) {
    let mut change = |reference: &mut Value| {
        if let Some(index) = as_index(reference).and_then(&mut new_index) {
            *reference = index.into();
        }
    };
    for (_, paths) in REFERENCES.iter().filter(|(name, _)| *name == list_name) {
        for path in *paths {
            visit(json, path, &mut change);
        }
    }
}

/// Whether all of an extension's references are in [`REFERENCES`], and it has no top-level part.
pub fn is_self_contained(extension: &str) -> bool {
    const FAMILIES: [&str; 4] = [
        "KHR_materials_",
        "KHR_texture_",
        "EXT_texture_",
        "VRMC_materials_",
    ];
    let is_in_a_family = FAMILIES.iter().any(|start| extension.starts_with(start));
    (is_in_a_family && extension != "KHR_materials_variants")
        || [DRACO, INSTANCING, POINTER, "KHR_mesh_quantization"].contains(&extension)
        || MESHOPT.contains(&extension)
}

/// Whether an extension may refer to accessors, views or bytes from places that are not known.
pub fn may_hide_data(extension: &str) -> bool {
    const WITHOUT_DATA: [&str; 4] = ["VRM", "KHR_lights_", "KHR_materials_", "KHR_xmp"];
    !is_self_contained(extension)
        && !WITHOUT_DATA
            .iter()
            .any(|start| extension.starts_with(start))
}

/// Visits each object that has a `buffer`, a `byteOffset` and a `byteLength`: a view, or the
/// compressed data that stands for it.
pub fn visit_byte_ranges(json: &mut Value, action: &mut dyn FnMut(&mut Value)) {
    visit(json, "bufferViews/*", action);
    for name in MESHOPT {
        visit(json, &format!("bufferViews/*/extensions/{name}"), action);
    }
}
