//! An array in a texture, for shaders to read with `texelFetch`. It is made here because miniquad
//! has no formats of 32 bits.

use bytemuck::Pod;
use glam::UVec2;
use miniquad::gl::*;
use miniquad::{RawId, TextureId};

use super::context::Context;

/// The array is cut into rows whose length is this power of two.
pub const ROW_BITS: u32 = 12;
const ROW_LENGTH: usize = 1 << ROW_BITS;
/// Beyond the units that miniquad uses, so that binding here leaves its cache true.
pub const SPARE_TEXTURE_UNIT: u32 = GL_TEXTURE0 + 15;

/// An element of the array. The three constants, in GL's terms, must describe exactly one `Self`.
pub trait Texel: Pod {
    const INTERNAL_FORMAT: u32;
    const FORMAT: u32;
    const TYPE: u32;
}

impl Texel for [f32; 4] {
    const INTERNAL_FORMAT: u32 = GL_RGBA32F;
    const FORMAT: u32 = GL_RGBA;
    const TYPE: u32 = GL_FLOAT;
}

impl Texel for [i32; 4] {
    const INTERNAL_FORMAT: u32 = GL_RGBA32I;
    const FORMAT: u32 = GL_RGBA_INTEGER;
    const TYPE: u32 = GL_INT;
}

#[derive(Clone, Copy)]
pub struct DataTexture(GLuint);

impl DataTexture {
    /// The size of the texture that holds so many texels.
    pub fn size_for(texel_count: usize) -> UVec2 {
        let width = texel_count.min(ROW_LENGTH);
        let height = texel_count.div_ceil(ROW_LENGTH);
        UVec2::new(width as u32, height as u32).max(UVec2::ONE)
    }

    pub fn new<T: Texel>(context: &Context, texels: &[T]) -> Self {
        let size = Self::size_for(texels.len()).as_ivec2();
        let mut name = 0;
        // SAFETY: one name is written to `name`. Given null, GL allocates and reads nothing.
        unsafe {
            glGenTextures(1, &mut name);
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, name);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
            glTexImage2D(
                GL_TEXTURE_2D,
                0,
                T::INTERNAL_FORMAT as i32,
                size.x,
                size.y,
                0,
                T::FORMAT,
                T::TYPE,
                std::ptr::null(),
            );
        }
        let texture = Self(name);
        texture.write(context, texels);
        texture
    }

    /// Replaces the texels, from the first one on.
    pub fn write<T: Texel>(self, _: &Context, texels: &[T]) {
        // SAFETY: each call reads exactly one row's texels, of the size that `Texel` promises.
        unsafe {
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, self.0);
            for (y, row) in texels.chunks(ROW_LENGTH).enumerate() {
                glTexSubImage2D(
                    GL_TEXTURE_2D,
                    0,
                    0,
                    y as i32,
                    row.len() as i32,
                    1,
                    T::FORMAT,
                    T::TYPE,
                    row.as_ptr().cast(),
                );
            }
        }
    }

    pub fn id(self) -> TextureId {
        TextureId::from_raw_id(RawId::OpenGl(self.0))
    }
}
