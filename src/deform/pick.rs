//! Finds the vertex under the cursor. Rays meet triangles as in Möller and Trumbore 1997.

use glam::Vec3;

use super::{Deformed, deform_all, occlusion};
use crate::motion::Pose;
use crate::rig::{Deltas, Mesh};
use crate::scene::Scene;

/// A vertex, by its place in its mesh's file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spot {
    pub mesh: usize,
    pub point: u32,
}

impl Spot {
    /// What carries the vertex from its mesh's space into the posed scene.
    pub fn matrix(self, scene: &Scene, pose: &Pose) -> glam::Mat4 {
        scene.rig.meshes[self.mesh]
            .binding
            .matrix(self.point as usize, &pose.bone_matrices)
    }

    /// Where it is in a pose, without deforming the rest of the mesh.
    pub fn position(self, scene: &Scene, pose: &Pose) -> Vec3 {
        let rest = scene.rig.meshes[self.mesh].geometry.positions[self.point as usize];
        let leftness = scene.rig.midline().leftness(rest.x);
        let part =
            |(crate::facs::BySide { left, right }, deltas): (crate::facs::BySide<f32>, &Deltas)| {
                (right + (left - right) * leftness) * deltas.move_of(self.point)
            };
        self.matrix(scene, pose).transform_point3(
            rest + super::blend::active(scene, self.mesh, pose)
                .map(part)
                .sum::<Vec3>(),
        )
    }
}

/// A line of sight.
#[derive(Debug, Clone, Copy)]
pub struct Ray {
    pub origin: Vec3,
    /// Of unit length.
    pub direction: Vec3,
}

/// What is drawn of a posed scene, ready for rays.
pub struct Picker<'a> {
    scene: &'a Scene,
    meshes: Vec<Deformed>,
    /// Names of meshes that are not drawn.
    hidden: &'a [String],
}

struct Hit {
    distance: f32,
    spot: Spot,
}

impl<'a> Picker<'a> {
    pub fn new(scene: &'a Scene, pose: &Pose, hidden: &'a [String]) -> Self {
        Self {
            scene,
            meshes: deform_all(scene, pose),
            hidden,
        }
    }

    /// The vertex nearest to where a ray first meets the scene.
    pub fn pick(&self, ray: Ray) -> Option<Spot> {
        self.first_hit(ray).map(|hit| hit.spot)
    }

    /// The same, but a ray that goes in between parted lips gives the nearest lip, since teeth cannot be posed.
    pub fn pick_outside(&self, ray: Ray) -> Option<Spot> {
        /// The open share, at rest, below which a vertex is inside the head.
        const ENCLOSED: f32 = 0.2;
        let hit = self.first_hit(ray)?;
        if self.openness(hit.spot) >= ENCLOSED {
            return Some(hit.spot);
        }
        // What has come out in front of the lips, as a tongue can, is meant.
        let rim = self
            .nearest_outside(ray)
            .filter(|&rim| self.position(rim).distance(ray.origin) < hit.distance);
        Some(rim.unwrap_or(hit.spot))
    }

    /// The vertex that shows nearest to a ray, among those on the outside that a target moves.
    fn nearest_outside(&self, ray: Ray) -> Option<Spot> {
        /// The open share, at rest, of a vertex that is plainly on the outside.
        const EXPOSED: f32 = 0.4;
        /// Each costs a ray through the whole scene.
        const MOST_TRIES: usize = 64;
        let mut spots = self.movable_spots();
        spots.retain(|&spot| self.openness(spot) >= EXPOSED);
        let angle_off_ray = |spot: Spot| {
            (self.position(spot) - ray.origin)
                .normalize()
                .distance(ray.direction)
        };
        spots.sort_by(|&a, &b| angle_off_ray(a).total_cmp(&angle_off_ray(b)));
        spots
            .into_iter()
            .take(MOST_TRIES)
            .find(|&spot| self.is_seen_from(spot, ray.origin))
    }

    fn movable_spots(&self) -> Vec<Spot> {
        let mut spots = Vec::new();
        for (index, mesh) in self.shown_meshes() {
            let mut is_moved = vec![false; mesh.geometry.point_count];
            for delta in mesh.targets.iter().flat_map(|target| &target.deltas.list) {
                is_moved[mesh.geometry.point_of[delta.vertex as usize] as usize] = true;
            }
            let points = (0..is_moved.len()).filter(|&point| is_moved[point]);
            spots.extend(points.map(|point| Spot {
                mesh: index,
                point: point as u32,
            }));
        }
        spots
    }

    fn is_seen_from(&self, spot: Spot, eye: Vec3) -> bool {
        /// As a share of the face's size, so that a vertex's own triangles do not hide it.
        const SLACK: f32 = 0.005;
        let (direction, distance) = (self.position(spot) - eye).normalize_and_length();
        let slack = SLACK * self.scene.rig.moving_region().diagonal();
        self.first_hit(Ray {
            origin: eye,
            direction,
        })
        .is_none_or(|hit| hit.distance > distance - slack)
    }

    fn first_hit(&self, ray: Ray) -> Option<Hit> {
        let mut first: Option<Hit> = None;
        for (index, mesh) in self.shown_meshes() {
            let shown = mesh
                .geometry
                .parts
                .iter()
                .zip(&mesh.materials)
                .filter(|(_, material)| material.opacity > 0.0);
            for triangle in
                shown.flat_map(|(part, _)| &mesh.geometry.triangles[part.triangles.clone()])
            {
                let corners = triangle.map(|vertex| self.meshes[index].positions[vertex as usize]);
                let Some(distance) = meeting(ray.origin, ray.direction, corners) else {
                    continue;
                };
                if first.as_ref().is_none_or(|first| distance < first.distance) {
                    let vertex =
                        triangle[nearest_corner(corners, ray.origin + distance * ray.direction)];
                    let point = mesh.geometry.point_of[vertex as usize];
                    first = Some(Hit {
                        distance,
                        spot: Spot { mesh: index, point },
                    });
                }
            }
        }
        first
    }

    fn shown_meshes(&self) -> impl Iterator<Item = (usize, &'a Mesh)> {
        self.scene
            .rig
            .meshes
            .iter()
            .enumerate()
            .filter(|(_, mesh)| !self.hidden.contains(&mesh.name))
    }

    fn position(&self, spot: Spot) -> Vec3 {
        self.meshes[spot.mesh].positions[spot.point as usize]
    }

    fn openness(&self, spot: Spot) -> f32 {
        occlusion(self.scene).openness_at_rest[spot.mesh][spot.point as usize]
    }
}

fn nearest_corner(corners: [Vec3; 3], point: Vec3) -> usize {
    let gap = |corner: &usize| corners[*corner].distance(point);
    (0..3)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        .unwrap_or_default()
}

/// How many times `direction` takes the ray to the triangle, from either side.
fn meeting(origin: Vec3, direction: Vec3, [a, b, c]: [Vec3; 3]) -> Option<f32> {
    let (ab, ac, offset) = (b - a, c - a, origin - a);
    let (across, up) = (direction.cross(ac), offset.cross(ab));
    let [along, u, v] =
        [ac.dot(up), offset.dot(across), direction.dot(up)].map(|value| value / ab.dot(across));
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && along > 0.0).then_some(along)
}
