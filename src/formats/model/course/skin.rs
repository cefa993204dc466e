//! `.skin`: a mesh weighted to a skeleton's joints.

use glam::{Mat4, Vec2};

use super::skel;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::model::source::{ModelSource, lost_texture_warning};
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{
    Binding, Bone, Corner, EncodedImage, Group, Influence, Material, Model, ModelMesh, Surface,
};

pub struct Skin {
    pub surface: Surface,
    /// The file that its material names.
    pub texture: Option<String>,
    /// Bone `i` is on joint `i`.
    pub bones: Vec<Bone>,
    pub binding: Binding,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Positions,
    Normals,
    Uvs,
    Weights,
    Material,
    Triangles,
    Bindings,
}

const SECTIONS: [(&str, Section); 7] = [
    ("positions", Section::Positions),
    ("normals", Section::Normals),
    ("texcoords", Section::Uvs),
    ("skinweights", Section::Weights),
    ("material", Section::Material),
    ("triangles", Section::Triangles),
    ("bindings", Section::Bindings),
];

/// One mesh, on the joints of the source's skeleton. Without one, the skin stands as it was bound.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let joints = match source.skeleton_file {
        Some(file) => Some(skel::read(&Text::read(file)?)?),
        None => None,
    };
    let skin = read(&Text::read(source.path)?, joints.as_ref().map(Vec::len))?;
    let mut model = Model::default();
    let mut binding = None;
    if let Some(joints) = joints {
        model.joints = joints;
        model.bones = skin.bones;
        binding = Some(skin.binding);
    }

    let name = files::stem(source.path);
    let mut material = Material::plain(skin.surface.groups[0].material.as_ref().unwrap_or(&name));
    if let Some(texture_name) = &skin.texture {
        match read_image(source, texture_name) {
            Ok(image) => {
                material.texture = Some(model.images.len());
                model.images.push(image);
            }
            Err(reason) => model
                .warnings
                .push(lost_texture_warning(reason, source.path)),
        }
    }
    model.meshes.push(ModelMesh {
        name,
        surface: skin.surface,
        materials: vec![material],
        binding,
        shapes: Vec::new(),
    });
    Ok(model)
}

fn read_image(source: &ModelSource, name: &str) -> Result<EncodedImage> {
    let path = source.find(name)?;
    Ok(EncodedImage {
        name: path.display().to_string(),
        bytes: files::read(&path, limits::FILE_BYTES)?,
    })
}

/// `joints` is how many the skeleton has, if there is one.
pub fn read(text: &Text, joints: Option<usize>) -> Result<Skin> {
    let mut tokens = Tokens::new(text);
    tokens.expect("positions")?;
    let mut surface = Surface {
        points: tokens.list(limits::VERTICES, Tokens::vector)?,
        ..Surface::default()
    };
    let count = surface.points.len();
    let (mut weights, mut triangles, mut inverse_binds, mut material, mut texture) =
        (Vec::new(), Vec::new(), Vec::new(), None, None);
    let mut highest_joint = (0, tokens.last());
    let mut seen = vec![Section::Positions];
    while tokens.peek().is_some() {
        let section = tokens.choice(&SECTIONS)?;
        let keyword = tokens.last();
        if seen.contains(&section) {
            return Err(tokens.error(format!("`{keyword}` appears twice")));
        }
        seen.push(section);
        let one_each = |found: usize, wanted: usize, of: &str| {
            (found == wanted).then_some(()).ok_or_else(|| {
                text.error_on(
                    keyword,
                    format!("this skin has {found} {keyword}, but {of}"),
                )
            })
        };
        let per_vertex = |found| one_each(found, count, &format!("{count} positions"));
        match section {
            Section::Positions => {}
            Section::Normals => {
                surface.normals = tokens.list(limits::VERTICES, Tokens::vector)?;
                per_vertex(surface.normals.len())?;
            }
            Section::Uvs => {
                surface.uvs = tokens.list(limits::VERTICES, |tokens| {
                    Ok(Vec2::new(tokens.number()?, 1.0 - tokens.number::<f32>()?))
                })?;
                per_vertex(surface.uvs.len())?;
            }
            Section::Weights => {
                weights = tokens.list(limits::VERTICES, |tokens| {
                    read_influences(tokens, &mut highest_joint)
                })?;
                per_vertex(weights.len())?;
            }
            Section::Material => (material, texture) = read_material(&mut tokens)?,
            Section::Triangles => {
                triangles = tokens.list(limits::CORNERS, |tokens| {
                    Ok([
                        tokens.index(count, "vertex")?,
                        tokens.index(count, "vertex")?,
                        tokens.index(count, "vertex")?,
                    ])
                })?;
            }
            Section::Bindings => {
                inverse_binds = tokens.list(limits::JOINTS, read_inverse_bind)?;
                let joints = joints.unwrap_or(inverse_binds.len());
                one_each(
                    inverse_binds.len(),
                    joints,
                    &format!("its skeleton has {joints} joints"),
                )
                .map_err(|error| error.help("use the .skel that it was made for"))?;
            }
        }
    }
    for (name, is_missing) in [
        ("skinweights", weights.is_empty()),
        ("triangles", triangles.is_empty()),
        ("bindings", inverse_binds.is_empty()),
    ] {
        if is_missing {
            return Err(tokens
                .error(format!("the file ends here, with no `{name}`"))
                .help("it may be cut short"));
        }
    }
    if highest_joint.0 >= inverse_binds.len() {
        return Err(text.error_on(
            highest_joint.1,
            format!(
                "there is no joint {}: there are {}, counted from 0",
                highest_joint.0,
                inverse_binds.len()
            ),
        ));
    }
    add_faces(&mut surface, triangles, material);
    let bones = inverse_binds
        .into_iter()
        .enumerate()
        .map(|(joint, inverse_bind)| Bone {
            joint,
            inverse_bind,
        })
        .collect();
    Ok(Skin {
        surface,
        texture,
        bones,
        binding: Binding::Skinned(weights.into_iter().collect()),
    })
}

