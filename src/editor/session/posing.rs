//! What the user has posed by hand: held channels, pins and sculpting. Undo and redo step through
//! those and the window's edits of the scene file together.

use itertools::chain;

use crate::config::edit::TextChange;
use crate::deform::MeshPoint;
use crate::motion::{DraftTarget, NamedValues};
use crate::rig::Mesh;
use crate::scene::{ChannelId, Scene};

const MAX_UNDO_STEPS: usize = 200;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ManualPose {
    /// The channels that have been taken over from the animation.
    pub held: NamedValues,
    pub pins: Vec<MeshPoint>,
    pub sculpt: Option<DraftTarget>,
}

/// What undo or redo goes to.
struct Step {
    pose: ManualPose,
    /// The changes to the scene file that lead there, in order.
    changes: Vec<TextChange>,
}

/// A direction through the steps that have been taken.
#[derive(Clone, Copy)]
pub(super) enum History {
    Undo,
    Redo,
}

impl History {
    fn opposite(self) -> Self {
        match self {
            Self::Undo => Self::Redo,
            Self::Redo => Self::Undo,
        }
    }
}

#[derive(Default)]
pub struct Posing {
    pub selected_pin: Option<MeshPoint>,
    current: ManualPose,
    /// `current` as it was when the last gesture ended.
    before_gesture: ManualPose,
    /// The changes to the scene file since then.
    changes: Vec<TextChange>,
    undo_stack: Vec<Step>,
    redo_stack: Vec<Step>,
}

impl Posing {
    pub fn current(&self) -> &ManualPose {
        &self.current
    }

    /// The value that a channel is held at, if it is held.
    pub fn held(&self, scene: &Scene, channel: ChannelId) -> Option<f32> {
        self.current.held.get(&scene.channels.key(channel)).copied()
    }

    /// Keeps a channel at a value, whatever drives it.
    pub fn hold(&mut self, scene: &Scene, channel: ChannelId, value: f32) {
        self.current.held.insert(scene.channels.key(channel), value);
    }

    /// Holds these channels and no others.
    pub fn hold_only(&mut self, values: NamedValues) {
        self.current.held = values;
    }

    /// Gives some channels back to the animation.
    pub fn release(&mut self, scene: &Scene, channels: &[ChannelId]) {
        for &channel in channels {
            self.current.held.shift_remove(&scene.channels.key(channel));
        }
    }

    /// Gives every channel back to the animation, and takes the pins and any sculpting away.
    pub fn reset(&mut self) {
        self.current = ManualPose::default();
    }

    /// Selects a vertex, and pins it if it has no pin yet.
    pub fn pin(&mut self, point: Option<MeshPoint>) {
        self.selected_pin = point;
        let pins = &mut self.current.pins;
        pins.extend(point.filter(|point| !pins.contains(point)));
    }

    pub fn remove_selected_pin(&mut self) {
        if let Some(selected) = self.selected_pin.take() {
            self.current.pins.retain(|&pin| pin != selected);
        }
    }

    pub fn set_sculpt(&mut self, sculpt: DraftTarget) {
        self.current.sculpt = Some(sculpt);
    }

    /// Swaps the sculpt for its saved target, held at weight 1, so that the face looks the same.
    pub fn replace_sculpt_with_target(&mut self, name: String) {
        self.current.sculpt = None;
        self.current.held.insert(name, 1.0);
    }

    pub(super) fn record(&mut self, change: TextChange) {
        if change.before != change.after {
            self.changes.push(change);
        }
    }

    /// Makes one step of undo from all that has changed since the last call, such as a whole drag.
    pub fn end_gesture(&mut self) {
        if self.current == self.before_gesture && self.changes.is_empty() {
            return;
        }
        self.undo_stack.push(Step {
            pose: std::mem::replace(&mut self.before_gesture, self.current.clone()),
            changes: TextChange::all_reversed(&std::mem::take(&mut self.changes)),
        });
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

    /// Undoes or redoes a step. Returns the changes that the caller is to make to the scene file.
    pub(super) fn take_step(&mut self, direction: History) -> Vec<TextChange> {
        self.end_gesture();
        let Some(step) = self.stack(direction).pop() else {
            return Vec::new();
        };
        let way_back = self.go_to(&step);
        self.stack(direction.opposite()).push(way_back);
        step.changes
    }

    fn stack(&mut self, direction: History) -> &mut Vec<Step> {
        match direction {
            History::Undo => &mut self.undo_stack,
            History::Redo => &mut self.redo_stack,
        }
    }

    /// Call this when an edit could not be saved. The channels that it keyed are held again.
    pub(super) fn forget(&mut self, edit: &TextChange) {
        self.end_gesture();
        let way_back = TextChange::all_reversed(std::slice::from_ref(edit));
        if let Some(step) = self.undo_stack.pop_if(|step| step.changes == way_back) {
            self.go_to(&step);
        }
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, step: &Step) -> Step {
        self.before_gesture = step.pose.clone();
        Step {
            pose: std::mem::replace(&mut self.current, step.pose.clone()),
            changes: TextChange::all_reversed(&step.changes),
        }
    }

    /// Call this when another scene file is opened, since the changes were to the old one.
    pub(super) fn forget_history(&mut self) {
        self.end_gesture();
        self.undo_stack.clear();
        self.redo_stack.clear();
    }

    /// Remaps the pose and its undo history to a reloaded scene, less any edits of a lost mesh.
    pub(super) fn carry_over(&mut self, old: &Scene, new: &Scene) {
        let new_index = |mesh: usize| same_mesh_in(new, &old.rig.meshes[mesh]);
        let move_pin = |pin: MeshPoint| new_index(pin.mesh).map(|mesh| MeshPoint { mesh, ..pin });
        self.selected_pin = self.selected_pin.and_then(move_pin);

        let latest = [&mut self.current, &mut self.before_gesture];
        let steps = chain(&mut self.undo_stack, &mut self.redo_stack);
        for pose in chain(latest, steps.map(|step| &mut step.pose)) {
            pose.pins = pose.pins.iter().copied().filter_map(move_pin).collect();
            if let Some(sculpt) = pose.sculpt.take() {
                pose.sculpt = new_index(sculpt.mesh).map(|mesh| DraftTarget { mesh, ..sculpt });
            }
        }
    }
}

/// The index of the mesh that has the same name, and as many points and vertices.
fn same_mesh_in(scene: &Scene, mesh: &Mesh) -> Option<usize> {
    scene.rig.meshes.iter().position(|other| {
        other.name == mesh.name
            && other.geometry.point_count == mesh.geometry.point_count
            && other.geometry.positions.len() == mesh.geometry.positions.len()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drag_slider_through(history: &mut Posing, values: [f32; 2]) {
        for value in values {
            history.current.held.insert("AU1".to_owned(), value);
        }
        history.end_gesture();
    }

    #[test]
    fn a_gesture_is_one_step_and_a_new_one_ends_redo() {
        let mut history = Posing::default();
        drag_slider_through(&mut history, [0.1, 0.2]);
        drag_slider_through(&mut history, [0.5, 0.9]);
        history.take_step(History::Undo);
        assert_eq!(history.current.held["AU1"], 0.2);
        history.take_step(History::Redo);
        assert_eq!(history.current.held["AU1"], 0.9);

        history.take_step(History::Undo);
        history.take_step(History::Undo);
        assert!(history.current.held.is_empty());
        assert!(!history.can_undo() && history.can_redo());
        history.current.pins.push(MeshPoint { mesh: 0, point: 1 });
        history.end_gesture();
        assert!(!history.can_redo());
    }
}
