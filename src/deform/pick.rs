//! Finds the point of a posed scene that is under the cursor, by testing every triangle.

use glam::Vec3;

use super::blend::{Deformed, deform_all};
use super::mesh_point::MeshPoint;
use super::occlusion::occlusion;
use super::ray::Ray;
use crate::motion::Pose;
use crate::rig::Material;
use crate::scene::Scene;

/// A point whose openness at rest is below the first is inside the head.
/// One whose openness is above the second is plainly on the outside.
const ENCLOSED: f32 = 0.2;
const EXPOSED: f32 = 0.4;

pub struct Picker<'a> {
    scene: &'a Scene,
    meshes: Vec<Deformed>,
    /// The indices of the meshes that are drawn.
    shown: Vec<usize>,
}

struct Hit {
    distance: f32,
    /// The nearest corner of the triangle that was hit.
    point: MeshPoint,
}

impl<'a> Picker<'a> {
    /// `hidden` has the names of the meshes that are not drawn.
    pub fn new(scene: &'a Scene, pose: &Pose, hidden: &[String]) -> Self {
        let mut shown: Vec<usize> = (0..scene.rig.meshes.len()).collect();
        shown.retain(|&mesh| !hidden.contains(&scene.rig.meshes[mesh].name));
        Self {
            scene,
            meshes: deform_all(scene, pose),
            shown,
        }
    }

    /// The point nearest to where a ray first meets the scene.
    pub fn pick(&self, ray: Ray) -> Option<MeshPoint> {
        self.first_hit(ray).map(|hit| hit.point)
    }

    /// As [`Self::pick`], but a ray that goes in between parted lips gives the nearest lip, since
    /// teeth cannot be posed.
    pub fn pick_skin(&self, ray: Ray) -> Option<MeshPoint> {
        let hit = self.first_hit(ray)?;
        // If what was hit has come out in front of the lips, as a tongue can, then it is meant.
        if self.openness(hit.point) < ENCLOSED
            && let Some(lip) = self.nearest_skin_point(ray)
            && self.position(lip).distance(ray.origin) < hit.distance
        {
            return Some(lip);
        }
        Some(hit.point)
    }

    /// The visible skin point nearest to a ray, among those that a target moves.
    fn nearest_skin_point(&self, ray: Ray) -> Option<MeshPoint> {
        /// Each try costs a ray through the whole scene.
        const MAX_TRIES: usize = 64;
        let angle_off_ray = |point: MeshPoint| {
            let to_point = Ray::towards(ray.origin, self.position(point));
            to_point.direction.distance(ray.direction)
        };
        let mut points = self.movable_points();
        points.retain(|&point| self.openness(point) >= EXPOSED);
        points.sort_by(|&a, &b| angle_off_ray(a).total_cmp(&angle_off_ray(b)));
        points.truncate(MAX_TRIES);
        points
            .into_iter()
            .find(|&point| self.is_seen_from(point, ray.origin))
    }

    fn movable_points(&self) -> Vec<MeshPoint> {
        let mut points = Vec::new();
        for &mesh in &self.shown {
            let is_morphed = self.scene.rig.meshes[mesh].morphed_vertices();
            let point_count = self.scene.rig.meshes[mesh].geometry.point_count;
            for point in 0..point_count as u32 {
                if is_morphed[point as usize] {
                    points.push(MeshPoint { mesh, point });
                }
            }
        }
        points
    }

    fn is_seen_from(&self, point: MeshPoint, eye: Vec3) -> bool {
        /// A fraction of the face's size. It keeps a point's own triangles from hiding it.
        const SLACK: f32 = 0.005;
        let position = self.position(point);
        let slack = SLACK * self.scene.rig.moving_region().diagonal();
        match self.first_hit(Ray::towards(eye, position)) {
            Some(hit) => hit.distance > eye.distance(position) - slack,
            None => true,
        }
    }

    fn first_hit(&self, ray: Ray) -> Option<Hit> {
        let mut first: Option<Hit> = None;
        for &mesh_index in &self.shown {
            let mesh = &self.scene.rig.meshes[mesh_index];
            let positions = &self.meshes[mesh_index].positions;
            for triangle in mesh.triangles_where(Material::is_visible) {
                let corners = triangle.map(|vertex| positions[vertex as usize]);
                if let Some(distance) = ray.distance_to_triangle(corners)
                    && first.as_ref().is_none_or(|first| distance < first.distance)
                {
                    let vertex = triangle[nearest_corner(corners, ray.at(distance))];
                    let point = MeshPoint {
                        mesh: mesh_index,
                        point: mesh.geometry.point_of[vertex as usize],
                    };
                    first = Some(Hit { distance, point });
                }
            }
        }
        first
    }

    fn position(&self, point: MeshPoint) -> Vec3 {
        self.meshes[point.mesh].positions[point.point as usize]
    }

    fn openness(&self, point: MeshPoint) -> f32 {
        occlusion(self.scene).openness_at_rest[point.mesh][point.point as usize]
    }
}

fn nearest_corner(corners: [Vec3; 3], position: Vec3) -> usize {
    let distances = corners.map(|corner| corner.distance(position));
    Vec3::from_array(distances).min_position()
}
