//! Falloffs, blends and splines.

use std::ops::{Add, Mul, Sub};

use glam::{Vec3, vec3};

/// One side of the face, as the character would name it.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn of(point: Vec3) -> Side {
        if point.x >= 0.0 {
            Side::Left
        } else {
            Side::Right
        }
    }

    pub fn sign(self) -> f32 {
        match self {
            Side::Left => 1.0,
            Side::Right => -1.0,
        }
    }

    /// Carries a point or a vector from the left side to this one, or back.
    pub fn mirror(self, v: Vec3) -> Vec3 {
        vec3(v.x * self.sign(), v.y, v.z)
    }
}

pub fn mix(a: f32, b: f32, t: f32) -> f32 {
    a + (b - a) * t
}

/// Eases from 0 at `from` to 1 at `to`, which may be in either order.
pub fn ramp(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A bell that is 1 at 0, about a half at 0.45, and exactly 0 beyond 1, so that targets stay sparse.
pub fn bell(x: f32) -> f32 {
    (1.0 - x * x).max(0.0).powi(3)
}

/// A soft brush: [`bell`] over an ellipsoid.
pub fn brush(point: Vec3, centre: [f32; 3], radii: [f32; 3]) -> f32 {
    bell(((point - Vec3::from(centre)) / Vec3::from(radii)).length())
}

/// The union of two signed distances, with a fillet about `width` wide that is continuous in curvature.
pub fn smooth_min(a: f32, b: f32, width: f32) -> f32 {
    let overlap = (1.0 - (a - b).abs() / width).max(0.0);
    a.min(b) - overlap.powi(3) * width / 6.0
}

/// Anything that a spline can interpolate.
pub trait Linear: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Linear for T {}

/// A Catmull-Rom spline through `keys`, which are spread evenly over `t` from 0 to 1.
pub fn spline<T: Linear>(keys: &[T], t: f32) -> T {
    let last = keys.len() - 1;
    let at = t.clamp(0.0, 1.0) * last as f32;
    let i = (at as usize).min(last - 1);
    let (b, c) = (keys[i], keys[i + 1]);
    let a = if i == 0 { b * 2.0 - c } else { keys[i - 1] };
    let d = if i + 1 == last {
        c * 2.0 - b
    } else {
        keys[i + 2]
    };
    catmull_rom([a, b, c, d], at - i as f32)
}

/// A closed [`spline`]: `t` counts turns.
pub fn closed_spline<T: Linear>(keys: &[T], t: f32) -> T {
    let at = t.rem_euclid(1.0) * keys.len() as f32;
    catmull_rom(
        std::array::from_fn(|k| keys[(at as usize + keys.len() + k - 1) % keys.len()]),
        at.fract(),
    )
}

fn catmull_rom<T: Linear>([a, b, c, d]: [T; 4], t: f32) -> T {
    let cubic = (b - c) * 3.0 + d - a;
    let quadratic = a * 2.0 - b * 5.0 + c * 4.0 - d;
    b + ((cubic * t + quadratic) * t + (c - a)) * (t * 0.5)
}

/// `count` numbers from 0 to 1, both included.
pub fn steps(count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |i| i as f32 / (count - 1) as f32)
}

/// `count` angles round a circle, in radians.
pub fn turn(count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |i| i as f32 / count as f32 * std::f32::consts::TAU)
}
