//! Notices when two shapes that do not mix are both on.

use std::collections::HashMap;

use crate::deform::{self, Conflict};
use crate::motion::Pose;
use crate::scene::Scene;

/// Both weights multiplied. Two shapes that share a budget of 1 stay below it.
const NOTICEABLE: f32 = 0.4;

/// For one scene.
#[derive(Default)]
pub struct Clashes {
    known: HashMap<[usize; 2], Option<Conflict>>,
    pub worst: Option<Conflict>,
    /// Whether some pair has yet to be examined.
    pub is_behind: bool,
}

impl Clashes {
    /// Examines one new pair a frame, so that playing never stalls.
    pub fn update(&mut self, scene: &Scene, pose: &Pose) {
        /// Only so many of the strongest targets are paired up.
        const MOST_TARGETS: usize = 16;
        let mut strong: Vec<_> = scene
            .channels
            .targets
            .clone()
            .filter(|&target| pose.values[target] > NOTICEABLE)
            .collect();
        strong.sort_by(|&a, &b| pose.values[b].total_cmp(&pose.values[a]));
        strong.truncate(MOST_TARGETS);
        let pairs = strong
            .iter()
            .flat_map(|&a| strong.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        let pairs = pairs.filter(|&[a, b]| pose.values[a] * pose.values[b] > NOTICEABLE);
        let new = pairs.clone().find(|pair| !self.known.contains_key(pair));
        self.is_behind = new.is_some();
        self.known.extend(new.map(|pair| {
            (
                pair,
                deform::conflict(scene, pair)
                    .filter(|_| !scene.rules.cover(&scene.channels, &scene.face, pair)),
            )
        }));
        self.worst = pairs
            .filter_map(|pair| self.known.get(&pair)?.clone())
            .max_by(|a, b| a.score.total_cmp(&b.score));
    }
}
