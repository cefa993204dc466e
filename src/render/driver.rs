//! What the OpenGL driver is and can do.

use std::fmt::{self, Display};

use itertools::Itertools;

use crate::error::{Error, Result};

/// This is the oldest version with integer textures, `texelFetch`, and the instanced drawing that
/// miniquad uses.
const MIN_GL_VERSION: (u32, u32) = (3, 1);
/// A driver whose name holds one of these draws on the CPU.
const SOFTWARE_RENDERERS: [&str; 5] = [
    "llvmpipe",
    "softpipe",
    "SwiftShader",
    "Software",
    "Basic Render",
];

#[derive(Debug, Clone)]
pub struct Driver {
    /// The device and the version, as the driver gives them.
    pub description: String,
    pub vendor: String,
    /// The shaders are compiled as this version, 140 or 150. Their text is the same in both.
    pub glsl_version: u32,
    /// Whether it draws on the CPU.
    pub is_software: bool,
    /// Whether it can reorder a texture's channels, which miniquad takes for granted.
    pub has_swizzle: bool,
    pub limits: Limits,
}

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// The longest side of a texture and of a canvas, in pixels.
    pub texture_side: u32,
    pub canvas_side: u32,
    /// The most samples in each pixel of a canvas.
    pub samples: u32,
}

/// What blends and skins the vertices. Both give the same picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Processor {
    Cpu,
    /// The GPU blends in the vertex shader.
    Gpu,
}

impl Display for Processor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Cpu => "CPU",
            Self::Gpu => "GPU",
        })
    }
}

/// How a picture was drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Method {
    pub processor: Processor,
    /// The samples in each pixel.
    pub samples: u32,
}

/// A driver's answers to `glGetString`.
pub struct Strings {
    pub renderer: String,
    pub vendor: String,
    pub version: String,
    pub glsl_version: String,
}

impl Driver {
    /// Fails for a driver that is too old.
    pub fn new(strings: Strings, limits: Limits) -> Result<Self> {
        let description = format!("{}, version {}", strings.renderer, strings.version);
        let version = parse_version(&strings.version);
        if version < Some(MIN_GL_VERSION) {
            return Err(no_opengl(format!("the driver is {description}")));
        }
        // Core profiles began with OpenGL 3.2, and need take nothing older than GLSL 1.50. But
        // OpenGL 3.1, which NVIDIA and Intel give miniquad on Windows, has only 1.40.
        let has_150 =
            version >= Some((3, 2)) && parse_version(&strings.glsl_version) >= Some((1, 50));
        Ok(Self {
            description,
            vendor: strings.vendor,
            glsl_version: if has_150 { 150 } else { 140 },
            is_software: SOFTWARE_RENDERERS
                .iter()
                .any(|name| strings.renderer.contains(name)),
            has_swizzle: version >= Some((3, 3)),
            limits,
        })
    }

    pub fn kind(&self) -> &'static str {
        if self.is_software {
            "software"
        } else {
            "hardware"
        }
    }

    /// One line on how pictures are being drawn.
    pub fn note_on(&self, Method { processor, samples }: Method) -> String {
        let (kind, description) = (self.kind(), &self.description);
        let plural = if samples == 1 { "" } else { "s" };
        format!(
            "note: drawing in {kind} with {description}; {samples} sample{plural} a pixel, shapes \
             blended on the {processor}"
        )
    }

    /// The CPU wins on a software driver, which runs the vertex shader on one thread, in each pass.
    pub fn faster_processor(&self) -> Processor {
        if self.is_software {
            Processor::Cpu
        } else {
            Processor::Gpu
        }
    }
}

/// Desktop OpenGL starts its strings with the major and minor numbers, as in "3.1.0 NVIDIA 551.23".
/// OpenGL ES does not, and gives `None`, which is less than any version.
fn parse_version(text: &str) -> Option<(u32, u32)> {
    let (major, minor) = text.split(['.', ' ']).next_tuple()?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

/// The error for a missing or old driver. `found` says what there is instead.
pub fn no_opengl(found: impl Display) -> Error {
    let (major, minor) = MIN_GL_VERSION;
    Error::new(format!(
        "OpenGL {major}.{minor} or later is needed, but {found}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glsl_for(version: &str, glsl_version: &str) -> Result<u32> {
        let strings = Strings {
            renderer: "Card".into(),
            vendor: "Maker".into(),
            version: version.into(),
            glsl_version: glsl_version.into(),
        };
        let limits = Limits {
            texture_side: 8192,
            canvas_side: 8192,
            samples: 4,
        };
        Driver::new(strings, limits).map(|driver| driver.glsl_version)
    }

    #[test]
    fn each_driver_gets_a_glsl_that_it_has() {
        for (version, glsl, expected) in [
            ("3.1.0 NVIDIA 551.23", "1.40 NVIDIA via Cg compiler", 140),
            (
                "3.1.0 - Build 31.0.101.2111",
                "1.40 - Build 31.0.101.2111",
                140,
            ),
            ("3.1 Mesa 22.3.6", "4.50", 140),
            ("4.1 Metal - 88.1", "4.10", 150),
            ("4.6.0 Core Profile Context 24.1.1", "4.60", 150),
        ] {
            assert_eq!(glsl_for(version, glsl), Ok(expected), "{version}");
        }
    }

    #[test]
    fn a_driver_that_will_not_do_is_named() {
        for version in ["1.1.0", "3.0 Mesa 22.3.6", "OpenGL ES 3.2 Mesa 22.3.6", ""] {
            let error = glsl_for(version, "").unwrap_err();
            let name = format!("Card, version {version}");
            assert!(error.message().ends_with(&name), "{error}");
        }
    }
}
