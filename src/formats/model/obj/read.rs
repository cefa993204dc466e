//! Reads a whole OBJ: its vertices, colours, texture coordinates, faces and material names.

use glam::{Vec2, Vec3, Vec4};

use super::bad_corner::first_bad_corner;
use super::faces::FaceReader;
use super::materials;
use super::statements::{Statement, statements};
use super::vertices::Vertices;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::model::source::ModelSource;
use crate::model::{Model, ModelMesh, Surface};

pub struct Obj {
    pub surface: Surface,
    /// What the `mtllib` lines name.
    pub libraries: Vec<String>,
    pub warnings: Vec<Error>,
}

/// One mesh, named after the file, whose materials are in its `mtllib` files.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let Obj {
        surface,
        libraries,
        warnings,
    } = read(&source.files.read_text(source.path)?)?;
    let name = source
        .mesh_name
        .map_or_else(|| files::stem(source.path), str::to_owned);
    let mut model = Model {
        warnings,
        ..Model::default()
    };
    let materials = materials::read(source, &libraries, &name, &surface.groups, &mut model)?;
    model.meshes.push(ModelMesh {
        name,
        surface,
        materials,
        binding: None,
        shapes: Vec::new(),
    });
    Ok(model)
}

pub fn read(text: &Text) -> Result<Obj> {
    let mut vertices = Vertices::default();
    let mut faces = FaceReader::new();
    let mut uvs = Vec::new();
    let mut colors = Vec::new();
    let mut libraries = Vec::new();
    let mut warnings = Vec::new();
    for statement in statements(&text.content) {
        vertices.add(text, statement)?;
        match statement.keyword {
            "v" if statement.has_color() => {
                // Earlier points that had no colour are white.
                colors.resize(vertices.points.len() - 1, Vec3::ONE);
                colors.push(statement.color(text)?);
            }
            "vt" => uvs.push(read_uv(text, statement)?),
            "mtllib" => libraries.push(statement.arguments.to_owned()),
            "l" | "p" | "curv" | "surf" if warnings.is_empty() => warnings.push(text.error_on(
                statement.keyword,
                "lines, points and free-form surfaces are not drawn",
            )),
            _ => {}
        }
        faces
            .add(statement)
            .map_err(|error| text.place_on(statement.keyword, error))?;
    }

    let face_signature = vertices.face_signature();
    if face_signature.is_none() {
        let help = "export it with polygons; a file of `v` lines alone can only be a target";
        return Err(Error::new("this OBJ has no faces")
            .in_file(&text.path)
            .help(help));
    }
    let mut surface = Surface {
        colors: point_colors(colors, vertices.points.len()),
        points: vertices.points,
        normals: vertices.normals,
        uvs,
        face_signature,
        ..Surface::default()
    };
    if faces.needs_checking
        && let Some(error) = first_bad_corner(text, &surface)
    {
        return Err(error);
    }
    if let Err(cause) = faces.read_into(&mut surface) {
        let error = first_bad_corner(text, &surface).unwrap_or_else(|| Error::new(cause));
        return Err(error.in_file(&text.path));
    }
    Ok(Obj {
        surface,
        libraries,
        warnings,
    })
}

/// OBJ measures v from the bottom of the image, and may leave it out.
fn read_uv(text: &Text, statement: Statement) -> Result<Vec2> {
    let mut words = statement.words();
    let u: f32 = text.number(words.next().unwrap_or(statement.arguments))?;
    let v: f32 = match words.next() {
        Some(word) => text.number(word)?,
        None => 0.0,
    };
    Ok(Vec2::new(u, 1.0 - v))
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
    written
        .iter()
        .map(|color| (color / white).extend(1.0))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: &str = "v 9 9 9\nv 0 0 0\nv 1 0 0 # a comment\nv 0 1 0 0.5\nvn 0 0 1\n";

    fn read_with_faces(faces: &str) -> Result<Obj> {
        read(&Text::new("a.obj", format!("{POINTS}{faces}")))
    }

    #[test]
    fn the_order_of_v_lines_survives_unused_vertices_and_negative_indices() {
        let faces = "usemtl skin\nf -1//1 -3//1 \\\n -2//1\nusemtl lip\nf 2 3 4";
        let surface = read_with_faces(faces).unwrap().surface;
        assert_eq!(
            surface.points,
            [Vec3::splat(9.0), Vec3::ZERO, Vec3::X, Vec3::Y]
        );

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
