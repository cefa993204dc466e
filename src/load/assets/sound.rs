//! Makes a take of a sound file: decodes it, runs lip sync on it, and notes its peaks for the
//! window's waveform.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::media::sound::{Frame, SoundReader};
use crate::limits;
use crate::model::{Sound, Take};
use crate::shared::Shared;
use crate::speech::LipSync;

pub fn take_of(files: &dyn Files, path: &Path, transcript: Option<&Path>) -> Result<Take> {
    let transcript = transcript.map(|file| files.read_text(file)).transpose()?;
    let mut reader = SoundReader::open(files, path)?;
    let rate = f64::from(reader.rate);
    let mut lip_sync = LipSync::new(reader.rate);
    let mut peaks = Vec::new();
    let mut frames: Vec<Frame> = Vec::new();
    let mut length = 0;
    while reader.read_into(&mut frames)? {
        lip_sync.add(frames.iter().map(|[left, right]| left.midpoint(*right)));
        for [left, right] in frames.drain(..) {
            let stretch = (length as f64 / rate / Sound::PEAK_SECONDS) as usize;
            peaks.resize(stretch + 1, 0.0_f32);
            peaks[stretch] = peaks[stretch].max(left.abs()).max(right.abs());
            length += 1;
        }
        limits::SOUND_MINUTES
            .check((length as f64 / rate / 60.0).ceil() as usize)
            .map_err(|error| error.in_file(path).help("cut it into parts"))?;
    }
    if length == 0 {
        return Err(Error::new("this file holds no sound").in_file(path));
    }

    let mut take = lip_sync.finish(transcript.as_ref().map(|text| text.content.as_str()));
    take.duration = length as f64 / rate;
    take.warnings.extend(damage_warning(&reader, take.duration));
    let in_file = |warning: Error| warning.in_file(path);
    take.warnings = Vec::from_iter(take.warnings.into_iter().map(in_file));
    take.sound = Some(Shared::new(Sound {
        file: path.to_owned(),
        peaks,
    }));
    Ok(take)
}

fn damage_warning(reader: &SoundReader, seconds: f64) -> Option<Error> {
    /// In frames. A streamed WAV declares the largest possible length, so a longer one is ignored.
    const MAX_TRUE_LENGTH: u64 = 1 << 28;
    /// A sound is cut short if it lacks more than this fraction of its stated length, and this many
    /// seconds besides.
    const SLACK_FRACTION: f64 = 0.05;
    const SLACK_SECONDS: f64 = 0.2;
    if reader.damaged_packets > 0 {
        return Some(Error::new(
            "parts of this sound are damaged, and play as silence",
        ));
    }
    if reader
        .realigner
        .as_ref()
        .is_some_and(|realigner| realigner.has_mended)
    {
        let warning = Error::new("this sound has lost bytes, and was mended as far as it could be");
        return Some(warning.help(
            "some tool may have changed its line ends, taking it for text; use the original",
        ));
    }
    let stated = reader
        .stated_length
        .filter(|&length| length < MAX_TRUE_LENGTH)?;
    let stated_seconds = stated as f64 / f64::from(reader.rate);
    (seconds < (1.0 - SLACK_FRACTION) * stated_seconds - SLACK_SECONDS).then(|| {
        Error::new(format!(
            "this sound is cut short, at {seconds:.1} s of {stated_seconds:.1} s"
        ))
    })
}
