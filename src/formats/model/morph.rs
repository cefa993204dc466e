//! `.morph`, from UCSD's CSE 169: new positions and normals for some of a skin's vertices.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{IndexedDelta, Shape};

/// The file's values are absolute, so the base's are needed.
pub fn read(text: &Text, points: &[Vec3], normals: &[Vec3]) -> Result<Shape> {
    let mut tokens = Tokens::new(text);
    let changes = |tokens: &mut Tokens, base: &[Vec3]| {
        let listed = tokens.list(limits::VERTICES, |tokens| {
            Ok((tokens.index(points.len(), "vertex")?, tokens.vector()?))
        })?;
        Ok(listed
            .into_iter()
            .filter_map(|(index, value)| {
                Some(IndexedDelta {
                    index,
                    delta: value - *base.get(index as usize)?,
                })
            })
            .collect())
    };
    tokens.expect("positions")?;
    let moves = changes(&mut tokens, points)?;
    let turns: Result<_> = if tokens.takes("normals") {
        changes(&mut tokens, normals)
    } else {
        Ok(Vec::new())
    };
    let shape = Shape {
        position_deltas: moves,
        normal_deltas: turns?,
    };
    tokens.end().map(|()| shape)
}
