//! Poses the demo with the player itself, so that its correctives, its identities and the rule for
//! the lids are all part of what is tested.

use std::path::Path;
use std::sync::LazyLock;

use facs_player::{Overrides, Scene};
use glam::Vec3;

pub static DEMO: LazyLock<Scene> = LazyLock::new(|| {
    Scene::load(Path::new(env!("CARGO_MANIFEST_DIR")).join("input.toml")).unwrap()
});

pub const EMOTIONS: [&str; 7] = [
    "happy", "sad", "surprise", "fear", "anger", "disgust", "contempt",
];

/// Some channels, each with a value.
#[derive(Debug, Clone, Default)]
pub struct Pose(Vec<(String, f32)>);

pub struct PosedMesh {
    pub name: String,
    pub positions: Vec<Vec3>,
    pub triangles: Vec<[usize; 3]>,
}

/// The head as it is, and then fifty other people.
pub fn people() -> Vec<Pose> {
    let numbers = 0..=50_u8;
    numbers
        .map(|number| Pose::rest().with("identity", number.into()))
        .collect()
}

impl Pose {
    pub fn rest() -> Pose {
        Pose::default()
    }

    pub fn with(&self, channel: &str, value: f32) -> Pose {
        let mut pose = self.clone();
        pose.0.push((channel.to_owned(), value));
        pose
    }

    /// Adds some channels at 1.
    pub fn showing(&self, channels: &[&str]) -> Pose {
        channels
            .iter()
            .fold(self.clone(), |pose, channel| pose.with(channel, 1.0))
    }

    pub fn meshes(&self) -> Vec<PosedMesh> {
        let mut overrides = Overrides::rest();
        for (channel, value) in &self.0 {
            overrides = overrides.set(channel, *value);
        }
        let mut meshes = Vec::new();
        for mesh in DEMO.pose(0.0, &overrides).unwrap().meshes() {
            meshes.push(PosedMesh {
                name: mesh.name,
                positions: mesh.positions.into_iter().map(Vec3::from).collect(),
                triangles: mesh
                    .triangles
                    .iter()
                    .map(|corners| corners.map(|corner| corner as usize))
                    .collect(),
            });
        }
        meshes
    }

    pub fn mesh(&self, name: &str) -> PosedMesh {
        self.meshes()
            .into_iter()
            .find(|mesh| mesh.name == name)
            .unwrap()
    }
}
