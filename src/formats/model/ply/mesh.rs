//! What a PLY's tables mean: points with any normals, colours and texture coordinates, and
//! polygons with any colours and textures of their own.

use std::path::Path;

use glam::{Vec2, Vec3, Vec4};

use super::header::{self, Element, Header, damaged};
use super::rows::{self, Row, Rows};
use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::model::source::not_drawn_warning;
use crate::limits;
use crate::model::{Corner, Surface};

const POSITION: [&[&str]; 3] = [&["x"], &["y"], &["z"]];
const NORMAL: [&[&str]; 3] = [
    &["nx", "normal_x"],
    &["ny", "normal_y"],
    &["nz", "normal_z"],
];
const COLOR: [&[&str]; 3] = [
    &["red", "r", "diffuse_red"],
    &["green", "g", "diffuse_green"],
    &["blue", "b", "diffuse_blue"],
];
const UV: [&[&str]; 2] = [
    &["s", "u", "texture_u", "texture_s"],
    &["t", "v", "texture_v", "texture_t"],
];

const UNFIT_UVS: &str = "`texcoord` lists that are not two finite numbers for each corner";

#[derive(Default)]
pub struct Ply {
    /// Its faces are in the file's order, and in no group yet.
    pub surface: Surface,
    pub textures: Vec<String>,
    /// For each face, the number of its texture, which is negative if it has none. This is empty
    /// if the file does not number them.
    pub face_textures: Vec<i32>,
    /// An sRGB colour for each face, or none at all.
    pub face_colors: Vec<Vec3>,
    /// Whether the points are Gaussian splats.
    pub has_splats: bool,
    pub copyright: Option<String>,
    pub warnings: Vec<Error>,
}

pub fn read(files: &dyn Files, path: &Path) -> Result<Ply> {
    let bytes = files.read(path, limits::FILE_BYTES)?;
    parse(path, bytes).map_err(|error| error.in_file(path))
}

fn parse(path: &Path, bytes: Vec<u8>) -> Result<Ply> {
    let (text, binary_part) = rows::split(path, bytes)?;
    let (header, body) = header::read(&text)?;
    check_elements(&header)?;
    let mut rows = Rows::new(header.encoding, &text, body, &binary_part);
    let vertices = header.elements.iter().find(|own| own.name == "vertex");
    let mut ply = Ply {
        copyright: header.copyright.clone(),
        ..Ply::default()
    };
    let mut corner_uvs = Vec::new();
    let mut ignored = Vec::new();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match (element.name.as_str(), vertices) {
            ("vertex", _) => read_vertices(element, &mut rows, &mut ply)?,
            ("face", Some(vertices)) => {
                corner_uvs = read_faces(element, vertices, &mut rows, &mut ply, &mut ignored)?;
            }
            ("tristrips", Some(vertices)) => read_strips(element, vertices, &mut rows, &mut ply)?,
            (name, _) => {
                (0..element.count).try_for_each(|_| rows.read(element).map(drop))?;
                ignored.extend(match name {
                    "edge" => Some("edges"),
                    "material" => Some("materials"),
                    "multi_texture_face" => Some("`multi_texture` coordinates"),
                    _ => None,
                });
            }
        }
    }
    ply.surface.uvs.append(&mut corner_uvs);
    ply.textures = header.textures;
    ply.warnings.extend(rows.surplus_warning());
    ply.warnings.extend(not_drawn_warning("PLY", &ignored));
    Ok(ply)
}

fn check_elements(header: &Header) -> Result<()> {
    let filled = || header.elements.iter().filter(|element| element.count > 0);
    // Such rows take no bytes, so the file's end would not stop them.
    if let Some(element) = filled().find(|element| element.properties.is_empty()) {
        return Err(damaged(format!(
            "its `{}` rows have no properties",
            element.name
        )));
    }
    let count_of = |name: &str| {
        header
            .elements
            .iter()
            .filter(|own| own.name == name)
            .count()
    };
    if count_of("vertex") > 1 || count_of("face") > 1 {
        return Err(damaged("it declares its vertices or its faces twice"));
    }
    let has = |name: &str| filled().any(|element| element.name == name);
    if has("tristrips") && has("face") {
        let error = Error::new("this PLY has both faces and triangle strips");
        return Err(error.help("open it in MeshLab, and save it again"));
    }
    Ok(())
}

/// The columns of a vector's parts, if the element has them all.
fn columns<const N: usize>(element: &Element, names: [&[&str]; N]) -> Option<[usize; N]> {
    let found = names.map(|names| element.column(names));
    (!found.contains(&None)).then(|| found.map(Option::unwrap_or_default))
}

/// The numbers in some columns, if they are all finite.
fn numbers<const N: usize>(row: &Row, columns: [usize; N]) -> Option<[f32; N]> {
    let numbers = columns.map(|column| row[column].first().copied().unwrap_or(f64::NAN));
    let are_usable = numbers.into_iter().all(limits::is_usable);
    are_usable.then(|| numbers.map(|number| number as f32))
}

fn read_vertices(element: &Element, rows: &mut Rows, ply: &mut Ply) -> Result<()> {
    let [position, normal, color] = [POSITION, NORMAL, COLOR].map(|names| columns(element, names));
    let uv = columns(element, UV);
    let surface = &mut ply.surface;
    let mut colors = Vec::new();
    for index in 0..element.count {
        let row = rows.read(element)?;
        let vector = |columns| numbers(&row, columns).map(Vec3::from);
        let Some(point) = position.and_then(vector) else {
            let message = format!("vertex {index} needs an x, a y and a z that are finite");
            return Err(rows.place(Error::new(message)));
        };
        surface.points.push(point);
        surface
            .normals
            .push(normal.and_then(vector).unwrap_or_default());
        colors.extend(color.map(vector));
        if let Some(uv) = uv {
            let [u, v] = numbers(&row, uv).unwrap_or_default();
            surface.uvs.push(Surface::uv_from_bottom(u, v));
        }
    }
    surface.colors = normalised(&colors)
        .map(|color| Vec4::from((color, 1.0)))
        .collect();
    ply.has_splats = element.column(&["f_dc_0"]).is_some();
    Ok(())
}

