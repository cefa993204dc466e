//! Writes the lines that cure a fault under `[repair]`.

use toml_edit::DocumentMut;

use super::draft::{Draft, Section};
use crate::error::{Error, Result};

impl Draft {
    /// Each line is `target = { ... }`, and replaces any that the file has for that target.
    pub fn set_repairs(&mut self, lines: &[String]) -> Result<()> {
        let parsed: DocumentMut = lines.join("\n").parse().map_err(Error::new)?;
        for (target, repair) in parsed.into_table().into_inline_table() {
            self.set(Section::Named("repair"), &target, repair)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Text;

    #[test]
    fn a_line_replaces_that_of_its_target_and_keeps_the_comment() {
        let before = "[repair]\nblink = { scale = 2 } # too weak\n\n[play]\nsad = 1\n";
        let lines = ["\"a.b\" = { scale = 0.5 }", "blink = { scale = 1.2 }"].map(String::from);
        let after = Draft::edit(&Text::new("input.toml", before), |draft| {
            draft.set_repairs(&lines)
        });
        assert_eq!(
            after.unwrap(),
            "[repair]\nblink = { scale = 1.2 } # too weak\n\"a.b\" = { scale = 0.5 }\n\n[play]\nsad = 1\n"
        );
    }
}
