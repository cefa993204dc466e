//! Wavefront OBJ.
//!
//! tobj reads the faces and their materials. It renumbers vertices and reports no lines, so the `v`, `vt` and `vn`
//! lines are read here, and tobj is handed each one's index in place of its value.

use std::fmt::Write as _;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};

use glam::{Vec2, Vec3, Vec4};
use indexmap::IndexSet;

use super::source::ModelSource;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::limits;
use crate::model::{
    Corner, FaceSignature, Group, IndexedDelta, MeshSummary, Model, ModelMesh, Shape, ShapeBase,
    Surface,
};

pub struct Obj {
    pub surface: Surface,
    /// What the `mtllib` lines name.
    pub libraries: Vec<String>,
}

/// All that a target needs of its file.
#[derive(Default)]
struct Vertices {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub face_signature: Option<FaceSignature>,
}

/// Reads only the `v` and `vn` lines, several times faster than [`read`].
fn read_vertices(text: &Text) -> Result<Vertices> {
    scan(text, |_, _| Ok(()))
}

/// A target's file, as its differences from `base`.
pub fn read_shape(text: &Text, base: ShapeBase) -> Result<Shape> {
    let target = read_vertices(text)?;
    if target.points.len() != base.points.len() {
        let error = Error::new(format!(
            "target `{}` has {} vertices, but its base `{}` has {}",
            files::name(&text.path),
            target.points.len(),
            base.name,
            base.points.len()
        ));
        return Err(error.help("a target needs the base's vertices in the same order: export it again, or leave it out"));
    }
    // `vn` lines correspond only if the same faces refer to them.
    let has_the_same_faces =
        target.face_signature.is_none() || target.face_signature == base.face_signature;
    let normal_deltas = if has_the_same_faces && target.normals.len() == base.normals.len() {
        IndexedDelta::between(base.normals, &target.normals)
    } else {
        Vec::new()
    };
    Ok(Shape {
        position_deltas: IndexedDelta::between(base.points, &target.points),
        normal_deltas,
    })
}

/// One mesh, named after the file, whose materials are in its `mtllib` files.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let Obj { surface, libraries } = read(&Text::read(source.path)?)?;
    let mesh = ModelMesh {
        name: files::stem(source.path),
        surface,
        materials: Vec::new(),
        binding: None,
        shapes: Vec::new(),
    };
    Ok(Model {
        meshes: vec![mesh],
        material_libraries: libraries,
        ..Model::default()
    })
}

pub fn summarize(text: &Text) -> Result<MeshSummary> {
    const SAMPLES: usize = 400;
    let (mut summary, mut points) = (MeshSummary::default(), Vec::new());
    for (keyword, rest) in statements(&text.content) {
        match keyword {
            "v" => points.push(rest),
            "f" => summary.has_faces = true,
            "vt" => summary.has_uvs = true,
            "mtllib" => summary.material_libraries.push(rest.to_owned()),
            "usemtl" => summary.material_names.extend([rest.to_owned()]),
            _ => {}
        }
    }
    let samples = points
        .iter()
        .step_by(points.len() / SAMPLES + 1)
        .map(|line| triple(text, line, &mut words(line)));
    let has_colors = points.first().is_some_and(|line| words(line).count() >= 6);
    Ok(MeshSummary {
        point_count: points.len(),
        sample_points: samples.collect::<Result<_>>()?,
        has_colors,
        ..summary
    })
}

pub fn read(text: &Text) -> Result<Obj> {
    let mut outline = Outline::default();
    let Vertices {
        points,
        normals,
        face_signature,
    } = scan(text, |keyword, rest| outline.add(text, keyword, rest))?;
    if face_signature.is_none() {
        let error = Error::new("this OBJ has no faces").in_file(&text.path);
        return Err(
            error.help("export it with polygons; a file of `v` lines alone can only be a target")
        );
    }
    let mut surface = Surface {
        points,
        normals,
        uvs: std::mem::take(&mut outline.uvs),
        face_signature,
        ..Surface::default()
    };
    if !outline.colors.is_empty() {
        outline.colors.resize(surface.points.len(), Vec4::ONE);
        // Scanners write colours from 0 to 255.
        let white = if outline.colors.iter().any(|color| color.max_element() > 2.0) {
            255.0
        } else {
            1.0
        };
        surface.colors = outline
            .colors
            .iter()
            .map(|color| (color.truncate() / white).extend(1.0))
            .collect();
    }
    outline.read_faces(&mut surface).map_err(|cause| {
        first_bad_corner(text, &surface).unwrap_or_else(|| Error::new(cause).in_file(&text.path))
    })?;
    Ok(Obj {
        surface,
        libraries: outline.libraries,
    })
}

