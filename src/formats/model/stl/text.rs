//! A text STL: one or more of `solid NAME`, its facets, and `endsolid NAME`.

use glam::Vec3;

use super::welder::Welder;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;

/// Gives the triangles of every solid to `welder`, and returns any warnings.
pub fn read(text: &Text, welder: &mut Welder) -> Result<Vec<Error>> {
    let mut tokens = Tokens::new(text);
    tokens.expect("solid")?;
    read_solid(&mut tokens, welder)?;
    while tokens.skip("solid") {
        read_solid(&mut tokens, welder)?;
    }
    let surplus = tokens
        .peek()
        .map(|word| text.error_on(word, "the rest of this STL is in no solid, and is ignored"));
    Ok(Vec::from_iter(surplus))
}

/// Reads what follows the word `solid`. A name is any text, up to the end of its line.
fn read_solid(tokens: &mut Tokens, welder: &mut Welder) -> Result<()> {
    tokens.skip_line();
    while tokens.choice(&[("facet", true), ("endsolid", false)])? {
        let corners = read_facet(tokens)?;
        welder.add(corners).map_err(|error| tokens.place(error))?;
    }
    tokens.skip_line();
    Ok(())
}

/// Reads what follows the word `facet`.
fn read_facet(tokens: &mut Tokens) -> Result<[Vec3; 3]> {
    // The normal is not parsed, since that of a sliver is often NaN in one spelling or another.
    if tokens.skip("normal") {
        for _ in 0..3 {
            tokens.word("a normal")?;
        }
    }
    tokens.expect("outer")?;
    tokens.expect("loop")?;
    let mut corners = [Vec3::ZERO; 3];
    for corner in &mut corners {
        tokens.expect("vertex")?;
        *corner = Vec3::new(
            coordinate(tokens)?,
            coordinate(tokens)?,
            coordinate(tokens)?,
        );
    }
    tokens.expect("endloop")?;
    // Some scripts leave this out, and `endloop` has ended the corners already.
    tokens.skip("endfacet");
    Ok(corners)
}

/// CAD programs write a comma for the point in some locales.
fn coordinate(tokens: &mut Tokens) -> Result<f32> {
    if let Some(word) = tokens.peek().filter(|word| word.contains(','))
        && let Ok(number) = word.replacen(',', ".", 1).parse::<f32>()
        && limits::is_usable(number)
    {
        tokens.skip(word);
        return Ok(number);
    }
    tokens.number()
}
