//! Writes a batch into a folder: its record and its manifest, and then its pictures or clips.

use std::collections::HashSet;
use std::path::Path;

use super::clip::Clip;
use super::manifest::{self, Columns};
use super::record::{self, Record};
use super::trials::TrialList;
use crate::cli::args::OpenedScene;
use crate::cli::format::Format;
use crate::cli::frame_writer::{FrameWriter, WriteOptions};
use crate::console;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::platform::{self, Disk};

pub struct Folder<'a> {
    pub path: &'a Path,
    pub options: WriteOptions<'a>,
    /// Without this, each trial is a still picture.
    pub clip: Option<Clip>,
    pub columns: Columns,
    pub record: Record,
}

impl Folder<'_> {
    pub fn write(
        &self,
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
        if self.options.share.skip_existing {
            // Files that are kept must be what the new manifest and record say they are.
            let help = "leave --skip-existing out, or choose another folder";
            manifest::check_agrees(&manifest_path, &manifest).map_err(|error| error.help(help))?;
            if let Some(how) = self.record.difference_from(&record_path)
                && paths.iter().any(|path| path.exists())
            {
                let folder = self.path.display();
                let message = format!("the pictures in `{folder}` were made with {how}");
                return Err(Error::new(message).help(help));
            }
        }
        warn_of_leftovers(self.path, &names);

        // All shards write the same record and manifest. They go first, so a killed run can resume.
        let record = serde_json::to_vec_pretty(&self.record).map_err(Error::new)?;
        platform::write(&record_path, |out| out.write_all(&record))?;
        platform::write(&manifest_path, |out| out.write_all(&manifest))?;
        writer.write(&paths, &self.options, |index| match &self.clip {
            Some(clip) => clip.moments(scene, &list.trials[index]),
            None => vec![list.trials[index].moment.clone()],
        })
    }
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
