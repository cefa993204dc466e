//! `.rig`: a list of the files of one character, which are a skeleton, a skin and its morphs.

use super::skin;
use crate::error::Result;
use crate::files::{self, Text};
use crate::formats::model::source::ModelSource;
use crate::formats::model::target_file;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{Model, NamedShape, ShapeBase};

/// Each name is a slice of the file's text, so that an error can point at it.
#[derive(Default)]
pub struct RigFiles<'a> {
    pub skeleton: &'a str,
    pub skin: &'a str,
    pub morphs: Vec<&'a str>,
}

/// The skin on its skeleton, with the morphs as its shapes.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let text = source.files.read_text(source.path)?;
    let names = read(&text)?;
    let find = |name| {
        let path = source.find(name);
        path.map_err(|error| text.place_on(name, error))
    };
    let mut model = skin::read_model(&ModelSource {
        path: &find(names.skin)?,
        skeleton_file: Some(&find(names.skeleton)?),
        ..*source
    })?;
    let mesh = &mut model.meshes[0];
    for name in names.morphs {
        let file = find(name)?;
        let base = ShapeBase {
            name: &mesh.name,
            points: &mesh.surface.points,
            normals: &mesh.surface.normals,
            face_signature: None,
        };
        let shape = target_file::read_target(source.files, &file, base)?.shape;
        mesh.shapes.push(NamedShape::new(files::stem(&file), shape));
    }
    Ok(model)
}

pub fn read(text: &Text) -> Result<RigFiles<'_>> {
    let mut tokens = Tokens::new(text);
    let mut names = RigFiles::default();
    tokens.expect("rig")?;
    tokens.word("the rig's name")?;
    tokens.expect("{")?;
    tokens.expect("skeleton")?;
    names.skeleton = tokens.file_name()?;
    tokens.expect("skin")?;
    names.skin = tokens.file_name()?;
    if tokens.skip("morphs") {
        names.morphs = tokens.list(limits::TARGETS, Tokens::file_name)?;
    }
    tokens.expect("}")?;
    tokens.end()?;
    Ok(names)
}
