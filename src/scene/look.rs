//! `[view]`, `[camera]` and `[[light]]`, checked and with their defaults filled in.

use glam::{UVec2, Vec3};

use super::Toon;
use crate::config::{CameraSpec, Document, Shading};
use crate::error::{Error, Result};
use crate::limits;

#[derive(Debug, Clone, PartialEq)]
pub struct Look {
    pub view: View,
    pub camera: CameraHints,
    /// With none, the renderer uses its own.
    pub lights: Vec<Light>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct View {
    /// Pixels.
    pub size: UVec2,
    /// sRGB.
    pub background: Vec3,
    pub shading: Shading,
    pub wireframe: bool,
    pub skeleton: bool,
    pub cull: bool,
    /// At least 1.
    pub samples: u32,
}

/// What the file says of the camera; the renderer frames the scene for the rest.
pub type CameraHints = CameraSpec;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Light {
    /// Towards the light; unit length.
    pub direction: Vec3,
    /// Linear.
    pub color: Vec3,
}

impl Look {
    pub fn new(document: &Document) -> Result<Self> {
        let config = &document.config;
        let shading = config.view.shading.unwrap_or_default();
        let size = config
            .view
            .size
            .as_ref()
            .map(|size| document.with(size, |size| View::checked_size(size.0.into())));
        let background = if config.mesh.is_empty() {
            Toon::SKIN
        } else {
            Vec3::new(0.3, 0.4, 0.5)
        };
        let view = View {
            size: size.transpose()?.unwrap_or(UVec2::new(1024, 768)),
            background: config
                .view
                .background
                .map_or(background, |color| color.vec3()),
            shading,
            wireframe: config.view.wireframe,
            skeleton: config.view.skeleton,
            cull: config.view.cull.unwrap_or(true),
            samples: config
                .view
                .samples
                .unwrap_or(if shading == Shading::Classic { 1 } else { 4 })
                .max(1),
        };
        document.with(&config.camera, check_camera)?;
        let lights = config.light.iter().enumerate().map(|(index, light)| {
            document.with(light, |light| {
                limits::LIGHTS.check(index + 1)?;
                let direction = light
                    .direction
                    .vec3()
                    .try_normalize()
                    .ok_or_else(|| Error::new("a light's `direction` cannot be zero"))?;
                Ok(Light {
                    direction,
                    color: light
                        .color
                        .map_or(Vec3::ONE, |color| color.0.map(|part| part.0 as f32).into()),
                })
            })
        });
        Ok(Self {
            view,
            camera: config.camera.value.clone(),
            lights: lights.collect::<Result<_>>()?,
        })
    }
}

impl View {
    pub fn checked_size(size: UVec2) -> Result<UVec2> {
        limits::IMAGE_SIDE.check(size.max_element() as usize)?;
        if size.min_element() == 0 {
            Err(Error::new("a picture is at least 1 by 1 pixels"))
        } else {
            Ok(size)
        }
    }
}

fn check_camera(camera: &CameraSpec) -> Result<()> {
    if camera
        .fov
        .is_some_and(|fov| !(0.01..180.0).contains(&fov.0))
    {
        return Err(Error::new("`fov` is in degrees, between 0.01 and 180"));
    }
    if camera
        .near
        .zip(camera.far)
        .is_some_and(|(near, far)| near.0 as f32 >= far.0 as f32)
    {
        return Err(Error::new(
            "the camera's `near` must be less than its `far`",
        ));
    }
    if camera.eye.is_some() && camera.eye == camera.target {
        return Err(Error::new(
            "the camera's `eye` and `target` are the same point",
        ));
    }
    Ok(())
}

impl View {
    /// Takes the settings that an edit changed, and keeps the rest as the user has switched them.
    pub fn follow(&mut self, old: &Self, new: &Self) {
        fn follow<T: PartialEq + Copy>(own: &mut T, old: T, new: T) {
            if old != new {
                *own = new;
            }
        }
        follow(&mut self.background, old.background, new.background);
        follow(&mut self.shading, old.shading, new.shading);
        follow(&mut self.wireframe, old.wireframe, new.wireframe);
        follow(&mut self.skeleton, old.skeleton, new.skeleton);
        follow(&mut self.cull, old.cull, new.cull);
        follow(&mut self.samples, old.samples, new.samples);
    }
}
