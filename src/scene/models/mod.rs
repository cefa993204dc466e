//! `[[mesh]]`: loads each file, whatever its format, and joins them all into one rig.

mod course;
mod gltf;
mod landmarks;
mod materials;
mod obj;
mod targets;

use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use landmarks::find_head_and_eyes;
pub use obj::ObjFile;

use super::assets::Assets;
use super::{Deltas, Geometry, Material, Mesh, Rig, Shared, Skeleton};
use crate::config::MeshSpec;
use crate::error::{Error, Result};
use crate::formats::model::{Binding, Bone, Clip, Influence, Joint, UniqueNames};
use crate::formats::obj::FaceHash;
use crate::{files, limits};

/// The kinds of file that `[[mesh]]` takes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ModelFormat {
    Obj,
    Gltf,
    Skin,
    Skel,
    Rig,
}

impl ModelFormat {
    pub fn of(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            "obj" => Some(Self::Obj),
            "gltf" | "glb" => Some(Self::Gltf),
            "skin" => Some(Self::Skin),
            "skel" => Some(Self::Skel),
            "rig" => Some(Self::Rig),
            _ => None,
        }
    }
}

/// One model, ready to join a rig. Its joints and bones count from its own first.
#[derive(Clone, Default)]
pub struct Asset {
    pieces: Vec<Piece>,
    joints: Vec<Joint>,
    bones: Vec<Bone>,
    clips: Vec<Shared<Clip>>,
    warnings: Vec<Error>,
}

#[derive(Clone)]
struct Piece {
    name: String,
    geometry: Shared<Geometry>,
    face_hash: FaceHash,
    materials: Vec<Material>,
    /// By point.
    binding: Option<Binding>,
    /// Name, weight at rest and deltas.
    targets: Vec<(String, f32, Shared<Deltas>)>,
}

/// Where a `[[mesh]]` section's joints went in the rig's skeleton, and what it brought to play.
pub struct Placed {
    pub format: ModelFormat,
    pub joints: Range<usize>,
    pub clips: Vec<Shared<Clip>>,
}

/// Loads every `[[mesh]]`, in parallel.
pub fn load(assets: &Assets, warnings: &mut Vec<Error>) -> Result<(Rig, Vec<Placed>)> {
    let document = assets.document;
    let specs = &document.config.mesh;
    let paths = specs
        .iter()
        .map(|spec| assets.find(&spec.file))
        .collect::<Result<Vec<_>>>()?;
    let loaded: Vec<_> = specs
        .par_iter()
        .zip(&paths)
        .map(|(spec, path)| document.with(&spec.file, |_| load_one(assets, spec, path, &paths)))
        .collect();
    let mut joiner = Joiner::default();
    let mut placed = Vec::new();
    for (section, (spec, loaded)) in specs.iter().zip(loaded).enumerate() {
        let (format, mut asset) = loaded?;
        if let Some(name) = spec
            .name
            .as_ref()
            .filter(|name| joiner.rig.meshes.iter().any(|other| other.name == ***name))
        {
            return Err(
                document.error_at(name, format!("another mesh is already named `{}`", **name))
            );
        }
        warnings.append(&mut asset.warnings);
        let clips = std::mem::take(&mut asset.clips);
        placed.push(Placed {
            format,
            clips,
            joints: document.with(&spec.file, |_| joiner.add(section, asset))?,
        });
    }
    materials::apply_overrides(assets, &mut joiner.rig, warnings)?;
    Ok((joiner.rig, placed))
}

