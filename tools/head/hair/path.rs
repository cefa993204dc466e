//! The paths that hair follows over the scalp, from a root to a tip.

use glam::{Vec3, vec2};

use super::sweep::Frame;
use crate::bearing::{HEAD_CENTRE, bearing_of, direction_of};
use crate::sculpt::Sculpt;
use crate::spline::spline;

const CENTIMETRES_PER_MILLIMETRE: f32 = 0.1;
/// How far each way a path is averaged, as a fraction of its length.
const SMOOTHING_RADIUS: f32 = 0.07;

pub type Path = &'static [PathKey];

pub struct PathKey {
    /// Azimuth and elevation are in degrees.
    azimuth: i16,
    elevation: i16,
    /// Millimetres off the scalp.
    lift: i16,
}

pub const fn key(azimuth: i16, elevation: i16, lift: i16) -> PathKey {
    PathKey {
        azimuth,
        elevation,
        lift,
    }
}

/// A place over the scalp.
#[derive(Clone, Copy)]
pub struct Place {
    /// From the centre of the head. It need not be of unit length.
    pub direction: Vec3,
    /// Centimetres off the scalp.
    pub lift: f32,
}

impl Place {
    /// `t` runs from 0 at the root to 1 at the tip.
    pub fn on(path: Path, t: f32) -> Place {
        let mut directions = Vec::new();
        let mut lifts = Vec::new();
        for key in path {
            directions.push(direction_of(vec2(key.azimuth.into(), key.elevation.into())));
            lifts.push(CENTIMETRES_PER_MILLIMETRE * f32::from(key.lift));
        }
        // Summing three samples smooths out the kinks at the keys. The ends stay where they are.
        let radius = t.min(1.0 - t).min(SMOOTHING_RADIUS);
        Place {
            direction: [t - radius, t, t + radius]
                .map(|t| spline(&directions, t))
                .iter()
                .sum(),
            lift: spline(&lifts, t),
        }
    }

    pub fn frame(self, sculpt: &Sculpt) -> Frame {
        let on_scalp = sculpt.point_at(bearing_of(HEAD_CENTRE + self.direction));
        let up = sculpt.normal(on_scalp);
        Frame {
            centre: on_scalp + up * self.lift,
            up,
        }
    }
}
