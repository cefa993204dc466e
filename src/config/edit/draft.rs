//! A scene file that is being changed, and the setting of one key in any of its sections.

use std::path::PathBuf;

use indexmap::IndexMap;
use toml_edit::{DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::comments::with_lost_comments;
use super::text_change::with_plain_line_ends;
use crate::config::extend::has_a_performance;
use crate::config::numbers::to_thousandths;
use crate::config::parse::Document;
use crate::error::{Error, Result};
use crate::files::Text;

#[derive(Debug, Clone, Copy)]
pub enum Section {
    /// A section such as `[camera]`. It is added if the file lacks it.
    Named(&'static str),
    /// The `[[track]]` that has this index.
    Track(usize),
}

pub struct Draft {
    pub(super) document: DocumentMut,
    /// The text whose comments the document has to keep.
    pub(super) original: String,
    path: PathBuf,
}

impl Draft {
    /// Gives the text, with LF for its line ends, as it is after `change`.
    pub fn edit(text: &Text, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        Document::parse(text.clone()).map_err(|error| error.help("mend this, then save again"))?;
        let mut draft = Self::open(text)?;
        change(&mut draft).map_err(|error| error.in_file(&draft.path))?;
        let edited = Text::new(&text.path, draft.text());
        // A file that lost its whole performance would go back to that of the scene that it extends.
        if draft.document.contains_key("extends")
            && has_a_performance(text)
            && !has_a_performance(&edited)
        {
            return Ok(edited.content + "\n[play]\n");
        }
        Ok(edited.content)
    }

    pub(super) fn text(&self) -> String {
        with_lost_comments(&self.original, &self.document.to_string())
    }

    pub(super) fn open(text: &Text) -> Result<Self> {
        let original = with_plain_line_ends(&text.content);
        let document = original
            .parse()
            .map_err(|cause| Error::new(cause).in_file(&text.path))?;
        Ok(Self {
            document,
            original,
            path: text.path.clone(),
        })
    }

    pub fn set(&mut self, section: Section, key: &str, value: impl Into<Value>) -> Result<()> {
        let table = self.table(section)?;
        if let Some(Item::Value(old_value)) = table.get_mut(key) {
            replace_keeping_comment(old_value, value.into());
        } else {
            table.insert(key, Item::Value(value.into()));
        }
        Ok(())
    }

    pub fn remove(&mut self, section: Section, key: &str) -> Result<()> {
        self.table(section)?.remove(key);
        Ok(())
    }

    /// Sets a key, or with `None` removes it.
    pub fn set_or_remove(
        &mut self,
        section: Section,
        key: &str,
        value: Option<Value>,
    ) -> Result<()> {
        match value {
            Some(value) => self.set(section, key, value),
            None => self.remove(section, key),
        }
    }

    pub(super) fn table(&mut self, section: Section) -> Result<&mut dyn TableLike> {
        let item = match section {
            Section::Named(name) => {
                if !self.document.contains_key(name) {
                    let table = self.new_last_table();
                    self.document.insert(name, Item::Table(table));
                }
                self.document.get_mut(name)
            }
            Section::Track(index) => {
                let tracks = self.document.get_mut("track");
                tracks.and_then(|tracks| tracks.get_mut(index))
            }
        };
        let table = item.and_then(Item::as_table_like_mut);
        table.ok_or_else(|| Error::new("the section to change is no longer in this file"))
    }

    /// Comments at the end of the file belong to the last section, so a new one goes below them.
    pub(super) fn new_last_table(&mut self) -> Table {
        let last_comments = self.document.trailing().as_str().unwrap_or_default();
        let mut table = Table::new();
        table.decor_mut().set_prefix(format!("{last_comments}\n"));
        table.set_position(Some(isize::MAX));
        self.document.set_trailing("");
        table
    }
}

/// A number as a person would type it, with no point if it is whole.
pub fn number(value: f64) -> Value {
    /// Larger whole numbers stay floats, which the parser checks for size.
    const MAX_INTEGER: f64 = 1e9;
    if value.fract() == 0.0 && value.abs() < MAX_INTEGER {
        Value::from(value as i64)
    } else {
        Value::from(value)
    }
}

/// A table of `name = amount`, to three decimals.
pub fn amounts(by_name: &IndexMap<String, f32>) -> InlineTable {
    by_name
        .iter()
        .map(|(name, &amount)| (name, to_thousandths(amount.into())))
        .collect()
}

pub(super) fn replace_keeping_comment(old: &mut Value, mut new: Value) {
    *new.decor_mut() = old.decor().clone();
    *old = new;
}
