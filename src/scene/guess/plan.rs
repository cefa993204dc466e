//! A scene that has been worked out, and its text.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use toml_edit::{Key, Value};

use crate::error::Error;
use crate::facs::{self, ShapeName, Side};
use crate::files;
use crate::scene::models::ModelFormat;
use crate::scene::{Face, Iris};

#[derive(Default)]
pub struct Plan {
    pub meshes: Vec<PlannedMesh>,
    pub eyes: Vec<PlannedEye>,
    /// Materials that are to look like skin.
    pub skin_materials: Vec<String>,
    /// Each with its targets.
    pub units: Vec<(facs::Unit, Vec<String>)>,
    /// Each with its channels, all at 1. They play in turn.
    pub emotions: Vec<(String, Vec<String>)>,
    pub poses: Vec<PathBuf>,
    pub tracks: Vec<PathBuf>,
    /// What could not be worked out, for the top of the file.
    pub doubts: Vec<String>,
    pub warnings: Vec<Error>,
}

pub struct PlannedMesh {
    pub file: PathBuf,
    pub skeleton: Option<PathBuf>,
    pub texture: Option<PathBuf>,
    pub targets: Vec<PathBuf>,
    /// What was guessed, and why.
    pub notes: Vec<String>,
}

pub struct PlannedEye {
    pub side: Side,
    pub mesh: String,
    /// With none, all of the mesh.
    pub materials: Vec<String>,
    pub needs_iris: bool,
}

impl PlannedMesh {
    pub fn new(file: PathBuf) -> Self {
        Self {
            file,
            skeleton: None,
            texture: None,
            targets: Vec::new(),
            notes: Vec::new(),
        }
    }
}

fn quoted(text: &str) -> Value {
    text.into()
}

fn list<S: AsRef<str>>(items: &[S]) -> String {
    let items: Vec<_> = items
        .iter()
        .map(|item| quoted(item.as_ref()).to_string())
        .collect();
    if items.len() <= 2 {
        format!("[{}]", items.join(", "))
    } else {
        format!("[\n    {},\n]", items.join(",\n    "))
    }
}

impl Plan {
    pub fn leave_out(&mut self, why: String) {
        self.warnings.push(Error::new(format!("left out: {why}")));
        self.doubts.push(why);
    }

