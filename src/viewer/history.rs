//! What the user has posed by hand, with undo and redo.

use crate::deform::MeshPoint;
use crate::motion::{DraftTarget, NamedValues};
use crate::rig::Mesh;
use crate::scene::Scene;

const MAX_UNDO_STEPS: usize = 200;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ManualPose {
    /// The channels that have been taken over from the animation.
    pub held: NamedValues,
    pub pins: Vec<MeshPoint>,
    pub sculpt: Option<DraftTarget>,
}

#[derive(Default)]
pub struct PoseHistory {
    pub current: ManualPose,
    /// `current` as it was when the last gesture ended.
    before_gesture: ManualPose,
    undo_stack: Vec<ManualPose>,
    redo_stack: Vec<ManualPose>,
}

impl PoseHistory {
    /// Makes one step of all that has changed since the last call. So a whole drag is one step.
    pub fn end_gesture(&mut self) {
        if self.current == self.before_gesture {
            return;
        }
        let step = std::mem::replace(&mut self.before_gesture, self.current.clone());
        self.undo_stack.push(step);
        if self.undo_stack.len() > MAX_UNDO_STEPS {
            self.undo_stack.remove(0);
        }
        self.redo_stack.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.undo_stack.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(earlier) = self.undo_stack.pop() {
            self.redo_stack.push(self.current.clone());
            self.go_to(earlier);
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(later) = self.redo_stack.pop() {
            self.undo_stack.push(self.current.clone());
            self.go_to(later);
        }
    }

    fn go_to(&mut self, pose: ManualPose) {
        self.before_gesture = pose.clone();
        self.current = pose;
    }

    /// Carries every step over a reload.
    pub fn carry_over(&mut self, old: &Scene, new: &Scene) {
        let new_mesh_indices: Vec<Option<usize>> = old
            .rig
            .meshes
            .iter()
            .map(|mesh| same_mesh_in(new, mesh))
            .collect();
        self.current.renumber_meshes(&new_mesh_indices);
        self.before_gesture.renumber_meshes(&new_mesh_indices);
        for pose in self.undo_stack.iter_mut().chain(&mut self.redo_stack) {
            pose.renumber_meshes(&new_mesh_indices);
        }
    }
}

impl ManualPose {
    /// Pins and sculpting on a mesh that has no new index are dropped.
    fn renumber_meshes(&mut self, new_indices: &[Option<usize>]) {
        for pin in std::mem::take(&mut self.pins) {
            if let Some(mesh) = new_indices[pin.mesh] {
                self.pins.push(MeshPoint { mesh, ..pin });
            }
        }
        if let Some(sculpt) = self.sculpt.take()
            && let Some(mesh) = new_indices[sculpt.mesh]
        {
            self.sculpt = Some(DraftTarget { mesh, ..sculpt });
        }
    }
}

/// The index of the mesh that has the same name, and as many points and vertices.
pub fn same_mesh_in(scene: &Scene, mesh: &Mesh) -> Option<usize> {
    scene.rig.meshes.iter().position(|other| {
        other.name == mesh.name
            && other.geometry.point_count == mesh.geometry.point_count
            && other.geometry.positions.len() == mesh.geometry.positions.len()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drag_slider_through(history: &mut PoseHistory, values: [f32; 2]) {
        for value in values {
            history.current.held.insert("AU1".to_owned(), value);
        }
        history.end_gesture();
    }

    #[test]
    fn a_gesture_is_one_step_and_a_new_one_ends_redo() {
        let mut history = PoseHistory::default();
        drag_slider_through(&mut history, [0.1, 0.2]);
        drag_slider_through(&mut history, [0.5, 0.9]);
        history.undo();
        assert_eq!(history.current.held["AU1"], 0.2);
        history.redo();
        assert_eq!(history.current.held["AU1"], 0.9);

        history.undo();
        history.undo();
        assert!(history.current.held.is_empty());
        assert!(!history.can_undo() && history.can_redo());
        history.current.pins.push(MeshPoint { mesh: 0, point: 1 });
        history.end_gesture();
        assert!(!history.can_redo());
    }
}
