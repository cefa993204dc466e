//! The scene that plays, and its current pose. Anything may read these, and only the session
//! changes them.

use std::sync::Arc;

use glam::Vec3;

use super::conflict_monitor::ConflictMonitor;
use crate::deform::{Conflict, MeshPoint};
use crate::load::LoadedScene;
use crate::motion::Pose;
use crate::scene::Scene;

pub struct Stage {
    loaded: LoadedScene,
    pub(super) pose: Pose,
    pub(super) conflicts: ConflictMonitor,
}

impl Stage {
    pub(super) fn new(loaded: LoadedScene, pose: Pose) -> Self {
        Self {
            loaded,
            pose,
            conflicts: ConflictMonitor::default(),
        }
    }

    pub fn loaded(&self) -> &LoadedScene {
        &self.loaded
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.loaded.scene
    }

    pub fn pose(&self) -> &Pose {
        &self.pose
    }

    /// Where a vertex is in the current pose.
    pub fn position_of(&self, point: MeshPoint) -> Vec3 {
        point.position(self.scene(), &self.pose)
    }

    pub fn look_for_conflicts(&mut self) {
        self.conflicts.update(&self.loaded.scene, &self.pose);
    }

    /// The worst conflict between two targets that are both on in the current pose.
    pub fn worst_conflict(&self) -> Option<&Conflict> {
        self.conflicts.worst.as_ref()
    }
}
