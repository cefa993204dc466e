//! `player check`

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;

use super::args::SceneArgs;
use crate::console;
use crate::deform::{self, Conflict};
use crate::error::{Error, Result};
use crate::facs::{Region, Unit};
use crate::scene::{Control, Scene};

const CONFLICTS_SHOWN: usize = 12;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    meshes: Vec<MeshReport>,
    targets: Vec<String>,
    joints: Vec<String>,
    animations: Vec<String>,
    eyes: Vec<EyeReport>,
    action_units: Vec<UnitReport>,
    emotions: Vec<EmotionReport>,
    /// Worst first.
    conflicts: Vec<ConflictReport>,
    /// Every name that can be set.
    channels: Vec<String>,
    /// Seconds.
    length: f64,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct MeshReport {
    name: String,
    vertices: usize,
    triangles: usize,
    targets: usize,
    /// How many vertex and target pairs are stored.
    deltas: usize,
    materials: Vec<String>,
}

#[derive(Serialize)]
struct EyeReport {
    side: &'static str,
    mesh: String,
    pivot: [f32; 3],
}

#[derive(Serialize)]
struct UnitReport {
    unit: String,
    name: &'static str,
    /// Each one's gain. Empty where the rig lacks the unit.
    targets: IndexMap<String, f32>,
}

#[derive(Serialize)]
struct EmotionReport {
    name: String,
    channels: IndexMap<String, f32>,
    missing: Vec<String>,
}

#[derive(Serialize)]
struct ConflictReport {
    a: String,
    b: String,
    score: f32,
    overlap: f32,
    agreement: f32,
    flipped: usize,
    overstretched: usize,
    /// Whether one of the scene's rules deals with it.
    cured: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let report = Report::new(&args.scene.load()?.scene);
    if args.json {
        console::print(serde_json::to_string_pretty(&report).map_err(Error::new)?)
    } else {
        console::print(report)
    }
}

impl Report {
    fn new(scene: &Scene) -> Self {
        let (rig, channels) = (&scene.rig, &scene.channels);
        let meshes = rig.meshes.iter().map(|mesh| MeshReport {
            name: mesh.name.clone(),
            vertices: mesh.geometry.point_count,
            triangles: mesh.geometry.triangles.len(),
            targets: mesh.targets.len(),
            deltas: mesh
                .targets
                .iter()
                .map(|target| target.deltas.list.len())
                .sum(),
            materials: mesh
                .materials
                .iter()
                .map(|material| material.name.clone())
                .collect::<indexmap::IndexSet<_>>()
                .into_iter()
                .collect(),
        });
        let eyes = rig.eyes.iter().map(|eye| EyeReport {
            side: eye.side.name(),
            mesh: rig.meshes[eye.mesh].name.clone(),
            pivot: eye.center.into(),
        });
        let action_units = Unit::all()
            .filter(|unit| unit.region() != Region::Aim)
            .map(|unit| UnitReport {
                unit: unit.to_string(),
                name: unit.name(),
                targets: scene
                    .face
                    .links(unit)
                    .map(|link| (channels[link.target].name.clone(), link.gain))
                    .collect(),
            });
        let emotions = channels
            .emotions
            .clone()
            .zip(&scene.emotions)
            .map(|(id, terms)| EmotionReport {
                name: channels.key(id),
                channels: terms
                    .iter()
                    .map(|part| (channels[part.channel].name.clone(), part.weight))
                    .collect(),
                missing: scene
                    .missing_units(id)
                    .iter()
                    .map(Unit::to_string)
                    .collect(),
            });
        let conflicts = deform::conflicts(scene).into_iter().map(
            |Conflict {
                 targets,
                 score,
                 overlap,
                 agreement,
                 flipped,
                 overstretched,
             }| {
                let ([a, b], cured) = (
                    targets.map(|target| channels[target].name.clone()),
                    scene.rules.cover(channels, &scene.face, targets),
                );
                ConflictReport {
                    a,
                    b,
                    score,
                    overlap,
                    agreement,
                    flipped,
                    overstretched,
                    cured,
                }
            },
        );
        Self {
            conflicts: conflicts.collect(),
            meshes: meshes.collect(),
            targets: rig.targets.keys().cloned().collect(),
            joints: rig
                .skeleton
                .joints
                .iter()
                .filter(|joint| joint.freedom_count > 0)
                .map(|joint| joint.name.clone())
                .collect(),
            animations: scene.animations.clone(),
            eyes: eyes.collect(),
            action_units: action_units.collect(),
            emotions: emotions.collect(),
            channels: (0..channels.all().len())
                .map(|id| channels.key(id))
                .collect(),
            length: scene.length(),
            warnings: scene
                .warnings
                .iter()
                .map(|warning| warning.message().to_owned())
                .collect(),
        }
    }
}

