//! Reads a character's file for its motion alone, and joins the clips that are to play.

use std::collections::HashSet;
use std::path::Path;

use itertools::Itertools;

use crate::curve::{Keys, RotationKeys};
use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::model::{ModelFormat, ModelSource, Role};
use crate::load::overlaps::split_overlapping;
use crate::model::{Binding, Clip, FileSpace, Joint, Model};

/// More turning joints than a neck, a head and two eyes have are a body's, or a face's bones.
const MAX_HEAD_JOINTS: usize = 6;

pub struct Capture {
    pub joints: Vec<Joint>,
    pub space: FileSpace,
    /// All of their weights are in `named_weights`.
    pub clips: Vec<Clip>,
    pub mesh_names: HashSet<String>,
    /// The names of the shapes on its meshes.
    pub shape_names: HashSet<String>,
    /// The joint that carries a mesh with shapes as one piece, as in a capture with no skeleton.
    pub face_joint: Option<usize>,
}

/// Whether a track's file is of a format that holds characters.
pub fn is_capture(files: &dyn Files, path: &Path) -> bool {
    Role::of(files, path) == Some(Role::Character)
}

impl Capture {
    pub fn read(files: &dyn Files, path: &Path) -> Result<Self> {
        let mut model = ModelFormat::require(files, path)?.read_animated(&ModelSource {
            files,
            path,
            skeleton_file: None,
            mesh_name: None,
            is_retextured: true,
        })?;
        for clip in &mut model.clips {
            for curve in std::mem::take(&mut clip.weights) {
                let name = &model.meshes[curve.mesh].shapes[curve.shape].name;
                add_weight(clip, name, &curve.keys);
            }
        }
        let shapes = model.meshes.iter().flat_map(|mesh| &mesh.shapes);
        Ok(Self {
            mesh_names: model.meshes.iter().map(|mesh| mesh.name.clone()).collect(),
            shape_names: shapes.map(|shape| shape.name.clone()).collect(),
            face_joint: face_joint(&model),
            joints: model.joints,
            space: model.space,
            clips: model.clips,
        })
    }

    pub fn clip_named(&self, name: &str) -> Result<&Clip> {
        let clip = self.clips.iter().find(|clip| clip.name == name);
        let names = self.clips.iter().map(|clip| &clip.name);
        clip.ok_or_else(|| Error::unknown("animation", name, names))
    }

    /// The chosen clips as one. If none is chosen, those are the first and any others that move
    /// different things, since exporters often give each object a clip of its own.
    pub fn performance<'a>(&'a self, mut chosen: Vec<&'a Clip>) -> Result<Clip> {
        if self.clips.is_empty() {
            let error = Error::new("this file has no animation to play");
            return Err(error.help("export it with its animation, or show it under [[mesh]]"));
        }
        let mut joined = Clip::default();
        if chosen.is_empty() && self.clips[0].plays_alone {
            chosen.push(&self.clips[0]);
        } else if chosen.is_empty() {
            let left_out;
            (chosen, left_out) = split_overlapping(&self.clips, |&clip| moving_parts(clip));
            joined.warnings.extend(left_out_warning(&left_out));
        }
        for clip in chosen {
            add_clip(&mut joined, clip);
        }
        Ok(joined)
    }
}

fn face_joint(model: &Model) -> Option<usize> {
    let face = model.meshes.iter().max_by_key(|mesh| mesh.shapes.len())?;
    match face.binding {
        Some(Binding::Rigid(bone)) if !face.shapes.is_empty() => {
            Some(model.bones[bone as usize].joint)
        }
        _ => None,
    }
}

pub fn changes(keys: &Keys) -> bool {
    !keys.keys().iter().map(|key| key.value).all_equal()
}

pub fn turns(rotation: &RotationKeys) -> bool {
    const TOLERANCE: f64 = 1e-5;
    let first = rotation.keys[0].value;
    !rotation
        .keys
        .iter()
        .all(|key| key.value.abs_diff_eq(first, TOLERANCE))
}

pub fn moves_a_body(clip: &Clip) -> bool {
    let turning = clip.rotations.iter().filter(|curve| turns(&curve.keys));
    turning.map(|curve| curve.joint).unique().count() > MAX_HEAD_JOINTS
}

/// Something that a clip moves.
#[derive(PartialEq, Eq, Hash)]
enum Part<'a> {
    Weight(&'a str),
    Rotation(usize),
    /// A joint, and the index of one of its degrees of freedom.
    Freedom(usize, usize),
    Gaze,
}

fn moving_parts(clip: &Clip) -> HashSet<Part<'_>> {
    let weights = clip.named_weights.iter().filter(|(_, keys)| changes(keys));
    let rotations = clip.rotations.iter().filter(|curve| turns(&curve.keys));
    let freedoms = clip.freedoms.iter().filter(|curve| changes(&curve.keys));
    let mut parts = HashSet::from_iter(weights.map(|(name, _)| Part::Weight(name)));
    parts.extend(rotations.map(|curve| Part::Rotation(curve.joint)));
    parts.extend(freedoms.map(|curve| Part::Freedom(curve.joint, curve.freedom.index())));
    parts.extend(clip.gaze.as_ref().map(|_| Part::Gaze));
    parts
}

fn left_out_warning(clips: &[&Clip]) -> Option<Error> {
    let names = clips.iter().map(|clip| &clip.name).join(", ");
    let warning = Error::new(format!(
        "these other animations of the take do not play: {names}"
    ));
    (!clips.is_empty())
        .then(|| warning.help("choose with --animation, or `animation` under [[track]]"))
}

/// Exporters key still parts too, so a curve that moves replaces one that does not.
fn add_weight(clip: &mut Clip, name: &str, keys: &Keys) {
    if !clip.named_weights.get(name).is_some_and(changes) {
        clip.named_weights.insert(name.to_owned(), keys.clone());
    }
}

/// Where several of the joined curves are for one part of a joint, the last counts.
fn add_clip(joined: &mut Clip, clip: &Clip) {
    joined.duration = joined.duration.max(clip.duration);
    for (name, keys) in &clip.named_weights {
        add_weight(joined, name, keys);
    }
    joined.rotations.extend_from_slice(&clip.rotations);
    joined
        .rotations
        .sort_by_cached_key(|curve| turns(&curve.keys));
    joined.freedoms.extend_from_slice(&clip.freedoms);
    joined
        .freedoms
        .sort_by_cached_key(|curve| changes(&curve.keys));
    joined.gaze = joined.gaze.take().or_else(|| clip.gaze.clone());
    joined.warnings.extend_from_slice(&clip.warnings);
}
