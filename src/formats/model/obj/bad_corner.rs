//! Finds the corner of a face that is out of range, since tobj does not say where it stopped.

use super::statements::statements;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::model::Surface;

/// One of the three lists that a corner indexes.
struct IndexedList {
    keyword: &'static str,
    /// How many of them the whole file has.
    length: usize,
    /// Up to the current line. A negative index counts back from here.
    length_so_far: usize,
}

/// `surface` has the file's points, texture coordinates and normals.
pub fn first_bad_corner(text: &Text, surface: &Surface) -> Option<Error> {
    let list = |keyword, length| IndexedList {
        keyword,
        length,
        length_so_far: 0,
    };
    let mut lists = [
        list("v", surface.points.len()),
        list("vt", surface.uvs.len()),
        list("vn", surface.normals.len()),
    ];
    for statement in statements(&text.content) {
        if let Some(list) = lists
            .iter_mut()
            .find(|list| list.keyword == statement.keyword)
        {
            list.length_so_far += 1;
        }
        if statement.keyword != "f" {
            continue;
        }
        for corner in statement.words() {
            if let Err(error) = check_corner(corner, &lists) {
                return Some(text.place_on(corner, error));
            }
        }
    }
    None
}

fn check_corner(corner: &str, lists: &[IndexedList]) -> Result<()> {
    for (position, written) in corner.split('/').enumerate() {
        // Only the first index is required.
        let is_optional = position > 0;
        if is_optional && written.is_empty() {
            continue;
        }
        let (Some(list), Ok(index)) = (lists.get(position), written.parse::<i64>()) else {
            return Err(Error::new(format!(
                "`{corner}` is not a corner: v, v/vt, v//vn or v/vt/vn"
            )));
        };
        // tobj lets an optional index pass if the file has no such lines at all.
        if list.contains(index) || (is_optional && list.length == 0) {
            continue;
        }
        let error = Error::new(format!(
            "this face uses `{}` number {index}, and the file has {}",
            list.keyword, list.length
        ));
        return Err(error.help("OBJ counts from 1; export the mesh again"));
    }
    Ok(())
}

impl IndexedList {
    fn contains(&self, index: i64) -> bool {
        let from_start = 1..=self.length as i64;
        let from_here = -(self.length_so_far as i64)..0;
        from_start.contains(&index) || from_here.contains(&index)
    }
}
