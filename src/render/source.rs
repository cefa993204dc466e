//! The text of each variant of the one mesh shader: a version, `#define`s, and the files of shaders/.

use super::driver::Glsl;
use super::gl::ROW_BITS;
use crate::limits;

pub const MAX_LIGHTS: usize = limits::LIGHTS.most;
/// A delta's axis is one integer: a position in the high bits, and a normal in this many low ones.
pub const TURN_BITS: u32 = 12;
/// Normal deltas lie within ±2.
pub const TURN_STEP: f32 = 2.0 / ((1 << (TURN_BITS - 1)) - 1) as f32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Paint {
    Studio,
    Classic,
    Normals,
    Heat,
    /// The colour alone.
    #[default]
    Flat,
}

/// The switches that shaders/common.glsl describes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Variant {
    pub morph: bool,
    pub skin: bool,
    pub texture: bool,
    pub cutout: bool,
    pub eye: bool,
    pub iris: bool,
    pub toon: bool,
    pub lights: usize,
    pub paint: Paint,
}

impl Variant {
    pub fn vertex_source(self, glsl: Glsl) -> String {
        self.header(glsl) + include_str!("../../shaders/mesh.vert")
    }

    pub fn fragment_source(self, glsl: Glsl) -> String {
        let body = include_str!("../../shaders/mesh.frag")
            .replace(
                "#include \"iris.glsl\"",
                include_str!("../../shaders/iris.glsl"),
            )
            .replace(
                "#include \"toon.glsl\"",
                include_str!("../../shaders/toon.glsl"),
            )
            .replace(
                "#include \"studio.glsl\"",
                include_str!("../../shaders/studio.glsl"),
            );
        self.header(glsl) + &body
    }

    fn header(self, glsl: Glsl) -> String {
        let switches = [
            ("MORPH", self.morph),
            ("SKIN", self.skin),
            ("TEXTURE", self.texture),
            ("CUTOUT", self.cutout),
            ("EYE", self.eye),
            ("IRIS", self.iris),
            ("TOON", self.toon),
        ];
        let mut header = format!("#version {}\n", glsl.number());
        for (name, is_on) in switches {
            if is_on {
                header += &format!("#define {name}\n");
            }
        }
        header += &format!("#define {}\n", format!("{:?}", self.paint).to_uppercase());
        header += &format!("#define LIGHTS {}\n", self.lights.max(1));
        header += &format!("#define MAX_LIGHTS {MAX_LIGHTS}\n");
        header += &format!("#define ROW_BITS {ROW_BITS}\n");
        header += &format!("#define TURN_BITS {TURN_BITS}\n");
        header += &format!("#define TURN_STEP {TURN_STEP:e}\n");
        header + include_str!("../../shaders/common.glsl")
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// Khronos' reference compiler, which is stricter than Mesa.
    fn check_with_glslang(variant: Variant, glsl: Glsl) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("mesh.vert"), variant.vertex_source(glsl)).unwrap();
        std::fs::write(
            folder.path().join("mesh.frag"),
            variant.fragment_source(glsl),
        )
        .unwrap();
        let mut glslang = Command::new("glslangValidator");
        let output = glslang
            .args(["-l", "mesh.vert", "mesh.frag"])
            .current_dir(folder.path())
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && !report.contains("WARNING"),
            "{glsl:?} {variant:?}\n{report}"
        );
    }

    /// No switch's code depends on another switch, so all off and all on cover every line.
    #[test]
    #[ignore = "needs glslang"]
    fn the_shaders_are_valid_at_each_version() {
        for glsl in [Glsl::V140, Glsl::V150] {
            for paint in [
                Paint::Studio,
                Paint::Classic,
                Paint::Normals,
                Paint::Heat,
                Paint::Flat,
            ] {
                for (on, lights) in [(false, 0), (true, MAX_LIGHTS)] {
                    let variant = Variant {
                        morph: on,
                        skin: on,
                        texture: on,
                        cutout: on,
                        eye: on,
                        iris: on,
                        toon: on,
                        lights,
                        paint,
                    };
                    check_with_glslang(variant, glsl);
                }
            }
        }
    }
}
