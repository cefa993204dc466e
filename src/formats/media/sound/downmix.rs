//! Mixes any number of channels to stereo, and stereo to the one channel that lip sync hears.

use std::f32::consts::FRAC_1_SQRT_2;

use symphonia::core::audio::{Channels, Position};

/// The left sample and the right, from -1 to 1.
pub type Frame = [f32; 2];

/// How much of each channel goes to the left and to the right.
pub struct Downmix(Vec<Frame>);

impl Downmix {
    /// The channels are in the order of their positions' bits, as in a WAV.
    pub fn of(channels: &Channels) -> Self {
        let count = channels.count().max(1);
        match channels {
            Channels::Positioned(positions) if count > 2 => Self::of_speakers(positions.iter()),
            // Matroska gives only a count. Six channels are 5.1, which has the first six positions.
            _ if count == 6 => Self::of_speakers(Position::all().iter().take(count)),
            _ => Self::of_count(count),
        }
    }

    /// RFC 7845, 5.1.1.2.
    pub fn of_vorbis_order(count: usize) -> Self {
        use Position as At;
        const FRONT: [Position; 3] = [At::FRONT_LEFT, At::FRONT_CENTER, At::FRONT_RIGHT];
        const SIDE: [Position; 2] = [At::SIDE_LEFT, At::SIDE_RIGHT];
        const REAR: [Position; 2] = [At::REAR_LEFT, At::REAR_RIGHT];
        let groups: &[&[Position]] = match count {
            3 => &[&FRONT],
            4 => &[&[At::FRONT_LEFT, At::FRONT_RIGHT], &REAR],
            5 => &[&FRONT, &REAR],
            6 => &[&FRONT, &REAR, &[At::LFE1]],
            7 => &[&FRONT, &SIDE, &[At::REAR_CENTER, At::LFE1]],
            8 => &[&FRONT, &SIDE, &REAR, &[At::LFE1]],
            _ => return Self::of_count(count),
        };
        Self::of_speakers(groups.concat().into_iter())
    }

    /// For channels whose places are not known.
    pub fn of_count(count: usize) -> Self {
        match count {
            2 => Self(vec![[1.0, 0.0], [0.0, 1.0]]),
            _ => Self(vec![[1.0 / (count as f32).sqrt(); 2]; count]),
        }
    }

    /// The gains of ITU-R BS.775, scaled so that nothing clips, as ffmpeg's are.
    fn of_speakers(speakers: impl Iterator<Item = Position>) -> Self {
        use Position as At;
        let speakers = Vec::from_iter(speakers);
        let gains_of = |&speaker: &Position| match speaker {
            At::FRONT_LEFT | At::FRONT_LEFT_CENTER => [1.0, 0.0],
            At::FRONT_RIGHT | At::FRONT_RIGHT_CENTER => [0.0, 1.0],
            At::REAR_LEFT | At::SIDE_LEFT => [FRAC_1_SQRT_2, 0.0],
            At::REAR_RIGHT | At::SIDE_RIGHT => [0.0, FRAC_1_SQRT_2],
            At::REAR_CENTER => [0.5; 2],
            // A recorder's fourth microphone has this position by default, and may hold the voice.
            At::LFE1 if speakers.len() >= 6 => [0.0; 2],
            _ => [FRAC_1_SQRT_2; 2],
        };
        let gains = Vec::from_iter(speakers.iter().map(gains_of));
        let total = |side: usize| gains.iter().map(|gain| gain[side]).sum::<f32>();
        let scale = total(0).max(total(1)).recip();
        Self(
            gains
                .iter()
                .map(|pair| pair.map(|gain| gain * scale))
                .collect(),
        )
    }

    pub fn amplified(mut self, factor: f32) -> Self {
        for gain in self.0.as_flattened_mut() {
            *gain *= factor;
        }
        self
    }

    pub fn append(&self, interleaved: &[f32], frames: &mut Vec<Frame>) {
        for samples in interleaved.chunks_exact(self.0.len()) {
            let mut frame = [0.0; 2];
            for (sample, [left, right]) in samples.iter().zip(&self.0) {
                if sample.is_finite() {
                    frame = [frame[0] + sample * left, frame[1] + sample * right];
                }
            }
            frames.push(frame.map(|sample| sample.clamp(-1.0, 1.0)));
        }
    }
}

/// The mean of the two channels. A miswired cable inverts one, and the mean is then silence, so a
/// block whose channels mostly cancel gives half of their difference.
pub fn to_mono(block: &[Frame]) -> impl Iterator<Item = f32> {
    /// Two unrelated channels have a ratio of 1.
    const MIN_POWER_RATIO: f32 = 4.0;
    let power = |sign: f32| -> f32 {
        let mixed = block.iter().map(|[left, right]| left + sign * right);
        mixed.map(|sample| sample * sample).sum()
    };
    let is_inverted = power(-1.0) > MIN_POWER_RATIO * power(1.0);
    let sign = if is_inverted { -1.0 } else { 1.0 };
    block
        .iter()
        .map(move |[left, right]| left.midpoint(sign * right))
}
