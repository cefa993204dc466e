//! Changes to a scene file that keep its comments, its layout and its encoding.

use std::path::Path;

use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, Value};

use super::Document;
use crate::error::{Error, Result};
use crate::files::{self, Output, Text};
use crate::limits;

/// Adds an emotion, or replaces the one of that name.
pub fn save_emotion(file: &Path, name: &str, terms: &[(String, f32)]) -> Result<()> {
    // Thousandths are finer than the eye can tell, and read better.
    let pose: InlineTable = terms
        .iter()
        .map(|(channel, amount)| (channel, (f64::from(*amount) * 1e3).round() / 1e3))
        .collect();
    change(file, |document| {
        if !document.contains_key("emotions") {
            // Comments at the end belong to the section that was last, so the new one goes below them.
            let mut section = Table::new();
            section.decor_mut().set_prefix(format!(
                "{}\n",
                document.trailing().as_str().unwrap_or_default()
            ));
            document.set_trailing("");
            document.insert("emotions", Item::Table(section));
        }
        let emotions = document["emotions"]
            .as_table_like_mut()
            .ok_or_else(|| Error::new("`emotions` is not a table"))?;
        match emotions.get_mut(name).and_then(Item::as_value_mut) {
            Some(old) => replace(old, pose.clone().into()),
            None => drop(emotions.insert(name, Item::Value(pose.clone().into()))),
        }
        Ok(())
    })
}

/// Lists `target_file` last among the targets of the `[[mesh]]` that loads `mesh_file`.
pub fn add_target(file: &Path, mesh_file: &str, name: &str, target_file: &str) -> Result<()> {
    change(file, |document| {
        let sections = document
            .get_mut("mesh")
            .and_then(Item::as_array_of_tables_mut)
            .into_iter()
            .flat_map(|meshes| meshes.iter_mut());
        let mesh = sections
            .into_iter()
            .find(|mesh| mesh.get("file").and_then(Item::as_str) == Some(mesh_file));
        let mesh = mesh
            .ok_or_else(|| Error::new(format!("there is no [[mesh]] section for `{mesh_file}`")))?;
        let targets = mesh
            .entry("targets")
            .or_insert(Item::Value(Array::new().into()));
        if let Some(table) = targets.as_table_like_mut() {
            table.insert(name, toml_edit::value(target_file));
        } else if let Some(list) = targets.as_array_mut() {
            list.push(target_file);
        } else if let Some(only) = targets.as_value_mut() {
            replace(
                only,
                Array::from_iter([only.as_str().unwrap_or_default(), target_file]).into(),
            );
        }
        Ok(())
    })
}

/// Keeps the comment beside the old value.
fn replace(old: &mut Value, mut new: Value) {
    *new.decor_mut() = old.decor().clone();
    *old = new;
}

/// Edits the file as it is on disk now, and starts again if someone else saves it meanwhile.
fn change(file: &Path, mut edit: impl FnMut(&mut DocumentMut) -> Result<()>) -> Result<()> {
    const ATTEMPTS: usize = 5;
    for _ in 0..ATTEMPTS {
        let bytes = files::read(file, limits::CONFIG_BYTES)?;
        let text = Document::parse(Text::decode(file, bytes.clone())?)
            .map_err(|error| error.help("mend this, then save again"))?
            .text;
        let mut document: DocumentMut = text
            .content
            .parse()
            .map_err(|cause| Error::new(cause).in_file(file))?;
        edit(&mut document).map_err(|error| error.in_file(file))?;
        let output =
            Output::create(file)?.fill(|out| out.write_all(&text.encode(&document.to_string())))?;
        if files::read(file, limits::CONFIG_BYTES)? == bytes {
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
            save_emotion(file, "wry", &[("AU1".into(), 1.0)]).unwrap();
            save_emotion(
                file,
                "wry",
                &[("AU12L".into(), 0.3), ("a.b".into(), -0.12345)],
            )
            .unwrap();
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
                other_edit
                    .take()
                    .inspect(|content| std::fs::write(file, content).unwrap());
                document["play"]["AU1"] = toml_edit::value(1);
                Ok(())
            };
            change(file, edit).unwrap();
        });
        assert!(saved.contains("sad = 1 # on\r\nAU1 = 1"), "{saved}");
    }
}
