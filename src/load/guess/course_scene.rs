//! Plans a scene from a graphics course's `input.txt`, whose `DELTA` ids are often action units.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::plan::{Plan, PlannedEmotion, PlannedMesh, PlannedUnit};
use super::surfaces::{self, TextureSource};
use crate::error::{Error, Result};
use crate::facs::{self, Unit};
use crate::files::{self, Files, Text};
use crate::formats::course_scene::{self, CommentedLine, DeltaLine, EmotionLine};
use crate::load::assets::Assets;

/// A `DELTA` line whose target has been given to a mesh.
struct Delta {
    id: Option<i32>,
    name: String,
}

pub fn from_course_scene(assets: &Assets, text: &Text) -> Result<Plan> {
    let scene = course_scene::read(text)?;
    let mut planner = Planner {
        assets,
        text,
        plan: Plan {
            warnings: scene.warnings.clone(),
            ..Plan::default()
        },
        deltas: Vec::new(),
    };
    for line in &scene.meshes {
        let texture = line.texture.map(|name| planner.find(name)).transpose()?;
        let file = planner.find(line.file)?;
        planner.plan.meshes.push(PlannedMesh {
            texture,
            ..PlannedMesh::new(file)
        });
    }
    for line in &scene.deltas {
        planner.add_delta(line)?;
    }
    if !are_ids_a_running_count(&planner.deltas) {
        planner.add_units();
    }
    for line in &scene.emotions {
        planner.add_emotion(line);
    }
    for line in &scene.commented {
        planner.add_comment(line);
    }

    let mut plan = planner.plan;
    surfaces::guess_textures_and_eyes(assets, &mut plan, TextureSource::Given)?;
    Ok(plan)
}

/// `None` if there is no id, or if it is not the number of an action unit.
fn unit_with_id(id: Option<i32>) -> Option<Unit> {
    Unit::new(u32::try_from(id?).ok()?)
}

/// Whether the ids are just a running count of the `DELTA` lines, and so are not action units.
/// The count may have gaps where lines are commented out.
fn are_ids_a_running_count(deltas: &[Delta]) -> bool {
    let all_ids = deltas.iter().filter_map(|delta| delta.id);
    let ids = all_ids.filter(|&id| id >= 0).sorted().dedup().collect_vec();
    let are_consecutive = ids.array_windows().all(|[a, b]| a + 1 == *b);
    // FACS has no unit 0 or 3.
    let has_a_non_unit = ids.contains(&0) || ids.contains(&3);

    // Where a delta has both a unit's number and a name that means something, the two may agree.
    let mut agreements = Vec::new();
    let readings = facs::read_names(deltas.iter().map(|delta| &delta.name));
    for (delta, reading) in deltas.iter().zip(readings) {
        if let Some(unit) = unit_with_id(delta.id)
            && reading.is_facial()
        {
            let meanings = reading.meanings();
            agreements.push(meanings.iter().any(|meaning| meaning.unit == unit));
        }
    }
    if agreements.contains(&false) {
        return are_consecutive || has_a_non_unit || !agreements.contains(&true);
    }
    are_consecutive && has_a_non_unit
}

struct Planner<'a> {
    assets: &'a Assets<'a>,
    text: &'a Text,
    plan: Plan,
    deltas: Vec<Delta>,
}

impl Planner<'_> {
    /// If the line's file is missing or fits no mesh, that is an error only where the line is
    /// certainly a target. Otherwise the line is skipped with a warning.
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
                let message = format!("there is no DELTA {word}, so it is left out");
                self.plan.warnings.push(self.text.error_on(word, message));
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

    /// An emotion is converted if all of its deltas are there. Any other line is only quoted.
    fn add_comment(&mut self, line: &CommentedLine) {
        if let Some(emotion) = &line.emotion {
            let by_word = emotion
                .words
                .iter()
                .map(|word| self.channels_for(word))
                .collect_vec();
            if !by_word.is_empty() && !by_word.iter().any(Vec::is_empty) {
                self.plan.commented_emotions.push(PlannedEmotion {
                    name: emotion.name.to_owned(),
                    channels: by_word.concat(),
                });
                return;
            }
        }
        let (file, text) = (files::name(&self.text.path), line.text);
        self.plan
            .doubts
            .push(format!("{file} has this line switched off: {text}"));
    }

    /// The action unit or the targets that a word of an `EMOTION` line stands for.
    fn channels_for(&self, word: &str) -> Vec<String> {
        let id = word.parse().ok();
        if let Some(unit) = unit_with_id(id)
            && self.plan.units.iter().any(|planned| planned.unit == unit)
        {
            return vec![unit.to_string()];
        }
        let stem = files::stem(Path::new(word));
        let is_meant = |delta: &&Delta| {
            (id.is_some() && delta.id == id) || delta.name.eq_ignore_ascii_case(&stem)
        };
        let meant = self.deltas.iter().filter(is_meant);
        meant.map(|delta| delta.name.clone()).collect()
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
