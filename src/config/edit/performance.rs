//! Adds and removes tracks, and copies a performance from the scene that a file extends.

use toml_edit::{ArrayOfTables, Item, Table, Value};

use super::draft::{Draft, Section};
use crate::error::{Error, Result};
use crate::files::Text;

impl Draft {
    /// Adds an empty `[[track]]` after the others.
    pub fn add_track(&mut self) -> Result<Section> {
        let table = if self.document.contains_key("track") {
            Table::new()
        } else {
            self.new_last_table()
        };
        let tracks = self.document.entry("track");
        let count = match tracks.or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(tracks) => {
                tracks.push(table);
                tracks.len()
            }
            Item::Value(Value::Array(tracks)) => {
                tracks.push(table.into_inline_table());
                tracks.len()
            }
            _ => return Err(no_list_of_tracks()),
        };
        Ok(Section::Track(count - 1))
    }

    /// Adds a `[[track]]` that has the same settings as another.
    pub fn copy_track(&mut self, index: usize) -> Result<Section> {
        let settings = settings_of(self, Section::Track(index))?;
        let copy = self.add_track()?;
        self.set_all(copy, settings)?;
        Ok(copy)
    }

    fn set_all(&mut self, section: Section, settings: Vec<(String, Value)>) -> Result<()> {
        settings
            .into_iter()
            .try_for_each(|(key, value)| self.set(section, &key, value))
    }

    pub fn remove_track(&mut self, index: usize) -> Result<()> {
        self.table(Section::Track(index))?;
        match self.document.get_mut("track") {
            Some(Item::ArrayOfTables(tracks)) => drop(tracks.remove(index)),
            Some(Item::Value(Value::Array(tracks))) => drop(tracks.remove(index)),
            _ => return Err(no_list_of_tracks()),
        }
        Ok(())
    }

    /// Copies `[play]`, `[sequence]` and the tracks of `parent`, without their comments. The paths
    /// in the tracks are left for the caller to put right.
    pub fn copy_performance(&mut self, parent: &Text) -> Result<()> {
        let mut parent = Self::open(parent)?;
        for name in ["play", "sequence"] {
            if parent.document.contains_key(name) {
                let section = Section::Named(name);
                self.set_all(section, settings_of(&mut parent, section)?)?;
            }
        }
        let tracks = (0..).map_while(|index| settings_of(&mut parent, Section::Track(index)).ok());
        for settings in tracks {
            let copy = self.add_track()?;
            self.set_all(copy, settings)?;
        }
        Ok(())
    }
}

fn no_list_of_tracks() -> Error {
    Error::new("`track` is not a list")
}

/// A section's keys, each with its value as it would stand on one line, with no comment.
fn settings_of(draft: &mut Draft, section: Section) -> Result<Vec<(String, Value)>> {
    let mut settings = Vec::new();
    for (key, item) in draft.table(section)?.iter() {
        if let Ok(mut value) = item.clone().into_value() {
            value.decor_mut().clear();
            settings.push((key.to_owned(), value));
        }
    }
    Ok(settings)
}
