//! `.morph`, from UCSD's CSE 169: new positions and normals for some of a skin's vertices.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{IndexedDelta, Shape};

/// The file's values are absolute, so the skin's own points and normals are needed.
pub fn read(text: &Text, points: &[Vec3], normals: &[Vec3]) -> Result<Shape> {
    let mut tokens = Tokens::new(text);
    let mut shape = Shape::default();
    tokens.expect("positions")?;
    shape.position_deltas = read_deltas(&mut tokens, points.len(), points)?;
    if tokens.skip("normals") {
        shape.normal_deltas = read_deltas(&mut tokens, points.len(), normals)?;
    }
    tokens.end()?;
    Ok(shape)
}

/// Reads a list of `index x y z` for a skin of `count` vertices. `base` is empty for the normals
/// of a skin that has none.
fn read_deltas(tokens: &mut Tokens, count: usize, base: &[Vec3]) -> Result<Vec<IndexedDelta>> {
    let deltas = tokens.list(limits::VERTICES, |tokens| {
        let (index, value) = (tokens.index(count, "vertex")?, tokens.vector()?);
        let delta = base.get(index as usize).map(|before| value - before);
        Ok(delta.map(|delta| IndexedDelta { index, delta }))
    })?;
    Ok(deltas.into_iter().flatten().collect())
}
