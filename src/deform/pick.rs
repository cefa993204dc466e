//! Finds the vertex under the cursor. Rays meet triangles as in Möller and Trumbore 1997.

use glam::Vec3;

use super::deform;
use crate::motion::Pose;
use crate::scene::{Deltas, Scene};

/// A vertex, by its place in its mesh's file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spot {
    pub mesh: usize,
    pub point: u32,
}

impl Spot {
    /// What carries the vertex from its mesh's space into the posed scene.
    pub fn matrix(self, scene: &Scene, pose: &Pose) -> glam::Mat4 {
        scene.rig.meshes[self.mesh].binding.matrix(self.point as usize, &pose.bones)
    }

    /// Where it is in a pose, without deforming the rest of the mesh.
    pub fn position(self, scene: &Scene, pose: &Pose) -> Vec3 {
        let rest = scene.rig.meshes[self.mesh].geometry.positions[self.point as usize];
        let leftness = scene.rig.midline().leftness(rest.x);
        let part = |([left, right], deltas): ([f32; 2], &Deltas)| {
            (right + (left - right) * leftness) * deltas.move_of(self.point)
        };
        self.matrix(scene, pose)
            .transform_point3(rest + super::blend::active(scene, self.mesh, pose).map(part).sum::<Vec3>())
    }
}

/// The vertex nearest to where a ray first meets what is drawn of the posed scene.
pub fn pick(scene: &Scene, pose: &Pose, hidden: &[String], origin: Vec3, direction: Vec3) -> Option<Spot> {
    let mut best: Option<(f32, Spot)> = None;
    for (index, mesh) in scene.rig.meshes.iter().enumerate().filter(|(_, mesh)| !hidden.contains(&mesh.name)) {
        let positions = deform(scene, index, pose).positions;
        let shown = mesh.geometry.parts.iter().zip(&mesh.materials).filter(|(_, material)| material.opacity > 0.0);
        for triangle in shown.flat_map(|(part, _)| &mesh.geometry.triangles[part.triangles.clone()]) {
            let corners = triangle.map(|vertex| positions[vertex as usize]);
            let Some(along) =
                meeting(origin, direction, corners).filter(|&along| best.is_none_or(|(nearest, _)| along < nearest))
            else {
                continue;
            };
            let gap = |corner: &usize| corners[*corner].distance(origin + along * direction);
            let corner = (0..3).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
            best = Some((along, Spot { mesh: index, point: mesh.geometry.point_of[triangle[corner] as usize] }));
        }
    }
    best.map(|(_, spot)| spot)
}

/// How many times `direction` takes the ray to the triangle, from either side.
fn meeting(origin: Vec3, direction: Vec3, [a, b, c]: [Vec3; 3]) -> Option<f32> {
    let (ab, ac, offset) = (b - a, c - a, origin - a);
    let (across, up) = (direction.cross(ac), offset.cross(ab));
    let [along, u, v] = [ac.dot(up), offset.dot(across), direction.dot(up)].map(|value| value / ab.dot(across));
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && along > 0.0).then_some(along)
}
