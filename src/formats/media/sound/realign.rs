//! Mends 16-bit samples that have lost a byte.
//!
//! A tool that takes a WAV for text, as Git or FTP may, turns each CR LF in it into LF. From there to
//! the next such place, every sample is made of the halves of two, and is loud noise. The sound is
//! still there, one byte along.

/// The number of samples that are judged together.
const BLOCK: usize = 32;
/// The samples are shifted by a byte once that makes them this many times smoother.
const CLEARLY_SMOOTHER: u32 = 6;
const FULL_SCALE: f32 = 32768.0;

#[derive(Default)]
pub struct Realigner {
    pub has_mended: bool,
    is_one_byte_off: bool,
    last_high_byte: u8,
}

impl Realigner {
    pub fn mend(&mut self, samples: &mut [f32]) {
        for block in samples.chunks_mut(BLOCK) {
            let mut as_written = [0; BLOCK];
            let mut shifted = [0; BLOCK];
            for (index, sample) in block.iter().enumerate() {
                as_written[index] = (sample * FULL_SCALE) as i16;
                let [low, high] = as_written[index].to_le_bytes();
                shifted[index] = i16::from_le_bytes([self.last_high_byte, low]);
                self.last_high_byte = high;
            }
            // Sound that was made with 8 bits has nothing in its low bytes, which would look smooth.
            let can_be_judged =
                block.len() == BLOCK && as_written.iter().any(|sample| sample & 0xff != 0);
            let [written_roughness, shifted_roughness] = [as_written, shifted].map(roughness);
            if can_be_judged
                && written_roughness > CLEARLY_SMOOTHER * shifted_roughness
                && shifted_roughness > 0
            {
                self.is_one_byte_off = true;
            } else if written_roughness < shifted_roughness {
                self.is_one_byte_off = false;
            }
            if self.is_one_byte_off {
                self.has_mended = true;
                for (sample, mended) in block.iter_mut().zip(shifted) {
                    *sample = f32::from(mended) / FULL_SCALE;
                }
            }
        }
    }
}

/// The sum of the differences between samples two apart, which in stereo are of the same channel.
fn roughness(samples: [i16; BLOCK]) -> u32 {
    let step = |three: &[i16]| u32::from(three[0].abs_diff(three[2]));
    samples.windows(3).map(step).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples_of(bytes: &[u8]) -> Vec<f32> {
        let sample = |&pair: &[u8; 2]| f32::from(i16::from_le_bytes(pair)) / FULL_SCALE;
        bytes.as_chunks().0.iter().map(sample).collect()
    }

    fn tone(amplitude: f32, step: i16) -> Vec<u8> {
        let sample = |index: i32| (amplitude * (index as f32 * 0.11).sin()) as i16 / step * step;
        (0..4000).map(sample).flat_map(i16::to_le_bytes).collect()
    }

    #[test]
    fn a_lost_byte_spoils_no_more_than_a_block() {
        let mut bytes = tone(3000.0, 1);
        let whole = samples_of(&bytes);
        bytes.remove(2001);
        let mut samples = samples_of(&bytes);
        Realigner::default().mend(&mut samples);
        assert_eq!(samples[..992], whole[..992]);
        assert_eq!(samples[1024..], whole[1024..3999]);
    }

    #[test]
    fn whole_sounds_are_left_alone() {
        for bytes in [tone(20.0, 1), tone(32_000.0, 1), tone(32_000.0, 256)] {
            let mut realigner = Realigner::default();
            realigner.mend(&mut samples_of(&bytes));
            assert!(!realigner.has_mended);
        }
    }
}
