//! Axis-aligned bounding boxes.

use glam::{BVec3, Vec3};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    /// The box round no points.
    pub const EMPTY: Self = Self {
        min: Vec3::MAX,
        max: Vec3::MIN,
    };

    pub fn union(boxes: impl Iterator<Item = Self>) -> Self {
        boxes
            .filter(|bounds| !bounds.is_empty())
            .flat_map(|bounds| [bounds.min, bounds.max])
            .collect()
    }

    /// Grows the box to hold a point.
    pub fn include(&mut self, point: Vec3) {
        self.min = self.min.min(point);
        self.max = self.max.max(point);
    }

    pub fn padded(self, margin: Vec3) -> Self {
        let (min, max) = (self.min - margin, self.max + margin);
        Self { min, max }
    }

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

    /// Models come in any units, so every tolerance on a length is a fraction of this.
    pub fn diagonal(self) -> f32 {
        self.size().length()
    }

    pub fn contains(self, point: Vec3) -> bool {
        point.cmpge(self.min.min(self.max)).all() && point.cmple(self.max).all()
    }

    /// In a corner's index, bit 0 picks the greater X, bit 1 the greater Y and bit 2 the greater Z.
    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|index| {
            let is_greater = BVec3::new(index & 1 > 0, index & 2 > 0, index & 4 > 0);
            Vec3::select(is_greater, self.max, self.min)
        })
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        let mut bounds = Self::EMPTY;
        for point in points {
            bounds.include(point);
        }
        bounds
    }
}
