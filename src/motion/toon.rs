//! From channels to the few numbers that draw one cartoon eye.

use glam::{Vec2, Vec4};

use super::Pose;
use super::units::{self, Units};
use crate::facs::{FULL_TURN_DEGREES, Side, Unit};
use crate::scene::{Control, Scene, Toon};

/// The numbers are as in the scene's key shapes.
#[derive(Debug, Clone, Copy)]
pub struct ToonEye {
    pub lid: Vec4,
    pub brow: Vec4,
    /// From -1 to 1 over a full turn.
    pub gaze: Vec2,
}

impl ToonEye {
    pub fn new(scene: &Scene, toon: &Toon, pose: &Pose, side: Side) -> Self {
        let mut units = units::shown(scene, &pose.values);
        let shown = units;
        let strength = |number: u32| shown[Unit::known(number).index()][side as usize];
        // With AU1, AU4 knits the brows without lowering them.
        units[Unit::known(4).index()][side as usize] *= 1.0 - 0.7 * strength(1);
        let mut lid = blend(&toon.lids, &units, side);
        lid += Vec4::new(0.0, 0.0, 0.4, 0.08) * (0.4 * strength(63) - strength(64));
        lid.z = lid.z.max(lid.w);

        // A blink passes through `half`, which never opens an eye that is narrower already.
        let (half, mut closed) = (toon.lids[1].1, toon.lids[2].1);
        let half = lid
            .midpoint(half)
            .with_z(half.z.min(lid.z))
            .with_w(half.w.max(lid.w).min(half.z.min(lid.z)));
        // Smiling eyes shut in an arch.
        closed += Vec4::new(-0.2, -0.28, 0.7, 0.7) * strength(6);
        let closure = units::closure(&units, side);
        let lid = if closure < 0.5 {
            lid.lerp(half, 2.0 * closure)
        } else {
            half.lerp(closed, 2.0 * closure - 1.0)
        };

        let brow = blend(&toon.brows, &units, side) - Vec4::new(0.1, 0.1, 0.0, 0.0) * closure;
        let control = |control| pose.values[scene.channels.control(control)];
        let degrees = Vec2::new(
            control(Control::GazeYaw) - side.sign() * control(Control::Vergence),
            control(Control::GazePitch),
        );
        Self {
            lid,
            brow,
            gaze: (degrees / FULL_TURN_DEGREES).clamp_length_max(1.3),
        }
    }
}

/// The first shape, plus each unit's share of its own shape's difference from it.
fn blend(shapes: &[(Option<Unit>, Vec4)], units: &Units, side: Side) -> Vec4 {
    let rest = shapes[0].1;
    rest + shapes
        .iter()
        .filter_map(|&(unit, shape)| Some((shape - rest) * units[unit?.index()][side as usize]))
        .sum::<Vec4>()
}
