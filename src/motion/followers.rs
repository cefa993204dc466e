//! The step that copies a target's weight to its followers: the same shape on other meshes, such as
//! the teeth or the lashes.

use super::drive::models_own_values;
use super::overrides::Overrides;
use crate::scene::{Follower, Scene};

/// A follower copies its leader only while the scene or the user drives the leader and not the
/// follower. Otherwise it keeps its own weight, such as that from its model's animation.
pub fn follow_leaders(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    if scene.face.followers.is_empty() {
        return;
    }
    let own_values = models_own_values(scene, time, overrides);
    let replaced = overrides.replaced_channels(scene);
    for &Follower { target, leader } in &scene.face.followers {
        let is_driven =
            |channel: usize| values[channel] != own_values[channel] || replaced.contains(&channel);
        if is_driven(leader) && !is_driven(target) {
            values[target] = values[leader];
        }
    }
}
