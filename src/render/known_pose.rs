//! A small scene that shows any fault in the vertex shader's blend: confetti, in which every corner
//! of every triangle has its own normal, deltas and bones.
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
use crate::model::{Binding, Bone, Corner, Group, Influence, Surface};
use crate::motion::Pose;
use crate::rig::{Delta, Deltas, Geometry, Material, Mesh, MeshTarget, Rig, Skeleton};
use crate::scene::Scene;
use crate::shared::Shared;

const PICTURE_SIZE: UVec2 = UVec2::splat(128);
/// Of each mesh. With these numbers, a mesh's table of deltas has more than one row.
const TRIANGLE_COUNT: u32 = 400;
const VERTEX_COUNT: u32 = 3 * TRIANGLE_COUNT;
const TARGET_COUNT: usize = 8;
/// The chance that a target moves a vertex.
const DENSITY: f32 = 0.5;
/// More than the four that a vertex can have in most programs.
const BONE_COUNT: u32 = 6;
/// On each axis. The triangles' centres lie from -1 to 1.
const TRIANGLE_REACH: f32 = 0.15;
const DELTA_REACH: f32 = 0.15;

pub struct KnownPose {
    scene: Scene,
    pose: Pose,
    camera: Camera,
    style: Style,
}

impl KnownPose {
    pub fn new() -> Result<Self> {
        let mut dice = Dice::default();
        let scene = load::scene_of_rig(confetti_rig(&mut dice))?;

        // Each target has a weight, and another for each half. Some are negative, and some over 1.
        let values = scene.channels.all().iter().map(|_| dice.signed());
        let mut pose = Pose::new(&scene, values.collect());
        for matrix in &mut pose.bone_matrices {
            *matrix = dice.bone_matrix();
        }

        let mut style = Style::of(&scene);
        style.view.size = PICTURE_SIZE;
        style.view.shading = Shading::Normals;
        style.view.samples = 1;
        style.view.cull = false;
        // It looks along no axis, so that a wrong move along any of them shows.
        let camera = Camera {
            eye: Vec3::new(2.0, 1.5, 3.0),
            target: Vec3::ZERO,
            fov: PI / 4.0,
            aspect: style.aspect(),
            near: None,
            far: None,
            scene_bounds: scene.rig.bounds(),
        };
        Ok(Self {
            scene,
            pose,
            camera,
            style,
        })
    }

    pub fn shot(&self) -> Shot<'_> {
        Shot {
            scene: &self.scene,
            pose: &self.pose,
            camera: &self.camera,
            style: &self.style,
        }
    }
}

/// One mesh rides a single bone and the other is skinned, as the shader has a variant for each.
fn confetti_rig(dice: &mut Dice) -> Rig {
    let mut rig = Rig::default();
    let names = (0..TARGET_COUNT).map(|target| (format!("shape{target}"), 0.0));
    rig.targets.extend(names);
    rig.own_target_count = TARGET_COUNT;
    let bone = Bone {
        joint: Skeleton::ROOT,
        inverse_bind: Mat4::IDENTITY,
    };
    rig.skeleton.bones.resize(BONE_COUNT as usize, bone);

    let skinned = Binding::Skinned((0..VERTEX_COUNT).map(|_| dice.influences()).collect());
    for (name, binding) in [("rigid", Binding::Rigid(1)), ("skinned", skinned)] {
        rig.meshes.push(Mesh {
            name: name.to_owned(),
            geometry: Shared::new(Geometry::new(confetti(dice))),
            targets: (0..TARGET_COUNT).map(|index| target(index, dice)).collect(),
            identity_shapes: Vec::new(),
            materials: vec![Material::plain(name)],
            binding,
        });
    }
    rig
}

fn confetti(dice: &mut Dice) -> Surface {
    let mut surface = Surface::default();
    for triangle in 0..TRIANGLE_COUNT {
        let center = dice.vector();
        for _ in 0..3 {
            surface.points.push(center + TRIANGLE_REACH * dice.vector());
            surface.normals.push(dice.vector().normalize_or(Vec3::Z));
        }
        let points = 3 * triangle..3 * triangle + 3;
        surface.faces.push(points.map(|point| Corner {
            point,
            normal: Some(point),
            uv: None,
        }));
    }
    surface.groups.push(Group {
        material: None,
        faces: 0..surface.faces.len(),
    });
    surface
}

fn target(index: usize, dice: &mut Dice) -> MeshTarget {
    let mut deltas = Deltas::default();
    for vertex in 0..VERTEX_COUNT {
        if dice.unit() < DENSITY {
            let position = DELTA_REACH * dice.vector();
            deltas.longest_move = deltas.longest_move.max(position.length());
            deltas.list.push(Delta {
                vertex,
                position,
                normal: dice.vector() / 2.0,
            });
        }
    }
    MeshTarget {
        target: index,
        deltas: Shared::new(deltas),
    }
}

/// The same numbers in turn, on every run.
#[derive(Default)]
struct Dice {
    throw_count: i64,
}

impl Dice {
    /// From 0 to 1.
    fn unit(&mut self) -> f32 {
        self.throw_count += 1;
        Random(0).unit(self.throw_count) as f32
    }

    /// From -1 to 1.
    fn signed(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    fn vector(&mut self) -> Vec3 {
        Vec3::new(self.signed(), self.signed(), self.signed())
    }

    /// It stretches unevenly, so that normals do not turn as positions do.
    fn bone_matrix(&mut self) -> Mat4 {
        let [stretch, turn, shift] = [0.25, 0.3, 0.1].map(|reach| reach * self.vector());
        Mat4::from_scale_rotation_translation(1.0 + stretch, Quat::from_scaled_axis(turn), shift)
    }

    fn influences(&mut self) -> Vec<Influence> {
        let on_each_bone = (0..BONE_COUNT).map(|bone| Influence {
            bone,
            weight: self.unit(),
        });
        Influence::normalised(&Vec::from_iter(on_each_bone)).collect()
    }
}
