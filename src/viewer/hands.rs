//! What the user has posed by hand, and its undo history.

use crate::deform::{Sculpt, Spot};
use crate::motion::NamedValues;
use crate::scene::Scene;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Posing {
    /// Channels taken over from the animation.
    pub held: NamedValues,
    pub pins: Vec<Spot>,
    pub sculpt: Option<Sculpt>,
}

#[derive(Default)]
pub struct Hands {
    pub now: Posing,
    /// `now` as it was when the last gesture ended.
    settled: Posing,
    past: Vec<Posing>,
    future: Vec<Posing>,
}

impl Hands {
    const MOST_STEPS: usize = 200;

    /// Called between gestures, so that a whole drag is one step.
    pub fn settle(&mut self) {
        if self.now != self.settled {
            self.past
                .push(std::mem::replace(&mut self.settled, self.now.clone()));
            self.past
                .drain(..self.past.len().saturating_sub(Self::MOST_STEPS));
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.settle();
        if let Some(before) = self.past.pop() {
            let left = self.jump_to(before);
            self.future.push(left);
        }
    }

    pub fn redo(&mut self) {
        self.settle();
        if let Some(after) = self.future.pop() {
            let left = self.jump_to(after);
            self.past.push(left);
        }
    }

    fn jump_to(&mut self, posing: Posing) -> Posing {
        self.settled = posing.clone();
        std::mem::replace(&mut self.now, posing)
    }

    /// Carries pins and sculpting over a reload, wherever their mesh still has the same vertices.
    pub fn carry_over(&mut self, old: &Scene, new: &Scene) {
        let successor = |mesh: usize| {
            let old = &old.rig.meshes[mesh];
            let counts = |mesh: &crate::rig::Mesh| {
                (mesh.geometry.point_count, mesh.geometry.positions.len())
            };
            new.rig
                .meshes
                .iter()
                .position(|new| new.name == old.name && counts(new) == counts(old))
        };
        for posing in [&mut self.now, &mut self.settled]
            .into_iter()
            .chain(&mut self.past)
            .chain(&mut self.future)
        {
            posing.pins = posing
                .pins
                .iter()
                .filter_map(|pin| {
                    Some(Spot {
                        mesh: successor(pin.mesh)?,
                        ..*pin
                    })
                })
                .collect();
            posing.sculpt = posing.sculpt.take().and_then(|sculpt| {
                Some(Sculpt {
                    mesh: successor(sculpt.mesh)?,
                    ..sculpt
                })
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gesture_is_one_step_and_a_new_one_ends_redo() {
        let mut hands = Hands::default();
        for gesture in [[0.1, 0.2], [0.5, 0.9]] {
            gesture
                .into_iter()
                .for_each(|value| hands.now.held.extend([("AU1".to_owned(), value)]));
            hands.settle();
        }
        hands.undo();
        assert_eq!(hands.now.held["AU1"], 0.2);
        hands.redo();
        assert_eq!(hands.now.held["AU1"], 0.9);
        hands.undo();
        hands.undo();
        assert!(hands.now.held.is_empty() && !hands.can_undo() && hands.can_redo());
        hands.now.pins.push(Spot { mesh: 0, point: 1 });
        hands.settle();
        assert!(!hands.can_redo());
    }
}
