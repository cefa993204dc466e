//! The library's public API. It wraps the inner types, so that those stay free to change.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::files::{Files, Memory};
use crate::load::{self, Loader, Request, Subject};
use crate::render::{self, Framing, Shot, Style};
use crate::scene::{self, View};
use crate::{deform, limits, motion};

/// A loaded, validated scene. Cloning it is cheap.
#[derive(Clone)]
pub struct Scene {
    inner: Arc<scene::Scene>,
    framing: Arc<Framing>,
    warnings: Arc<[Error]>,
}

/// Channel values to use in place of the scene's own motion. The default changes nothing.
#[derive(Debug, Clone, Default)]
pub struct Overrides(motion::Overrides);

/// A scene at one moment.
#[derive(Clone)]
pub struct Pose {
    scene: Scene,
    inner: motion::Pose,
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

/// Draws poses with OpenGL, without a window. A process has one at a time.
#[cfg(feature = "native")]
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
    #[cfg(feature = "native")]
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_from(Arc::new(crate::platform::Disk), path.as_ref())
    }

    /// Loads a scene file, a folder or a model from among `files`, and reads nothing from the disk.
    /// Each file is given as its path and its bytes.
    pub fn from_memory(
        path: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    ) -> Result<Self> {
        Self::load_from(Arc::new(Memory::new(files)), path.as_ref())
    }

    /// The bundled head, as `player` plays it when it is given no scene.
    pub fn demo() -> Result<Self> {
        Self::for_request(Arc::new(Memory::default()), &Request::of(Subject::Demo))
    }

    fn load_from(files: Arc<dyn Files>, path: &Path) -> Result<Self> {
        let request = load::request_for(&*files, &[path.to_owned()])?;
        Self::for_request(files, &request)
    }

    fn for_request(files: Arc<dyn Files>, request: &Request) -> Result<Self> {
        let loaded = Loader::new(files).load(request)?;
        Ok(Self {
            framing: Arc::new(Framing::of(&loaded.scene)),
            inner: loaded.scene,
            warnings: loaded.warnings.into(),
        })
    }

    /// What was wrong with the scene's files but did not stop them loading.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// The name of every channel, targets first.
    pub fn channels(&self) -> Vec<String> {
        self.inner.channels.keys()
    }

    /// The scene at `time` seconds, which is the same on every run.
    /// Fails on an unknown channel, or on a number that is not finite.
    pub fn pose(&self, time: f64, overrides: &Overrides) -> Result<Pose> {
        let mut overrides = overrides.0.clone();
        for name in overrides.set.keys() {
            self.inner.channels.find(name)?;
        }
        if !limits::is_usable(time) || !overrides.set.values().copied().all(limits::is_usable) {
            return Err(Error::new(
                "the time and every channel's value must be finite numbers of ordinary size",
            ));
        }
        let camera = self.framing.camera(Style::of(&self.inner).aspect());
        overrides.camera = Some(camera.viewpoint());
        Ok(Pose {
            scene: self.clone(),
            inner: motion::pose(&self.inner, time, &overrides),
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
        let channel = self.scene.inner.channels.get(channel)?;
        Some(self.inner.values[channel])
    }

    /// Every mesh in this pose, in the scene's order.
    pub fn meshes(&self) -> Vec<PosedMesh> {
        let scene = &self.scene.inner;
        let mut meshes = Vec::new();
        for (mesh, deformed) in scene
            .rig
            .meshes
            .iter()
            .zip(deform::deform_all(scene, &self.inner))
        {
            meshes.push(PosedMesh {
                name: mesh.name.clone(),
                positions: bytemuck::cast_slice(&deformed.positions).to_vec(),
                normals: bytemuck::cast_slice(&deformed.normals).to_vec(),
                triangles: mesh.geometry.triangles.clone(),
            });
        }
        meshes
    }
}

#[cfg(feature = "native")]
impl Renderer {
    /// Fails while another renderer exists, and wherever there is no OpenGL 3.1.
    pub fn new() -> Result<Self> {
        render::Renderer::headless(None).map(Self)
    }

    /// What has gone wrong since the last call but did not stop a picture, such as an error of the
    /// driver's, or a GPU that blends wrongly and is not used.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.0.faults.take()
    }

    /// Draws a pose with its scene's camera, lights and shading, at a width and height in pixels.
    pub fn render(&mut self, pose: &Pose, size: [u32; 2]) -> Result<Picture> {
        let scene = &*pose.scene.inner;
        let mut style = Style::of(scene);
        style.view.size = View::checked_size(size.into())?;
        let camera = pose.scene.framing.camera(style.aspect());
        let picture = self.0.render(Shot {
            scene,
            pose: &pose.inner,
            camera: &camera.posed(scene, &pose.inner),
            style: &style,
        })?;
        Ok(Picture {
            size,
            rgba: picture.finish().into_raw(),
        })
    }
}
