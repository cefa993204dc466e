//! The step that copies a target's weight to its followers: the same shape on other meshes, such as
//! the teeth or the lashes.

use super::drive::models_own_values;
use super::overrides::Overrides;
use crate::scene::{Follower, Scene};

/// A follower keeps any weight that it is given itself. It also keeps what its model gives it, for
/// as long as nothing else drives its leader.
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
