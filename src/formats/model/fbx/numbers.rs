//! ufbx's vectors and matrices as glam's, checked as they are converted.

use glam::{Mat4, Quat, Vec3};

use crate::error::{Error, Result};
use crate::limits;

/// Refuses a number that is NaN, infinite or too large to compute with.
pub fn checked<const N: usize>(numbers: [f64; N]) -> Result<[f32; N]> {
    if !numbers.into_iter().all(limits::is_usable) {
        return Err(Error::new("it holds a number that is not finite"));
    }
    Ok(numbers.map(|number| number as f32))
}

pub fn vector(vector: &ufbx::Vec3) -> Result<Vec3> {
    checked([vector.x, vector.y, vector.z]).map(Vec3::from)
}

pub fn quaternion(rotation: &ufbx::Quat) -> Result<Quat> {
    checked([rotation.x, rotation.y, rotation.z, rotation.w]).map(Quat::from_array)
}

pub fn matrix(m: &ufbx::Matrix) -> Result<Mat4> {
    let x = checked([m.m00, m.m10, m.m20, 0.0])?;
    let y = checked([m.m01, m.m11, m.m21, 0.0])?;
    let z = checked([m.m02, m.m12, m.m22, 0.0])?;
    let w = checked([m.m03, m.m13, m.m23, 1.0])?;
    Ok(Mat4::from_cols_array_2d(&[x, y, z, w]))
}
