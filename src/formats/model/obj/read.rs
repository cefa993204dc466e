//! Reads a whole OBJ: its vertices, colours, texture coordinates, faces and material names.

use glam::{Vec2, Vec3, Vec4};

use super::corner_check::check_corners;
use super::faces::FaceReader;
use super::materials;
use super::statements::{Statement, statements};
use super::vertices::Vertices;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::model::notice;
use crate::formats::model::source::ModelSource;
use crate::model::{Model, ModelMesh, Surface};

#[derive(Default)]
pub struct Obj<'a> {
    pub surface: Surface,
    /// What the `mtllib` lines name.
    pub libraries: Vec<&'a str>,
    pub warnings: Vec<Error>,
}

/// One mesh, named after the file, whose materials are in its `mtllib` files.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let text = source.files.read_text(source.path)?;
    let obj = read(&text)?;
    let stem = files::stem(source.path);
    let name = source.mesh_name.map_or(stem, str::to_owned);
    let mut mesh = ModelMesh::new(name, obj.surface, Vec::new());
    let opening_lines = text
        .content
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let mut model = Model {
        copyright: notice::in_comments(opening_lines.map_while(|line| line.strip_prefix('#'))),
        warnings: obj.warnings,
        ..Model::default()
    };
    materials::add(source, &obj.libraries, &mut mesh, &mut model)?;
    model.meshes.push(mesh);
    Ok(model)
}

pub fn read(text: &Text) -> Result<Obj<'_>> {
    let mut obj = Obj::default();
    let mut vertices = Vertices::default();
    let mut faces = FaceReader::default();
    let mut colors = Vec::new();
    for statement in statements(&text.content) {
        vertices.add(text, statement)?;
        match statement.keyword {
            "v" if statement.has_color() => {
                // Earlier points that had no colour are white.
                colors.resize(vertices.points.len() - 1, Vec3::ONE);
                colors.push(statement.color(text)?);
            }
            "vt" => obj.surface.uvs.push(read_uv(text, statement)?),
            "mtllib" => obj.libraries.push(statement.arguments),
            "l" | "p" | "curv" | "surf" if obj.warnings.is_empty() => {
                let message = "lines, points and free-form surfaces are not drawn";
                obj.warnings.push(text.error_on(statement.keyword, message));
            }
            _ => {}
        }
        let place = |error| text.place_on(statement.keyword, error);
        faces.add(statement).map_err(place)?;
    }

    let surface = &mut obj.surface;
    surface.face_signature = vertices.face_signature();
    if surface.face_signature.is_none() {
        let error = Error::new("this OBJ has no faces").in_file(&text.path);
        let help = "export it with polygons; a file of `v` lines alone can only be a target";
        return Err(error.help(help));
    }
    surface.colors = point_colors(colors, vertices.points.len());
    surface.points = vertices.points;
    surface.normals = vertices.normals;
    if faces.needs_checking {
        check_corners(text, surface)?;
    }
    if let Err(cause) = faces.read_into(surface) {
        check_corners(text, surface)?;
        return Err(Error::new(cause).in_file(&text.path));
    }
    Ok(obj)
}

/// OBJ measures v from the bottom of the image, and may leave it out.
fn read_uv(text: &Text, statement: Statement) -> Result<Vec2> {
    let mut words = statement.words();
    let u = text.number(words.next().unwrap_or(statement.arguments))?;
    let v = words.next().map_or(Ok(0.0), |word| text.number(word))?;
    Ok(Surface::uv_from_bottom(u, v))
}

/// A colour from 0 to 1 for every point, or none at all if the file has none.
fn point_colors(mut written: Vec<Vec3>, point_count: usize) -> Vec<Vec4> {
    if written.is_empty() {
        return Vec::new();
    }
    written.resize(point_count, Vec3::ONE);
    // Scanners write colours from 0 to 255.
    let is_in_bytes = written.iter().any(|color| color.max_element() > 2.0);
    let white = if is_in_bytes { 255.0 } else { 1.0 };
    let rgba = |color: &Vec3| (color / white).extend(1.0);
    written.iter().map(rgba).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: &str = "v 9 9 9\nv 0 0 0\nv 1 0 0 # a comment\nv 0 1 0 0.5\nvn 0 0 1\n";

    fn read_with_faces(faces: &str) -> Result<Surface> {
        Ok(read(&Text::new("a.obj", format!("{POINTS}{faces}")))?.surface)
    }

    #[test]
    fn the_order_of_v_lines_survives_unused_vertices_and_negative_indices() {
        let faces = "usemtl skin\nf -1//1 -3//1 \\\n -2//1\nusemtl lip\nf 2 3 4";
        let surface = read_with_faces(faces).unwrap();
        let positions = [Vec3::splat(9.0), Vec3::ZERO, Vec3::X, Vec3::Y];
        assert_eq!(surface.points, positions);

        let corners = surface.faces.items();
        let points: Vec<_> = corners.iter().map(|corner| corner.point).collect();
        let normals: Vec<_> = corners.iter().map(|corner| corner.normal).collect();
        assert_eq!(points, [3, 1, 2, 1, 2, 3]);
        assert_eq!(normals, [Some(0), Some(0), Some(0), None, None, None]);
        assert_eq!(surface.groups[1].material.as_deref(), Some("lip"));
    }

    #[test]
    fn mistakes_are_reported_with_their_line() {
        for bad in [
            "f 1 2 5",
            "f 0 1 2",
            "f 1 2 x",
            "f 1 2",
            "f 1//2 2//1 3//1",
            "f -5 1 2",
            "v 1 nan 2",
            "v 1,5 2 3",
            "v 1 2",
        ] {
            let error = read_with_faces(&format!("{bad}\nf 1 2 3\n")).err().unwrap();
            assert!(error.to_string().contains("a.obj:6:"), "{bad}: {error}");
        }
    }
}
