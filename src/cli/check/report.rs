//! What `player check` finds out about a scene. The names of the fields are the keys of its JSON,
//! which scripts rely on.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use crate::deform::{self, Conflict};
use crate::facs::{self, Region, Unit};
use crate::load::LoadedScene;
use crate::model::Credits;
use crate::rig::{Eye, Mesh};
use crate::scene::{ChannelId, FitQuality, Scene};

#[derive(Serialize)]
pub struct Report {
    /// Whose each model is, where its file says.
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
    /// The worst comes first.
    pub conflicts: Vec<ConflictReport>,
    /// Every name that can be set.
    pub channels: Vec<String>,
    /// Seconds.
    pub length: f64,
    pub warnings: Vec<String>,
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
    /// `None` if the rig lacks the unit.
    pub source: Option<UnitSource>,
}

/// How a unit came by its targets.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum UnitSource {
    Named,
    Recognised,
    Borrowed,
}

#[derive(Serialize)]
pub struct BorrowReport {
    /// `None` if nothing was borrowed.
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
    /// Whether one of the scene's rules cures it.
    pub cured: bool,
}

impl Report {
    pub fn new(loaded: &LoadedScene) -> Self {
        let scene = &*loaded.scene;
        let Scene { rig, channels, .. } = scene;
        let posable_joints = rig
            .skeleton
            .joints
            .iter()
            .filter(|joint| joint.freedom_count > 0);
        let facial_units = Unit::all().filter(|unit| unit.region() != Region::Aim);
        Self {
            credits: loaded.provenance.credits.clone(),
            meshes: rig.meshes.iter().map(MeshReport::new).collect(),
            targets: rig.targets.keys().cloned().collect(),
            conventions: facs::conventions_of(&scene.face.readings[..rig.first_borrowed_target()]),
            identity_shapes: rig.identity_shapes.iter().cloned().collect(),
            joints: posable_joints.map(|joint| joint.name.clone()).collect(),
            animations: scene.timeline.animations.clone(),
            eyes: rig
                .eyes
                .iter()
                .map(|eye| EyeReport::new(scene, eye))
                .collect(),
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
            conflicts: deform::conflicts(scene)
                .iter()
                .map(|conflict| ConflictReport::new(scene, conflict))
                .collect(),
            channels: channels.keys(),
            length: scene.timeline.length(),
            warnings: loaded
                .warnings
                .iter()
                .map(|warning| warning.message().to_owned())
                .collect(),
        }
    }
}

impl MeshReport {
    fn new(mesh: &Mesh) -> Self {
        let material_names: IndexSet<String> = mesh
            .materials
            .iter()
            .map(|material| material.name.clone())
            .collect();
        Self {
            name: mesh.name.clone(),
            vertices: mesh.geometry.point_count,
            triangles: mesh.geometry.triangles.len(),
            targets: mesh.targets.len(),
            deltas: mesh.delta_count(),
            materials: material_names.into_iter().collect(),
        }
    }
}

impl EyeReport {
    fn new(scene: &Scene, eye: &Eye) -> Self {
        Self {
            side: eye.side.name(),
            mesh: scene.rig.meshes[eye.mesh].name.clone(),
            pivot: eye.center.into(),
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
            missing: scene
                .missing_units(channel)
                .iter()
                .map(Unit::to_string)
                .collect(),
        }
    }
}

impl ConflictReport {
    fn new(scene: &Scene, conflict: &Conflict) -> Self {
        let [a, b] = conflict
            .targets
            .map(|target| scene.channels[target].name.clone());
        Self {
            a,
            b,
            score: conflict.score,
            overlap: conflict.overlap,
            agreement: conflict.agreement,
            flipped: conflict.flipped,
            overstretched: conflict.overstretched,
            cured: scene
                .rules
                .cure(&scene.channels, &scene.face, conflict.targets),
        }
    }
}
