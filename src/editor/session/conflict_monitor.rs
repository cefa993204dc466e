//! Watches the pose for two targets that are both on and that deform the mesh badly together.

use std::collections::HashMap;

use itertools::iproduct;

use crate::deform::{self, Conflict};
use crate::motion::Pose;
use crate::scene::Scene;

/// A pair counts as on when its weights multiply to more than this.
/// Two weights that add up to at most 1 multiply to at most 0.25, and so never count.
const NOTICEABLE: f32 = 0.4;
/// Only this many of the strongest targets are paired up, each with a weight above `NOTICEABLE`.
const MAX_TARGETS: usize = 16;

/// It remembers pairs by their targets' indices, so make a new monitor for each scene.
#[derive(Default)]
pub struct ConflictMonitor {
    /// The worst conflict among the pairs that are on now.
    pub worst: Option<Conflict>,
    /// Whether the last update examined a new pair, in which case more may be left to examine.
    pub is_behind: bool,
    /// Every pair that has been examined, with its conflict if it has one.
    examined: HashMap<[usize; 2], Option<Conflict>>,
}

impl ConflictMonitor {
    /// Examines at most one new pair, so that playing never stalls.
    pub fn update(&mut self, scene: &Scene, pose: &Pose) {
        let pairs = pairs_that_are_on(scene, pose);
        let new_pair = pairs.iter().find(|&pair| !self.examined.contains_key(pair));
        self.is_behind = new_pair.is_some();
        if let Some(&pair) = new_pair {
            self.examined.insert(pair, unhandled_conflict(scene, pair));
        }
        let conflicts = pairs
            .iter()
            .filter_map(|pair| self.examined.get(pair)?.clone());
        self.worst = conflicts.max_by(|a, b| a.score.total_cmp(&b.score));
    }
}

/// In each pair the lower index comes first.
fn pairs_that_are_on(scene: &Scene, pose: &Pose) -> Vec<[usize; 2]> {
    let weights = &pose.values;
    let mut strongest: Vec<usize> = scene.channels.target_ids().collect();
    strongest.retain(|&target| weights[target] > NOTICEABLE);
    strongest.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    strongest.truncate(MAX_TARGETS);

    let pairs = iproduct!(&strongest, &strongest).map(|(&first, &second)| [first, second]);
    pairs
        .filter(|&[first, second]| first < second && weights[first] * weights[second] > NOTICEABLE)
        .collect()
}

/// A pair that one of the scene's rules already handles has no conflict.
fn unhandled_conflict(scene: &Scene, pair: [usize; 2]) -> Option<Conflict> {
    if scene.rules.cure(&scene.channels, &scene.face, pair) {
        return None;
    }
    deform::conflict(scene, pair)
}
