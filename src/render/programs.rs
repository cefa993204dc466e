//! Compiles each variant of the one mesh shader when it is first needed, and keeps its pipelines.

use std::collections::HashMap;

use miniquad::{
    BlendFactor, BlendState, BlendValue, BufferLayout, Comparison, CullFace, Equation,
    FrontFaceOrder, Pipeline, PipelineParams, PrimitiveType, RenderingBackend, ShaderId,
    ShaderMeta, ShaderSource, TextureId, UniformBlockLayout,
};

use super::gl::{self, Context};
use super::shader_source::Variant;
use super::uniforms::{Samplers, uniform_layout};
use super::vertices::{VertexBuffers, attributes};
use crate::error::{Error, Result};

/// The fixed-function state of a pipeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum RasterState {
    Triangles {
        culls_back_faces: bool,
        /// Whether a mirroring transform has reversed the triangles' winding.
        is_mirrored: bool,
        blends: bool,
        /// Whether it is drawn over a surface at the very same depth.
        is_a_decal: bool,
    },
    /// Lines are drawn over everything.
    Lines,
}

pub struct Programs {
    /// miniquad needs a texture for every sampler, so this is bound to those that are not read.
    pub placeholder: TextureId,
    glsl_version: u32,
    shaders: HashMap<Variant, ShaderId>,
    pipelines: HashMap<(Variant, RasterState), Pipeline>,
}

impl Programs {
    pub fn new(context: &Context, glsl_version: u32) -> Self {
        Self {
            placeholder: gl::new_data_texture(context, &[[0.0_f32; 4]]),
            glsl_version,
            shaders: HashMap::new(),
            pipelines: HashMap::new(),
        }
    }

    pub fn pipeline(
        &mut self,
        context: &mut Context,
        variant: Variant,
        raster: RasterState,
    ) -> Result<Pipeline> {
        if let Some(&pipeline) = self.pipelines.get(&(variant, raster)) {
            return Ok(pipeline);
        }
        let shader = self.shader(context, variant)?;
        let layouts: [BufferLayout; VertexBuffers::COUNT] = Default::default();
        let pipeline = context.new_pipeline(&layouts, &attributes(), shader, raster.params());
        self.pipelines.insert((variant, raster), pipeline);
        Ok(pipeline)
    }

    fn shader(&mut self, context: &mut Context, variant: Variant) -> Result<ShaderId> {
        if let Some(&shader) = self.shaders.get(&variant) {
            return Ok(shader);
        }
        let source = ShaderSource::Glsl {
            vertex: &variant.vertex_source(self.glsl_version),
            fragment: &variant.fragment_source(self.glsl_version),
        };
        let samplers = Samplers::default().by_name();
        let meta = ShaderMeta {
            uniforms: UniformBlockLayout {
                uniforms: uniform_layout(),
            },
            images: samplers.map(|(name, _)| name.to_owned()).into(),
        };
        let shader = context
            .new_shader(source, meta)
            .map_err(|cause| Error::new(format!("the driver refused a shader: {cause}")))?;
        self.shaders.insert(variant, shader);
        Ok(shader)
    }
}

impl RasterState {
    fn params(self) -> PipelineParams {
        match self {
            Self::Triangles {
                culls_back_faces,
                is_mirrored,
                blends,
                is_a_decal,
            } => PipelineParams {
                cull_face: if culls_back_faces {
                    CullFace::Back
                } else {
                    CullFace::Nothing
                },
                front_face_order: if is_mirrored {
                    FrontFaceOrder::Clockwise
                } else {
                    FrontFaceOrder::CounterClockwise
                },
                depth_test: if is_a_decal {
                    Comparison::LessOrEqual
                } else {
                    Comparison::Less
                },
                depth_write: true,
                color_blend: blends.then(premultiplied_over),
                ..PipelineParams::default()
            },
            Self::Lines => PipelineParams {
                primitive_type: PrimitiveType::Lines,
                // In miniquad, this also turns the depth test off.
                depth_write: false,
                ..PipelineParams::default()
            },
        }
    }
}

fn premultiplied_over() -> BlendState {
    BlendState::new(
        Equation::Add,
        BlendFactor::One,
        BlendFactor::OneMinusValue(BlendValue::SourceAlpha),
    )
}
