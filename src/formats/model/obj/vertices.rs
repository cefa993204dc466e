//! Collects the `v` and `vn` lines of an OBJ. That is all that a target needs, and it is several
//! times faster than reading the faces too.

use std::hash::Hasher;

use ahash::AHasher;
use glam::Vec3;

use super::statements::{Statement, statements};
use crate::error::Result;
use crate::files::Text;
use crate::limits;
use crate::model::FaceSignature;

#[derive(Default)]
pub struct Vertices {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// A hash of the text of every `f` line. It is `None` until there has been one.
    face_hasher: Option<AHasher>,
}

impl Vertices {
    pub fn read(text: &Text) -> Result<Self> {
        let mut vertices = Self::default();
        for statement in statements(&text.content) {
            vertices.add(text, statement)?;
        }
        Ok(vertices)
    }

    /// Takes the file's next statement.
    pub fn add(&mut self, text: &Text, statement: Statement) -> Result<()> {
        let Statement { keyword, arguments } = statement;
        match keyword {
            "v" => self.points.push(statement.vector(text)?),
            "vn" => self.normals.push(statement.vector(text)?),
            "f" => self
                .face_hasher
                .get_or_insert_default()
                .write(arguments.as_bytes()),
            _ => return check_other_keyword(text, keyword),
        }
        let count = self.points.len().max(self.normals.len());
        let place = |error| text.place_on(keyword, error);
        limits::VERTICES.check(count).map_err(place)?;
        Ok(())
    }

    /// A file with no faces has no signature.
    pub fn face_signature(&self) -> Option<FaceSignature> {
        Some(FaceSignature(self.face_hasher.as_ref()?.finish()))
    }
}

/// An unknown keyword is skipped, so a mistyped `v` would shift every later vertex in silence.
fn check_other_keyword(text: &Text, keyword: &str) -> Result<()> {
    if matches!(keyword, "V" | "VN" | "VT" | "F") {
        return Err(text.error_on(keyword, "OBJ keywords are in lower case"));
    }
    if !keyword.is_ascii() && !keyword.starts_with('#') {
        let message = format!("`{}` is not an OBJ keyword", keyword.escape_default());
        let error = text.error_on(keyword, message);
        return Err(error.help("type the line again, with plain spaces"));
    }
    Ok(())
}
