//! Writes an emotion, a target or landmarks into a scene file. Each function returns the new text.

use indexmap::IndexMap;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table};

use super::draft::{self, Draft, Section, replace_keeping_comment};
use crate::error::{Error, Result};
use crate::facs::Landmark;
use crate::files::Text;

/// Adds an emotion, or replaces the one of that name. `amounts` are indexed by channel name.
pub fn save_emotion(text: &Text, name: &str, amounts: &IndexMap<String, f32>) -> Result<String> {
    Draft::edit(text, |draft| {
        draft.set(Section::Named("emotions"), name, draft::amounts(amounts))
    })
}

/// Lists `target_file` last among the targets of the `[[mesh]]` that loads `mesh_file`.
pub fn add_target(text: &Text, mesh_file: &str, name: &str, target_file: &str) -> Result<String> {
    Draft::edit(text, |draft| {
        let Some(section) = mesh_section(&mut draft.document, mesh_file) else {
            return Err(Error::new(format!(
                "there is no [[mesh]] section for `{mesh_file}`"
            )));
        };
        append_target(section, name, target_file);
        Ok(())
    })
}

/// Replaces the landmarks under `[borrow]`, which are vertices of the mesh of that name.
pub fn save_landmarks(
    text: &Text,
    mesh: &str,
    vertices: &IndexMap<Landmark, u32>,
) -> Result<String> {
    let landmarks: InlineTable = vertices
        .iter()
        .map(|(landmark, &vertex)| (landmark.key(), i64::from(vertex)))
        .collect();
    Draft::edit(text, |draft| {
        draft.set(Section::Named("borrow"), "mesh", mesh)?;
        draft.set(Section::Named("borrow"), "landmarks", landmarks)
    })
}

fn mesh_section<'a>(document: &'a mut DocumentMut, mesh_file: &str) -> Option<&'a mut Table> {
    let sections = document.get_mut("mesh")?.as_array_of_tables_mut()?;
    sections
        .iter_mut()
        .find(|section| section.get("file").and_then(Item::as_str) == Some(mesh_file))
}

/// `targets` may be missing, a table by name, a list, or one string.
fn append_target(mesh_section: &mut Table, name: &str, target_file: &str) {
    let targets = mesh_section
        .entry("targets")
        .or_insert(Item::Value(Array::new().into()));
    if let Some(table) = targets.as_table_like_mut() {
        table.insert(name, toml_edit::value(target_file));
    } else if let Some(list) = targets.as_array_mut() {
        list.push(target_file);
    } else if let Some(only) = targets.as_value_mut() {
        let list = Array::from_iter([only.as_str().unwrap_or_default(), target_file]);
        replace_keeping_comment(only, list.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "# top\r\n[play]\r\nhappy   = 1 # on\r\n\r\n[[mesh]]\r\nfile = 'a.obj'\r\ntargets = \"*.obj\" # all\r\n# texture = 'a.png'\r\n";

    fn after(content: &str, edit: impl FnOnce(&Text) -> Result<String>) -> String {
        let text = Text::new("input.toml", content);
        String::from_utf8(text.encode(&edit(&text).unwrap())).unwrap()
    }

    #[test]
    fn a_saved_emotion_goes_below_everything_and_changes_nothing_else() {
        let first = IndexMap::from([("AU1".into(), 1.0)]);
        let second = IndexMap::from([("AU12L".into(), 0.3), ("a.b".into(), -0.12345)]);
        let saved = after(FILE, |text| save_emotion(text, "wry", &first));
        assert_eq!(
            after(&saved, |text| save_emotion(text, "wry", &second)),
            format!("{FILE}\r\n[emotions]\r\nwry = {{ AU12L = 0.3, \"a.b\" = -0.123 }}\r\n")
        );
    }

    #[test]
    fn a_new_target_joins_the_list() {
        assert_eq!(
            after(FILE, |text| add_target(
                text,
                "a.obj",
                "bump",
                "sculpted/bump.obj"
            )),
            FILE.replace("\"*.obj\"", "[\"*.obj\", \"sculpted/bump.obj\"]")
        );
    }
}
