//! The test pose, which shows any fault in the vertex shader's blend. It is a soup of random
//! triangles, in which every corner has its own normal, deltas and bones.
//!
//! A face hides a small error, as neighbouring vertices move alike. Here a move of a fraction of a
//! pixel changes the colour of thousands.

use std::f32::consts::PI;

use glam::{Mat4, Quat, UVec2, Vec3};

use super::camera::Camera;
use super::style::{Shot, Style};
use crate::config::Shading;
use crate::curve::Random;
use crate::error::Result;
use crate::load;
use crate::model::{Binding, Bone, Corner, Influence, Surface};
use crate::motion::Pose;
use crate::rig::{Delta, Deltas, Geometry, Material, Mesh, MeshTarget, Rig, Skeleton};
use crate::shared::Shared;

const PICTURE_SIZE: UVec2 = UVec2::splat(128);
/// Each mesh has this many, so that the texture of its deltas has more than one row.
const TRIANGLE_COUNT: u32 = 400;
const VERTEX_COUNT: u32 = 3 * TRIANGLE_COUNT;
const TARGET_COUNT: usize = 8;
/// The chance that a target moves a vertex.
const DENSITY: f32 = 0.5;
/// Each vertex has this many bones, which is more than the four that most programs allow.
const BONE_COUNT: u32 = 6;
/// How far a corner lies from its triangle's centre, and how far a delta moves it, at most on each
/// axis. The centres lie from -1 to 1.
const TRIANGLE_REACH: f32 = 0.15;
const DELTA_REACH: f32 = 0.15;

pub fn with_test_pose<T>(job: impl FnOnce(Shot) -> Result<T>) -> Result<T> {
    let mut rng = Rng::default();
    let scene = &load::scene_of_rig(random_rig(&mut rng))?;

    // Each target has a weight, and another for each half. Some are negative, and some over 1.
    let values = scene.channels.all().iter().map(|_| rng.signed());
    let pose = &mut Pose::new(scene, values.collect());
    pose.bone_matrices.fill_with(|| rng.bone_matrix());

    let style = &mut Style::of(scene);
    style.view.size = PICTURE_SIZE;
    style.view.shading = Shading::Normals;
    style.view.samples = 1;
    style.view.cull = false;
    // The camera looks along no axis, so that a wrong move along any of them shows.
    let camera = &Camera {
        eye: Vec3::new(2.0, 1.5, 3.0),
        target: Vec3::ZERO,
        fov: PI / 4.0,
        aspect: style.aspect(),
        near: None,
        far: None,
        scene_bounds: scene.rig.bounds(),
    };
    job(Shot {
        scene,
        pose,
        camera,
        style,
    })
}

/// One mesh is bound to one bone and the other is skinned, as the shader has a variant for each.
fn random_rig(rng: &mut Rng) -> Rig {
    let mut rig = Rig::default();
    let names = (0..TARGET_COUNT).map(|target| (format!("shape{target}"), 0.0));
    rig.targets.extend(names);
    rig.own_target_count = TARGET_COUNT;
    let bone = Bone::new(Skeleton::ROOT, Mat4::IDENTITY);
    rig.skeleton.bones.resize(BONE_COUNT as usize, bone);

    let skinned = Binding::Skinned((0..VERTEX_COUNT).map(|_| rng.influences()).collect());
    for (name, binding) in [("rigid", Binding::Rigid(1)), ("skinned", skinned)] {
        rig.meshes.push(Mesh {
            name: name.to_owned(),
            geometry: Shared::new(Geometry::new(triangle_soup(rng))),
            targets: (0..TARGET_COUNT).map(|index| target(index, rng)).collect(),
            identity_shapes: Vec::new(),
            materials: vec![Material::plain(name)],
            binding,
        });
    }
    rig
}

fn triangle_soup(rng: &mut Rng) -> Surface {
    let mut surface = Surface::default();
    for triangle in 0..TRIANGLE_COUNT {
        let center = rng.vector();
        for _ in 0..3 {
            surface.points.push(center + TRIANGLE_REACH * rng.vector());
            surface.normals.push(rng.vector().normalize_or(Vec3::Z));
        }
        let points = 3 * triangle..3 * triangle + 3;
        surface
            .faces
            .push(points.map(|point| Corner::of_vertex(point, true, false)));
    }
    surface.end_group(None);
    surface
}

fn target(index: usize, rng: &mut Rng) -> MeshTarget {
    let mut deltas = Deltas::default();
    for vertex in 0..VERTEX_COUNT {
        if rng.unit() < DENSITY {
            let position = DELTA_REACH * rng.vector();
            deltas.longest_move = deltas.longest_move.max(position.length());
            deltas.list.push(Delta {
                vertex,
                position,
                normal: rng.vector() / 2.0,
            });
        }
    }
    MeshTarget {
        target: index,
        deltas: Shared::new(deltas),
    }
}

/// Gives the same random numbers on every run.
#[derive(Default)]
struct Rng {
    count: i64,
}

impl Rng {
    /// A number from 0 to 1.
    fn unit(&mut self) -> f32 {
        self.count += 1;
        Random(0).unit(self.count) as f32
    }

    /// A number from -1 to 1.
    fn signed(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    fn vector(&mut self) -> Vec3 {
        Vec3::new(self.signed(), self.signed(), self.signed())
    }

    /// The matrix stretches unevenly, so that normals do not turn as positions do.
    fn bone_matrix(&mut self) -> Mat4 {
        let [stretch, turn, shift] = [0.25, 0.3, 0.1].map(|reach| reach * self.vector());
        Mat4::from_scale_rotation_translation(1.0 + stretch, Quat::from_scaled_axis(turn), shift)
    }

    fn influences(&mut self) -> Vec<Influence> {
        let on_each_bone = (0..BONE_COUNT).map(|bone| Influence::new(bone, self.unit()));
        Influence::normalised(&Vec::from_iter(on_each_bone)).collect()
    }
}
