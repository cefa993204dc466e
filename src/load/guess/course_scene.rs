//! Plans a scene from a course's `input.txt`, whose deltas are numbered by action unit.

use std::path::PathBuf;

use super::plan::{Plan, PlannedEmotion, PlannedMesh, PlannedUnit};
use super::surfaces::{self, TextureSource};
use crate::error::Result;
use crate::facs::Unit;
use crate::files::{self, Text};
use crate::formats::course_scene::{self, CourseScene, EmotionLine, MeshLine};
use crate::load::assets::Assets;

pub fn from_course_scene(assets: &Assets, text: &Text) -> Result<Plan> {
    let scene = course_scene::read(text)?;
    let converter = Converter {
        assets,
        text,
        scene: &scene,
    };
    let mut plan = Plan {
        warnings: scene.warnings.clone(),
        ..Plan::default()
    };
    for line in &scene.meshes {
        plan.meshes.push(converter.mesh(line)?);
    }
    for delta in &scene.deltas {
        if let Some(unit) = unit_with_id(delta.id) {
            plan.units.push(PlannedUnit {
                unit,
                targets: converter.target_names(delta.id)?,
            });
        }
    }
    for line in &scene.emotions {
        // A later line with the same name replaces the earlier.
        plan.emotions.retain(|earlier| earlier.name != line.name);
        plan.emotions.push(converter.emotion(line)?);
    }
    surfaces::guess_textures_and_eyes(assets, &mut plan, TextureSource::Given)?;
    Ok(plan)
}

/// `None` for the id of a plain shape.
fn unit_with_id(id: i32) -> Option<Unit> {
    Unit::new(u32::try_from(id).ok()?)
}

struct Converter<'a> {
    assets: &'a Assets<'a>,
    text: &'a Text,
    scene: &'a CourseScene<'a>,
}

impl Converter<'_> {
    fn mesh(&self, line: &MeshLine) -> Result<PlannedMesh> {
        let texture = match line.texture {
            Some(name) => Some(self.find(name)?),
            None => None,
        };
        let mut targets = Vec::new();
        for delta in &self.scene.deltas {
            if delta.base.eq_ignore_ascii_case(line.file) {
                targets.push(self.find(delta.target)?);
            }
        }
        Ok(PlannedMesh {
            texture,
            targets,
            ..PlannedMesh::new(self.find(line.file)?)
        })
    }

    fn emotion(&self, line: &EmotionLine) -> Result<PlannedEmotion> {
        let mut channels = Vec::new();
        for &id in &line.delta_ids {
            match unit_with_id(id) {
                Some(unit) => channels.push(unit.to_string()),
                None => channels.extend(self.target_names(id)?),
            }
        }
        Ok(PlannedEmotion {
            name: line.name.to_owned(),
            channels,
        })
    }

    /// The targets of all the deltas with this id, which may be on several meshes.
    fn target_names(&self, id: i32) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for delta in self.scene.deltas.iter().filter(|delta| delta.id == id) {
            names.push(files::stem(&self.find(delta.target)?));
        }
        Ok(names)
    }

    /// `name` is a slice of the text, so that an error can point at it.
    fn find(&self, name: &str) -> Result<PathBuf> {
        let folder = self.text.path.parent().unwrap_or(&self.text.path);
        self.assets
            .find_from(folder, name)
            .map_err(|error| self.text.place_on(name, error))
    }
}
