//! Writes a set into a folder: its record and its manifest, and then its pictures or clips.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use glam::UVec2;

use super::clip::Clip;
use super::manifest::{self, Columns};
use super::record::{self, Record};
use super::stimuli::{Stimulus, StimulusSet};
use crate::cli::args::ShareArgs;
use crate::cli::format::Format;
use crate::cli::frame_writer::{FrameWriter, Moment};
use crate::console::Warnings;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::platform::ffmpeg::VideoSettings;
use crate::platform::{self, Disk};
use crate::scene::Scene;

pub struct FolderOutput<'a> {
    pub folder: &'a Path,
    pub format: Format,
    pub share: ShareArgs,
    pub clip: Option<Clip>,
    pub fps: f64,
    pub size: UVec2,
    pub columns: Columns,
    pub record: Record,
}

impl FolderOutput<'_> {
    pub fn write(&self, writer: &mut FrameWriter, scene: &Scene, set: &StimulusSet) -> Result<()> {
        let extension = self.format.extension();
        let paths: Vec<PathBuf> = set
            .stimuli
            .iter()
            .map(|stimulus| self.folder.join(stimulus.file_name(extension)))
            .collect();
        let [manifest_path, record_path] =
            [manifest::FILE_NAME, record::FILE_NAME].map(|name| self.folder.join(name));
        for path in paths.iter().chain([&manifest_path, &record_path]) {
            platform::check_is_no_source(path, writer.sources)?;
        }
        let frame_count = self.clip.as_ref().map(|clip| clip.frame_count);
        let manifest = manifest::encode(writer, scene, set, extension, frame_count, self.columns)
            .map_err(Error::new)?;
        if self.share.skip_existing {
            manifest::check_agrees_with_earlier(&manifest_path, &manifest)?;
            self.check_record_agrees(&paths)?;
        }
        Warnings::default().show(&self.leftovers_warning(&paths));

        // Every shard writes the same two. They come first, so that a run that is killed can be resumed.
        let record = self.record.encode()?;
        platform::write(&record_path, |out| out.write_all(&record))?;
        platform::write(&manifest_path, |out| out.write_all(&manifest))?;
        if let Format::Stills(still) = self.format {
            return writer.write_stills(&set.moments(), &paths, still, self.share);
        }
        for (index, (stimulus, path)) in set.stimuli.iter().zip(&paths).enumerate() {
            if let Some(clip) = &self.clip
                && self.share.includes(index, path)
            {
                self.write_clip(writer, scene, clip, stimulus, path)?;
            }
        }
        Ok(())
    }

    fn write_clip(
        &self,
        writer: &mut FrameWriter,
        scene: &Scene,
        clip: &Clip,
        stimulus: &Stimulus,
        path: &Path,
    ) -> Result<()> {
        let frames = clip.frames(scene, stimulus);
        let moments: Vec<Moment> = frames
            .iter()
            .map(|overrides| Moment {
                time: 0.0,
                overrides,
            })
            .collect();
        let Format::Video(container) = self.format else {
            return writer.write_gif(&moments, self.fps, path);
        };
        let settings = VideoSettings {
            container,
            size: self.size,
            fps: self.fps,
            frame_count: moments.len(),
            sound: None,
        };
        writer.write_video(&moments, &settings, path)
    }

    fn check_record_agrees(&self, paths: &[PathBuf]) -> Result<()> {
        match self.record.difference_from_earlier(self.folder) {
            Some(how) if paths.iter().any(|path| path.exists()) => {
                let error = Error::new(format!(
                    "the pictures in `{}` were made with {how}",
                    self.folder.display()
                ));
                Err(error.help("leave --skip-existing out, or choose another folder"))
            }
            _ => Ok(()),
        }
    }

    /// Pictures that are in the folder, and not in the manifest.
    fn leftovers_warning(&self, paths: &[PathBuf]) -> Option<Error> {
        const MAX_NAMED: usize = 5;
        let own: HashSet<String> = paths.iter().map(|path| files::name(path)).collect();
        let pictures = Disk
            .list(self.folder)
            .into_iter()
            .filter(|path| Format::of(path).is_ok());
        let leftovers: Vec<String> = pictures
            .map(|path| files::name(&path))
            .filter(|name| !own.contains(name) && !name.starts_with('.'))
            .collect();
        if leftovers.is_empty() {
            return None;
        }
        let more = if leftovers.len() > MAX_NAMED {
            ", ..."
        } else {
            ""
        };
        let warning = Error::new(format!(
            "`{}` has files from an earlier run that are no part of this set ({}): {}{more}",
            self.folder.display(),
            leftovers.len(),
            leftovers[..leftovers.len().min(MAX_NAMED)].join(", ")
        ));
        Some(warning.help("delete them, or choose another folder"))
    }
}
