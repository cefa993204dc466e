//! How strongly a pose shows each wrinkle map.

use super::pose::Pose;
use crate::facs::{BySide, Side};
use crate::scene::{Scene, WrinkleDriver};

/// The weight of the wrinkle map that `driver` shows, from 0 to 1, on each half of the face.
pub fn wrinkle_weights(scene: &Scene, pose: &Pose, driver: &WrinkleDriver) -> BySide<f32> {
    BySide::from_fn(|side| weight_on_side(scene, pose, driver, side).clamp(0.0, 1.0))
}

fn weight_on_side(scene: &Scene, pose: &Pose, driver: &WrinkleDriver, side: Side) -> f32 {
    match driver {
        WrinkleDriver::Unit(links) => {
            let mut strongest: f32 = 0.0;
            for link in links {
                if link.responds_to(side) && link.gain != 0.0 {
                    strongest = strongest.max(pose.weights(scene, link.target)[side] / link.gain);
                }
            }
            strongest
        }
        &WrinkleDriver::Target(target) => pose.weights(scene, target)[side],
        &WrinkleDriver::IdentityShape(shape) => {
            pose.person.weights.get(shape).copied().unwrap_or(0.0)
        }
    }
}