/// Each statement as its keyword and the rest, without any comment. A backslash continues a line.
fn statements(content: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = content;
    std::iter::from_fn(move || {
        let mut end = 0;
        loop {
            end += rest[end..]
                .find('\n')
                .map_or(rest.len() - end, |newline| newline + 1);
            let line = rest[..end].trim_ascii();
            if end == rest.len() || !line.ends_with('\\') || line.starts_with('#') {
                rest = &rest[end..];
                let (keyword, arguments) = line.split_at(
                    line.bytes()
                        .position(|byte| byte <= b' ')
                        .unwrap_or(line.len()),
                );
                return (end > 0).then_some((keyword, arguments.trim_ascii_start()));
            }
        }
    })
}

fn words(arguments: &str) -> impl Iterator<Item = &str> + Clone {
    arguments
        .split_ascii_whitespace()
        .take_while(|word| !word.starts_with('#'))
        .filter(|word| *word != "\\")
}

fn triple<'a>(text: &Text, line: &str, words: &mut impl Iterator<Item = &'a str>) -> Result<Vec3> {
    let mut next = || {
        text.number::<f32>(
            words
                .next()
                .ok_or_else(|| text.error_on(line, "expected three numbers"))?,
        )
    };
    Ok(Vec3::new(next()?, next()?, next()?))
}

fn scan<'a>(
    text: &'a Text,
    mut visit: impl FnMut(&'a str, &'a str) -> Result<()>,
) -> Result<Vertices> {
    let mut vertices = Vertices::default();
    let mut faces: Option<DefaultHasher> = None;
    for (keyword, rest) in statements(&text.content) {
        match keyword {
            "v" => vertices.points.push(triple(text, rest, &mut words(rest))?),
            "vn" => vertices.normals.push(triple(text, rest, &mut words(rest))?),
            "f" => faces.get_or_insert_default().write(rest.as_bytes()),
            "V" | "VN" | "VT" | "F" => {
                return Err(text.error_on(keyword, "OBJ keywords are in lower case"));
            }
            _ if !keyword.is_ascii() && !keyword.starts_with('#') => {
                let error = text.error_on(
                    keyword,
                    format!("`{}` is not an OBJ keyword", keyword.escape_default()),
                );
                return Err(error.help("type the line again, with plain spaces"));
            }
            _ => {}
        }
        let count = vertices.points.len().max(vertices.normals.len());
        limits::VERTICES
            .check(count)
            .and_then(|_| visit(keyword, rest))
            .map_err(|error| text.place_on(keyword, error))?;
    }
    Ok(Vertices {
        face_signature: faces.map(|faces| FaceSignature(faces.finish())),
        ..vertices
    })
}

/// The file as tobj is to see it, and what else was met on the way.
#[derive(Default)]
struct Outline<'a> {
    text: String,
    points: usize,
    normals: usize,
    corners: usize,
    uvs: Vec<Vec2>,
    colors: Vec<Vec4>,
    libraries: Vec<String>,
    materials: IndexSet<&'a str>,
    /// For each face, whether it names texture coordinates, and normals. tobj invents the missing ones.
    face_has: Vec<(bool, bool)>,
}

