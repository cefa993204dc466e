//! What decides a picture: a posed scene, a camera, and the style to draw it in.

use glam::{UVec2, Vec4};

use super::camera::Camera;
use super::driver::Processor;
use crate::config::Shading;
use crate::deform;
use crate::motion::Pose;
use crate::rig::Occlusion;
use crate::scene::{Scene, View};
use crate::shared::Shared;

#[derive(Clone, Copy)]
pub struct Shot<'a> {
    pub scene: &'a Scene,
    pub pose: &'a Pose,
    pub camera: &'a Camera,
    pub style: &'a Style,
}

impl<'a> Shot<'a> {
    /// The scene's baked occlusion, if the shading uses it. The first call bakes it.
    pub(super) fn occlusion(self) -> Option<&'a Shared<Occlusion>> {
        let is_used = self.style.needs_occlusion();
        is_used.then(|| deform::occlusion(self.scene))
    }

    /// The bent normal and the openness of each vertex of a mesh, if the shading uses them.
    pub(super) fn ambient_occlusion(self, mesh: usize) -> &'a [Vec4] {
        self.occlusion()
            .map_or(&[], |baked| &baked.ambient_occlusion[mesh])
    }
}

/// The scene's own view settings, and what only the window or the command line can ask for.
// The Debug output goes into a batch's settings hash, so a renamed field stops old sets resuming.
#[derive(Debug, Clone, PartialEq)]
pub struct Style {
    pub view: View,
    /// What blends the shapes. With `None`, it is whichever is faster on the driver.
    pub processor: Option<Processor>,
    pub transparent: bool,
    /// The names of meshes to leave out.
    pub hidden: Vec<String>,
    /// A heat map to show in place of the materials: from 0 to 1 for each vertex of each mesh.
    pub heat: Option<Vec<Vec<f32>>>,
    /// A joint to draw in another colour.
    pub highlighted_joint: Option<usize>,
}

impl Style {
    pub fn of(scene: &Scene) -> Self {
        Self {
            view: scene.look.view.clone(),
            processor: None,
            transparent: false,
            hidden: Vec::new(),
            heat: None,
            highlighted_joint: None,
        }
    }

    /// Width over height.
    pub fn aspect(&self) -> f32 {
        self.view.size.x as f32 / self.view.size.y as f32
    }

    pub fn shows_skeleton(&self, scene: &Scene) -> bool {
        self.view.skeleton || scene.rig.meshes.is_empty()
    }

    pub(super) fn needs_occlusion(&self) -> bool {
        self.view.shading == Shading::Studio
    }

    /// The background, in sRGB with premultiplied alpha.
    pub(super) fn clear_color(&self) -> Vec4 {
        if self.transparent {
            Vec4::ZERO
        } else {
            self.view.background.extend(1.0)
        }
    }
}

/// What the command line asks for, whatever a scene says.
#[derive(Debug, Clone, Copy, Default)]
pub struct StyleFlags {
    pub size: Option<UVec2>,
    pub wireframe: bool,
    pub skeleton: bool,
    pub processor: Option<Processor>,
}

impl StyleFlags {
    pub fn style(self, scene: &Scene) -> Style {
        let mut style = Style::of(scene);
        style.view.size = self.size.unwrap_or(style.view.size);
        style.view.wireframe |= self.wireframe;
        style.view.skeleton |= self.skeleton;
        style.processor = self.processor;
        style
    }
}
