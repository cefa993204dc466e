//! A binary STL: 80 bytes of free text, a count, and a record for each triangle. Numbers are
//! little-endian.

use glam::Vec3;
use itertools::Itertools;

use super::welder::Welder;
use crate::error::{Error, Result};
use crate::formats::model::source::not_drawn_warning;
use crate::limits;

const HEADER_BYTES: usize = 80;
const VECTOR_BYTES: usize = 12;
/// A record is a normal, three corners, and two bytes in which some programs put a colour.
const RECORD_BYTES: usize = 4 * VECTOR_BYTES + 2;

type Record = [u8; RECORD_BYTES];

const EXPORT_AGAIN: &str = "it may be cut short or damaged: export or download it again";

/// Whether the file is exactly as long as a binary STL with its count of triangles.
pub fn has_its_declared_length(bytes: &[u8]) -> bool {
    count_and_body(bytes)
        .is_some_and(|(count, body)| count.checked_mul(RECORD_BYTES) == Some(body.len()))
}

/// Gives the triangles to `welder`, and returns any warnings.
pub fn read(bytes: &[u8], welder: &mut Welder) -> Result<Vec<Error>> {
    let (records, surplus) = split_records(bytes)?;
    for (index, record) in records.iter().enumerate() {
        let Some(corners) = corners_of(record) else {
            let number = index + 1;
            let message = format!(
                "triangle {number} has a corner that is not finite, or of no ordinary size"
            );
            return Err(Error::new(message)
                .help("delete it in a modelling program, or export the mesh again"));
        };
        welder.add(corners)?;
    }

    let mut warnings = Vec::new();
    if !is_padding(surplus) {
        let length = surplus.len();
        let message = format!("the {length} bytes after this STL's last triangle are ignored");
        warnings.push(Error::new(message));
    }
    // Programs that write no colours fill those bytes with one value, which need not be zero.
    if !records
        .iter()
        .map(|record| &record[4 * VECTOR_BYTES..])
        .all_equal()
    {
        warnings.extend(not_drawn_warning("STL", &["colours of triangles"]));
    }
    Ok(warnings)
}

fn count_and_body(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (count, body) = bytes.get(HEADER_BYTES..)?.split_first_chunk()?;
    Some((u32::from_le_bytes(*count) as usize, body))
}

/// The records that the file declares, and the bytes that follow them.
fn split_records(bytes: &[u8]) -> Result<(&[Record], &[u8])> {
    let Some((count, body)) = count_and_body(bytes) else {
        return Err(Error::new("this STL ends within its header").help(EXPORT_AGAIN));
    };
    let (records, remainder) = body.as_chunks::<RECORD_BYTES>();
    let wrong_count = || {
        let held = records.len();
        Error::new(format!(
            "this STL says that it has {count} triangles, but it holds {held}"
        ))
        .help(EXPORT_AGAIN)
    };
    let declared = records.get(..count).ok_or_else(wrong_count)?;
    let surplus = &body[count * RECORD_BYTES..];
    // A surplus of whole records is triangles that were not counted, and would leave holes.
    if remainder.is_empty() && !is_padding(surplus) {
        return Err(wrong_count());
    }
    limits::FACES.check(count)?;
    Ok((declared, surplus))
}

fn is_padding(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .all(|byte| *byte == 0 || byte.is_ascii_whitespace())
}

/// `None` if a coordinate is not usable. The record's normal is not read, so it may be anything.
fn corners_of(record: &Record) -> Option<[Vec3; 3]> {
    let words = record[VECTOR_BYTES..].as_chunks().0;
    let numbers: [f32; 9] = std::array::from_fn(|index| f32::from_le_bytes(words[index]));
    let are_usable = numbers.into_iter().all(limits::is_usable);
    are_usable.then(|| [0, 3, 6].map(|first| Vec3::from_slice(&numbers[first..])))
}
