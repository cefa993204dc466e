//! A PLY's header: its encoding, the tables that follow it, and the names of its textures.

use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::model::notice;
use crate::limits;

pub const LAST_LINE: &str = "end_header";

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// MeshLab names each texture in a comment, and faces refer to them by number.
    pub textures: Vec<String>,
    pub copyright: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A table, such as that of the vertices. Its name and those of its properties are in lower case.
pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub struct Property {
    pub name: String,
    pub number_type: NumberType,
    /// If the property is a list, the type of the length that comes before its numbers.
    pub length_type: Option<NumberType>,
}

/// Each kind of number, with its size in bytes.
#[derive(Clone, Copy)]
pub enum NumberType {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Element {
    /// The index of the first property that has one of these names.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let mut properties = self.properties.iter();
        properties.position(|property| names.contains(&property.name.as_str()))
    }
}

/// Reads the header at the start of `text`, and gives the rest of the text too.
pub fn read(text: &Text) -> Result<(Header, &str)> {
    let mut encoding = None;
    let mut elements: Vec<Element> = Vec::new();
    let mut textures = Vec::new();
    let mut comments = Vec::new();
    let mut length = 0;
    for whole_line in text.content.split_inclusive('\n') {
        length += whole_line.len();
        let line = whole_line.trim();
        let on_this_line = |error| text.place_on(line, error);
        let lower_case = line.to_ascii_lowercase();
        match lower_case.split_whitespace().collect::<Vec<_>>()[..] {
            ["format", name, ..] => encoding = Some(encoding_named(name).map_err(on_this_line)?),
            ["element", ref rest @ ..] => elements.push(element_of(rest).map_err(on_this_line)?),
            ["property", ref rest @ ..] => {
                let Some(element) = elements.last_mut() else {
                    return Err(text.error_on(line, "this property comes before any element"));
                };
                let property = property_of(rest).map_err(on_this_line)?;
                element.properties.push(property);
            }
            [
                "comment" | "obj_info",
                word @ ("texturefile" | "texturefile:"),
                _,
                ..,
            ] => {
                let start = lower_case.find(word).unwrap_or(0) + word.len();
                textures.push(line[start..].trim().trim_matches('"').to_owned());
            }
            [word @ ("comment" | "obj_info"), ..] => comments.push(&line[word.len()..]),
            [LAST_LINE] => {
                let no_format = || text.error_on(line, "this PLY's header has no `format` line");
                let header = Header {
                    encoding: encoding.ok_or_else(no_format)?,
                    elements,
                    textures,
                    copyright: notice::in_comments(comments.into_iter()),
                };
                return Ok((header, &text.content[length..]));
            }
            // Some programs write their comments without the word `comment`.
            _ => {}
        }
    }
    Err(damaged(format!("it has no `{LAST_LINE}` line")))
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this PLY cannot be read: {cause}"))
        .help("it may be cut short or damaged: export it again")
}

fn encoding_named(name: &str) -> Result<Encoding> {
    const NAMES: [(&str, Encoding); 3] = [
        ("ascii", Encoding::Text),
        ("binary_little_endian", Encoding::LittleEndian),
        ("binary_big_endian", Encoding::BigEndian),
    ];
    match NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, encoding)) => Ok(encoding),
        None => Err(Error::unknown("format", name, NAMES.map(|(name, _)| name))),
    }
}

fn element_of(words: &[&str]) -> Result<Element> {
    let malformed = || Error::new("expected a name and a count, as in `element vertex 8`");
    let &[name, count] = words else {
        return Err(malformed());
    };
    let limit = match name {
        "vertex" => limits::VERTICES,
        _ => limits::FACES,
    };
    Ok(Element {
        name: name.to_owned(),
        count: limit.check(count.parse().map_err(|_| malformed())?)?,
        properties: Vec::new(),
    })
}

/// A name may have spaces, as those of CloudCompare's scalar fields do.
fn property_of(words: &[&str]) -> Result<Property> {
    let (length_type, rest) = match words {
        ["list", length_type, rest @ ..] => (Some(type_named(length_type)?), rest),
        _ => (None, words),
    };
    let [number_type, _, ..] = rest else {
        return Err(Error::new(
            "expected a type and a name, as in `property float x`",
        ));
    };
    Ok(Property {
        name: rest[1..].join(" "),
        number_type: type_named(number_type)?,
        length_type,
    })
}

fn type_named(name: &str) -> Result<NumberType> {
    Ok(match name {
        "char" | "int8" => NumberType::Signed(1),
        "short" | "int16" => NumberType::Signed(2),
        "int" | "int32" => NumberType::Signed(4),
        "int64" => NumberType::Signed(8),
        "uchar" | "uint8" => NumberType::Unsigned(1),
        "ushort" | "uint16" => NumberType::Unsigned(2),
        "uint" | "uint32" => NumberType::Unsigned(4),
        "uint64" => NumberType::Unsigned(8),
        "float" | "float32" => NumberType::Float(4),
        "double" | "float64" => NumberType::Float(8),
        _ => {
            let usual = "char uchar short ushort int uint float double".split(' ');
            return Err(Error::unknown("type", name, usual));
        }
    })
}
