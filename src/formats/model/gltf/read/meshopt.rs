//! Decodes a buffer view that is compressed as `EXT_meshopt_compression` describes.

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::limits;

/// The format's highest compression ratio. A file that claims more is damaged.
const BEST_RATIO: usize = 1024;
const WORD_BYTES: usize = 4;

/// The extension's JSON: where the compressed bytes are, and what they decode to.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CompressedView {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: u64,
    pub byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    filter: Option<Filter>,
}

#[derive(Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    None,
    Octahedral,
    Quaternion,
    Exponential,
}

impl CompressedView {
    pub fn decode(&self, compressed: &[u8]) -> Result<Vec<u8>> {
        let (count, length) = (self.count, compressed.len());
        let decoded_length = limits::FILE_BYTES.check(count.saturating_mul(self.byte_stride))?;
        if decoded_length > BEST_RATIO * length {
            let message = format!("{length} bytes cannot hold {count} elements");
            return Err(Error::new(message));
        }
        let mut words = self.decode_words(compressed)?;
        self.undo_filter(&mut words)?;

        // An index of two bytes has been decoded into a whole word.
        let bytes_per_word = self.byte_stride.min(WORD_BYTES);
        let mut bytes = Vec::with_capacity(decoded_length);
        for word in words {
            bytes.extend_from_slice(&word.to_le_bytes()[..bytes_per_word]);
        }
        Ok(bytes)
    }

    fn decode_words(&self, compressed: &[u8]) -> Result<Vec<u32>> {
        let (count, byte_stride) = (self.count, self.byte_stride);
        let decoded = match (self.mode, byte_stride) {
            (Mode::Attributes, _) if byte_stride % WORD_BYTES == 0 => {
                attribute_decoder(byte_stride)?(compressed, count)
            }
            (Mode::Triangles, 2 | 4) if count % 3 == 0 => {
                meshopt::decode_index_buffer::<u32>(compressed, count)
            }
            (Mode::Indices, 2 | 4) => meshopt::decode_index_sequence::<u32>(compressed, count),
            _ => {
                let message =
                    format!("{count} elements of {byte_stride} bytes do not fit the mode");
                return Err(Error::new(message));
            }
        };
        decoded.map_err(|_| Error::new("the compressed data is damaged"))
    }

    fn undo_filter(&self, words: &mut [u32]) -> Result<()> {
        use bytemuck::cast_slice_mut as cast;
        // Only attributes can have a filter.
        let stride = (self.mode == Mode::Attributes).then_some(self.byte_stride);
        match (self.filter.unwrap_or(Filter::None), stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, Some(4)) => meshopt::decode_filter_oct::<i8>(cast(words)),
            (Filter::Octahedral, Some(8)) => meshopt::decode_filter_oct::<i16>(cast(words)),
            (Filter::Quaternion, Some(8)) => meshopt::decode_filter_quat(cast(words)),
            (Filter::Exponential, Some(_)) => meshopt::decode_filter_exp::<1>(cast(words)),
            _ => return Err(Error::new("the filter does not fit the stride")),
        }
        Ok(())
    }
}

type AttributeDecoder = fn(compressed: &[u8], count: usize) -> meshopt::Result<Vec<u32>>;

/// The meshopt crate takes the stride from a type, so each stride needs a function of its own.
fn attribute_decoder(byte_stride: usize) -> Result<AttributeDecoder> {
    macro_rules! decoder_for_word_counts {
        ($($word_count:literal)*) => {
            match byte_stride / WORD_BYTES {
                $($word_count => Ok(decode_attributes::<$word_count>),)*
                _ => Err(Error::new(format!("a stride of {byte_stride} bytes is not supported"))),
            }
        };
    }
    decoder_for_word_counts!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
}

fn decode_attributes<const WORDS: usize>(bytes: &[u8], count: usize) -> meshopt::Result<Vec<u32>>
where
    [u32; WORDS]: Default,
{
    meshopt::decode_vertex_buffer::<[u32; WORDS]>(bytes, count).map(Vec::into_flattened)
}
