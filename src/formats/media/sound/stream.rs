//! Gives a sound that has been decoded once at any time, by decoding that part of it again.

use super::bytes::SharedFile;
use super::downmix::Frame;
use super::part_reader::PartReader;
use crate::error::Result;
use crate::files::Files;
use crate::model::Sound;
use crate::shared::Shared;

pub struct SoundStream {
    sound: Shared<Sound>,
    file: SharedFile,
    /// The part that played last, and its reader unless the file has been damaged since.
    part: Option<(usize, Option<PartReader>)>,
}

impl SoundStream {
    pub fn open(files: &dyn Files, sound: Shared<Sound>) -> Result<Self> {
        Ok(Self {
            file: SharedFile::open(files, &sound.file)?,
            sound,
            part: None,
        })
    }

    /// `None` where nothing plays. Times should mostly increase, as seeking is slow.
    pub fn at(&mut self, seconds: f64) -> Option<Frame> {
        let Sound { spans, parts, .. } = &*self.sound;
        let rate = f64::from(self.sound.rate);
        let position = seconds * rate;
        let span = spans.get(spans.partition_point(|span| span.frames.end as f64 <= position))?;
        let into_span = position - span.frames.start as f64;
        if into_span < 0.0 {
            return None;
        }
        self.part.take_if(|(index, _)| *index != span.part);
        let open = || {
            (
                span.part,
                PartReader::open(&self.file, &parts[span.part]).ok(),
            )
        };
        let reader = self.part.get_or_insert_with(open).1.as_mut()?;
        reader.sample(span.first_frame as f64 + into_span * reader.rate() / rate)
    }
}
