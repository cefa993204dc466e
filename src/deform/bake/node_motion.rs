//! The motion of one node over a clip, and how the motions of nested nodes combine.

use glam::Vec3;

use crate::model::Transform;

/// A transform at rest and in each frame. One that does not move has no frames.
pub struct NodeMotion {
    pub rest: Transform,
    pub frames: Vec<Transform>,
}

impl NodeMotion {
    pub fn still(rest: Transform) -> Self {
        Self {
            rest,
            frames: Vec::new(),
        }
    }

    fn at(&self, frame: usize) -> Transform {
        self.frames.get(frame).copied().unwrap_or(self.rest)
    }

    /// The motion of `inner` inside this one.
    pub fn then(&self, inner: &Self) -> Self {
        let frames = 0..self.frames.len().max(inner.frames.len());
        Self {
            rest: product(self.rest, inner.rest),
            frames: frames
                .map(|frame| product(self.at(frame), inner.at(frame)))
                .collect(),
        }
    }
}

/// `outer` after `inner`, without the matrix that would lose a mirrored or a zero scale. It is exact
/// if `outer` scales evenly, or `inner` does not turn.
fn product(outer: Transform, inner: Transform) -> Transform {
    let translation = outer.matrix().transform_point3(inner.translation);
    let scale = outer.scale * inner.scale;
    match (outer.angles, inner.angles) {
        (Vec3::ZERO, angles) | (angles, Vec3::ZERO) => Transform {
            angles,
            translation,
            scale,
        },
        _ => Transform::new(scale, outer.rotation() * inner.rotation(), translation),
    }
}
