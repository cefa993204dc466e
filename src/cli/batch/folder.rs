//! Writes a batch into a folder: its record and its manifest, and then its pictures or clips.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::clip::Clip;
use super::manifest::{self, Columns};
use super::record::{self, Record};
use super::trials::TrialList;
use crate::cli::args::{OpenedScene, ShareArgs};
use crate::cli::format::Format;
use crate::cli::frame_writer::{FrameWriter, Outputs};
use crate::console;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::platform::{self, Disk};

pub struct Folder<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub share: ShareArgs,
    pub clip: Option<Clip>,
    pub fps: f64,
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
        let names = list.file_names(self.format.extension());
        let paths = Vec::from_iter(names.iter().map(|name| self.path.join(name)));
        let manifest_path = self.path.join(manifest::FILE_NAME);
        let record_path = self.path.join(record::FILE_NAME);
        opened.check_outputs(&paths)?;
        opened.check_outputs(&[&manifest_path, &record_path])?;

        let manifest =
            manifest::encode(writer, scene, list, &names, self.columns).map_err(Error::new)?;
        if self.share.skip_existing {
            self.check_can_resume(&manifest_path, &manifest, &paths)
                .map_err(|error| {
                    error.help("leave --skip-existing out, or choose another folder")
                })?;
        }
        warn_of_leftovers(self.path, &names);

        // Every shard writes the same two. They come first, so that a run that is killed can be resumed.
        let record = serde_json::to_vec_pretty(&self.record).map_err(Error::new)?;
        platform::write(&record_path, |out| out.write_all(&record))?;
        platform::write(&manifest_path, |out| out.write_all(&manifest))?;
        let outputs = Outputs {
            paths: &paths,
            share: self.share,
            format: self.format,
            fps: self.fps,
            audio: None,
        };
        writer.write(&outputs, |index| match &self.clip {
            Some(clip) => clip.moments(scene, &list.trials[index]),
            None => vec![list.trials[index].moment.clone()],
        })
    }

    /// Files that are kept from an earlier run must be what the new manifest and record say they are.
    fn check_can_resume(
        &self,
        manifest_path: &Path,
        manifest: &[u8],
        paths: &[PathBuf],
    ) -> Result<()> {
        let earlier = std::fs::read_to_string(manifest_path).unwrap_or_default();
        if let Some(file) =
            manifest::first_changed_file(&earlier, &String::from_utf8_lossy(manifest))
        {
            let message = format!("`{file}` was made with other settings");
            return Err(Error::new(message).in_file(manifest_path));
        }
        if let Some(how) = self.record.difference_from_earlier(self.path)
            && paths.iter().any(|path| path.exists())
        {
            let folder = self.path.display();
            let message = format!("the pictures in `{folder}` were made with {how}");
            return Err(Error::new(message));
        }
        Ok(())
    }
}

/// Warns of any pictures or clips in the folder that do not have one of these names.
fn warn_of_leftovers(folder: &Path, names: &[String]) {
    const MAX_NAMED: usize = 5;
    let own: HashSet<&String> = names.iter().collect();
    let mut leftovers: Vec<String> = (Disk.list(folder).iter())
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
