//! Makes a take of a sound file: decodes it, and runs lip sync on it.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::media::sound::{SoundFile, to_mono};
use crate::formats::transcript::spoken_words;
use crate::model::Take;
use crate::shared::Shared;
use crate::speech::LipSync;

pub fn take_of(files: &dyn Files, path: &Path, transcript: Option<&Path>) -> Result<Take> {
    let words = transcript.map(|file| spoken_words(&files.read_text(file)?));
    let words = words.transpose()?;
    let file = SoundFile::open(files, path)?;
    let mut lip_sync = LipSync::new(file.rate());
    let (sound, warnings) = file.decode(|block| lip_sync.add(to_mono(block)))?;

    let mut take = lip_sync.finish(words.as_deref());
    take.duration = sound.duration();
    take.warnings.extend(warnings);
    let in_file = |warning: Error| warning.in_file(path);
    take.warnings = Vec::from_iter(take.warnings.into_iter().map(in_file));
    take.sound = Some(Shared::new(sound));
    Ok(take)
}
