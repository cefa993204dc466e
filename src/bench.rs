//! Exposes the internals that benches/speed measures. This is not part of the public API.

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;

use glam::{Vec2, Vec3};

use crate::deform::{self, Damping, MeshPoint, PinDrag};
use crate::error::Result;
use crate::load::{self, Loader};
use crate::motion::{self, Overrides, Pose};
use crate::platform::Disk;
use crate::rig::{Delta, Deltas};
use crate::scene::Scene;

/// The bytes that one delta takes in main memory.
pub const DELTA_BYTES: usize = size_of::<Delta>();

/// A posed scene with pins on its first mesh.
pub struct PinnedFace {
    scene: Arc<Scene>,
    pose: Pose,
    pins: Vec<MeshPoint>,
}

impl PinnedFace {
    /// Each pin is where one target moves most. Every fifth target is used, to spread them out.
    pub fn load(path: &Path, pin_count: usize) -> Result<Self> {
        let scene = Loader::default()
            .load(&load::request_for(&Disk, &[path.to_owned()])?)?
            .scene;
        let pose = motion::pose(&scene, 0.0, &Overrides::default());
        let targets = scene.rig.meshes[0].targets.iter().rev().step_by(5);
        let pins = targets
            .take(pin_count)
            .filter_map(|target| pin_at_longest_move(&target.deltas))
            .collect();
        Ok(Self { scene, pose, pins })
    }

    /// Sets up the solver, and solves for a drag of the first pin in the direction `radians`.
    pub fn solve_pins(&self, radians: f32) {
        let Self { scene, pose, pins } = self;
        let drag = PinDrag::new(scene, pose, &pose.values, pins, Vec3::Z);
        black_box(drag.solve(Vec2::from_angle(radians).extend(0.0), Damping::default()));
    }

    pub fn blend_on_cpu(&self) {
        black_box(deform::deform_all(&self.scene, &self.pose));
    }
}

fn pin_at_longest_move(deltas: &Deltas) -> Option<MeshPoint> {
    let longest = deltas
        .list
        .iter()
        .find(|delta| delta.position.length() == deltas.longest_move)?;
    Some(MeshPoint {
        mesh: 0,
        point: longest.vertex,
    })
}
