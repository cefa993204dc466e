//! Stanford's PLY, text or binary, as scanners and FLAME write it: points with any normals, colours
//! and texture coordinates, and polygons.

use std::fmt::Display;
use std::path::Path;

use glam::{Vec2, Vec3, Vec4};
use itertools::Itertools;
use memchr::memmem;
use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{Header, Property, PropertyAccess, PropertyAccessResult};

use super::single_mesh;
use super::source::ModelSource;
use crate::error::{Error, Result};
use crate::files::{Files, Text};
use crate::limits;
use crate::model::{Corner, Model, Surface};

/// MeshLab names the texture in a comment that starts with this.
const TEXTURE_COMMENT: &str = "TextureFile";

pub struct Ply {
    pub surface: Surface,
    pub texture: Option<String>,
}

/// A vertex or a polygon, with the properties that are used.
#[derive(Default)]
struct Element {
    position: [Option<f32>; 3],
    normal: Vec3,
    color: Option<Vec3>,
    uv: Option<Vec2>,
    corners: Vec<f64>,
    /// Two numbers for each corner.
    corner_uvs: Vec<f64>,
}

pub fn read_model(source: &ModelSource) -> Result<Model> {
    let Ply { surface, texture } = read(source.files, source.path)?;
    if surface.faces.is_empty() {
        let help = "make a mesh of the point cloud first; points alone can only be a target";
        return Err(Error::new("this PLY has no faces")
            .in_file(source.path)
            .help(help));
    }
    let mut model = single_mesh::model(source, surface, texture.as_deref());
    // Messages and exports call the texture what the PLY calls it.
    if let (Some(image), Some(name)) = (model.images.first_mut(), texture) {
        image.name = name;
    }
    Ok(model)
}

pub fn read(files: &dyn Files, path: &Path) -> Result<Ply> {
    let bytes = with_plain_text(path, files.read(path, limits::FILE_BYTES)?)?;
    parse(&bytes).map_err(|error| error.in_file(path))
}

/// The parser takes only UTF-8 with no blank lines, so the file's text is rewritten as that. In a
/// binary file, only the header is text.
fn with_plain_text(path: &Path, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    let mut binary_part = Vec::new();
    if let Some(end) = memmem::find(&bytes, b"\nend_header")
        && declares_binary(&bytes[..end])
    {
        binary_part = bytes.split_off(end + 1);
    }
    let mut plain = Vec::new();
    let mut is_in_header = false;
    for line in Text::decode(path, bytes)?.content.lines().map(str::trim) {
        is_in_header = line == "ply" || is_in_header && line != "end_header";
        if !line.is_empty() {
            plain.extend(line.bytes().chain([b'\n']));
        } else if is_in_header {
            // The comment keeps the line numbers of the parser's errors right.
            plain.extend(b"comment blank\n");
        }
    }
    plain.append(&mut binary_part);
    Ok(plain)
}

fn declares_binary(header: &[u8]) -> bool {
    let lines = header.split(|&byte| byte == b'\n');
    let mut formats = lines.filter_map(|line| line.trim_ascii().strip_prefix(b"format"));
    formats.any(|format| format.trim_ascii().starts_with(b"binary"))
}

fn parse(bytes: &[u8]) -> Result<Ply> {
    let parser = Parser::<Element>::new();
    let header = parser.read_ply_header(&mut &*bytes).map_err(damaged)?;
    check_counts(&header, bytes.len())?;
    let ply = parser.read_ply(&mut &*bytes).map_err(damaged)?;
    let elements = |name: &str| ply.payload.get(name).map_or(&[][..], Vec::as_slice);

    if !elements("tristrips").is_empty() {
        let error = Error::new("this PLY has triangle strips, which are not read");
        return Err(error.help("open it in MeshLab, and save it again"));
    }

    let mut surface = vertex_data(elements("vertex"))?;
    let has_point_uvs = !surface.uvs.is_empty();
    for (index, face) in elements("face").iter().enumerate() {
        add_face(face, has_point_uvs, &mut surface)
            .map_err(|error| error.prefixed(format!("face {index}: ")))?;
    }
    surface.end_group(None);
    let mut comments = ply.header.comments.iter();
    let texture = comments.find_map(|comment| comment.trim().strip_prefix(TEXTURE_COMMENT));
    let texture = texture.map(|name| name.trim().to_owned());
    Ok(Ply { surface, texture })
}

fn damaged(cause: impl Display) -> Error {
    // After the line that is wrong, the parser lists its own state, which is no help to a user.
    let cause = cause.to_string();
    let words = cause.split_whitespace();
    let cause = words.take_while(|&word| word != "Error:").join(" ");
    Error::new(format!("this PLY cannot be read: {cause}"))
        .help("it may be cut short or damaged: export it again")
}

fn check_counts(header: &Header, file_length: usize) -> Result<()> {
    let mut empty_count = 0;
    for (name, declared) in &header.elements {
        match name.as_str() {
            "vertex" => limits::VERTICES.check(declared.count)?,
            _ => limits::FACES.check(declared.count)?,
        };
        if declared.properties.is_empty() {
            empty_count += declared.count;
        }
    }
    // Elements with no properties take memory but no bytes, so the file's end would not stop them.
    if empty_count > file_length {
        let cause = format!("{empty_count} of its elements have no properties");
        return Err(damaged(cause));
    }
    Ok(())
}

