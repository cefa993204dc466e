//! The variants of the one mesh shader, compiled when first needed, and the layouts of what they read.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use miniquad::*;

use super::gl::{self, Context};
use crate::error::Result;
use crate::limits;

pub const MAX_LIGHTS: usize = limits::LIGHTS.most;
/// A delta's axis is one integer: a position in the high bits, and a normal in this many low ones.
pub const TURN_BITS: u32 = 12;
/// Normal deltas lie within ±2.
pub const TURN_STEP: f32 = 2.0 / ((1 << (TURN_BITS - 1)) - 1) as f32;

/// What the CPU path replaces each frame.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MovingVertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub sky: [f32; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct FixedVertex {
    pub rest: Vec3,
    pub uv: [f32; 2],
    pub color: [f32; 4],
    pub lists: [u32; 4],
}

/// In the order of [`attributes`]' buffers: moving, fixed, heat.
pub type VertexBuffers = [BufferId; 3];

fn attributes() -> [VertexAttribute; 8] {
    let attribute = VertexAttribute::with_buffer;
    [
        attribute("a_position", VertexFormat::Float3, 0),
        attribute("a_normal", VertexFormat::Float3, 0),
        attribute("a_sky", VertexFormat::Float4, 0),
        attribute("a_rest", VertexFormat::Float3, 1),
        attribute("a_uv", VertexFormat::Float2, 1),
        attribute("a_color", VertexFormat::Float4, 1),
        VertexAttribute { gl_pass_as_float: false, ..attribute("a_lists", VertexFormat::Int4, 1) },
        attribute("a_heat", VertexFormat::Float1, 2),
    ]
}

/// Declares the uniforms once, as both a struct and its description. The shaders say what each means.
macro_rules! uniforms {
    ($($name:ident: $type:ty = $kind:ident * $count:expr,)*) => {
        #[derive(Clone, Copy, Default)]
        #[repr(C)]
        pub struct Uniforms {
            $(pub $name: $type,)*
        }

        fn uniform_layout() -> Vec<UniformDesc> {
            vec![$(UniformDesc::new(concat!("u_", stringify!($name)), UniformType::$kind).array($count),)*]
        }
    };
}

uniforms! {
    view_projection: [f32; 16] = Mat4 * 1,
    model: [f32; 16] = Mat4 * 1,
    midline: [f32; 2] = Float2 * 1,
    move_step: f32 = Float1 * 1,
    camera: Vec3 = Float3 * 1,
    head_up: Vec3 = Float3 * 1,
    light_direction: [Vec3; MAX_LIGHTS] = Float3 * MAX_LIGHTS,
    light_color: [Vec3; MAX_LIGHTS] = Float3 * MAX_LIGHTS,
    color: [f32; 4] = Float4 * 1,
    alpha: [f32; 2] = Float2 * 1,
    roughness: f32 = Float1 * 1,
    eye_center: Vec3 = Float3 * 1,
    iris: [f32; 4] = Float4 * 1,
    pupil: f32 = Float1 * 1,
    toon_layout: [[f32; 2]; 2] = Float4 * 1,
    toon_lid: [[f32; 4]; 2] = Float4 * 2,
    toon_brow: [[f32; 4]; 2] = Float4 * 2,
    toon_gaze: [[f32; 2]; 2] = Float2 * 2,
    toon_color: [Vec3; 3] = Float3 * 3,
}

/// In the order that textures are bound.
const SAMPLERS: [&str; 4] = ["u_texture", "u_deltas", "u_influences", "u_pose"];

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

/// Fixed-function state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Raster {
    pub cull: bool,
    pub blend: bool,
    /// Lines are drawn over everything.
    pub lines: bool,
}

#[derive(Default)]
pub struct Programs {
    shaders: HashMap<Variant, ShaderId>,
    pipelines: HashMap<(Variant, Raster), Pipeline>,
}

impl Programs {
    pub fn pipeline(&mut self, context: &mut Context, variant: Variant, raster: Raster) -> Result<Pipeline> {
        if let Some(&pipeline) = self.pipelines.get(&(variant, raster)) {
            return Ok(pipeline);
        }
        let shader = self.shaders.get(&variant).map_or_else(|| compile(context, variant), |&shader| Ok(shader))?;
        let over =
            BlendState::new(Equation::Add, BlendFactor::One, BlendFactor::OneMinusValue(BlendValue::SourceAlpha));
        let params = PipelineParams {
            cull_face: if raster.cull { CullFace::Back } else { CullFace::Nothing },
            depth_test: Comparison::Less,
            depth_write: !raster.lines,
            color_blend: raster.blend.then_some(over),
            primitive_type: if raster.lines { PrimitiveType::Lines } else { PrimitiveType::Triangles },
            ..PipelineParams::default()
        };
        let layouts: [BufferLayout; 3] = Default::default();
        let pipeline = context.new_pipeline(&layouts, &attributes(), shader, params);
        self.shaders.insert(variant, shader);
        self.pipelines.insert((variant, raster), pipeline);
        Ok(pipeline)
    }
}

fn compile(context: &mut Context, variant: Variant) -> Result<ShaderId> {
    let Variant { morph, skin, texture, cutout, eye, iris, toon, lights, paint } = variant;
    let paint = format!("{paint:?}").to_uppercase();
    let switches = [
        ("MORPH", morph),
        ("SKIN", skin),
        ("TEXTURE", texture),
        ("CUTOUT", cutout),
        ("EYE", eye),
        ("IRIS", iris),
        ("TOON", toon),
        (&paint, true),
    ];
    let constants = [
        format!("LIGHTS {}", lights.max(1)),
        format!("MAX_LIGHTS {MAX_LIGHTS}"),
        format!("ROW_BITS {}", gl::ROW_BITS),
        format!("TURN_BITS {TURN_BITS}"),
        format!("TURN_STEP {TURN_STEP:e}"),
    ];
    let defines = switches.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name.to_string()).chain(constants);
    let defines: String = defines.map(|define| format!("#define {define}\n")).collect();
    let header = format!("#version 330\n{defines}{}", include_str!("../../shaders/common.glsl"));
    let fragment = include_str!("../../shaders/mesh.frag")
        .replace("#include \"iris.glsl\"", include_str!("../../shaders/iris.glsl"))
        .replace("#include \"toon.glsl\"", include_str!("../../shaders/toon.glsl"))
        .replace("#include \"studio.glsl\"", include_str!("../../shaders/studio.glsl"));
    let (vertex, fragment) = (header.clone() + include_str!("../../shaders/mesh.vert"), header + &fragment);
    let meta = ShaderMeta {
        uniforms: UniformBlockLayout { uniforms: uniform_layout() },
        images: SAMPLERS.map(String::from).to_vec(),
    };
    let shader = context.new_shader(ShaderSource::Glsl { vertex: &vertex, fragment: &fragment }, meta);
    shader.map_err(|cause| gl::no_opengl(&format!("the driver refused a shader: {cause}")))
}
