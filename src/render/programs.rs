//! The variants of the one mesh shader, compiled when first needed, and the layouts of what they read.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use miniquad::*;

use super::driver::{Glsl, with_driver_advice};
use super::gl::Context;
use super::source::{MAX_LIGHTS, Variant};
use crate::error::{Error, Result};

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
        VertexAttribute {
            gl_pass_as_float: false,
            ..attribute("a_lists", VertexFormat::Int4, 1)
        },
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

/// Fixed-function state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Raster {
    pub cull: bool,
    pub blend: bool,
    /// Lines are drawn over everything.
    pub lines: bool,
}

pub struct Programs {
    glsl: Glsl,
    shaders: HashMap<Variant, ShaderId>,
    pipelines: HashMap<(Variant, Raster), Pipeline>,
}

impl Programs {
    pub fn new(glsl: Glsl) -> Self {
        Self {
            glsl,
            shaders: HashMap::new(),
            pipelines: HashMap::new(),
        }
    }

    pub fn pipeline(
        &mut self,
        context: &mut Context,
        variant: Variant,
        raster: Raster,
    ) -> Result<Pipeline> {
        if let Some(&pipeline) = self.pipelines.get(&(variant, raster)) {
            return Ok(pipeline);
        }
        let shader = match self.shaders.get(&variant) {
            Some(&shader) => shader,
            None => compile(context, variant, self.glsl)?,
        };
        let over = BlendState::new(
            Equation::Add,
            BlendFactor::One,
            BlendFactor::OneMinusValue(BlendValue::SourceAlpha),
        );
        let params = PipelineParams {
            cull_face: if raster.cull {
                CullFace::Back
            } else {
                CullFace::Nothing
            },
            depth_test: Comparison::Less,
            depth_write: !raster.lines,
            color_blend: raster.blend.then_some(over),
            primitive_type: if raster.lines {
                PrimitiveType::Lines
            } else {
                PrimitiveType::Triangles
            },
            ..PipelineParams::default()
        };
        let layouts: [BufferLayout; 3] = Default::default();
        let pipeline = context.new_pipeline(&layouts, &attributes(), shader, params);
        self.shaders.insert(variant, shader);
        self.pipelines.insert((variant, raster), pipeline);
        Ok(pipeline)
    }
}

fn compile(context: &mut Context, variant: Variant, glsl: Glsl) -> Result<ShaderId> {
    let vertex = variant.vertex_source(glsl);
    let fragment = variant.fragment_source(glsl);
    let meta = ShaderMeta {
        uniforms: UniformBlockLayout {
            uniforms: uniform_layout(),
        },
        images: SAMPLERS.map(String::from).to_vec(),
    };
    let shader = context.new_shader(
        ShaderSource::Glsl {
            vertex: &vertex,
            fragment: &fragment,
        },
        meta,
    );
    shader.map_err(|cause| {
        with_driver_advice(Error::new(format!("the driver refused a shader: {cause}")))
    })
}
