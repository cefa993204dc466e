//! Saves a change into the user's scene file, and keeps its comments, its layout and its encoding.

use std::path::Path;

use indexmap::IndexMap;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, Value};

use super::parse::Document;
use crate::error::{Error, Result};
use crate::facs::Landmark;
use crate::files::{self, Output, Text};
use crate::limits;

/// Adds an emotion, or replaces the one of that name. `amounts` are indexed by channel name.
pub fn save_emotion(file: &Path, name: &str, amounts: &IndexMap<String, f32>) -> Result<()> {
    let pose: InlineTable = amounts
        .iter()
        .map(|(channel, &amount)| (channel, to_thousandths(amount)))
        .collect();
    edit_file(file, |document| {
        set_key(document, "emotions", name, pose.clone().into())
    })
}

/// Lists `target_file` last among the targets of the `[[mesh]]` that loads `mesh_file`.
pub fn add_target(file: &Path, mesh_file: &str, name: &str, target_file: &str) -> Result<()> {
    edit_file(file, |document| {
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
pub fn save_landmarks(file: &Path, mesh: &str, vertices: &IndexMap<Landmark, u32>) -> Result<()> {
    let landmarks: InlineTable = vertices
        .iter()
        .map(|(landmark, &vertex)| (landmark.key(), i64::from(vertex)))
        .collect();
    edit_file(file, |document| {
        set_key(document, "borrow", "mesh", mesh.into())?;
        set_key(document, "borrow", "landmarks", landmarks.clone().into())
    })
}

/// That is finer than the eye can tell, and reads better than every digit.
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

/// Comments at the end of the file belong to the section above them, so the new one goes below.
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

/// Edits the file as it is on disk now, and starts again if someone else saves it meanwhile.
fn edit_file(file: &Path, mut edit: impl FnMut(&mut DocumentMut) -> Result<()>) -> Result<()> {
    const ATTEMPTS: usize = 5;
    for _ in 0..ATTEMPTS {
        let old_bytes = files::read(file, limits::CONFIG_BYTES)?;
        let text = Text::decode(file, old_bytes.clone())?;
        Document::parse(text.clone()).map_err(|error| error.help("mend this, then save again"))?;

        let mut document: DocumentMut = text
            .content
            .parse()
            .map_err(|cause| Error::new(cause).in_file(file))?;
        edit(&mut document).map_err(|error| error.in_file(file))?;
        let new_bytes = text.encode(&document.to_string());

        let output = Output::create(file)?.fill(|out| out.write_all(&new_bytes))?;
        if files::read(file, limits::CONFIG_BYTES)? == old_bytes {
            return output.finish();
        }
    }
    Err(Error::new("another program keeps changing this file, so nothing was saved").in_file(file))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "# top\r\n[play]\r\nhappy   = 1 # on\r\n\r\n[[mesh]]\r\nfile = 'a.obj'\r\ntargets = \"*.obj\" # all\r\n# texture = 'a.png'\r\n";

    fn after(edit: impl FnOnce(&Path)) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, FILE).unwrap();
        edit(file.path());
        std::fs::read_to_string(&file).unwrap()
    }

    #[test]
    fn a_saved_emotion_goes_below_everything_and_changes_nothing_else() {
        let saved = after(|file| {
            let first = IndexMap::from([("AU1".into(), 1.0)]);
            let second = IndexMap::from([("AU12L".into(), 0.3), ("a.b".into(), -0.12345)]);
            save_emotion(file, "wry", &first).unwrap();
            save_emotion(file, "wry", &second).unwrap();
        });
        assert_eq!(
            saved,
            format!("{FILE}\r\n[emotions]\r\nwry = {{ AU12L = 0.3, \"a.b\" = -0.123 }}\r\n")
        );
    }

    #[test]
    fn a_new_target_joins_the_list() {
        let saved = after(|file| add_target(file, "a.obj", "bump", "sculpted/bump.obj").unwrap());
        assert_eq!(
            saved,
            FILE.replace("\"*.obj\"", "[\"*.obj\", \"sculpted/bump.obj\"]")
        );
    }

    #[test]
    fn an_edit_made_during_the_save_is_kept() {
        let saved = after(|file| {
            let mut other_edit = Some(FILE.replace("happy  ", "sad"));
            let edit = |document: &mut DocumentMut| {
                if let Some(content) = other_edit.take() {
                    std::fs::write(file, content).unwrap();
                }
                document["play"]["AU1"] = toml_edit::value(1);
                Ok(())
            };
            edit_file(file, edit).unwrap();
        });
        assert!(saved.contains("sad = 1 # on\r\nAU1 = 1"), "{saved}");
    }
}
