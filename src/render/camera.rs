//! The camera, and where it goes when the scene does not say.

use glam::camera::rh::{proj, view};
use glam::{Mat4, Vec2, Vec3};

use crate::deform::deform_all;
use crate::motion::{self, Overrides};
use crate::rig::Bounds;
use crate::scene::{CameraHints, Scene};

/// A portrait lens.
const DEFAULT_FOV_DEGREES: f32 = 25.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub eye: Vec3,
    pub target: Vec3,
    /// Vertical, in radians.
    pub fov: f32,
    /// Width over height.
    pub aspect: f32,
    near: Option<f32>,
    far: Option<f32>,
    /// What the clipping planes must take in, where they are not given.
    whole: Bounds,
}

impl Camera {
    pub fn view(&self) -> Mat4 {
        let forward = (self.target - self.eye).normalize_or(Vec3::NEG_Z);
        let up = if forward.y.abs() > 0.9999 {
            Vec3::NEG_Z
        } else {
            Vec3::Y
        };
        view::look_to_mat4(self.eye, forward, up)
    }

    /// Where a point shows: from (0, 0) at the top left to (1, 1). `None` behind the camera.
    pub fn project(&self, point: Vec3) -> Option<Vec2> {
        let clip = self.view_projection() * point.extend(1.0);
        (clip.w > 0.0).then(|| Vec2::new(0.5 + 0.5 * clip.x / clip.w, 0.5 - 0.5 * clip.y / clip.w))
    }

    /// The point that shows at `spot` and is as far along the view as `level_with`.
    pub fn unproject(&self, spot: Vec2, level_with: Vec3) -> Vec3 {
        let view = self.view();
        let depth = -view.transform_point3(level_with).z;
        let across = (2.0 * spot - 1.0) * Vec2::new(self.aspect, -1.0) * (self.fov / 2.0).tan();
        view.inverse().transform_point3(across.extend(-1.0) * depth)
    }

    pub fn view_projection(&self) -> Mat4 {
        let (distance, reach) = (
            self.eye.distance(self.whole.center()),
            2.0 * self.whole.diagonal().max(1e-20),
        );
        let far = self
            .far
            .unwrap_or((distance + reach).max(2.0 * self.near.unwrap_or(0.0)));
        let near = self.near.unwrap_or(
            (distance - reach)
                .max(0.02 * self.eye.distance(self.target))
                .min(0.5 * far),
        );
        proj::opengl::perspective(self.fov, self.aspect, near, far) * self.view()
    }
}

/// What to aim at. It does not depend on the expression, so that all pictures of one scene line up.
#[derive(Debug, Clone, PartialEq)]
pub struct Framing {
    hints: CameraHints,
    focus: Bounds,
    /// From the subject to the camera.
    direction: Vec3,
    is_a_head: bool,
    whole: Bounds,
}

impl Framing {
    pub fn of(scene: &Scene) -> Self {
        let face = scene.rig.moving_region();
        let is_a_face = !face.is_empty() && !scene.face.drivers.is_empty();
        let points = extent(scene, is_a_face);
        let whole: Bounds = points.iter().copied().collect();
        let head = is_a_face
            .then(|| head_around(face, &points))
            .filter(|head| head.diagonal() > 0.0);
        // What is longer than it is tall, as an animal is, reads better from three quarters and above.
        let is_long = head.is_none() && whole.size().z > 1.4 * whole.size().y;
        let direction = if is_long {
            Vec3::new(0.75, 0.35, 0.6).normalize()
        } else {
            Vec3::Z
        };
        Self {
            hints: scene.look.camera.clone(),
            focus: head.unwrap_or(whole),
            direction,
            is_a_head: head.is_some(),
            whole,
        }
    }

    /// Where `look_at = "camera"` looks when nothing is being drawn.
    pub fn eye_to_look_at(scene: &Scene) -> Option<Vec3> {
        scene
            .idle
            .look_at
            .map(|_| Self::of(scene).camera(super::Style::of(scene).aspect()).eye)
    }

    pub fn camera(&self, aspect: f32) -> Camera {
        /// Room round the subject.
        const MARGIN: f32 = 1.08;
        let hints = &self.hints;
        let fov = hints.fov.unwrap_or(DEFAULT_FOV_DEGREES).to_radians();
        // A head is round, so it is widest well behind the front of its box.
        let depth = if self.is_a_head { 0.4 } else { 1.0 };
        let to_view = view::look_to_mat3(-self.direction, Vec3::Y);
        let corners = self
            .focus
            .corners()
            .map(|corner| to_view * (corner - self.focus.center()));
        let fitting = corners.map(|corner| {
            MARGIN * corner.y.abs().max(corner.x.abs() / aspect) / (fov / 2.0).tan()
                + depth * corner.z
        });
        let distance = fitting
            .into_iter()
            .fold(0.6 * self.focus.diagonal(), f32::max)
            .max(1e-20);
        let target = hints.target.unwrap_or(self.focus.center());
        Camera {
            eye: hints.eye.unwrap_or(target + self.direction * distance),
            target,
            fov,
            aspect,
            near: hints.near,
            far: hints.far,
            whole: self.whole,
        }
    }
}

/// Points of the scene at rest, and all along any animation of a model that is not a face.
fn extent(scene: &Scene, is_a_face: bool) -> Vec<Vec3> {
    const SAMPLES: u32 = 12;
    let is_animated = !is_a_face && !scene.tracks.is_empty();
    let played = (0..=SAMPLES).filter(|_| is_animated).map(|sample| {
        (
            scene.length() * f64::from(sample) / f64::from(SAMPLES),
            Overrides::default(),
        )
    });
    let mut points = Vec::new();
    for (time, overrides) in std::iter::once((0.0, Overrides::rest())).chain(played) {
        let pose = motion::pose(scene, time, &overrides);
        for (mesh, deformed) in scene.rig.meshes.iter().zip(deform_all(scene, &pose)) {
            points.extend(
                mesh.geometry
                    .faces
                    .items()
                    .iter()
                    .map(|&vertex| deformed.positions[vertex as usize]),
            );
        }
        if scene.rig.meshes.is_empty() {
            points.extend(super::skeleton::lines(scene, &pose).flat_map(|(_, ends)| ends));
        }
    }
    points
}

/// The head that a face belongs to: its skull and hair, and down to a little below the chin, but no shoulders.
fn head_around(face: Bounds, points: &[Vec3]) -> Bounds {
    let size = face.size().max_element();
    let min = (face.min - size * Vec3::new(0.35, 0.0, 1.0)).with_y(face.center().y);
    let above = Bounds {
        min,
        max: face.max + size * Vec3::new(0.35, 1.0, 0.5),
    };
    let skull = points
        .iter()
        .copied()
        .filter(|&point| above.contains(point));
    skull
        .chain([face.max, face.min - Vec3::Y * 0.15 * size])
        .collect()
}
