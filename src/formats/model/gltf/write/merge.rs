//! Adds one glTF to another, for a scene that has several.

use itertools::Itertools;
use serde_json::Value;

use super::document::Document;
use super::json::{self, items, visit};
use super::originals::move_byte_ranges;
use super::references::{POINTER_PATH, REFERENCES, is_self_contained, renumber};
use crate::error::Error;

impl Document {
    /// The items of `other` come after this document's own in each list. Its scenes are left out,
    /// and the warning names any extensions that are.
    pub fn append(&mut self, mut other: Self) -> Option<Error> {
        let dropped = self.adopt_extensions(&mut other.json);

        let mut places = vec![(0, self.add_bytes(&other.binary))];
        for placeholder in &items(&other.json["buffers"])[1..] {
            places.push((self.push("buffers", placeholder), 0));
        }
        move_byte_ranges(&mut other.json, &places);

        for (list_name, _) in REFERENCES {
            let offset = self.count(list_name);
            renumber(&mut other.json, list_name, |index| {
                index.checked_add(offset)
            });
        }
        visit(&mut other.json, "animations/*/channels/*", &mut |channel| {
            if let Some(pointer) = channel.pointer_mut(POINTER_PATH)
                && let Some(moved) = self.pointer_after_own_items(pointer)
            {
                *pointer = moved.into();
            }
        });
        for (list_name, _) in REFERENCES {
            for item in items(&other.json[list_name]) {
                self.push(list_name, item);
            }
        }

        let names = dropped.iter().join(", ");
        let warning = Error::new(format!(
            "these extensions are left out of the export: {names}"
        ));
        let help = "only the scene's first glTF keeps those that describe a whole file";
        (!dropped.is_empty()).then(|| warning.help(help))
    }

    /// Declares the extensions of `other` that can come along, removes the rest, and names those.
    fn adopt_extensions(&mut self, other: &mut Value) -> Vec<String> {
        let mut dropped = Vec::new();
        for list_name in ["extensionsUsed", "extensionsRequired"] {
            for name in items(&other[list_name]).iter().filter_map(Value::as_str) {
                if is_self_contained(name) {
                    self.declare(list_name, name);
                } else if !dropped.iter().any(|known| known == name) {
                    dropped.push(name.to_owned());
                }
            }
        }
        visit(other, "**", &mut |owner| {
            for name in &dropped {
                json::remove(owner, &format!("extensions/{name}"));
            }
        });
        dropped
    }

    fn pointer_after_own_items(&self, pointer: &Value) -> Option<String> {
        let ("", list_name, index, rest) = pointer.as_str()?.splitn(4, '/').collect_tuple()? else {
            return None;
        };
        let index = self.count(list_name).checked_add(index.parse().ok()?)?;
        Some(format!("/{list_name}/{index}/{rest}"))
    }
}
