//! Axis-aligned boxes.

use glam::Vec3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn size(self) -> Vec3 {
        (self.max - self.min).max(Vec3::ZERO)
    }

    pub fn center(self) -> Vec3 {
        if self.is_empty() {
            Vec3::ZERO
        } else {
            self.min.midpoint(self.max)
        }
    }

    /// The unit that every tolerance on lengths is a share of.
    pub fn diagonal(self) -> f32 {
        self.size().length()
    }

    pub fn contains(self, point: Vec3) -> bool {
        point.clamp(self.min.min(self.max), self.max) == point
    }

    /// Bit 0 of the index picks X, bit 1 Y and bit 2 Z.
    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|bits| {
            Vec3::select(
                glam::BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0),
                self.max,
                self.min,
            )
        })
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        let empty = Self {
            min: Vec3::MAX,
            max: Vec3::MIN,
        };
        points.into_iter().fold(empty, |bounds, point| Self {
            min: bounds.min.min(point),
            max: bounds.max.max(point),
        })
    }
}
