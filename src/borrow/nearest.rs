//! The nearest point on a set of triangles.

use glam::Vec3;
use rstar::{AABB, PointDistance, RTree, RTreeObject};

pub struct Surface(RTree<Triangle>);

/// A place on a triangle.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    pub nodes: [u32; 3],
    /// Barycentric.
    pub weights: Vec3,
}

impl Anchor {
    /// Interpolates a value that each node has.
    pub fn read(&self, by_node: &[Vec3]) -> Vec3 {
        let [a, b, c] = self.nodes.map(|node| by_node[node as usize]);
        a * self.weights.x + b * self.weights.y + c * self.weights.z
    }
}

impl Surface {
    pub fn new(positions: &[Vec3], triangles: impl Iterator<Item = [u32; 3]>) -> Self {
        let placed = triangles.map(|nodes| Triangle {
            nodes,
            corners: nodes.map(|node| positions[node as usize]),
        });
        Self(RTree::bulk_load(placed.collect()))
    }

    /// `None` if there are no triangles.
    pub fn nearest(&self, point: Vec3) -> Option<Anchor> {
        let triangle = self.0.nearest_neighbor(point.to_array())?;
        Some(Anchor {
            nodes: triangle.nodes,
            weights: triangle.nearest_weights(point),
        })
    }
}

struct Triangle {
    nodes: [u32; 3],
    corners: [Vec3; 3],
}

impl Triangle {
    fn point(&self, weights: Vec3) -> Vec3 {
        let [a, b, c] = self.corners;
        a * weights.x + b * weights.y + c * weights.z
    }

    /// The nearest point is straight under the given one, or else on an edge.
    fn nearest_weights(&self, point: Vec3) -> Vec3 {
        let [a, b, c] = self.corners;
        let normal = (b - a).cross(c - a);
        let areas = Vec3::new(
            (c - b).cross(point - b).dot(normal),
            (a - c).cross(point - c).dot(normal),
            (b - a).cross(point - a).dot(normal),
        );
        if areas.min_element() > 0.0 {
            return areas / areas.element_sum();
        }
        let mut nearest = Vec3::X;
        let mut least = f32::INFINITY;
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let edge = self.corners[to] - self.corners[from];
            let along = (point - self.corners[from]).dot(edge) / edge.length_squared().max(1e-20);
            let weights = Vec3::AXES[from].lerp(Vec3::AXES[to], along.clamp(0.0, 1.0));
            let distance = self.point(weights).distance_squared(point);
            if distance < least {
                nearest = weights;
                least = distance;
            }
        }
        nearest
    }
}

impl RTreeObject for Triangle {
    type Envelope = AABB<[f32; 3]>;

    fn envelope(&self) -> Self::Envelope {
        let [a, b, c] = self.corners;
        AABB::from_corners(a.min(b).min(c).into(), a.max(b).max(c).into())
    }
}

impl PointDistance for Triangle {
    fn distance_2(&self, point: &[f32; 3]) -> f32 {
        let point = Vec3::from(*point);
        self.point(self.nearest_weights(point))
            .distance_squared(point)
    }
}
