//! What the OpenGL driver is and can do.

use std::fmt::{self, Display};

use crate::error::{Error, Result};

/// The oldest with integer textures, `texelFetch`, and the instanced drawing that miniquad uses.
const OLDEST_GL: Version = Version { major: 3, minor: 1 };

#[derive(Debug, Clone)]
pub struct Driver {
    /// The device and the version, as the driver gives them.
    pub description: String,
    pub vendor: String,
    pub glsl: Glsl,
    /// Whether it draws on the CPU.
    pub is_software: bool,
    /// Whether it can reorder a texture's channels, which miniquad takes for granted.
    pub has_swizzle: bool,
    pub limits: Limits,
}

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// Pixels on a side.
    pub texture_side: u32,
    pub canvas_side: u32,
    /// For each pixel of a canvas.
    pub samples: u32,
}

/// What blends and skins the vertices. Both give the same picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Processor {
    Cpu,
    /// The vertex shader.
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
    /// For each pixel.
    pub samples: u32,
}

/// The versions that the shaders are compiled as. Their text is the same in both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Glsl {
    /// All that OpenGL 3.1 has, which is what NVIDIA's and Intel's drivers give miniquad on
    /// Windows.
    V140,
    /// The oldest that a core profile, as on macOS, must take.
    V150,
}

impl Glsl {
    pub fn number(self) -> u32 {
        match self {
            Self::V140 => 140,
            Self::V150 => 150,
        }
    }
}

/// A driver's answers to `glGetString`.
pub struct Strings {
    pub renderer: String,
    pub vendor: String,
    pub version: String,
    pub glsl_version: String,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Version {
    major: u32,
    minor: u32,
}

impl Version {
    /// Desktop OpenGL starts its strings with the number, as in "3.1.0 NVIDIA 551.23".
    /// OpenGL ES does not, and gives `None`, which is less than any version.
    fn parse(text: &str) -> Option<Self> {
        let mut numbers = text.split(['.', ' ']);
        Some(Self {
            major: numbers.next()?.parse().ok()?,
            minor: numbers.next()?.parse().ok()?,
        })
    }
}

impl Driver {
    /// Fails for a driver that is too old.
    pub fn new(strings: &Strings, limits: Limits) -> Result<Self> {
        const FIRST_WITH_PROFILES: Version = Version { major: 3, minor: 2 };
        const FIRST_WITH_SWIZZLE: Version = Version { major: 3, minor: 3 };
        const GLSL_150: Version = Version {
            major: 1,
            minor: 50,
        };
        const SOFTWARE_RENDERERS: [&str; 5] = [
            "llvmpipe",
            "softpipe",
            "SwiftShader",
            "Software",
            "Basic Render",
        ];

        let description = format!("{}, version {}", strings.renderer, strings.version);
        let version = Version::parse(&strings.version);
        if version < Some(OLDEST_GL) {
            return Err(no_opengl(format!("the driver is {description}")));
        }
        let has_150 = version >= Some(FIRST_WITH_PROFILES)
            && Version::parse(&strings.glsl_version) >= Some(GLSL_150);
        Ok(Self {
            description,
            vendor: strings.vendor.clone(),
            has_swizzle: version >= Some(FIRST_WITH_SWIZZLE),
            glsl: if has_150 { Glsl::V150 } else { Glsl::V140 },
            is_software: SOFTWARE_RENDERERS
                .iter()
                .any(|name| strings.renderer.contains(name)),
            limits,
        })
    }

    /// One line on how pictures are being drawn.
    pub fn note_on(&self, Method { processor, samples }: Method) -> String {
        let place = if self.is_software {
            "in software"
        } else {
            "in hardware"
        };
        let plural = if samples == 1 { "" } else { "s" };
        format!(
            "note: drawing {place} with {}; {samples} sample{plural} a pixel, shapes blended on the \
             {processor}",
            self.description
        )
    }

    /// A software driver runs the vertex shader on one thread, and again for each pass.
    pub fn faster_processor(&self) -> Processor {
        if self.is_software {
            Processor::Cpu
        } else {
            Processor::Gpu
        }
    }
}

/// `found` says what there is instead.
pub fn no_opengl(found: impl Display) -> Error {
    let Version { major, minor } = OLDEST_GL;
    Error::new(format!(
        "OpenGL {major}.{minor} or later is needed, but {found}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glsl_for(version: &str, glsl_version: &str) -> Result<Glsl> {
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
        Driver::new(&strings, limits).map(|driver| driver.glsl)
    }

    #[test]
    fn each_driver_gets_a_glsl_that_it_has() {
        assert_eq!(
            glsl_for("3.1.0 NVIDIA 551.23", "1.40 NVIDIA via Cg compiler"),
            Ok(Glsl::V140)
        );
        assert_eq!(
            glsl_for("3.1.0 - Build 31.0.101.2111", "1.40 - Build 31.0.101.2111"),
            Ok(Glsl::V140)
        );
        assert_eq!(glsl_for("3.1 Mesa 22.3.6", "4.50"), Ok(Glsl::V140));
        assert_eq!(glsl_for("4.1 Metal - 88.1", "4.10"), Ok(Glsl::V150));
        assert_eq!(
            glsl_for("4.6.0 Core Profile Context 24.1.1", "4.60"),
            Ok(Glsl::V150)
        );
    }

    #[test]
    fn a_driver_that_will_not_do_is_named() {
        for version in ["1.1.0", "3.0 Mesa 22.3.6", "OpenGL ES 3.2 Mesa 22.3.6", ""] {
            let error = glsl_for(version, "").unwrap_err();
            assert!(
                error
                    .message()
                    .ends_with(&format!("Card, version {version}")),
                "{error}"
            );
        }
    }
}
