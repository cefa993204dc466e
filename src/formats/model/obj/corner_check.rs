//! Finds the first corner of a face whose index is malformed or out of range. tobj refuses such a
//! file, but does not say at which line.

use super::statements::statements;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::model::Surface;

/// The keywords of the three lists that a corner indexes, in the corner's order.
const LISTS: [&str; 3] = ["v", "vt", "vn"];

/// `surface` has the file's points, texture coordinates and normals.
pub fn check_corners(text: &Text, surface: &Surface) -> Result<()> {
    let lengths = [
        surface.points.len(),
        surface.uvs.len(),
        surface.normals.len(),
    ];
    let mut lengths_so_far = [0; 3];
    for statement in statements(&text.content) {
        if let Some(list) = LISTS.iter().position(|&list| list == statement.keyword) {
            lengths_so_far[list] += 1;
        } else if statement.keyword == "f" {
            for corner in statement.words() {
                check_corner(corner, lengths, lengths_so_far)
                    .map_err(|error| text.place_on(corner, error))?;
            }
        }
    }
    Ok(())
}

/// A positive index counts from the start of the file, and a negative one back from its own line.
fn check_corner(corner: &str, lengths: [usize; 3], lengths_so_far: [i64; 3]) -> Result<()> {
    for (list, written) in corner.split('/').enumerate() {
        // Only the first index is required.
        let is_optional = list > 0;
        if is_optional && written.is_empty() {
            continue;
        }
        let (Some(&length), Ok(index)) = (lengths.get(list), written.parse::<i64>()) else {
            let message = format!("`{corner}` is not a corner: v, v/vt, v//vn or v/vt/vn");
            return Err(Error::new(message));
        };
        let is_in_range = index != 0 && (-lengths_so_far[list]..=length as i64).contains(&index);
        // tobj lets an optional index pass if the file has no such lines at all.
        if is_in_range || (is_optional && length == 0) {
            continue;
        }
        let error = Error::new(format!(
            "this face uses `{}` number {index}, and the file has {length}",
            LISTS[list]
        ));
        return Err(error.help("OBJ counts from 1; export the mesh again"));
    }
    Ok(())
}
