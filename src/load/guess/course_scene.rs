//! Plans a scene from a course's `input.txt`, whose deltas are often numbered by action unit.

use std::path::{Path, PathBuf};

use super::plan::{Plan, PlannedEmotion, PlannedMesh, PlannedUnit};
use super::surfaces::{self, TextureSource};
use crate::error::{Error, Result};
use crate::facs::{self, Unit};
use crate::files::{self, Files, Text};
use crate::formats::course_scene::{self, DeltaLine, EmotionLine};
use crate::load::assets::Assets;

/// A delta that has found its mesh.
struct Delta {
    id: Option<i32>,
    name: String,
}

pub fn from_course_scene(assets: &Assets, text: &Text) -> Result<Plan> {
    let scene = course_scene::read(text)?;
    let mut converter = Converter {
        assets,
        text,
        plan: Plan {
            warnings: scene.warnings.clone(),
            ..Plan::default()
        },
        deltas: Vec::new(),
    };
    for line in &scene.meshes {
        let texture = line.texture.map(|name| converter.find(name)).transpose()?;
        let file = converter.find(line.file)?;
        converter.plan.meshes.push(PlannedMesh {
            texture,
            ..PlannedMesh::new(file)
        });
    }
    for line in &scene.deltas {
        converter.add_delta(line)?;
    }
    if !ids_only_count(&converter.deltas) {
        converter.add_units();
    }
    for line in &scene.emotions {
        converter.add_emotion(line);
    }

    let mut plan = converter.plan;
    surfaces::guess_textures_and_eyes(assets, &mut plan, TextureSource::Given)?;
    Ok(plan)
}

/// `None` for the id of a plain shape.
fn unit_with_id(id: Option<i32>) -> Option<Unit> {
    Unit::new(u32::try_from(id?).ok()?)
}

/// Whether the ids only number the lines, some of which may be commented out, and are no action
/// units.
fn ids_only_count(deltas: &[Delta]) -> bool {
    let mut ids: Vec<i32> = deltas
        .iter()
        .filter_map(|delta| delta.id)
        .filter(|&id| id >= 0)
        .collect();
    ids.sort();
    ids.dedup();
    let are_consecutive = ids.array_windows().all(|[a, b]| a + 1 == *b);
    // FACS has no unit 0 or 3.
    let has_a_stray = ids.contains(&0) || ids.contains(&3);

    // For each delta that has both a unit's number and a name that means something.
    let mut agreements = Vec::new();
    for (delta, reading) in deltas
        .iter()
        .zip(facs::read_names(deltas.iter().map(|delta| &delta.name)))
    {
        if let Some(unit) = unit_with_id(delta.id)
            && reading.is_facial()
        {
            agreements.push(
                reading
                    .meanings()
                    .iter()
                    .any(|meaning| meaning.unit == unit),
            );
        }
    }
    if agreements.contains(&false) {
        return are_consecutive || has_a_stray || !agreements.contains(&true);
    }
    are_consecutive && has_a_stray
}

struct Converter<'a> {
    assets: &'a Assets<'a>,
    text: &'a Text,
    plan: Plan,
    deltas: Vec<Delta>,
}

impl Converter<'_> {
    /// A delta that is not certain, and that is missing or fits no mesh, is left out with a
    /// warning.
    fn add_delta(&mut self, line: &DeltaLine) -> Result<()> {
        let placed = self
            .find(line.target)
            .and_then(|file| Ok((self.mesh_for(line, &file)?, file)));
        let (mesh, file) = match placed {
            Ok(placed) => placed,
            Err(error) if line.is_certain => return Err(error),
            Err(error) => {
                self.plan.warnings.push(error.prefixed("left out: "));
                return Ok(());
            }
        };
        self.deltas.push(Delta {
            id: line.id,
            name: files::stem(&file),
        });
        let targets = &mut self.plan.meshes[mesh].targets;
        if !targets.contains(&file) {
            targets.push(file);
        }
        Ok(())
    }

    fn mesh_for(&self, line: &DeltaLine, file: &Path) -> Result<usize> {
        if line.is_certain {
            return Ok(line.likely_mesh);
        }
        let point_count = self.assets.summary(file)?.point_count;
        for mesh in std::iter::once(line.likely_mesh).chain(0..self.plan.meshes.len()) {
            if let Some(planned) = self.plan.meshes.get(mesh)
                && self.assets.summary(&planned.file)?.point_count == point_count
            {
                return Ok(mesh);
            }
        }
        let error = Error::new(format!(
            "no MESH has the {point_count} vertices of `{}`",
            line.target
        ));
        Err(self.text.place_on(line.target, error))
    }

    fn add_units(&mut self) {
        for delta in &self.deltas {
            if let Some(unit) = unit_with_id(delta.id) {
                // Deltas with one id may be on several meshes.
                let same_id = self.deltas.iter().filter(|other| other.id == delta.id);
                self.plan.units.push(PlannedUnit {
                    unit,
                    targets: same_id.map(|other| other.name.clone()).collect(),
                });
            }
        }
    }

    fn add_emotion(&mut self, line: &EmotionLine) {
        let mut channels = Vec::new();
        for word in &line.words {
            let named = self.channels_for(word);
            if named.is_empty() {
                self.plan.warnings.push(
                    self.text
                        .error_on(word, format!("there is no DELTA {word}, so it is left out")),
                );
            }
            channels.extend(named);
        }
        // A later line with the same name replaces the earlier.
        self.plan
            .emotions
            .retain(|earlier| earlier.name != line.name);
        self.plan.emotions.push(PlannedEmotion {
            name: line.name.to_owned(),
            channels,
        });
    }

    /// The action unit or the targets that a word of an `EMOTION` line stands for.
    fn channels_for(&self, word: &str) -> Vec<String> {
        let id = word.parse().ok();
        if let Some(unit) = unit_with_id(id)
            && self.plan.units.iter().any(|planned| planned.unit == unit)
        {
            return vec![unit.to_string()];
        }
        let is_meant = |delta: &&Delta| {
            (id.is_some() && delta.id == id)
                || delta
                    .name
                    .eq_ignore_ascii_case(&files::stem(Path::new(word)))
        };
        self.deltas
            .iter()
            .filter(is_meant)
            .map(|delta| delta.name.clone())
            .collect()
    }

    /// `name` is a slice of the text, so that an error can point at it.
    fn find(&self, name: &str) -> Result<PathBuf> {
        let folder = self.text.path.parent().unwrap_or(&self.text.path);
        self.assets
            .files
            .find(folder, name)
            .map_err(|error| self.text.place_on(name, error))
    }
}
