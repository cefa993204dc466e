//! Reads and changes raw JSON. An original may hold anything anywhere, so none of this can fail.
//!
//! A path is keys with `/` between them, as in `extras/targetNames`.

use glam::{Vec3, Vec4};
use serde_json::{Map, Value};

/// glTF lets a whole number be written as `1.0`, and early VRMs write -1 for no index.
pub fn as_index(value: &Value) -> Option<usize> {
    let number = value.as_f64().filter(|&number| number >= 0.0)?;
    Some(number as usize)
}

/// Anything but a list has no items.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Anything but a list is replaced by an empty one.
pub fn list(value: &mut Value) -> &mut Vec<Value> {
    if !value.is_array() {
        *value = Value::Array(Vec::new());
    }
    value.as_array_mut().expect("it was just made a list")
}

/// The value at a path, which is made, as `null`, if it is not there.
pub fn entry<'a>(mut value: &'a mut Value, path: &str) -> &'a mut Value {
    for key in path.split('/') {
        if !value.is_object() {
            *value = Value::Object(Map::new());
        }
        value = &mut value[key];
    }
    value
}

pub fn set(value: &mut Value, path: &str, new: impl Into<Value>) {
    *entry(value, path) = new.into();
}

/// Removes the value at a path, and any object that this leaves empty on the way to it.
pub fn remove(value: &mut Value, path: &str) -> Option<Value> {
    let object = value.as_object_mut()?;
    let Some((key, rest)) = path.split_once('/') else {
        return object.remove(path);
    };
    let removed = remove(object.get_mut(key)?, rest)?;
    if object[key].as_object().is_some_and(Map::is_empty) {
        object.remove(key);
    }
    Some(removed)
}

/// Keeps the items of the list under `key` that pass a test. glTF allows no empty list.
pub fn retain(value: &mut Value, key: &str, test: impl FnMut(&Value) -> bool) {
    if let Some(Value::Array(items)) = value.get_mut(key) {
        items.retain(test);
        if items.is_empty() {
            remove(value, key);
        }
    }
}

/// As [`retain`], with a test of each item's index.
pub fn retain_indices(value: &mut Value, key: &str, test: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    retain(value, key, |_| indices.next().is_some_and(&test));
}

/// Visits each value that matches a path. The key `*` matches every item of a list or an object,
/// and `**` any number of levels. A key such as `*Texture` matches by its ending.
pub fn visit(value: &mut Value, path: &str, action: &mut dyn FnMut(&mut Value)) {
    if path.is_empty() {
        return action(value);
    }
    let (pattern, mut rest) = path.split_once('/').unwrap_or((path, ""));
    let Some(mut ending) = pattern.strip_prefix('*') else {
        if let Some(child) = value.get_mut(pattern) {
            visit(child, rest, action);
        }
        return;
    };
    if ending == "*" {
        visit(value, rest, action);
        (ending, rest) = ("", path);
    }
    match value {
        Value::Array(items) if ending.is_empty() => {
            for child in items {
                visit(child, rest, action);
            }
        }
        Value::Object(object) => {
            for (_, child) in object.iter_mut().filter(|(key, _)| key.ends_with(ending)) {
                visit(child, rest, action);
            }
        }
        _ => {}
    }
}

/// A list of exactly `N` numbers, or else the default.
pub fn numbers_or<const N: usize>(value: &Value, default: [f32; N]) -> [f32; N] {
    let numbers = items(value)
        .iter()
        .map(|number| Some(number.as_f64()? as f32));
    let numbers: Option<Vec<f32>> = numbers.collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .unwrap_or(default)
}

/// Changes the colour, the alpha or both of a list of four numbers, whose default is opaque white.
pub fn set_color(value: &mut Value, color: Option<Vec3>, alpha: Option<f32>) {
    let own = Vec4::from(numbers_or(value, [1.0; 4]));
    let rgba = color
        .unwrap_or(own.truncate())
        .extend(alpha.unwrap_or(own.w));
    *value = rgba.to_array().into();
}
