//! Parses a glTF's JSON, even where it is valid and the `gltf` crate would refuse it.
//!
//! The specification lets a whole number be written as `1.0`, a scene have no `nodes`, and an
//! animation's channel have no `node`. Early VRM exporters also wrote -1 for an index that they
//! lacked. Such a file is rewritten in the crate's terms first.

use gltf::json::Root;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::json::parse_json;

/// What a rewritten channel keeps in its target's `extras`.
#[derive(Default, Serialize, Deserialize)]
pub struct PointedAt {
    /// The one shape that it animates, if it does not animate them all.
    pub shape: Option<usize>,
}

pub fn parse(text: &Text, warnings: &mut Vec<Error>) -> Result<Root> {
    let strict_error = match parse_json(text) {
        Ok(root) => return Ok(root),
        Err(error) => error,
    };
    let written: Value = parse_json(text)?;
    let mut mended = written.clone();
    write_whole_numbers_plainly(&mut mended);
    if written["extensions"]["VRM"].is_object() {
        for list in [
            "nodes",
            "meshes",
            "skins",
            "materials",
            "textures",
            "images",
        ] {
            items_mut(&mut mended, list).for_each(drop_missing_indices);
        }
    }
    for scene in items_mut(&mut mended, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(json!([]));
    }
    for animation in items_mut(&mut mended, "animations") {
        resolve_channels(animation, &written, warnings);
    }
    if mended == written {
        return Err(strict_error);
    }
    // The lines of the rewritten text are not the file's, so only the path in the JSON is given.
    parse_json(&Text::new(&text.path, mended.to_string()))
        .map_err(|error| Error::new(error.message()))
}

fn items_mut<'a>(object: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
    let list = object.get_mut(key).and_then(Value::as_array_mut);
    list.into_iter().flatten()
}

fn write_whole_numbers_plainly(value: &mut Value) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(write_whole_numbers_plainly),
        Value::Object(object) => object.values_mut().for_each(write_whole_numbers_plainly),
        Value::Number(number) => {
            if let Some(float) = number.as_f64()
                && float == f64::from(float as u32)
            {
                *value = json!(float as u32);
            }
        }
        _ => {}
    }
}

/// Removes each property that is -1, or that refers to the texture -1.
fn drop_missing_indices(value: &mut Value) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(drop_missing_indices),
        Value::Object(object) => {
            object.retain(|_, own| *own != -1 && own["index"] != -1);
            object.values_mut().for_each(drop_missing_indices);
        }
        _ => {}
    }
}

/// Rewrites pointer channels to target nodes. A channel with no node and no pointer is dropped.
fn resolve_channels(animation: &mut Value, root: &Value, warnings: &mut Vec<Error>) {
    let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else {
        return;
    };
    for channel in std::mem::take(channels) {
        if !channel["target"]["node"].is_null() {
            channels.push(channel);
            continue;
        }
        let Some(pointer) =
            channel["target"]["extensions"]["KHR_animation_pointer"]["pointer"].as_str()
        else {
            continue;
        };
        let Some(targets) = targets_of_pointer(pointer, root) else {
            let property = pointer.rsplit('/').next().unwrap_or(pointer);
            warnings.push(Error::new(format!(
                "the animation of `{property}` (KHR_animation_pointer) is not played"
            )));
            continue;
        };
        for target in targets {
            channels.push(json!({ "sampler": channel["sampler"], "target": target }));
        }
    }
}

/// The channel targets that a `KHR_animation_pointer` stands for. It gives `None` for a pointer to
/// anything but a node's transform or weights.
fn targets_of_pointer(pointer: &str, root: &Value) -> Option<Vec<Value>> {
    let parts: Vec<&str> = pointer.split('/').collect();
    let ["", list, index, path, shape @ ..] = &parts[..] else {
        return None;
    };
    let index: usize = index.parse().ok()?;
    let shape = match (*path, shape) {
        ("translation" | "rotation" | "scale" | "weights", []) => None,
        ("weights", [shape]) => Some(shape.parse().ok()?),
        _ => return None,
    };
    let nodes = match *list {
        "nodes" => vec![index],
        "meshes" => {
            let uses_the_mesh = |node: &Value| node["mesh"].as_f64() == Some(index as f64);
            let nodes = root["nodes"].as_array()?;
            nodes.iter().positions(uses_the_mesh).collect()
        }
        _ => return None,
    };
    let target_of = |node| json!({ "node": node, "path": path, "extras": PointedAt { shape } });
    Some(nodes.into_iter().map(target_of).collect())
}