impl<'a> Outline<'a> {
    fn add(&mut self, text: &Text, keyword: &str, rest: &'a str) -> Result<()> {
        let post_increment = |count: &mut usize| std::mem::replace(count, *count + 1);
        // Writing to a string cannot fail.
        let _ = match keyword {
            "v" => {
                // A lone fourth number is a weight for rational curves, which polygons ignore.
                if words(rest).nth(5).is_some() {
                    self.colors.resize(self.points, Vec4::ONE);
                    self.colors
                        .push(triple(text, rest, &mut words(rest).skip(3))?.extend(1.0));
                }
                writeln!(self.text, "v {} 0 0", post_increment(&mut self.points))
            }
            "vn" => writeln!(self.text, "vn {} 0 0", post_increment(&mut self.normals)),
            "vt" => {
                let u: f32 = text.number(words(rest).next().unwrap_or(rest))?;
                let v: f32 = words(rest)
                    .nth(1)
                    .map_or(Ok(0.0), |word| text.number(word))?;
                self.uvs.push(Vec2::new(u, 1.0 - v));
                writeln!(
                    self.text,
                    "vt {} 0",
                    limits::VERTICES.check(self.uvs.len())? - 1
                )
            }
            "f" => return self.add_face(rest),
            "usemtl" => writeln!(self.text, "usemtl {}", self.materials.insert_full(rest).0),
            "mtllib" => {
                self.libraries.push(rest.to_owned());
                Ok(())
            }
            _ => Ok(()),
        };
        Ok(())
    }

    fn add_face(&mut self, corners: &str) -> Result<()> {
        let (mut count, mut has) = (0, (true, true));
        self.text.push('f');
        for corner in words(corners) {
            let mut is_given = corner.split('/').skip(1).map(|index| !index.is_empty());
            has = (
                has.0 & is_given.next().unwrap_or(false),
                has.1 & is_given.next().unwrap_or(false),
            );
            count += 1;
            self.text.extend([" ", corner]);
        }
        self.text.push('\n');
        if count < 3 {
            return Err(
                Error::new(format!("a face needs three corners, and this has {count}"))
                    .help("the file may be cut short"),
            );
        }
        self.corners =
            limits::CORNERS.check(self.corners + limits::POLYGON_CORNERS.check(count)?)?;
        self.face_has.push(has);
        Ok(())
    }

    fn read_faces(&self, surface: &mut Surface) -> Result<(), tobj::LoadError> {
        // Materials go by number, so that a name survives where its MTL file is missing.
        let numbered_materials = |_: &std::path::Path| {
            let count = self.materials.len();
            Ok((
                vec![tobj::Material::default(); count],
                (0..count).map(|index| (index.to_string(), index)).collect(),
            ))
        };
        let mut outline = io::Read::chain(&b"mtllib numbered\n"[..], self.text.as_bytes());
        let (models, _) = tobj::load_obj_buf(
            &mut outline,
            &tobj::LoadOptions::default(),
            numbered_materials,
        )?;
        for mesh in models
            .iter()
            .map(|model| &model.mesh)
            .filter(|mesh| !mesh.indices.is_empty())
        {
            let original = |values: &[f32], indices: &[u32], width: usize, corner: usize| {
                Some(values[*indices.get(corner)? as usize * width] as u32)
            };
            let first_face = surface.faces.len();
            let mut next = 0;
            while next < mesh.indices.len() {
                let count = mesh
                    .face_arities
                    .get(surface.faces.len() - first_face)
                    .map_or(3, |&count| count as usize);
                let (has_uvs, has_normals) = self.face_has[surface.faces.len()];
                surface.faces.push((next..next + count).map(|corner| {
                    Corner {
                        point: mesh.positions[mesh.indices[corner] as usize * 3] as u32,
                        normal: original(&mesh.normals, &mesh.normal_indices, 3, corner)
                            .filter(|_| has_normals),
                        uv: original(&mesh.texcoords, &mesh.texcoord_indices, 2, corner)
                            .filter(|_| has_uvs),
                    }
                }));
                next += count;
            }
            let material = mesh
                .material_id
                .map(|index| self.materials[index].to_owned())
                .filter(|name| !name.is_empty());
            surface.groups.push(Group {
                material,
                faces: first_face..surface.faces.len(),
            });
        }
        Ok(())
    }
}