/// Notes the highest joint and its token, to be checked once the bindings are known.
fn read_influences<'a>(
    tokens: &mut Tokens<'a>,
    highest: &mut (usize, &'a str),
) -> Result<Vec<Influence>> {
    let mut influences = Vec::new();
    for _ in 0..tokens.whole()? {
        let joint = tokens.whole()?;
        if joint > highest.0 {
            *highest = (joint, tokens.last());
        }
        influences.push(Influence {
            bone: joint as u32,
            weight: tokens.number()?,
        });
    }
    let normalised: Vec<_> = Influence::normalised(&influences).collect();
    if normalised.is_empty() || influences.iter().any(|influence| influence.weight < 0.0) {
        return Err(tokens.error("a vertex needs a weight above 0, and none below"));
    }
    Ok(normalised)
}

fn read_material(tokens: &mut Tokens) -> Result<(Option<String>, Option<String>)> {
    let name = tokens.word("a material's name")?.to_owned();
    tokens.expect("{")?;
    let texture = tokens
        .takes("texture")
        .then(|| tokens.file_name().map(str::to_owned))
        .transpose()?;
    tokens.expect("}").map(|()| (Some(name), texture))
}

/// The file gives the joint's place at bind time: three axes, then the translation.
fn read_inverse_bind(tokens: &mut Tokens) -> Result<Mat4> {
    tokens.expect("matrix")?;
    tokens.expect("{")?;
    let mut column = |w: f32| tokens.vector().map(|vector| vector.extend(w));
    let inverse = Mat4::from_cols(column(0.0)?, column(0.0)?, column(0.0)?, column(1.0)?)
        .try_inverse()
        .filter(Mat4::is_finite);
    tokens.expect("}")?;
    inverse.ok_or_else(|| tokens.place(Error::new("this binding matrix has no inverse")))
}

/// Turns the skin over if most of its triangles are wound against their normals.
fn add_faces(surface: &mut Surface, mut triangles: Vec<[u32; 3]>, material: Option<String>) {
    let is_backwards = |triangle: &&[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| surface.points[vertex as usize]);
        (b - a).cross(c - a).dot(
            triangle
                .iter()
                .filter_map(|&vertex| surface.normals.get(vertex as usize))
                .sum(),
        ) < 0.0
    };
    if 2 * triangles.iter().filter(is_backwards).count() > triangles.len() {
        triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    let (has_normals, has_uvs) = (!surface.normals.is_empty(), !surface.uvs.is_empty());
    let corner = |point| Corner {
        point,
        normal: has_normals.then_some(point),
        uv: has_uvs.then_some(point),
    };
    surface.faces = triangles
        .iter()
        .map(|triangle| triangle.map(corner))
        .collect();
    surface.groups = vec![Group {
        material,
        faces: 0..triangles.len(),
    }];
}
