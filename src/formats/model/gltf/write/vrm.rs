//! Keeps a VRM's extension in step with the meshes and the materials that an export changes.
//!
//! VRM 1.0 refers to a mesh by its node, and VRM 0.x by its own index. VRM 0.x also lists each
//! material a second time, as Unity's properties, and that list is the one that counts.

use glam::Vec2;
use serde_json::{Value, json};

use super::export::MaterialChanges;
use super::json::{self, as_index, entry, items, list, visit};
use crate::formats::model::texture_maps::flip_v;

const OLD_BINDS: [&str; 2] = [
    "extensions/VRM/blendShapeMaster/blendShapeGroups/*/binds",
    "extensions/VRM/firstPerson/meshAnnotations",
];
const UNITY_MATERIALS: &str = "/extensions/VRM/materialProperties";

/// Call this while the node still has its mesh.
pub fn drop_binds_to(root: &mut Value, node: usize) {
    for (owners, key) in [
        ("expressions/*/*", "morphTargetBinds"),
        ("firstPerson", "meshAnnotations"),
    ] {
        visit(
            root,
            &format!("extensions/VRMC_vrm/{owners}"),
            &mut |owner| {
                json::retain(owner, key, |bind| as_index(&bind["node"]) != Some(node));
            },
        );
    }
    let mesh = as_index(&root["nodes"][node]["mesh"]);
    if items(&root["nodes"])
        .iter()
        .filter(|own| as_index(&own["mesh"]) == mesh)
        .count()
        == 1
    {
        for path in OLD_BINDS {
            visit(root, path, &mut |binds| {
                list(binds).retain(|bind| as_index(&bind["mesh"]) != mesh)
            });
        }
    }
}

/// Binds a mesh's copy to all that the mesh is bound to.
pub fn share_binds(root: &mut Value, mesh: usize, copy: usize) {
    for path in OLD_BINDS {
        visit(root, path, &mut |binds| {
            for mut bind in items(binds).to_vec() {
                if as_index(&bind["mesh"]) == Some(mesh) {
                    bind["mesh"] = copy.into();
                    list(binds).push(bind);
                }
            }
        });
    }
}

/// Importers expect Unity's properties for every material.
pub fn list_added_materials(root: &mut Value) {
    let names = Vec::from_iter(
        items(&root["materials"])
            .iter()
            .map(|material| material["name"].clone()),
    );
    let Some(Value::Array(listed)) = root.pointer_mut(UNITY_MATERIALS) else {
        return;
    };
    for name in names.iter().skip(listed.len()) {
        listed.push(json!({
            "name": name.as_str().unwrap_or_default(), "shader": "VRM_USE_GLTFSHADER", "renderQueue": -1,
            "floatProperties": {}, "vectorProperties": {}, "textureProperties": {}, "keywordMap": {}, "tagMap": {},
        }));
    }
}

/// `texture` is the index of the material's new colour texture, if it has one.
pub fn change_unity_material(
    root: &mut Value,
    index: usize,
    changes: &MaterialChanges,
    texture: Option<usize>,
) {
    let Some(unity) = root.pointer_mut(&format!("{UNITY_MATERIALS}/{index}")) else {
        return;
    };
    if !unity["shader"]
        .as_str()
        .is_some_and(|name| name.starts_with("VRM/"))
    {
        return;
    }
    if changes.color.is_some() || changes.opacity.is_some() {
        json::set_color(
            entry(unity, "vectorProperties/_Color"),
            changes.color,
            changes.opacity,
        );
    }
    if changes.opacity.is_some_and(|opacity| opacity < 1.0) {
        make_transparent(unity);
    }
    if let Some(texture) = texture {
        let textures = entry(unity, "textureProperties");
        if textures
            .get("_ShadeTexture")
            .is_some_and(|shade| *shade == textures["_MainTex"])
        {
            textures["_ShadeTexture"] = texture.into();
        }
        json::set(textures, "_MainTex", texture);
    }
    if let Some([scale, offset]) = changes.uv_transform {
        let placement = entry(unity, "vectorProperties/_MainTex");
        let [x, y, width, height] = json::numbers_or(placement, [0.0, 0.0, 1.0, 1.0]);
        let own_scale = Vec2::new(width, height);
        let offset = flip_v(Vec2::new(x, y), own_scale) * scale + offset;
        let (scale, offset) = (own_scale * scale, flip_v(offset, own_scale * scale));
        *placement = json!([offset.x, offset.y, scale.x, scale.y]);
    }
}

/// These are the values that MToon's inspector sets for its Transparent mode.
fn make_transparent(unity: &mut Value) {
    if unity["shader"] != "VRM/MToon" {
        unity["shader"] = "VRM/UnlitTransparent".into();
    } else if unity["keywordMap"]["_ALPHABLEND_ON"] != true {
        for (name, value) in [
            ("_BlendMode", 2),
            ("_SrcBlend", 5),
            ("_DstBlend", 10),
            ("_ZWrite", 0),
        ] {
            json::set(entry(unity, "floatProperties"), name, value);
        }
        json::remove(entry(unity, "keywordMap"), "_ALPHATEST_ON");
        json::set(unity, "keywordMap/_ALPHABLEND_ON", true);
        json::set(unity, "tagMap/RenderType", "Transparent");
        unity["renderQueue"] = 3000.into();
    }
}