/// Finds the line that tobj refused.
fn first_bad_corner(text: &Text, surface: &Surface) -> Option<Error> {
    let kinds = [
        ("v", surface.points.len()),
        ("vt", surface.uvs.len()),
        ("vn", surface.normals.len()),
    ];
    let mut seen = [0; 3];
    for (keyword, rest) in statements(&text.content) {
        if let Some(kind) = kinds.iter().position(|(name, _)| *name == keyword) {
            seen[kind] += 1;
        }
        for corner in words(rest).filter(|_| keyword == "f") {
            for (kind, index) in corner
                .split('/')
                .enumerate()
                .filter(|(kind, index)| *kind == 0 || !index.is_empty())
            {
                let (Some(&(name, count)), Ok(index)) = (kinds.get(kind), index.parse::<i64>())
                else {
                    return Some(text.error_on(
                        corner,
                        format!("`{corner}` is not a corner: v, v/vt, v//vn or v/vt/vn"),
                    ));
                };
                let is_inside =
                    (1..=count as i64).contains(&index) || (-seen[kind]..0).contains(&index);
                if !is_inside && (kind == 0 || count > 0) {
                    let error = text.error_on(
                        corner,
                        format!("this face uses `{name}` number {index}, and the file has {count}"),
                    );
                    return Some(error.help("OBJ counts from 1; export the mesh again"));
                }
            }
        }
    }
    None
}

/// Writes named surfaces, each with one `v` line for each of its points.
pub fn write<'a>(
    out: &mut dyn Write,
    surfaces: impl IntoIterator<Item = (&'a str, Surface)>,
) -> io::Result<()> {
    let (mut points, mut uvs, mut normals) = (1, 1, 1);
    for (name, surface) in surfaces {
        writeln!(out, "o {name}")?;
        surface
            .points
            .iter()
            .try_for_each(|p| writeln!(out, "v {} {} {}", p.x, p.y, p.z))?;
        surface
            .uvs
            .iter()
            .try_for_each(|uv| writeln!(out, "vt {:.6} {:.6}", uv.x, 1.0 - uv.y))?;
        surface
            .normals
            .iter()
            .try_for_each(|n| writeln!(out, "vn {:.6} {:.6} {:.6}", n.x, n.y, n.z))?;
        for group in &surface.groups {
            writeln!(out, "usemtl {}", group.material.as_deref().unwrap_or(name))?;
            for face in group.faces.clone() {
                write!(out, "f")?;
                for corner in &surface.faces[face] {
                    write!(out, " {}", corner.point + points)?;
                    match (corner.uv, corner.normal) {
                        (Some(uv), Some(normal)) => {
                            write!(out, "/{}/{}", uv + uvs, normal + normals)?
                        }
                        (Some(uv), None) => write!(out, "/{}", uv + uvs)?,
                        (None, Some(normal)) => write!(out, "//{}", normal + normals)?,
                        (None, None) => {}
                    }
                }
                writeln!(out)?;
            }
        }
        points += surface.points.len() as u32;
        uvs += surface.uvs.len() as u32;
        normals += surface.normals.len() as u32;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: &str = "v 9 9 9\nv 0 0 0\nv 1 0 0 # a comment\nv 0 1 0 0.5\nvn 0 0 1\n";

    #[test]
    fn the_order_of_v_lines_survives_unused_vertices_and_negative_indices() {
        let surface = read(&Text::new(
            "a.obj",
            format!("{POINTS}usemtl skin\nf -1//1 -3//1 \\\n -2//1\nusemtl lip\nf 2 3 4"),
        ))
        .unwrap()
        .surface;
        assert_eq!(
            surface.points,
            [Vec3::splat(9.0), Vec3::ZERO, Vec3::X, Vec3::Y]
        );
        let corners: Vec<_> = surface
            .faces
            .items()
            .iter()
            .map(|corner| (corner.point, corner.normal))
            .collect();
        assert_eq!(
            corners,
            [
                (3, Some(0)),
                (1, Some(0)),
                (2, Some(0)),
                (1, None),
                (2, None),
                (3, None)
            ]
        );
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
            let error = read(&Text::new("a.obj", format!("{POINTS}{bad}\nf 1 2 3\n")))
                .err()
                .unwrap()
                .to_string();
            assert!(error.contains("a.obj:6:"), "{bad}: {error}");
        }
    }
}
