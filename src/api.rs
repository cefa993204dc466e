//! The public face of the library. It wraps the inner types, so that they stay free to change.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::load::Loader;
use crate::render::{self, Framing, Shot, Style};
use crate::scene::{self, View};
use crate::{deform, limits, motion};

/// A loaded, validated scene. Cloning it is cheap.
#[derive(Clone)]
pub struct Scene(Arc<scene::Scene>, Arc<Framing>);

/// Channel values to use in place of the scene's own motion. The default changes nothing.
#[derive(Debug, Clone, Default)]
pub struct Overrides(motion::Overrides);

/// A scene at one moment.
#[derive(Clone)]
pub struct Pose {
    scene: Scene,
    pose: motion::Pose,
}

/// A mesh deformed on the CPU.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PosedMesh {
    /// The mesh's name in the scene.
    pub name: String,
    /// The source file's vertices in its order, then the copies that seams and hard edges need.
    pub positions: Vec<[f32; 3]>,
    /// One of unit length for each position.
    pub normals: Vec<[f32; 3]>,
    /// Anticlockwise, as indices of positions.
    pub triangles: Vec<[u32; 3]>,
}

/// Draws poses with OpenGL through EGL, without a display. A process has one at a time.
pub struct Renderer(render::Renderer);

/// A rendered frame.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Picture {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// Four bytes a pixel in sRGB, top row first.
    pub rgba: Vec<u8>,
}

impl Scene {
    /// Loads a scene file, a folder or a model, as the command line does.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let request = crate::load::request_for(&[path.as_ref().to_owned()])?;
        Loader::default().load(&request).map(|scene| {
            let framing = Arc::new(Framing::of(&scene));
            Self(Arc::new(scene), framing)
        })
    }

    /// What was wrong with the scene's files but did not stop them loading.
    pub fn warnings(&self) -> &[Error] {
        &self.0.warnings
    }

    /// The name of every channel, targets first.
    pub fn channels(&self) -> Vec<String> {
        (0..self.0.channels.all().len())
            .map(|id| self.0.channels.key(id))
            .collect()
    }

    /// The scene at `time` seconds: the same on every run. Fails on an unknown channel or a number that is not finite.
    pub fn pose(&self, time: f64, overrides: &Overrides) -> Result<Pose> {
        overrides
            .0
            .set
            .keys()
            .try_for_each(|name| self.0.channels.find(name).map(drop))?;
        if !limits::is_usable(time) || !overrides.0.set.values().copied().all(limits::is_usable) {
            return Err(Error::new(
                "the time and every channel's value must be finite numbers of ordinary size",
            ));
        }
        let camera = Some(self.1.camera(Style::of(&self.0).aspect()).eye);
        Ok(Pose {
            scene: self.clone(),
            pose: motion::pose(
                &self.0,
                time,
                &motion::Overrides {
                    camera,
                    ..overrides.0.clone()
                },
            ),
        })
    }
}

impl Overrides {
    /// Ignores `[play]`, the sequence, tracks and idle motion, as `--rest` does.
    pub fn rest() -> Self {
        Self(motion::Overrides::rest())
    }

    /// Replaces a channel's curve with a value, as `--set` does.
    #[must_use]
    pub fn set(mut self, channel: &str, value: f32) -> Self {
        self.0.set.insert(channel.to_owned(), value);
        self
    }
}

impl Pose {
    /// A channel's final value, or `None` if the scene has no such channel.
    pub fn value(&self, channel: &str) -> Option<f32> {
        self.scene
            .0
            .channels
            .get(channel)
            .map(|id| self.pose.values[id])
    }

    /// Every mesh in this pose, in the scene's order.
    pub fn meshes(&self) -> Vec<PosedMesh> {
        let scene = &self.scene.0;
        let posed = |(mesh, deformed): (&crate::rig::Mesh, deform::Deformed)| PosedMesh {
            name: mesh.name.clone(),
            positions: bytemuck::cast_slice(&deformed.positions).to_vec(),
            normals: bytemuck::cast_slice(&deformed.normals).to_vec(),
            triangles: mesh.geometry.triangles.clone(),
        };
        scene
            .rig
            .meshes
            .iter()
            .zip(deform::deform_all(scene, &self.pose))
            .map(posed)
            .collect()
    }
}

impl Renderer {
    /// Fails where EGL gives no OpenGL 3.1, which includes Windows and macOS, or while another renderer exists.
    pub fn new() -> Result<Self> {
        render::Renderer::headless().map(Self)
    }

    /// Draws a pose with its scene's camera, lights and shading, at a width and height in pixels.
    pub fn render(&mut self, pose: &Pose, size: [u32; 2]) -> Result<Picture> {
        let scene = &*pose.scene.0;
        let mut style = Style::of(scene);
        style.view.size = View::checked_size(size.into())?;
        let camera = pose.scene.1.camera(style.aspect());
        let picture = self.0.render(Shot {
            scene,
            pose: &pose.pose,
            camera: &camera,
            style: &style,
        })?;
        Ok(Picture {
            size,
            rgba: picture.into_raw(),
        })
    }
}