/// `a + 0.5 b`
fn as_sum(terms: &IndexMap<String, f32>) -> String {
    let term = |(name, &gain): (&String, &f32)| {
        if gain == 1.0 {
            name.clone()
        } else {
            format!("{gain} {name}")
        }
    };
    terms.iter().map(term).collect::<Vec<_>>().join(" + ")
}

/// A heading, and words wrapped to the width of a terminal.
fn list<S: AsRef<str>>(out: &mut fmt::Formatter<'_>, heading: &str, words: &[S]) -> fmt::Result {
    const WIDTH: usize = 100;
    let mut column = WIDTH;
    if !words.is_empty() {
        write!(out, "\n\n{heading} ({})", words.len())?;
    }
    for word in words.iter().map(AsRef::as_ref) {
        column += word.len() + 2;
        if column > WIDTH {
            column = word.len() + 2;
            writeln!(out)?;
        }
        write!(out, "  {word}")?;
    }
    Ok(())
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Meshes ({})", self.meshes.len())?;
        for MeshReport {
            name,
            vertices,
            triangles,
            targets,
            materials,
            ..
        } in &self.meshes
        {
            write!(
                out,
                "\n  {name}: {vertices} vertices, {triangles} triangles, {targets} targets; materials {}",
                materials.join(", ")
            )?;
        }
        for EyeReport {
            side,
            mesh,
            pivot: [x, y, z],
        } in &self.eyes
        {
            write!(
                out,
                "\n  {side} eye: in {mesh}, turning about [{x:.3}, {y:.3}, {z:.3}]"
            )?;
        }
        list(out, "Targets", &self.targets)?;
        list(out, "Joints, each with _rx, _ry and _rz", &self.joints)?;
        list(out, "Animations", &self.animations)?;
        list(out, "Gaze and head", &Control::ALL.map(Control::name))?;
        let (shown, missing): (Vec<_>, Vec<_>) = self
            .action_units
            .iter()
            .partition(|unit| !unit.targets.is_empty());
        write!(out, "\n\nAction units ({})", shown.len())?;
        for UnitReport {
            unit,
            name,
            targets,
        } in shown
        {
            write!(out, "\n  {unit:<5}{name:<24}{}", as_sum(targets))?;
        }
        list(
            out,
            "Action units with no target",
            &missing.iter().map(|unit| &unit.unit).collect::<Vec<_>>(),
        )?;
        write!(out, "\n\nEmotions ({})", self.emotions.len())?;
        for EmotionReport {
            name,
            channels,
            missing,
        } in &self.emotions
        {
            write!(out, "\n  {name:<9} {}", as_sum(channels))?;
            if !missing.is_empty() {
                write!(out, "  (without {})", missing.join(", "))?;
            }
        }
        write!(out, "\n\nConflicts, worst first ({})", self.conflicts.len())?;
        for ConflictReport {
            a,
            b,
            overlap,
            agreement,
            flipped,
            overstretched,
            cured,
            ..
        } in self.conflicts.iter().take(CONFLICTS_SHOWN)
        {
            let effect = match agreement {
                0.3.. => "double",
                ..=-0.3 => "cancel",
                _ => "cross",
            };
            write!(
                out,
                "\n  {a} + {b}: overlap {:.0}%, {effect} ({agreement:+.2}), ",
                100.0 * overlap
            )?;
            write!(
                out,
                "{flipped} triangles flip, {overstretched} overstretch{}",
                if *cured { "; cured" } else { "" }
            )?;
        }
        if self.conflicts.len() > CONFLICTS_SHOWN {
            write!(out, "\n  --json lists them all")?;
        }
        Ok(())
    }
}
