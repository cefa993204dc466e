//! A joint of a skeleton, and the nine numbers that place it in its parent.

use std::ops::{Index, IndexMut};

use glam::{EulerRot, Mat4, Quat, Vec3};

#[derive(Debug, Clone, PartialEq)]
pub struct Joint {
    pub name: String,
    /// Always earlier in the list.
    pub parent: Option<usize>,
    pub rest: Transform,
    /// How many of [`Freedom::ALL`], from the first, are channels.
    pub freedom_count: usize,
    /// The limits of its rotation about x, y and z, in degrees.
    pub min_angles: Vec3,
    pub max_angles: Vec3,
    /// Opposite corners of the box that is drawn for the joint, if its file gives one.
    pub box_corners: Option<[Vec3; 2]>,
}

impl Joint {
    /// A joint that does nothing and has no channels.
    pub fn fixed(name: impl Into<String>, parent: Option<usize>) -> Self {
        Self {
            name: name.into(),
            parent,
            rest: Transform::IDENTITY,
            freedom_count: 0,
            min_angles: Vec3::MIN,
            max_angles: Vec3::MAX,
            box_corners: None,
        }
    }

    /// The degrees of freedom that are channels.
    pub fn freedoms(&self) -> &'static [Freedom] {
        &Freedom::ALL[..self.freedom_count]
    }
}

/// A joint's place in its parent. It can be indexed by [`Freedom`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// Degrees about x, y and z.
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

    /// T·Rz·Ry·Rx·S.
    pub fn matrix(&self) -> Mat4 {
        let rotation = Quat::from_euler(
            EulerRot::ZYX,
            self.angles.z.to_radians(),
            self.angles.y.to_radians(),
            self.angles.x.to_radians(),
        );
        Mat4::from_scale_rotation_translation(self.scale, rotation, self.translation)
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

    /// Its position in [`Self::ALL`].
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
