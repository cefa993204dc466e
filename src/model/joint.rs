//! A joint of a skeleton, and the rotation, translation and scale that place it in its parent.

use std::ops::{Index, IndexMut};

use glam::{EulerRot, Mat3, Mat4, Quat, Vec3, Vec4};

use super::gaze::GazeRanges;
use crate::curve::euler_degrees;
use crate::facs::Side;

#[derive(Debug, Clone, PartialEq)]
pub struct Joint {
    pub name: String,
    /// A parent always comes before its children in the list of joints.
    pub parent: Option<usize>,
    pub rest: Transform,
    /// The first this many of [`Freedom::ALL`] are channels, which can be animated.
    pub freedom_count: usize,
    /// The limits of its rotation about x, y and z, in degrees.
    pub min_angles: Vec3,
    pub max_angles: Vec3,
    /// Opposite corners of the box that is drawn for the joint, if its file gives one.
    pub box_corners: Option<[Vec3; 2]>,
    /// The role that the file gives the joint. If no joint has one, roles are guessed from names.
    pub role: Option<JointRole>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum JointRole {
    Head,
    Neck,
    Eye { side: Side, ranges: GazeRanges },
}

/// Each joint's model-space matrix in the rest pose.
pub fn rest_matrices(joints: &[Joint]) -> Vec<Mat4> {
    let mut matrices: Vec<Mat4> = Vec::with_capacity(joints.len());
    for joint in joints {
        let parent_matrix = joint.parent.map(|parent| matrices[parent]);
        matrices.push(parent_matrix.unwrap_or(Mat4::IDENTITY) * joint.rest.matrix());
    }
    matrices
}

impl Joint {
    /// A joint with the identity transform and no channels.
    pub fn fixed(name: impl Into<String>, parent: Option<usize>) -> Self {
        Self {
            name: name.into(),
            parent,
            rest: Transform::IDENTITY,
            freedom_count: 0,
            min_angles: Vec3::MIN,
            max_angles: Vec3::MAX,
            box_corners: None,
            role: None,
        }
    }

    /// A joint with a channel for each of its nine degrees of freedom.
    pub fn free(name: String, parent: Option<usize>, rest: Transform) -> Self {
        Self {
            rest,
            freedom_count: Freedom::ALL.len(),
            ..Self::fixed(name, parent)
        }
    }

    /// The degrees of freedom that are channels.
    pub fn freedoms(&self) -> &'static [Freedom] {
        &Freedom::ALL[..self.freedom_count]
    }
}

/// A joint's transform relative to its parent. It can be indexed by [`Freedom`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// Euler angles about x, y and z, in degrees.
    pub angles: Vec3,
    pub translation: Vec3,
    pub scale: Vec3,
}

impl Transform {
    pub const IDENTITY: Self = Self {
        angles: Vec3::ZERO,
        translation: Vec3::ZERO,
        scale: Vec3::ONE,
    };

    /// `rotation` need not be of unit length.
    pub fn new(scale: Vec3, rotation: Quat, translation: Vec3) -> Self {
        let rotation = Quat::from_vec4(Vec4::from(rotation).normalize_or(Vec4::W));
        Self {
            angles: euler_degrees(rotation.as_dquat()).as_vec3(),
            translation,
            scale,
        }
    }

    /// Any shear is lost. A matrix that flattens one axis keeps its rotation.
    pub fn from_matrix(matrix: Mat4) -> Self {
        let linear = Mat3::from_mat4(matrix);
        let mut scale = Vec3::from([0, 1, 2].map(|axis| linear.col(axis).length()));
        if linear.determinant() < 0.0 {
            scale.x = -scale.x;
        }
        let own_direction =
            |axis: usize| (linear.col(axis % 3) * scale[axis % 3].signum()).try_normalize();
        let direction = |axis: usize| {
            own_direction(axis)
                .or_else(|| Some(own_direction(axis + 1)?.cross(own_direction(axis + 2)?)))
        };
        let rotation = match [0, 1, 2].map(direction) {
            [Some(x), Some(y), Some(z)] => Quat::from_mat3(&Mat3::from_cols(x, y, z)),
            _ => Quat::IDENTITY,
        };
        Self::new(scale, rotation, matrix.w_axis.truncate())
    }

    /// Whether [`Self::from_matrix`] loses nothing of a matrix.
    pub fn can_hold(matrix: Mat4) -> bool {
        const RELATIVE_TOLERANCE: f32 = 1e-4;
        let entries = Mat3::from_mat4(matrix).to_cols_array();
        let largest = entries.into_iter().map(f32::abs).fold(0.0, f32::max);
        Self::from_matrix(matrix)
            .matrix()
            .abs_diff_eq(matrix, RELATIVE_TOLERANCE * largest)
    }

    /// The rotation Rz·Ry·Rx.
    pub fn rotation(&self) -> Quat {
        let [x, y, z] = self.angles.to_array().map(f32::to_radians);
        Quat::from_euler(EulerRot::ZYX, z, y, x)
    }

    /// The matrix T·R·S.
    pub fn matrix(&self) -> Mat4 {
        Mat4::from_scale_rotation_translation(self.scale, self.rotation(), self.translation)
    }
}

/// One of a joint's degrees of freedom. Each holds its axis: 0 for x, 1 for y and 2 for z.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Freedom {
    Rotation(usize),
    Translation(usize),
    Scale(usize),
}

impl Freedom {
    /// Every degree of freedom, in the order of a joint's channels.
    pub const ALL: [Self; 9] = [
        Self::Rotation(0),
        Self::Rotation(1),
        Self::Rotation(2),
        Self::Translation(0),
        Self::Translation(1),
        Self::Translation(2),
        Self::Scale(0),
        Self::Scale(1),
        Self::Scale(2),
    ];

    /// Its index in [`Self::ALL`].
    pub fn index(self) -> usize {
        match self {
            Self::Rotation(axis) => axis,
            Self::Translation(axis) => 3 + axis,
            Self::Scale(axis) => 6 + axis,
        }
    }

    /// What follows the joint's name in its channel's name.
    pub fn suffix(self) -> &'static str {
        ["rx", "ry", "rz", "tx", "ty", "tz", "sx", "sy", "sz"][self.index()]
    }
}

impl Index<Freedom> for Transform {
    type Output = f32;

    fn index(&self, freedom: Freedom) -> &f32 {
        match freedom {
            Freedom::Rotation(axis) => &self.angles[axis],
            Freedom::Translation(axis) => &self.translation[axis],
            Freedom::Scale(axis) => &self.scale[axis],
        }
    }
}

impl IndexMut<Freedom> for Transform {
    fn index_mut(&mut self, freedom: Freedom) -> &mut f32 {
        match freedom {
            Freedom::Rotation(axis) => &mut self.angles[axis],
            Freedom::Translation(axis) => &mut self.translation[axis],
            Freedom::Scale(axis) => &mut self.scale[axis],
        }
    }
}
