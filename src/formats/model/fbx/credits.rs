//! Reads the title and the author from an FBX's `MetaData`, which ufbx leaves out of its scene.

use itertools::Itertools;
use memchr::memmem;

/// `MetaData` is in the file's header, which lies within this many bytes unless it has a thumbnail.
const HEADER_BYTES: usize = 1 << 17;

/// They are one line, such as "Mia, A Studio". Most files leave both empty.
pub fn notice(bytes: &[u8]) -> Option<String> {
    let header = &bytes[..bytes.len().min(HEADER_BYTES)];
    let section = after(header, b"MetaData")?;
    let fields = ["Title", "Author"]
        .into_iter()
        .filter_map(|name| field(section, name));
    let line = fields
        .map(String::from_utf8_lossy)
        .filter(|text| !text.trim().is_empty())
        .join(", ");
    (!line.is_empty()).then_some(line)
}

fn field<'a>(section: &'a [u8], name: &str) -> Option<&'a [u8]> {
    match after(section, name.as_bytes())? {
        // A binary file has the string's type and its length, and a text file has quotes.
        [b'S', rest @ ..] => {
            let (length, text) = rest.split_first_chunk()?;
            text.get(..u32::from_le_bytes(*length) as usize)
        }
        [b':', rest @ ..] => rest
            .trim_ascii_start()
            .strip_prefix(b"\"")?
            .split(|&byte| byte == b'"')
            .next(),
        _ => None,
    }
}

fn after<'a>(bytes: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    Some(&bytes[memmem::find(bytes, word)? + word.len()..])
}
