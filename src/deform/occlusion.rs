//! Ambient occlusion and bent normals (Landis 2002), baked once for each rig from small depth maps.
//!
//! This is what keeps the inside of a mouth dark and gives lights their soft shadows, at no cost per frame.
//! A vertex keeps the best view that it gets in any of a few poses, so what an expression uncovers is not black.

use glam::{Vec2, Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::{Deformed, deform_all};
use crate::motion::{self, Overrides, Pose};
use crate::rig::{Bounds, Geometry, Occlusion};
use crate::scene::Scene;
use crate::shared::Shared;

const DIRECTIONS: usize = 40;
/// Pixels on a side of each depth map.
const MAP_SIDE: usize = 160;

/// Opens the mouth, bares the teeth and unfolds the lids.
const UNCOVERING: [(&str, f32); 5] = [
    ("au:AU27", 0.8),
    ("au:AU12", 0.7),
    ("au:AU10", 0.5),
    ("au:AU16", 0.5),
    ("au:AU43", 1.0),
];

/// Baked on first use. A reload keeps the last one if the rig and the poses that it is baked in are the same.
pub fn occlusion(scene: &Scene) -> &Shared<Occlusion> {
    scene.occlusion.get(|| {
        let poses = poses(scene);
        let weights = poses.iter().flat_map(|pose| {
            scene
                .channels
                .targets
                .clone()
                .map(|target| pose.weights(scene, target))
        });
        scene
            .rig
            .last_occlusion
            .get(weights.collect(), || bake_all(scene, &poses))
    })
}

/// The first pose is the rest pose.
fn bake_all(scene: &Scene, poses: &[Pose]) -> Occlusion {
    let mut best = bake(scene, &poses[0]);
    let openness_at_rest = best
        .iter()
        .map(|mesh| mesh.iter().map(|sky| sky.w).collect())
        .collect();
    for pose in &poses[1..] {
        for (best, other) in best
            .iter_mut()
            .flatten()
            .zip(bake(scene, pose).into_iter().flatten())
        {
            // Gradually, or neighbours that chose different poses would show a seam.
            *best = best.lerp(other, (other.w / best.w.max(1e-3) - 1.0).clamp(0.0, 1.0));
        }
    }
    let sky = best
        .iter()
        .zip(&scene.rig.meshes)
        .map(|(sky, mesh)| softened(sky, &mesh.geometry))
        .collect();
    Occlusion {
        ambient_occlusion: sky,
        openness_at_rest,
    }
}

/// Averages over the faces round each vertex, favouring the open ones: a vertex buried under hair or gum is black, and
/// would otherwise stain the half of its face that shows.
fn softened(sky: &[Vec4], geometry: &Geometry) -> Vec<Vec4> {
    let mut sums = vec![(Vec4::ZERO, 0.0); sky.len()];
    for face in geometry.faces.iter() {
        let say = |&vertex: &u32| (sky[vertex as usize], sky[vertex as usize].w + 0.02);
        let (total, weight) = face
            .iter()
            .map(say)
            .fold((Vec4::ZERO, 0.0), |sum, (sky, say)| {
                (sum.0 + sky * say, sum.1 + say)
            });
        for &vertex in face {
            let sum = &mut sums[geometry.smoothing_group_of[vertex as usize] as usize];
            *sum = (sum.0 + total, sum.1 + weight);
        }
    }
    let mean = |(own, &leader): (&Vec4, &u32)| {
        Some(sums[leader as usize])
            .filter(|sum| sum.1 > 0.0)
            .map_or(*own, |sum| sum.0 / sum.1)
    };
    sky.iter()
        .zip(&geometry.smoothing_group_of)
        .map(mean)
        .collect()
}

fn poses(scene: &Scene) -> Vec<Pose> {
    let with = |set: Vec<(String, f32)>| {
        motion::pose(
            scene,
            0.0,
            &Overrides {
                set: set.into_iter().collect(),
                ..Overrides::rest()
            },
        )
    };
    let mut poses = vec![
        with(Vec::new()),
        with(
            UNCOVERING
                .map(|(name, value)| (name.to_owned(), value))
                .to_vec(),
        ),
    ];
    // With no unit for the jaw, the target that moves the most is the likeliest to open the mouth.
    if !scene.face.shows(crate::facs::au::MOUTH_STRETCH) {
        let travel = |target: usize| {
            scene
                .rig
                .deltas_of(target)
                .into_iter()
                .flat_map(|moved| &moved.deltas.list)
                .map(|delta| delta.position.length())
                .sum()
        };
        let travels = scene
            .channels
            .targets
            .clone()
            .map(|target| (target, travel(target)));
        let largest = travels.max_by(|a: &(_, f32), b| a.1.total_cmp(&b.1));
        poses.extend(largest.map(|(target, _)| with(vec![(scene.channels.key(target), 1.0)])));
    }
    poses.dedup_by(|a, b| {
        a.values[scene.channels.targets.clone()] == b.values[scene.channels.targets.clone()]
    });
    // The result is skinned with the mesh, so it is baked in the pose that the mesh was bound in.
    poses
        .iter_mut()
        .for_each(|pose| pose.bone_matrices.fill(glam::Mat4::IDENTITY));
    poses
}

fn bake(scene: &Scene, pose: &Pose) -> Vec<Vec<Vec4>> {
    let meshes = deform_all(scene, pose);
    let bounds: Bounds = meshes
        .iter()
        .flat_map(|mesh| mesh.positions.iter().copied())
        .collect();
    // Detail goes where the face is, even on a whole body.
    let face = scene.rig.moving_region();
    let focus = if face.is_empty() || 3.0 * face.diagonal() > bounds.diagonal() {
        bounds
    } else {
        Bounds {
            min: face.min - face.size() * 0.5,
            max: face.max + face.size() * 0.5,
        }
    };
    let maps: Vec<_> = (0..DIRECTIONS)
        .into_par_iter()
        .map(|index| DepthMap::draw(scene, &meshes, focus, spiral(index)))
        .collect();
    let sky = |(position, normal): (&Vec3, &Vec3)| {
        let (position, normal) = (position.to_vec3a(), normal.to_vec3a());
        let (mut open, mut whole) = (Vec4::ZERO, 1e-6);
        for map in &maps {
            let facing = normal.dot(map.toward);
            if facing > 0.0 {
                whole += facing;
                open += map.toward.extend(1.0) * facing * map.visibility(position, normal);
            }
        }
        open.truncate()
            .normalize_or(normal.into())
            .extend(open.w / whole)
    };
    meshes
        .iter()
        .map(|mesh| {
            mesh.positions
                .par_iter()
                .zip(&mesh.normals)
                .map(sky)
                .collect()
        })
        .collect()
}

/// Evenly spread directions: a Fibonacci spiral about Z, its second half the mirror image of its first,
/// so that a symmetric face is shaded symmetrically.
fn spiral(index: usize) -> Vec3A {
    const GOLDEN_RATIO: f32 = 1.618_034;
    let (turn, half) = (
        (index % (DIRECTIONS / 2)) as f32 + 0.5,
        (DIRECTIONS / 2) as f32,
    );
    let z = 1.0 - 2.0 * turn / half;
    let around = Vec2::from_angle(((turn / GOLDEN_RATIO).fract() - 0.5) * std::f32::consts::PI)
        * (1.0 - z * z).sqrt();
    Vec3A::new(
        if index < DIRECTIONS / 2 {
            around.x
        } else {
            -around.x
        },
        around.y,
        z,
    )
}

/// The scene's nearest surface seen from far away, in units of pixels.
struct DepthMap {
    toward: Vec3A,
    to_pixels: glam::Affine3A,
    pixel_size: f32,
    heights: Vec<f32>,
}

impl DepthMap {
    fn draw(scene: &Scene, meshes: &[Deformed], focus: Bounds, toward: Vec3A) -> Self {
        let pixel_size = focus.diagonal().max(1e-20) / MAP_SIDE as f32;
        let (across, up) = toward.any_orthonormal_pair();
        let matrix3 = glam::Mat3A::from_cols(across, up, toward).transpose() / pixel_size;
        let translation = Vec3A::splat(MAP_SIDE as f32 / 2.0) - matrix3 * focus.center().to_vec3a();
        let mut map = Self {
            toward,
            to_pixels: glam::Affine3A {
                matrix3,
                translation,
            },
            pixel_size,
            heights: vec![f32::MIN; MAP_SIDE * MAP_SIDE],
        };
        for (mesh, deformed) in scene.rig.meshes.iter().zip(meshes) {
            let projected: Vec<_> = deformed
                .positions
                .iter()
                .map(|position| map.to_pixels.transform_point3a(position.to_vec3a()))
                .collect();
            for (part, _) in mesh
                .geometry
                .parts
                .iter()
                .zip(&mesh.materials)
                .filter(|(_, material)| material.opacity == 1.0 && !material.has_holes())
            {
                for triangle in &mesh.geometry.triangles[part.triangles.clone()] {
                    map.fill(triangle.map(|vertex| projected[vertex as usize]));
                }
            }
        }
        map
    }

    /// Pixel centres are at whole coordinates.
    fn fill(&mut self, [a, b, c]: [Vec3A; 3]) {
        let first = (a.min(b).min(c).max(Vec3A::ZERO) + 0.999).as_uvec3();
        let end = (a.max(b).max(c) + 1.0)
            .min(Vec3A::splat(MAP_SIDE as f32))
            .as_uvec3();
        if first.x >= end.x || first.y >= end.y {
            return;
        }
        let (ab, ac) = (b - a, c - a);
        let per_area = (ab.x * ac.y - ab.y * ac.x).recip();
        for y in first.y..end.y {
            for x in first.x..end.x {
                let (dx, dy) = (x as f32 - a.x, y as f32 - a.y);
                let (u, v) = (
                    (dx * ac.y - dy * ac.x) * per_area,
                    (ab.x * dy - ab.y * dx) * per_area,
                );
                if u >= 0.0 && v >= 0.0 && u + v <= 1.0 {
                    let height = &mut self.heights[y as usize * MAP_SIDE + x as usize];
                    *height = height.max(a.z + u * ab.z + v * ac.z);
                }
            }
        }
    }

    /// From 0, hidden, to 1, filtered over the four nearest pixels.
    fn visibility(&self, position: Vec3A, normal: Vec3A) -> f32 {
        /// Pixels by which a point is lifted off its surface, so that the surface does not shade itself.
        const LIFT: f32 = 0.9;
        let point = self
            .to_pixels
            .transform_point3a(position + normal * LIFT * self.pixel_size);
        let inside = 0.0..(MAP_SIDE - 1) as f32;
        if !inside.contains(&point.x) || !inside.contains(&point.y) {
            return 1.0;
        }
        let (x, y) = (point.x as usize, point.y as usize);
        let heights = Vec4::from_array(
            [0, 1, MAP_SIDE, MAP_SIDE + 1].map(|step| self.heights[y * MAP_SIDE + x + step]),
        );
        let (u, v) = (point.x - x as f32, point.y - y as f32);
        (point.z + 1.2 - heights)
            .clamp(Vec4::ZERO, Vec4::ONE)
            .dot(Vec4::new(
                (1.0 - u) * (1.0 - v),
                u * (1.0 - v),
                (1.0 - u) * v,
                u * v,
            ))
    }
}