fn vertex_data(vertices: &[Element]) -> Result<Surface> {
    let mut surface = Surface::default();
    for (index, vertex) in vertices.iter().enumerate() {
        let [Some(x), Some(y), Some(z)] = vertex.position else {
            let message = format!("vertex {index} needs an x, a y and a z that are finite");
            return Err(Error::new(message));
        };
        surface.points.push(Vec3::new(x, y, z));
        surface.normals.push(vertex.normal);
    }
    if vertices.iter().any(|vertex| vertex.color.is_some()) {
        let white = white_level(vertices);
        let rgba = |color: Vec3| (color / white).extend(1.0);
        let colors = vertices.iter().map(|vertex| vertex.color);
        surface.colors = colors.map(|color| color.map_or(Vec4::ONE, rgba)).collect();
    }
    if vertices.iter().any(|vertex| vertex.uv.is_some()) {
        let uvs = vertices.iter().map(|vertex| vertex.uv.unwrap_or_default());
        surface.uvs = uvs.map(|uv| Surface::uv_from_bottom(uv.x, uv.y)).collect();
    }
    Ok(surface)
}

/// Colours run to 1, to 255 or to 65,535, and exporters do not keep to their declared type.
fn white_level(vertices: &[Element]) -> f32 {
    let colors = vertices.iter().filter_map(|vertex| vertex.color);
    let brightest = colors.fold(Vec3::ZERO, Vec3::max).max_element();
    match brightest {
        ..=1.0 => 1.0,
        ..=255.0 => 255.0,
        _ => 65_535.0,
    }
}

/// A face's own texture coordinates win over those of its points.
fn add_face(face: &Element, has_point_uvs: bool, surface: &mut Surface) -> Result<()> {
    let corner_count = limits::POLYGON_CORNERS.check(face.corners.len())?;
    limits::CORNERS.check(surface.faces.items().len() + corner_count)?;
    let has_own_uvs = face.corner_uvs.len() == 2 * corner_count
        && face.corner_uvs.iter().copied().all(limits::is_usable);
    let point_count = surface.points.len();
    let mut corners = Vec::with_capacity(corner_count);
    for (position, &point) in face.corners.iter().enumerate() {
        if !(0.0..point_count as f64).contains(&point) {
            let message = format!("it uses vertex {point}, and there are {point_count}");
            return Err(Error::new(message));
        }
        let mut corner = Corner::of_vertex(point as u32, true, has_point_uvs);
        if has_own_uvs {
            let [u, v] = face.corner_uvs.as_chunks().0[position];
            corner.uv = Some(surface.uvs.len() as u32);
            surface
                .uvs
                .push(Surface::uv_from_bottom(u as f32, v as f32));
        }
        corners.push(corner);
    }
    if corner_count >= 3 {
        surface.faces.push(corners);
    }
    Ok(())
}

impl PropertyAccess for Element {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        match (name, number_in(&property)) {
            ("vertex_indices" | "vertex_index", _) => self.corners = list_in(property),
            ("texcoord", _) => self.corner_uvs = list_in(property),
            (_, Some(number)) if limits::is_usable(number) => self.set_number(name, number as f32),
            _ => {}
        }
        PropertyAccessResult::Set
    }
}

impl Element {
    fn set_number(&mut self, name: &str, number: f32) {
        match name.strip_prefix("diffuse_").unwrap_or(name) {
            "x" => self.position[0] = Some(number),
            "y" => self.position[1] = Some(number),
            "z" => self.position[2] = Some(number),
            "nx" => self.normal.x = number,
            "ny" => self.normal.y = number,
            "nz" => self.normal.z = number,
            "red" | "r" => self.color.get_or_insert_default().x = number,
            "green" | "g" => self.color.get_or_insert_default().y = number,
            "blue" | "b" => self.color.get_or_insert_default().z = number,
            "s" | "u" | "texture_u" => self.uv.get_or_insert_default().x = number,
            "t" | "v" | "texture_v" => self.uv.get_or_insert_default().y = number,
            _ => {}
        }
    }
}

fn number_in(property: &Property) -> Option<f64> {
    Some(match *property {
        Property::Char(number) => number.into(),
        Property::UChar(number) => number.into(),
        Property::Short(number) => number.into(),
        Property::UShort(number) => number.into(),
        Property::Int(number) => number.into(),
        Property::UInt(number) => number.into(),
        Property::Float(number) => number.into(),
        Property::Double(number) => number,
        _ => return None,
    })
}

fn list_in(property: Property) -> Vec<f64> {
    fn widened<T: Into<f64>>(list: Vec<T>) -> Vec<f64> {
        list.into_iter().map(Into::into).collect()
    }
    match property {
        Property::ListChar(list) => widened(list),
        Property::ListUChar(list) => widened(list),
        Property::ListShort(list) => widened(list),
        Property::ListUShort(list) => widened(list),
        Property::ListInt(list) => widened(list),
        Property::ListUInt(list) => widened(list),
        Property::ListFloat(list) => widened(list),
        Property::ListDouble(list) => list,
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_face_without_texture_coordinates_does_not_get_those_of_another() {
        let text = "ply\nformat ascii 1.0\nelement vertex 3\n\
            property float x\nproperty float y\nproperty float z\nelement face 2\n\
            property list uchar int vertex_indices\nproperty list uchar float texcoord\n\
            end_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0 1 0 0 1\n3 2 1 0 0\n";
        let surface = parse(text.as_bytes()).unwrap().surface;
        let uvs = surface.faces.map(|corner| corner.uv);
        assert_eq!(uvs.items(), [Some(0), Some(1), Some(2), None, None, None]);
    }

    #[test]
    fn a_header_alone_cannot_ask_for_millions_of_elements() {
        let text = "ply\nformat binary_little_endian 1.0\nelement a 1000000\nend_header\n";
        assert!(parse(text.as_bytes()).is_err());
    }
}
