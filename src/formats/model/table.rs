//! The table of model formats.
//!
//! The rest of the program learns of a format only what its row says, so a new format needs a
//! reader and a row, and nothing else.

use std::path::Path;

use itertools::Itertools;
use memchr::memmem;

#[cfg(feature = "native")]
use super::fbx::read as read_fbx;
use super::sniff::{true_extension, unusable_file_error};
use super::source::ModelSource;
use super::{course, gltf, obj, ply, stl};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::formats::media::sound::is_sound_file;
use crate::limits;
use crate::model::Model;

static FORMATS: [ModelFormat; 8] = [
    row(&["ply"], ply::read_model, Role::LooseMesh),
    row(&["fbx"], read_fbx, Role::Character),
    row(&["obj"], obj::read_model, Role::LooseMesh),
    row(&["stl"], stl::read_model, Role::LooseTriangles),
    row(&["gltf", "glb", "vrm"], gltf::read, Role::Character),
    row(&["skel"], course::skel::read_model, Role::Skeleton),
    row(&["skin"], course::skin::read_model, Role::Skin),
    row(&["rig"], course::rig::read_model, Role::RiggedSkin),
];

const AS_A_TRACK: &str = "play it on a model: name it under [[track]], or after the scene";

type Reader = fn(&ModelSource) -> Result<Model>;

pub struct ModelFormat {
    /// File extensions, in lower case.
    extensions: &'static [&'static str],
    reader: Reader,
    role: Role,
    pub accepts: Accepts,
}

/// The part that a file plays when a scene is worked out from a folder or a list of files.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// One mesh, which may be a base, or a target of another such file.
    LooseMesh,
    /// One mesh whose file does not number its vertices, and so cannot be a target.
    LooseTriangles,
    /// A whole character.
    Character,
    /// A skin that names its own skeleton, and may be given more targets.
    RiggedSkin,
    Skeleton,
    /// A mesh that is weighted to a skeleton in another file.
    Skin,
}

/// The scene settings that apply to a model of this format.
#[derive(Debug, Clone, Copy)]
pub struct Accepts {
    /// A file with the skeleton that the model is weighted to.
    pub skeleton_file: bool,
    /// A choice among the model's own animations.
    pub animation_names: bool,
    /// Takes that address the model's joints by number.
    pub numbered_joint_takes: bool,
    /// A unit of length, since the format has none of its own.
    pub unit: bool,
    /// Faces that run clockwise, since the format's exporters agree on no winding. Such a model is
    /// one mesh.
    pub either_winding: bool,
}

const fn row(extensions: &'static [&'static str], reader: Reader, role: Role) -> ModelFormat {
    let accepts = Accepts {
        skeleton_file: matches!(role, Role::Skin),
        animation_names: matches!(role, Role::Character),
        numbered_joint_takes: matches!(role, Role::Skeleton | Role::Skin | Role::RiggedSkin),
        unit: !matches!(role, Role::Character),
        either_winding: matches!(role, Role::LooseMesh | Role::LooseTriangles),
    };
    ModelFormat {
        extensions,
        reader,
        role,
        accepts,
    }
}

#[cfg(not(feature = "native"))]
fn read_fbx(source: &ModelSource) -> Result<Model> {
    let remedy = "convert it on a desktop, with `player export FILE -o converted.glb`";
    Err(super::source::needs_native("FBX", remedy).in_file(source.path))
}

impl ModelFormat {
    /// A file's format, by its content or else by its extension.
    pub fn of(files: &dyn Files, path: &Path) -> Option<&'static Self> {
        Self::with_extension(&true_extension(files, path))
    }

    pub fn with_extension(extension: &str) -> Option<&'static Self> {
        FORMATS
            .iter()
            .find(|format| format.extensions.contains(&extension))
    }

    /// As [`Self::of`], with an error that lists the formats.
    pub fn require(files: &dyn Files, path: &Path) -> Result<&'static Self> {
        if let Some(error) = unusable_file_error(files, path) {
            return Err(error);
        }
        if let Some(format) = Self::of(files, path) {
            return Ok(format);
        }
        let name = files::name(path);
        if is_sound_file(files, path) {
            let error = Error::new(format!("`{name}` is a sound or a video, and not a model"));
            return Err(error.help(AS_A_TRACK));
        }
        let mut extensions = FORMATS.iter().flat_map(|format| format.extensions);
        let last = extensions.next_back().unwrap_or(&"");
        let error = Error::new(format!("`{name}` is not a kind of model that can be read"));
        Err(error.help(format!("use .{} or .{last}", extensions.join(", ."))))
    }

    /// Reads a model to show.
    pub fn read(&self, source: &ModelSource) -> Result<Model> {
        let mut model = self.read_animated(source)?;
        if self.role == Role::Character && model.meshes.is_empty() {
            let error = Error::new("this file has an animation, and no mesh");
            return Err(error.in_file(source.path).help(AS_A_TRACK));
        }
        for clip in &mut model.clips {
            model.warnings.append(&mut clip.warnings);
        }
        Ok(model)
    }

    /// Reads a model for its clips. It need have no mesh.
    pub fn read_animated(&self, source: &ModelSource) -> Result<Model> {
        (self.reader)(source)
    }
}

/// Whether a character's file surely has a mesh. This is much quicker than reading it.
pub fn shows_a_mesh(files: &dyn Files, path: &Path) -> bool {
    let mark = match true_extension(files, path).as_str() {
        "fbx" => "PolygonVertexIndex",
        _ => "\"POSITION\"",
    };
    let bytes = files.read(path, limits::FILE_BYTES).unwrap_or_default();
    memmem::find(&bytes, mark.as_bytes()).is_some()
}

impl Role {
    /// A file's role, or `None` if the file is not a model.
    pub fn of(files: &dyn Files, path: &Path) -> Option<Self> {
        ModelFormat::of(files, path).map(|format| format.role)
    }
}