/// Colours run to 1, to 255 or to 65,535, and exporters do not keep to their declared type. Those
/// that a face model has fitted may overshoot their range. A colour that is missing becomes white.
fn normalised(colors: &[Option<Vec3>]) -> impl Iterator<Item = Vec3> {
    let brightest = colors.iter().flatten().copied().fold(Vec3::ZERO, Vec3::max);
    let white = match brightest.max_element() {
        ..=2.0 => 1.0,
        ..=510.0 => 255.0,
        _ => 65_535.0,
    };
    let colors = colors.iter();
    let in_range = move |color: Vec3| (color / white).clamp(Vec3::ZERO, Vec3::ONE);
    colors.map(move |color| color.map_or(Vec3::ONE, in_range))
}

/// Gives the faces' own texture coordinates, which win over those of their points and are numbered
/// after them. A face of fewer than three corners is left out.
fn read_faces(
    element: &Element,
    vertices: &Element,
    rows: &mut Rows,
    ply: &mut Ply,
    ignored: &mut Vec<&str>,
) -> Result<Vec<Vec2>> {
    let points = corner_column(element)?;
    let color = columns(element, COLOR);
    let [texcoord, texnumber, corner_color] =
        ["texcoord", "texnumber", "color"].map(|name| element.column(&[name]));
    ignored.extend(corner_color.map(|_| "colours of corners"));
    let has_point_uvs = columns(vertices, UV).is_some();
    let first_uv = if has_point_uvs { vertices.count } else { 0 };

    let (mut uvs, mut colors) = (Vec::new(), Vec::new());
    for index in 0..element.count {
        let row = rows.read(element)?;
        let in_this_face = |error: Error| rows.place(error.prefixed(format!("face {index}: ")));
        let mut corners =
            corners_of(&row[points], vertices.count, has_point_uvs).map_err(in_this_face)?;
        limits::CORNERS.check(ply.surface.faces.items().len() + corners.len())?;
        if corners.len() < 3 {
            continue;
        }
        let own_uvs = texcoord.map_or(&[][..], |column| &row[column]);
        if own_uvs.len() == 2 * corners.len() && own_uvs.iter().copied().all(limits::is_usable) {
            for (corner, &[u, v]) in corners.iter_mut().zip(own_uvs.as_chunks().0) {
                corner.uv = Some((first_uv + uvs.len()) as u32);
                uvs.push(Surface::uv_from_bottom(u as f32, v as f32));
            }
        } else if !own_uvs.is_empty() && !ignored.contains(&UNFIT_UVS) {
            ignored.push(UNFIT_UVS);
        }
        ply.surface.faces.push(corners);
        colors.extend(color.map(|color| numbers(&row, color).map(Vec3::from)));
        let number_in = |column| numbers(&row, [column]).map_or(-1, |[number]| number as i32);
        ply.face_textures.extend(texnumber.map(number_in));
    }
    ply.face_colors = normalised(&colors).collect();
    Ok(uvs)
}

/// Cyberware's scans list strips, each ended by -1, in which every three corners in a row are a
/// triangle. Every second triangle is listed the other way round.
fn read_strips(
    element: &Element,
    vertices: &Element,
    rows: &mut Rows,
    ply: &mut Ply,
) -> Result<()> {
    let points = corner_column(element)?;
    let has_uvs = columns(vertices, UV).is_some();
    let faces = &mut ply.surface.faces;
    for _ in 0..element.count {
        let row = rows.read(element)?;
        for strip in row[points].split(|&point| point == -1.0) {
            for (index, &[a, b, c]) in strip.array_windows().enumerate() {
                // A corner is repeated to turn a strip, or to join it to the next.
                if a == b || b == c || a == c {
                    continue;
                }
                let triangle = if index % 2 == 0 { [a, b, c] } else { [b, a, c] };
                let corners = corners_of(&triangle, vertices.count, has_uvs);
                faces.push(corners.map_err(|error| rows.place(error.prefixed("a strip: ")))?);
                limits::FACES.check(faces.len())?;
            }
        }
    }
    Ok(())
}

fn corner_column(element: &Element) -> Result<usize> {
    let column = element.column(&["vertex_indices", "vertex_index"]);
    column.ok_or_else(|| damaged("its faces have no `vertex_indices`"))
}

fn corners_of(points: &[f64], point_count: usize, has_uvs: bool) -> Result<Vec<Corner>> {
    let mut corners = Vec::with_capacity(limits::POLYGON_CORNERS.check(points.len())?);
    for &point in points {
        if !(0.0..point_count as f64).contains(&point) || point.fract() != 0.0 {
            let message = format!("it uses vertex {point}, and there are {point_count}");
            return Err(Error::new(message));
        }
        corners.push(Corner::of_vertex(point as u32, true, has_uvs));
    }
    Ok(corners)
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
        let surface = parse(Path::new("a"), text.into()).unwrap().surface;
        let uvs = surface.faces.map(|corner| corner.uv);
        assert_eq!(uvs.items(), [Some(0), Some(1), Some(2), None, None, None]);
    }

    #[test]
    fn a_header_alone_cannot_ask_for_millions_of_elements() {
        let text = "ply\nformat binary_little_endian 1.0\nelement a 1000000\nend_header\n";
        assert!(parse(Path::new("a"), text.into()).is_err());
    }
}
