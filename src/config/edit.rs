//! Makes a change to the text of a scene file, and keeps its comments and its layout.
//! Each public function returns the new text.

use indexmap::IndexMap;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, Value};

use super::parse::Document;
use crate::error::{Error, Result};
use crate::facs::Landmark;
use crate::files::Text;

/// Adds an emotion, or replaces the one of that name. `amounts` are indexed by channel name.
pub fn save_emotion(text: &Text, name: &str, amounts: &IndexMap<String, f32>) -> Result<String> {
    let pose: InlineTable = amounts
        .iter()
        .map(|(channel, &amount)| (channel, to_thousandths(amount)))
        .collect();
    edit(text, |document| {
        set_key(document, "emotions", name, pose.into())
    })
}

/// Lists `target_file` last among the targets of the `[[mesh]]` that loads `mesh_file`.
pub fn add_target(text: &Text, mesh_file: &str, name: &str, target_file: &str) -> Result<String> {
    edit(text, |document| {
        let Some(section) = mesh_section(document, mesh_file) else {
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
    edit(text, |document| {
        set_key(document, "borrow", "mesh", mesh.into())?;
        set_key(document, "borrow", "landmarks", landmarks.into())
    })
}

/// Three decimals are more precise than anyone can see, and easier to read than a full float.
fn to_thousandths(amount: f32) -> f64 {
    (f64::from(amount) * 1000.0).round() / 1000.0
}

fn set_key(document: &mut DocumentMut, section: &str, key: &str, value: Value) -> Result<()> {
    if !document.contains_key(section) {
        append_section(document, section);
    }
    let Some(table) = document[section].as_table_like_mut() else {
        return Err(Error::new(format!("`{section}` is not a table")));
    };
    if let Some(Item::Value(old_value)) = table.get_mut(key) {
        replace_keeping_comment(old_value, value);
    } else {
        table.insert(key, Item::Value(value));
    }
    Ok(())
}

/// Comments at the end of the file belong to the last section, so the new one goes below them.
fn append_section(document: &mut DocumentMut, name: &str) {
    let last_comments = document.trailing().as_str().unwrap_or_default();
    let mut section = Table::new();
    section.decor_mut().set_prefix(format!("{last_comments}\n"));
    document.set_trailing("");
    document.insert(name, Item::Table(section));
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

fn replace_keeping_comment(old: &mut Value, mut new: Value) {
    *new.decor_mut() = old.decor().clone();
    *old = new;
}

fn edit(text: &Text, change: impl FnOnce(&mut DocumentMut) -> Result<()>) -> Result<String> {
    Document::parse(text.clone()).map_err(|error| error.help("mend this, then save again"))?;
    let in_file = |error: Error| error.in_file(&text.path);
    let mut document: DocumentMut = text.content.parse().map_err(Error::new).map_err(in_file)?;
    change(&mut document).map_err(in_file)?;
    Ok(document.to_string())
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
