//! Plays a whole file through once: each recording in turn, and each edit of each.

use std::path::Path;

use itertools::{Itertools, chain};

use super::bytes::{Scanner, SharedFile};
use super::downmix::Frame;
use super::part_reader::PartReader;
use super::recording::{Edit, Recording};
use super::refusal::conversion_advice;
use super::split;
use crate::error::{Error, Result};
use crate::files::Files;
use crate::limits;
use crate::model::{Sound, SoundSpan};

pub struct SoundFile {
    file: SharedFile,
    recordings: Vec<Recording>,
    /// It has no parts, spans or peaks until the file is decoded.
    sound: Sound,
}

/// Gathers frames, and hands them on a second at a time.
struct Output<F> {
    listen: F,
    rate: u32,
    block: Vec<Frame>,
    frame_count: i64,
    peaks: Vec<f32>,
}

impl SoundFile {
    pub fn open(files: &dyn Files, path: &Path) -> Result<Self> {
        let file = SharedFile::open(files, path)?;
        let recordings = split::recordings(&mut Scanner::new(file.clone()));
        let recordings = recordings.map_err(|refusal| refusal.into_error(path))?;
        let mut rate = 0;
        for recording in &recordings {
            rate = rate.max(open_part(&file, recording, path)?.decoder.rate);
        }
        let sound = Sound {
            file: path.to_owned(),
            rate,
            parts: Vec::new(),
            spans: Vec::new(),
            peaks: Vec::new(),
        };
        Ok(Self {
            file,
            recordings,
            sound,
        })
    }

    /// The sample rate, in Hz.
    pub fn rate(&self) -> u32 {
        self.sound.rate
    }

    /// Gives `listen` all of the frames, in blocks of a second. Returns the sound, and warnings.
    pub fn decode(self, listen: impl FnMut(&[Frame])) -> Result<(Sound, Vec<Error>)> {
        let mut sound = self.sound;
        let path = sound.file.clone();
        let mut output = Output {
            listen,
            rate: sound.rate,
            block: Vec::new(),
            frame_count: 0,
            peaks: Vec::new(),
        };
        let mut warnings = Vec::new();
        let mut damage = None;
        for mut recording in self.recordings {
            let mut reader = open_part(&self.file, &recording, &path)?;
            if recording.edits.is_empty() {
                recording.edits.push(Edit {
                    start: 0.0,
                    from: reader.lead_in as f64 / reader.rate(),
                    length: None,
                });
            }
            let origin = output.frame_count;
            for edit in recording.edits {
                let span = output.play(&mut reader, edit, origin, sound.parts.len());
                sound
                    .spans
                    .push(span.map_err(|error| error.in_file(&path))?);
            }
            damage = damage_warning(&reader);
            warnings.extend(chain(recording.warnings, damage.clone()));
            warnings.extend(warnings_of(&reader, &path));
            recording.part.seek_points = reader.seek_points;
            sound.parts.push(recording.part);
        }
        if sound.spans.iter().all(|span| span.frames.is_empty()) {
            let error = damage.unwrap_or_else(|| Error::new("this file holds no sound"));
            return Err(error.in_file(&path));
        }
        output.flush().map_err(|error| error.in_file(&path))?;
        sound.peaks = output.peaks;
        let warnings = warnings
            .into_iter()
            .unique_by(|warning| warning.message().to_owned());
        Ok((sound, warnings.collect()))
    }
}

fn open_part(file: &SharedFile, recording: &Recording, path: &Path) -> Result<PartReader> {
    PartReader::open(file, &recording.part).map_err(|refusal| refusal.into_error(path))
}

impl<F: FnMut(&[Frame])> Output<F> {
    /// `origin` is the frame at which the edit's recording began.
    fn play(
        &mut self,
        reader: &mut PartReader,
        edit: Edit,
        origin: i64,
        part: usize,
    ) -> Result<SoundSpan> {
        let rate = f64::from(self.rate);
        let frame_at = |seconds: f64| origin.saturating_add((seconds * rate).round() as i64);
        check_length(frame_at(edit.start - edit.from.min(0.0)) as f64 / rate)?;
        while self.frame_count < frame_at(edit.start) {
            self.add([0.0; 2])?;
        }
        let start = self.frame_count;
        let end = edit
            .length
            .map_or(i64::MAX, |length| frame_at(edit.start + length));
        let first_frame = (edit.from * reader.rate()).round().min(limits::MAX_NUMBER);
        let step = reader.rate() / rate;
        while self.frame_count < end
            && let Some(frame) =
                reader.sample(first_frame + (self.frame_count - start) as f64 * step)
        {
            self.add(frame)?;
        }
        Ok(SoundSpan {
            frames: start..self.frame_count,
            part,
            first_frame: first_frame as i64,
        })
    }

    fn add(&mut self, frame: Frame) -> Result<()> {
        self.block.push(frame);
        self.frame_count += 1;
        if self.block.len() == self.rate as usize {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let rate = f64::from(self.rate);
        check_length(self.frame_count as f64 / rate)?;
        (self.listen)(&self.block);
        let first = self.frame_count - self.block.len() as i64;
        for (number, [left, right]) in (first..).zip(self.block.drain(..)) {
            let stretch = (number as f64 / rate / Sound::PEAK_SECONDS) as usize;
            self.peaks.resize(stretch + 1, 0.0);
            self.peaks[stretch] = self.peaks[stretch].max(left.abs()).max(right.abs());
        }
        Ok(())
    }
}

fn check_length(seconds: f64) -> Result<usize> {
    let minutes = limits::SOUND_MINUTES.check((seconds / 60.0).ceil() as usize);
    minutes.map_err(|error| error.help("cut it into parts"))
}

fn warnings_of(reader: &PartReader, path: &Path) -> Vec<Error> {
    let mut warnings = Vec::new();
    if reader.decoder.lacks_treble {
        let message = "this sound is HE-AAC, whose treble is not decoded, so it plays muffled";
        warnings.push(Error::new(message).help(conversion_advice(path)));
    }
    if reader.decoder.blurs_channels {
        let message =
            "this sound is Vorbis with more than two channels, which may be mixed wrongly";
        warnings.push(Error::new(message).help(conversion_advice(path)));
    }
    if reader.sound_track_count() > 1 {
        warnings.push(Recording::one_track_warning(reader.sound_track_count()));
    }
    warnings
}

fn damage_warning(reader: &PartReader) -> Option<Error> {
    /// A sound is cut short if it lacks more than this fraction of its stated length, and this many
    /// seconds besides.
    const SLACK_FRACTION: f64 = 0.05;
    const SLACK_SECONDS: f64 = 0.2;
    let realigner = reader.decoder.realigner.as_ref();
    if realigner.is_some_and(|realigner| realigner.has_mended) {
        let warning = Error::new("this sound has lost bytes, and was mended as far as it could be");
        return Some(warning.help(
            "some tool may have changed its line ends, taking it for text; use the original",
        ));
    }
    let seconds = reader.position as f64 / reader.rate();
    if let Some(stated) = reader.stated_length()
        && reader.has_ended
        && seconds < (1.0 - SLACK_FRACTION) * stated - SLACK_SECONDS
    {
        let message = format!("this sound is cut short, at {seconds:.1} s of {stated:.1} s");
        return Some(Error::new(message));
    }
    let message = "parts of this sound are damaged, and play as silence";
    reader.is_damaged.then(|| Error::new(message))
}
