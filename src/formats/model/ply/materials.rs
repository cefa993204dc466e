//! Makes a PLY's `Model`, with a material for each texture or colour that its faces have.
//!
//! Scanners store one look in several ways at once. A texture wins over the colours of vertices,
//! and those win over the colours of faces.

use glam::{Vec3, Vec4};
use indexmap::IndexMap;
use itertools::Itertools;

use super::mesh::{self, Ply};
use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::source::ModelSource;
use crate::formats::model::texture_maps::{ImageTable, TextureMap};
use crate::model::{Material, Model, ModelMesh, Sampling, Surface, UniqueNames};

/// Each material is drawn on its own, so more colours than this are given to the vertices.
const MAX_COLOR_MATERIALS: usize = 256;

/// What the faces of one material have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Look {
    Plain,
    /// An index into the model's images.
    Texture(usize),
    /// An sRGB colour, in 8 bits.
    Color([u8; 3]),
}

pub fn read_model(source: &ModelSource) -> Result<Model> {
    let mut ply = mesh::read(source.files, source.path)?;
    if ply.surface.faces.is_empty() {
        return Err(no_faces_error(ply.has_splats).in_file(source.path));
    }
    let mut model = Model {
        copyright: ply.copyright.take(),
        ..Model::default()
    };
    let textures = face_images(source, &mut ply, &mut model);
    if !ply.surface.uvs.is_empty() && !textures.contains(&None) {
        ply.surface.colors.clear();
    } else {
        choose_colors(&mut ply);
    }

    let mut faces_by_look: IndexMap<Look, Vec<usize>> = IndexMap::new();
    for (face, texture) in textures.into_iter().enumerate() {
        let look = match (texture, ply.face_colors.get(face)) {
            (Some(image), _) => Look::Texture(image),
            (None, Some(&color)) => Look::Color(in_bytes(color)),
            (None, None) => Look::Plain,
        };
        faces_by_look.entry(look).or_default().push(face);
    }
    model.meshes = vec![grouped(
        files::stem(source.path),
        ply.surface,
        faces_by_look,
    )];
    let warnings = ply.warnings.into_iter();
    model
        .warnings
        .extend(warnings.map(|warning| warning.in_file(source.path)));
    Ok(model)
}

fn no_faces_error(has_splats: bool) -> Error {
    if has_splats {
        return Error::new("this PLY has no faces: it holds Gaussian splats")
            .help("export a mesh from the program that made it");
    }
    Error::new("this PLY has no faces")
        .help("make a mesh of the point cloud first; points alone can only be a target")
}

/// Each face's image in `model`, if it has one that can be read.
fn face_images(source: &ModelSource, ply: &mut Ply, model: &mut Model) -> Vec<Option<usize>> {
    let face_count = ply.surface.faces.len();
    if ply.textures.is_empty() {
        return vec![None; face_count];
    }
    ply.face_textures.resize(face_count, 0);
    let mut table = ImageTable::new(source);
    let mut images = vec![None; ply.textures.len()];
    let used = ply
        .face_textures
        .iter()
        .filter_map(|&own| usize::try_from(own).ok());
    for number in used.unique().sorted() {
        let Some(written) = ply.textures.get(number) else {
            let message =
                format!("some faces use texture {number}, which the header does not name");
            let help =
                "they are drawn without it; the first `comment TextureFile` line is texture 0";
            ply.warnings.push(Error::new(message).help(help));
            break;
        };
        // MeshLab reads `<this>` as the PLY's own name.
        let name = written.replace("<this>", &files::stem(source.path));
        let map = TextureMap::of_file(*source, &name, Sampling::default());
        images[number] = table.add_image(&map, model);
        // Messages and exports call the texture what the PLY calls it.
        if let Some(image) = images[number] {
            model.images[image].name = name.clone();
        }
    }
    let image_of = |&number: &i32| *images.get(usize::try_from(number).ok()?)?;
    ply.face_textures.iter().map(image_of).collect()
}

/// Keeps the colours of either the vertices or the faces. MeshLab writes both, and fills those that
/// were never set with one grey.
fn choose_colors(ply: &mut Ply) {
    if ply.face_colors.is_empty() {
        return;
    }
    let colors = &ply.surface.colors;
    let is_grey = |color: Vec3| color.min_element() == color.max_element();
    let is_one_grey = colors.iter().all_equal() && colors.iter().all(|own| is_grey(own.truncate()));
    let faces_are_one_grey = ply.face_colors.iter().all_equal() && is_grey(ply.face_colors[0]);
    if !colors.is_empty() && (!is_one_grey || faces_are_one_grey) {
        ply.face_colors.clear();
        return;
    }
    ply.surface.colors.clear();
    let mut different = ply.face_colors.iter().copied().map(in_bytes).unique();
    if different.nth(MAX_COLOR_MATERIALS).is_some() {
        ply.surface.colors = mean_at_points(&ply.surface, &ply.face_colors);
        ply.face_colors.clear();
        ply.warnings.push(Error::new(format!(
            "this PLY's faces have over {MAX_COLOR_MATERIALS} colours, so each is blended into its neighbours"
        )));
    }
}

fn in_bytes(color: Vec3) -> [u8; 3] {
    color.to_array().map(|level| (255.0 * level).round() as u8)
}

/// For each point, the mean colour of the faces round it.
fn mean_at_points(surface: &Surface, face_colors: &[Vec3]) -> Vec<Vec4> {
    let mut sums = vec![Vec4::ZERO; surface.points.len()];
    for (face, color) in surface.faces.iter().zip(face_colors) {
        for corner in face {
            sums[corner.point as usize] += color.extend(1.0);
        }
    }
    let mean = |sum: Vec4| if sum.w > 0.0 { sum / sum.w } else { Vec4::ONE };
    sums.into_iter().map(mean).collect()
}

/// Sorts the faces by look. The materials are named after the mesh: `scan`, `scan_2` and so on.
fn grouped(name: String, mut surface: Surface, looks: IndexMap<Look, Vec<usize>>) -> ModelMesh {
    let faces = std::mem::take(&mut surface.faces);
    let mut names = UniqueNames::default();
    let mut materials = Vec::new();
    for (look, own_faces) in looks {
        let mut material = Material::plain(names.claim(&name));
        match look {
            Look::Plain => {}
            Look::Texture(image) => material.texture = Some(image),
            Look::Color(bytes) => material.color = Some(Vec3::from(bytes.map(f32::from)) / 255.0),
        }
        for face in own_faces {
            surface.faces.push(faces[face].iter().copied());
        }
        surface.end_group((!materials.is_empty()).then_some(&material.name));
        materials.push(material);
    }
    ModelMesh::new(name, surface, materials)
}
