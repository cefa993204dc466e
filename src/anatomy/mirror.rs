//! Finds each node's mirror image on the other side of the face, so that a shape can be flipped.
//!
//! The two sides need not have the same vertices. A node takes the motion of the nearest point to
//! its reflection that faces the same way and is on a like piece, so a lip is never matched with the
//! other lip, nor a lid with its lashes.

use glam::{Affine3A, Vec3};
use rayon::prelude::*;

use crate::borrow::{SurfacePoint, TriangleTree, WeldedMesh, argmax, mean};

/// A node whose reflection is further than this from any surface has no mirror image.
const MAX_DISTANCE: f32 = 1.5;
/// No more than this many of the nearest triangles are tried.
const MAX_TRIES: usize = 24;
/// Two pieces are alike if neither's size is more than this many times the other's.
const MAX_SIZE_RATIO: f32 = 1.3;
/// The plane of symmetry is chosen on about this many nodes.
const SAMPLE_COUNT: usize = 300;

pub struct Mirror {
    reflection: Affine3A,
    /// Each node's mirror image, if it has one.
    images: Vec<Option<SurfacePoint>>,
}

impl Mirror {
    /// `welded` is in face space, and `midline_x` in the scene's.
    pub fn new(welded: &WeldedMesh, to_face: Affine3A, midline_x: f32) -> Self {
        let triangles = welded.shells.iter().flat_map(|shell| &shell.triangles);
        let tree = TriangleTree::new(&welded.positions, triangles.copied());
        let reflection = best_reflection(welded, &tree, to_face, midline_x);
        let normals = welded.normals();
        let size_of = |node: u32| {
            let shell = welded.shell_of[node as usize]?;
            Some(welded.shells[shell].bounds.diagonal())
        };
        let image_of = |node: u32| {
            let point = reflection.transform_point3(welded.at(node));
            let normal = reflection.transform_vector3(normals[node as usize]);
            let size = size_of(node)?;
            let is_like = |image: &SurfacePoint| {
                let ratio = size_of(image.nodes[0]).unwrap_or_default() / size;
                image.interpolate(&normals).dot(normal) > 0.0
                    && ratio.max(ratio.recip()) < MAX_SIZE_RATIO
            };
            let nearest = tree.nearest(point)?;
            let mut others = tree.by_distance(point).take(MAX_TRIES);
            let image = Some(nearest)
                .filter(is_like)
                .or_else(|| others.find(is_like));
            let image = image.unwrap_or(nearest);
            (image.interpolate(&welded.positions).distance(point) < MAX_DISTANCE).then_some(image)
        };
        let nodes = 0..welded.positions.len() as u32;
        Self {
            reflection,
            images: nodes.into_par_iter().map(image_of).collect(),
        }
    }

    /// Both lists have an offset for each node.
    pub fn apply(&self, offsets: &[Vec3]) -> Vec<Vec3> {
        let offset_at = |image: &Option<SurfacePoint>| match image {
            Some(image) => self
                .reflection
                .transform_vector3(image.interpolate(offsets)),
            None => Vec3::ZERO,
        };
        self.images.iter().map(offset_at).collect()
    }
}

/// A modelled head is exactly symmetric about a plane of its own axes. A scanned one is not, and
/// then the midline of face space is the better plane.
fn best_reflection(
    welded: &WeldedMesh,
    tree: &TriangleTree,
    to_face: Affine3A,
    midline_x: f32,
) -> Affine3A {
    /// The face is within this distance of the origin of face space.
    const FACE_RADIUS: f32 = 10.0;
    let about = |x: f32| {
        Affine3A::from_translation(2.0 * x * Vec3::X) * Affine3A::from_scale(Vec3::new(-1., 1., 1.))
    };
    let mut points = welded.positions.clone();
    points.retain(|point| point.length() < FACE_RADIUS);
    let error = |reflection: Affine3A| {
        let samples = points.iter().step_by(points.len() / SAMPLE_COUNT + 1);
        let reflected = samples.map(|&point| reflection.transform_point3(point));
        mean(reflected.filter_map(|point| {
            let nearest = tree.nearest(point)?.interpolate(&welded.positions);
            Some(nearest.distance(point))
        }))
    };
    let of_the_scene = |x| to_face * about(x) * to_face.inverse();
    let planes = [of_the_scene(midline_x), of_the_scene(0.0), about(0.0)];
    argmax(planes, |&plane| -error(plane)).unwrap_or(planes[0])
}