fn load_one(
    assets: &Assets,
    spec: &MeshSpec,
    path: &Path,
    bases: &[PathBuf],
) -> Result<(ModelFormat, Asset)> {
    let unknown = || {
        Error::new(format!(
            "`{}` is not a kind of model that can be read",
            files::name(path)
        ))
        .help("use .obj, .gltf, .glb, .skel, .skin or .rig")
    };
    let format = ModelFormat::of(path).ok_or_else(unknown)?;
    check_keys(assets, spec, format)?;
    let normals = spec.normals.unwrap_or_default();
    let mut asset = match format {
        ModelFormat::Obj => obj::load(assets, path, spec)?,
        ModelFormat::Gltf => gltf::load(assets, path, normals)?,
        ModelFormat::Skel => course::skeleton(path)?,
        ModelFormat::Skin => course::skin(
            assets,
            path,
            spec.skeleton
                .as_ref()
                .map(|file| assets.find(file))
                .transpose()?,
        )?,
        ModelFormat::Rig => course::rig(assets, path, normals)?,
    };
    if let [piece] = &mut asset.pieces[..] {
        piece.name = spec
            .name
            .as_ref()
            .map_or(&piece.name, |name| &name.value)
            .clone();
        let listed = targets::load(assets, spec, piece, bases)?;
        piece
            .targets
            .extend(listed.into_iter().map(|(name, deltas)| (name, 0.0, deltas)));
    } else if let Some(name) = &spec.name {
        return Err(assets.document.error_at(
            name,
            format!(
                "`name` is for one mesh, and this file has {}",
                asset.pieces.len()
            ),
        ));
    }
    if let Some(file) = &spec.texture {
        let texture = assets.named_texture(file)?;
        asset
            .pieces
            .iter_mut()
            .flat_map(|piece| &mut piece.materials)
            .for_each(|material| material.replace_texture(&texture));
    }
    Ok((format, asset))
}

fn check_keys(assets: &Assets, spec: &MeshSpec, format: ModelFormat) -> Result<()> {
    let misfits = [
        spec.skeleton
            .as_ref()
            .filter(|_| format != ModelFormat::Skin)
            .map(|key| (&key.span, "`skeleton` goes with a .skin file")),
        spec.targets
            .as_ref()
            .filter(|_| matches!(format, ModelFormat::Gltf | ModelFormat::Skel))
            .map(|key| (&key.span, "`targets` go with an .obj or a .skin file")),
        spec.animation
            .as_ref()
            .filter(|_| format != ModelFormat::Gltf)
            .map(|key| {
                (
                    &key.span,
                    "`animation` names one of a glTF's; an .anim file is a [[track]]",
                )
            }),
    ];
    misfits
        .into_iter()
        .flatten()
        .next()
        .map_or(Ok(()), |(span, message)| {
            Err(assets
                .document
                .text
                .place(span.clone(), Error::new(message)))
        })
}

#[derive(Default)]
struct Joiner {
    rig: Rig,
    mesh_names: UniqueNames,
    joint_names: UniqueNames,
}

impl Joiner {
    /// Gives the place of the asset's joints.
    fn add(&mut self, section: usize, asset: Asset) -> Result<Range<usize>> {
        let skeleton = &mut self.rig.skeleton;
        let (first_joint, first_bone) = (skeleton.joints.len(), skeleton.bones.len() as u32);
        skeleton
            .joints
            .extend(asset.joints.into_iter().map(|joint| {
                Joint {
                    name: self.joint_names.take(&joint.name),
                    parent: Some(
                        joint
                            .parent
                            .map_or(Skeleton::ROOT, |parent| first_joint + parent),
                    ),
                    ..joint
                }
            }));
        skeleton.bones.extend(asset.bones.iter().map(|bone| Bone {
            joint: first_joint + bone.joint,
            ..*bone
        }));
        for Piece {
            name,
            geometry,
            materials,
            binding,
            targets,
            ..
        } in asset.pieces
        {
            limits::DELTAS.check(targets.iter().map(|(_, _, deltas)| deltas.list.len()).sum())?;
            let moved = |influence: &Influence| Influence {
                bone: first_bone + influence.bone,
                ..*influence
            };
            let binding = match binding {
                None => Binding::Rigid(Skeleton::ROOT as u32),
                Some(Binding::Rigid(bone)) => Binding::Rigid(first_bone + bone),
                Some(Binding::Skinned(by_point)) => Binding::Skinned(
                    geometry
                        .point_of
                        .iter()
                        .map(|&point| by_point[point as usize].iter().map(moved))
                        .collect(),
                ),
            };
            let targets = targets.into_iter().map(|(name, rest, deltas)| {
                let entry = self.rig.targets.entry(name);
                let index = entry.index();
                entry.or_insert(rest);
                (index, deltas)
            });
            let targets = targets.collect();
            self.rig.meshes.push(Mesh {
                name: self.mesh_names.take(&name),
                section,
                geometry,
                targets,
                materials,
                binding,
            });
        }
        limits::TARGETS.check(self.rig.targets.len())?;
        Ok(first_joint..self.rig.skeleton.joints.len())
    }
}
