//! Writes a batch into a folder: its record and its manifest, and then its pictures or clips.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;

use super::clip::Clip;
use super::manifest::{self, Columns};
use super::record::{self, Record};
use super::takeover::{Survey, Takeover};
use super::trials::TrialList;
use crate::cli::args::{OpenedScene, ShareArgs};
use crate::cli::format::Format;
use crate::cli::frame_writer::{FrameWriter, WriteOptions};
use crate::cli::kept_pictures::{KeptPictures, refusal};
use crate::console;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::platform::{self, Claim, Disk};

pub struct Folder<'a> {
    pub path: &'a Path,
    pub share: ShareArgs,
    pub options: WriteOptions<'a>,
    /// Without this, each trial is a still picture.
    pub clip: Option<Clip>,
    pub columns: Columns,
    pub record: Record,
}

impl Folder<'_> {
    pub fn write(
        mut self,
        writer: &mut FrameWriter,
        opened: &OpenedScene,
        list: &TrialList,
    ) -> Result<()> {
        let scene = &opened.loaded.scene;
        let names = list.file_names(self.options.format.extension());
        let paths = Vec::from_iter(names.iter().map(|name| self.path.join(name)));
        let manifest_path = self.path.join(manifest::FILE_NAME);
        let record_path = self.path.join(record::FILE_NAME);
        opened.check_outputs(&paths)?;
        opened.check_outputs(&[&manifest_path, &record_path])?;

        let manifest =
            manifest::encode(writer, scene, list, &names, self.columns).map_err(Error::new)?;
        let set_hash = self.record.add_set_hash(&manifest);
        let _claim = self.claim(&set_hash)?;
        let takeover = Takeover {
            folder: self.path,
            names: &names,
            record: &self.record,
            manifest: &manifest,
            share: self.share,
            is_done: Mutex::default(),
        };

        let survey = takeover.survey();
        if let Some(difference) = survey.difference.filter(|_| self.share.skip_existing) {
            let (folder, how) = (self.path.display(), difference.description());
            let message = format!("the pictures in `{folder}` were made with {how}");
            return Err(refusal(Error::new(message)));
        }
        let mut kept = self.share.kept(&paths, self.options.format);
        for (index, _) in &survey.stale {
            kept.remove(index);
        }
        if let (Format::Still(format), false) = (self.options.format, survey.has_record) {
            let pictures = KeptPictures {
                paths: &paths,
                kept: &kept,
                format,
                share: self.share,
                sources: &opened.loaded.provenance.sources,
            };
            pictures.check(writer, |index| list.trials[index].moment.clone())?;
        }

        if let Some(warning) = replacement_warning(self.path, &survey) {
            console::note(warning.as_warning());
        } else if survey.stale.is_empty() {
            takeover.complete()?;
        }
        warn_of_leftovers(self.path, &names);
        let moments_of = |index: usize| match &self.clip {
            Some(clip) => clip.moments(scene, &list.trials[index]),
            None => vec![list.trials[index].moment.clone()],
        };
        let files = self.share.to_write(&paths, &kept);
        writer.write(&files, &self.options, moments_of, |file| {
            takeover.place(file)
        })?;
        takeover.complete()
    }

    /// Lets in only the shards of this set, for as long as the result is held.
    fn claim(&self, set_hash: &str) -> Result<Claim> {
        let claim = Claim::take(self.path, set_hash)
            .map_err(|cause| platform::cannot_write(self.path, cause))?;
        claim.ok_or_else(|| {
            let folder = self.path.display();
            Error::new(format!(
                "another batch is writing a different set into `{folder}`"
            ))
            .help("give each set a folder of its own")
        })
    }
}

fn replacement_warning(folder: &Path, survey: &Survey) -> Option<Error> {
    let (folder, count) = (folder.display(), survey.stale.len());
    let message = if let Some(difference) = survey.difference.filter(|how| !how.is_of_machine()) {
        let how = difference.description();
        format!("`{folder}` holds a set that was made with {how}, and this set replaces it")
    } else if count > 0 && survey.difference.is_none() {
        format!("`{folder}` has files that no manifest lists ({count}), and this set replaces them")
    } else if survey.loses_rows {
        format!("`{folder}` holds the manifest of another set, and this set's replaces it")
    } else {
        return None;
    };
    Some(Error::new(message).help("to keep both, give each set a folder of its own"))
}

/// Warns of any pictures or clips in the folder that do not have one of these names.
fn warn_of_leftovers(folder: &Path, names: &[String]) {
    const MAX_NAMED: usize = 5;
    let own: HashSet<&String> = names.iter().collect();
    let mut leftovers: Vec<String> = Disk
        .list(folder)
        .iter()
        .filter(|path| Format::of(path).is_ok())
        .map(|path| files::name(path))
        .filter(|name| !own.contains(name) && !name.starts_with('.'))
        .collect();
    let count = leftovers.len();
    if count == 0 {
        return;
    }
    if count > MAX_NAMED {
        leftovers.splice(MAX_NAMED.., ["...".to_owned()]);
    }
    let warning = Error::new(format!(
        "`{}` has files from an earlier run that are no part of this set ({count}): {}",
        folder.display(),
        leftovers.join(", ")
    ));
    let help = "delete them, or choose another folder";
    console::note(warning.help(help).as_warning());
}
