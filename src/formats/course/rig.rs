//! `.rig`: the names of a skeleton, a skin and its morphs.

use super::tokens::Tokens;
use crate::error::Result;
use crate::files::Text;
use crate::limits;

/// Each name is a slice of the file's text, so that an error can point at it.
pub struct RigFiles<'a> {
    pub skeleton: &'a str,
    pub skin: &'a str,
    pub morphs: Vec<&'a str>,
}

pub fn read(text: &Text) -> Result<RigFiles<'_>> {
    let mut tokens = Tokens::new(text);
    tokens.expect("rig")?;
    tokens.word("the rig's name")?;
    tokens.expect("{")?;
    let mut named = |keyword| tokens.expect(keyword).and_then(|()| tokens.file_name());
    let (skeleton, skin) = (named("skeleton")?, named("skin")?);
    let morphs = if tokens.takes("morphs") {
        tokens.list(limits::TARGETS, Tokens::file_name)?
    } else {
        Vec::new()
    };
    tokens.expect("}")?;
    tokens.end().map(|()| RigFiles {
        skeleton,
        skin,
        morphs,
    })
}