    /// The text of an input.toml that is to lie in `folder`.
    pub fn to_toml(&self, folder: &Path) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, &|path| {
            path.strip_prefix(folder)
                .unwrap_or(path)
                .to_string_lossy()
                .replace('\\', "/")
        });
        text
    }

    fn write(&self, out: &mut String, relative: &dyn Fn(&Path) -> String) -> fmt::Result {
        writeln!(
            out,
            "# Worked out by `player init`. Check the guesses below: `player check` shows what they come to."
        )?;
        self.doubts
            .iter()
            .try_for_each(|doubt| writeln!(out, "# Not worked out: {}", doubt.escape_debug()))?;
        writeln!(out, "\nversion = 1")?;
        if !self.poses.is_empty() {
            writeln!(
                out,
                "poses = {}  # n steps through them in the window",
                list(&self.globbed(&self.poses, relative))
            )?;
        }
        self.write_motion(out)?;
        for mesh in &self.meshes {
            writeln!(out)?;
            mesh.notes
                .iter()
                .try_for_each(|note| writeln!(out, "# {}", note.escape_debug()))?;
            writeln!(out, "[[mesh]]\nfile = {}", quoted(&relative(&mesh.file)))?;
            for (key, file) in [("skeleton", &mesh.skeleton), ("texture", &mesh.texture)] {
                file.iter()
                    .try_for_each(|file| writeln!(out, "{key} = {}", quoted(&relative(file))))?;
            }
            if !mesh.targets.is_empty() {
                writeln!(
                    out,
                    "targets = {}",
                    list(&self.globbed(&mesh.targets, relative))
                )?;
            }
        }
        for PlannedEye {
            side,
            mesh,
            materials,
            needs_iris,
        } in &self.eyes
        {
            writeln!(
                out,
                "\n# Guessed from its name.\n[[eye]]\nside = \"{}\"\nmesh = {}",
                side.name(),
                quoted(mesh)
            )?;
            if !materials.is_empty() {
                writeln!(out, "materials = {}", list(materials))?;
            }
            if *needs_iris {
                writeln!(
                    out,
                    "iris = {:?}  # painted, since the eye has no texture",
                    Iris::USUAL.color.to_array()
                )?;
            }
        }
        for name in &self.skin_materials {
            writeln!(
                out,
                "\n# Guessed to be skin, and grey in its file.\n[material.{}]\ncolor = [0.84, 0.66, 0.57]",
                Key::new(name)
            )?;
        }
        self.write_units(out)?;
        self.tracks
            .iter()
            .try_for_each(|file| writeln!(out, "\n[[track]]\nfile = {}", quoted(&relative(file))))
    }

    fn write_motion(&self, out: &mut String) -> fmt::Result {
        writeln!(
            out,
            "\n[play]  # channel = curve. A `#` switches a line off."
        )?;
        let own = |(name, _): &(String, _)| Key::new(format!("emotion:{name}")).to_string();
        if let [only] = &self.emotions[..] {
            writeln!(
                out,
                "{} = {{ wave = \"sine\", period = 4, phase = 0.5 }}",
                own(only)
            )?;
        }
        facs::EMOTIONS
            .iter()
            .try_for_each(|emotion| writeln!(out, "# {} = 1.0", emotion.name))?;
        writeln!(
            out,
            "# gaze_yaw = {{ wave = \"sine\", period = 5, min = -20, max = 20 }}"
        )?;
        if self.emotions.len() > 1 {
            let steps = self
                .emotions
                .iter()
                .map(|emotion| format!("    {{ pose = {}, hold = 2 }},\n", own(emotion)));
            writeln!(
                out,
                "\n[sequence]\nsteps = [\n{}]",
                steps.collect::<String>()
            )?;
        }
        writeln!(out, "\n[eyes]\n# blink = true\n# saccades = true")
    }

    fn write_units(&self, out: &mut String) -> fmt::Result {
        let targets: Vec<_> = self
            .meshes
            .iter()
            .flat_map(|mesh| &mesh.targets)
            .map(|file| files::stem(file))
            .collect();
        if !targets.is_empty() {
            writeln!(
                out,
                "\n# Commented lines are what the targets' names are taken to mean. Uncomment one to change it.\n[action_units]"
            )?;
            let guessed = Face::guessed_links(
                &targets
                    .iter()
                    .map(|name| ShapeName::new(name))
                    .collect::<Vec<_>>(),
            );
            for unit in facs::Unit::all() {
                let gains: toml_edit::InlineTable = guessed
                    .iter()
                    .filter(|link| link.unit == unit)
                    .map(|link| {
                        (
                            &targets[link.target],
                            f64::from(link.gain * 100.0).round() / 100.0,
                        )
                    })
                    .collect();
                match self.units.iter().find(|(own, _)| *own == unit) {
                    Some((_, given)) => writeln!(out, "{unit} = {}", list(given))?,
                    None if !gains.is_empty() => writeln!(out, "# {unit} = {gains}")?,
                    None => {}
                }
            }
            let is_used = |&(index, name): &(usize, &String)| {
                guessed.iter().any(|link| link.target == index)
                    || self.units.iter().any(|(_, given)| given.contains(name))
            };
            let rest: Vec<_> = targets
                .iter()
                .enumerate()
                .filter(|target| !is_used(target))
                .map(|(_, name)| name.escape_debug().to_string())
                .collect();
            rest.chunks(4)
                .try_for_each(|names| writeln!(out, "# No action unit: {}", names.join(", ")))?;
        }
        if !self.emotions.is_empty() {
            writeln!(out, "\n[emotions]")?;
        }
        self.emotions.iter().try_for_each(|(name, channels)| {
            writeln!(
                out,
                "{} = {}",
                Key::new(name),
                channels
                    .iter()
                    .map(|channel| (channel, 1.0))
                    .collect::<toml_edit::InlineTable>()
            )
        })
    }

    /// A glob for files that are all of their kind in one folder, so that new ones are picked up; else their names.
    fn globbed(&self, chosen: &[PathBuf], relative: &dyn Fn(&Path) -> String) -> Vec<String> {
        let (folder, extension) = (
            chosen[0].parent().unwrap_or(Path::new("")),
            files::extension(&chosen[0]),
        );
        let is_a_mesh = |file: &PathBuf| {
            ModelFormat::of(file).is_some() && self.meshes.iter().any(|mesh| mesh.file == *file)
        };
        let all: Vec<_> = files::list(folder)
            .into_iter()
            .filter(|file| files::extension(file) == extension && !is_a_mesh(file))
            .collect();
        if all == chosen && !files::is_pattern(&relative(folder)) {
            return vec![relative(&folder.join(format!("*.{extension}")))];
        }
        chosen.iter().map(|file| relative(file)).collect()
    }
}
