//! Changes the lines under `[play]`.

use toml_edit::{Array, InlineTable, Item};

use super::comments::with_lost_lines_switched_off;
use super::draft::{Draft, Section};
use super::key_list;
use crate::curve::{Curve, EasedKey, Extrapolate, KeySettings};
use crate::error::{Error, Result};

const PLAY: Section = Section::Named("play");

impl Draft {
    /// Gives a line these keys, or with none removes it. `old` is its curve now, if there is such
    /// a line. A wave cannot have keys, so it stays in the file as a comment. `settings` are for
    /// a line that had no keys.
    pub fn set_keys(
        &mut self,
        name: &str,
        old: Option<&Curve>,
        keys: &[EasedKey],
        settings: KeySettings,
    ) -> Result<()> {
        if keys.is_empty() {
            return self.remove(PLAY, name);
        }
        if let Some(Curve::Keys(old)) = old {
            let line = self.table(PLAY)?.get_mut(name);
            let list = line
                .and_then(|line| line.get_mut("keys"))
                .and_then(Item::as_array_mut);
            let list = list.ok_or_else(|| Error::new(format!("`{name}` has no list of keys")))?;
            key_list::rewrite(list, &Vec::from_iter(old.eased_keys()), keys);
            return Ok(());
        }
        if let Some(Curve::Wave(_)) = old {
            self.switch_off(name)?;
        }
        let mut list = Array::new();
        key_list::rewrite(&mut list, &[], keys);
        let mut curve = InlineTable::new();
        curve.insert("keys", list.into());
        curve.insert("ease", settings.ease.name().into());
        if settings.extrapolate != Extrapolate::default() {
            curve.insert("extrapolate", settings.extrapolate.name().into());
        }
        self.set(PLAY, name, curve)
    }

    /// Puts a `#` before a line.
    pub fn switch_off(&mut self, name: &str) -> Result<()> {
        let before = self.text();
        self.document = before.parse().map_err(Error::new)?;
        self.remove(PLAY, name)?;
        self.original = with_lost_lines_switched_off(&before, &self.document.to_string());
        self.document = self.original.parse().map_err(Error::new)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Text;

    #[test]
    fn a_file_that_loses_its_last_line_does_not_inherit_its_parents() {
        let text = Text::new("input.toml", "extends = 'demo'\nplay.sad = 1\n");
        let edited = Draft::edit(&text, |draft| draft.switch_off("sad"));
        assert_eq!(
            edited.unwrap(),
            "extends = 'demo'\n# play.sad = 1\n\n[play]\n"
        );
    }
}
