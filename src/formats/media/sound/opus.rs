//! Decodes Opus, which browsers and most voice messages use, and for which Symphonia has no decoder.
//!
//! Surround sound is several mono and stereo streams in one packet. They are parted here, because
//! the crate's own `OpusMSDecoder` takes no table of channels, and files have their own.

use opus_pure::{MAX_PACKET_SAMPLES, OpusDecoder};

use super::downmix::Downmix;

pub const RATE: u32 = 48_000;

pub struct Opus {
    /// The number of frames before the sound.
    pub pre_skip: u16,
    /// Each gives stereo, even from a mono stream.
    streams: Vec<OpusDecoder>,
    /// For each channel, its stream and its side of that. A channel with no stream is silent.
    sources: Vec<(usize, usize)>,
    stereo: Vec<f32>,
}

impl Opus {
    /// The header is that of RFC 7845, 5.1. In an MP4 it has version 0, and is big-endian. Without
    /// one, as in Apple's CAF, the sound is mono or stereo.
    pub fn new(header: &[u8]) -> Option<(Self, Downmix)> {
        let stereo = [1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        let header = header.strip_prefix(b"OpusHead").unwrap_or(&stereo);
        let (&[version, count, a, b, _, _, _, _, c, d, family], table) =
            header.split_first_chunk()?;
        let number = if version == 0 {
            u16::from_be_bytes
        } else {
            u16::from_le_bytes
        };
        let (stream_count, coupled, mapping) = match (family, table) {
            (0, _) => (1, 1, &[0, 1][..]),
            (_, [streams, coupled, mapping @ ..]) if count > 0 && *streams > 0 => (
                *streams,
                usize::from(*coupled),
                mapping.get(..count.into())?,
            ),
            _ => return None,
        };
        // The stereo streams come first.
        let source = |&index: &u8| match usize::from(index) {
            255 => (usize::MAX, 0),
            index if index < 2 * coupled => (index / 2, index % 2),
            index => (index - coupled, 0),
        };
        let streams = (0..stream_count).map(|_| OpusDecoder::new(RATE as i32, 2).ok());
        let opus = Self {
            pre_skip: number([a, b]),
            streams: streams.collect::<Option<_>>()?,
            sources: mapping.iter().map(source).collect(),
            stereo: vec![0.0; 2 * MAX_PACKET_SAMPLES],
        };
        let downmix = match family {
            1 => Downmix::of_vorbis_order(mapping.len()),
            _ => Downmix::of_count(mapping.len()),
        };
        let decibels = f32::from(number([c, d]) as i16) / 256.0;
        Some((opus, downmix.amplified(10.0_f32.powf(decibels / 20.0))))
    }

    /// Gives all but the last `padding` frames of a packet. Returns `None` if it is damaged.
    pub fn decode(
        &mut self,
        mut data: &[u8],
        padding: usize,
        interleaved: &mut Vec<f32>,
    ) -> Option<()> {
        let channel_count = self.sources.len();
        let last = self.streams.len() - 1;
        interleaved.clear();
        for (index, decoder) in self.streams.iter_mut().enumerate() {
            let packet = if index == last {
                data.to_vec()
            } else {
                take_delimited(&mut data)?
            };
            // The decoder would make up sound for an empty packet, as if it had been lost.
            packet.first()?;
            let length = decoder
                .decode(&packet, MAX_PACKET_SAMPLES, &mut self.stereo)
                .ok()?;
            interleaved.resize(channel_count * length.saturating_sub(padding), 0.0);
            let frames = interleaved.chunks_mut(channel_count);
            for (frame, pair) in frames.zip(self.stereo.chunks(2)) {
                for (sample, &(stream, side)) in frame.iter_mut().zip(&self.sources) {
                    if stream == index {
                        *sample = pair[side];
                    }
                }
            }
        }
        Some(())
    }

    pub fn reset(&mut self) {
        for decoder in &mut self.streams {
            // Only a rate or a number of channels that it has already accepted could make this fail.
            let _ = decoder.reset_state();
        }
    }
}

/// Takes a packet that has one extra length at the end of its header, and gives it without that
/// (RFC 6716, appendix B).
fn take_delimited(data: &mut &[u8]) -> Option<Vec<u8>> {
    let whole = *data;
    // The bytes that the header accounts for, and the number of frames that have the extra length.
    let mut stated_bytes = 0;
    let mut frame_count = 1;
    match take_byte(data)? & 3 {
        0 => {}
        1 => frame_count = 2,
        2 => stated_bytes = take_length(data)?,
        _ => {
            let layout = take_byte(data)?;
            let mut has_more_padding = layout & 0x40 != 0;
            while has_more_padding {
                let padding = take_byte(data)?;
                stated_bytes += padding.min(254);
                has_more_padding = padding == 255;
            }
            frame_count = layout & 0x3f;
            let lengths_differ = layout & 0x80 != 0;
            while lengths_differ && frame_count > 1 {
                stated_bytes += take_length(data)?;
                frame_count -= 1;
            }
        }
    }
    let header = &whole[..whole.len() - data.len()];
    let body_bytes = stated_bytes + frame_count * take_length(data)?;
    Some([header, data.split_off(..body_bytes)?].concat())
}

fn take_byte(data: &mut &[u8]) -> Option<usize> {
    data.split_off_first().map(|&byte| byte.into())
}

fn take_length(data: &mut &[u8]) -> Option<usize> {
    let first = take_byte(data)?;
    Some(if first < 252 {
        first
    } else {
        first + 4 * take_byte(data)?
    })
}
