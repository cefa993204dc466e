//! What `player check` finds out about a scene. The names of the fields are the keys of its JSON,
//! which scripts rely on.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;

use crate::deform::Conflict;
use crate::facs::{self, Region, Unit};
use crate::faults::{Fault, Findings};
use crate::load::LoadedScene;
use crate::model::Credits;
use crate::rig::Mesh;
use crate::scene::{ChannelId, FitQuality, Scene};

#[derive(Serialize)]
pub struct Report {
    /// The title, author and licence of each model whose file states them.
    pub credits: Vec<Credits>,
    pub meshes: Vec<MeshReport>,
    pub targets: Vec<String>,
    /// The conventions that the targets' names follow, each with its number of targets.
    pub conventions: IndexMap<&'static str, usize>,
    pub identity_shapes: Vec<String>,
    pub joints: Vec<String>,
    pub animations: Vec<String>,
    pub eyes: Vec<EyeReport>,
    pub borrow: BorrowReport,
    pub action_units: Vec<UnitReport>,
    pub emotions: Vec<EmotionReport>,
    /// The worst conflict comes first.
    pub conflicts: Vec<ConflictReport>,
    /// Every name that can be set.
    pub channels: Vec<String>,
    /// The length of the scene's animation, in seconds.
    pub length: f64,
    pub warnings: Vec<String>,
    pub faults: Vec<Fault>,
    /// The lines for `[repair]` that cure all the faults that can be cured.
    pub repairs: Vec<String>,
    /// What could not be checked for faults, and why.
    pub unchecked: Vec<String>,
}

#[derive(Serialize)]
pub struct MeshReport {
    pub name: String,
    pub vertices: usize,
    pub triangles: usize,
    pub targets: usize,
    /// How many pairs of a vertex and a target are stored.
    pub deltas: usize,
    pub materials: Vec<String>,
}

#[derive(Serialize)]
pub struct EyeReport {
    pub side: &'static str,
    pub mesh: String,
    pub pivot: [f32; 3],
}

#[derive(Serialize)]
pub struct UnitReport {
    pub unit: String,
    pub name: &'static str,
    /// Each target's name and gain. It is empty if the rig lacks the unit.
    pub targets: IndexMap<String, f32>,
    /// This is `None` if the rig lacks the unit.
    pub source: Option<UnitSource>,
}

/// How an action unit got its targets: by their names, by the way they move the face, or from the
/// bundled head.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum UnitSource {
    Named,
    Recognised,
    Borrowed,
}

#[derive(Serialize)]
pub struct BorrowReport {
    /// How well the bundled head fits this one. It is `None` if nothing was borrowed.
    pub fit: Option<FitQuality>,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub struct EmotionReport {
    pub name: String,
    pub channels: IndexMap<String, f32>,
    /// The action units that it needs and the rig lacks.
    pub missing: Vec<String>,
}

/// A conflict between the targets `a` and `b`. [`Conflict`] gives the fields' meanings and ranges.
#[derive(Serialize)]
pub struct ConflictReport {
    pub a: String,
    pub b: String,
    pub score: f32,
    pub overlap: f32,
    pub agreement: f32,
    pub flipped: usize,
    pub overstretched: usize,
    /// Whether the scene has a `[[conflict]]`, `[[corrective]]` or `[[inbetween]]` for the pair.
    pub cured: bool,
}

impl Report {
    pub fn new(loaded: &LoadedScene, findings: Findings, conflicts: Vec<Conflict>) -> Self {
        let scene = &*loaded.scene;
        let Scene { rig, channels, .. } = scene;
        let joints = rig.skeleton.joints.iter();
        let posable_joints = joints.filter(|joint| joint.freedom_count > 0);
        let eyes = rig.eyes.iter().map(|eye| EyeReport {
            side: eye.side.name(),
            mesh: rig.meshes[eye.mesh].name.clone(),
            pivot: eye.center.into(),
        });
        let facial_units = Unit::all().filter(|unit| unit.region() != Region::Aim);
        Self {
            credits: loaded.provenance.credits.clone(),
            meshes: rig.meshes.iter().map(MeshReport::new).collect(),
            targets: rig.targets.keys().cloned().collect(),
            conventions: facs::conventions_of(&scene.face.readings[..rig.first_borrowed_target()]),
            identity_shapes: rig.identity_shapes.iter().cloned().collect(),
            joints: posable_joints.map(|joint| joint.name.clone()).collect(),
            animations: scene.timeline.animations.clone(),
            eyes: eyes.collect(),
            borrow: BorrowReport {
                fit: scene.borrowing.fit,
                notes: scene.borrowing.notes.clone(),
            },
            action_units: facial_units
                .map(|unit| UnitReport::new(scene, unit))
                .collect(),
            emotions: channels
                .emotion_ids()
                .map(|channel| EmotionReport::new(scene, channel))
                .collect(),
            conflicts: conflicts
                .into_iter()
                .map(|conflict| ConflictReport::new(scene, conflict))
                .collect(),
            channels: channels.keys(),
            length: scene.timeline.length(),
            warnings: Vec::from_iter(loaded.warnings.iter().map(|error| error.message().into())),
            faults: findings.faults,
            repairs: findings.repairs,
            unchecked: findings.notes,
        }
    }
}

impl MeshReport {
    fn new(mesh: &Mesh) -> Self {
        let material_names = mesh.materials.iter().map(|material| &material.name);
        Self {
            name: mesh.name.clone(),
            vertices: mesh.geometry.point_count,
            triangles: mesh.geometry.triangles.len(),
            targets: mesh.targets.len(),
            deltas: mesh.delta_count(),
            materials: material_names.unique().cloned().collect(),
        }
    }
}

impl UnitReport {
    fn new(scene: &Scene, unit: Unit) -> Self {
        let mut targets = IndexMap::new();
        for link in scene.face.links(unit) {
            targets.insert(scene.channels[link.target].name.clone(), link.gain);
        }
        let source = if scene.borrowing.borrowed_units.contains(&unit) {
            UnitSource::Borrowed
        } else if scene.borrowing.recognised_units.contains(&unit) {
            UnitSource::Recognised
        } else {
            UnitSource::Named
        };
        Self {
            unit: unit.to_string(),
            name: unit.name(),
            source: (!targets.is_empty()).then_some(source),
            targets,
        }
    }
}

impl EmotionReport {
    fn new(scene: &Scene, channel: ChannelId) -> Self {
        let mut channels = IndexMap::new();
        for part in scene.emotion_parts(channel) {
            channels.insert(scene.channels[part.channel].name.clone(), part.weight);
        }
        Self {
            name: scene.channels.key(channel),
            channels,
            missing: Vec::from_iter(scene.missing_units(channel).iter().map(Unit::to_string)),
        }
    }
}

impl ConflictReport {
    fn new(scene: &Scene, conflict: Conflict) -> Self {
        let targets = conflict.targets;
        let [a, b] = targets.map(|target| scene.channels[target].name.clone());
        Self {
            a,
            b,
            score: conflict.score,
            overlap: conflict.overlap,
            agreement: conflict.agreement,
            flipped: conflict.flipped,
            overstretched: conflict.overstretched,
            cured: scene.rules.cure(&scene.channels, &scene.face, targets),
        }
    }
}
