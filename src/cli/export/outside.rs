//! Warns of the files that an export draws on, but that the user never chose.
//!
//! A downloaded model can name any file on the machine as its texture or its buffer, by `..`, by an
//! absolute path or through a link. An export of it would then pass that file's content on.

use std::path::{Path, PathBuf};

use itertools::chain;

use crate::error::Error;
use crate::files::{self, Files, Sources};
use crate::formats::weights::is_weights_file;
use crate::load::{Provenance, Subject};
use crate::platform::Disk;

/// A warning for each file that was read from outside the folder of the model that led to it.
pub fn warnings(provenance: &Provenance, output: &Path) -> Vec<Error> {
    let sources = &provenance.sources;
    let mut warnings = Vec::new();
    let mut allowed = typed_files(provenance);
    let searched = searched_folders(provenance);
    // A link's target is a source too. The links go first, so that the warning can name them.
    let (links, others): (Vec<_>, Vec<_>) =
        sources.files.keys().partition(|path| Disk.is_link(path));
    for path in chain(links, others) {
        let model = model_that_names(path, sources);
        // Saved poses are looked for beside a folder too, but only the window uses them.
        if model.is_none() && is_weights_file(path) {
            continue;
        }
        let mut folders = searched.clone();
        folders.extend(model.and_then(|model| Disk.real_path(files::folder(model))));
        if let Some(real) = Disk.real_path(path)
            && !folders.is_empty()
            && !folders.iter().any(|folder| real.starts_with(folder))
            && !allowed.contains(&real)
        {
            warnings.push(warning(path, &real, model, output));
            allowed.push(real);
        }
    }
    warnings
}

fn warning(path: &Path, real: &Path, model: Option<&Path>, output: &Path) -> Error {
    let mut message = format!("`{}` is outside the model's folder", real.display());
    if Disk.is_link(path) {
        message += &format!(", but was read through the link `{}`", path.display());
    } else {
        message += ", but was read for it";
    }
    let output = output.display();
    let help = format!("its content may be in the export, so check before you share `{output}`");
    let warning = Error::new(message).help(help);
    match model {
        Some(model) => warning.in_file(model),
        None => warning,
    }
}

/// The model that names a file, itself or through another file such as its material library.
fn model_that_names<'a>(path: &Path, sources: &'a Sources) -> Option<&'a Path> {
    let referrer_of = |path: &&PathBuf| sources.references.get(*path);
    let referrers = std::iter::successors(sources.references.get(path), referrer_of);
    // Files can name each other in a circle.
    Some(referrers.take(sources.references.len()).last()?)
}

/// The real paths of the folders in which `player` chose files, if no scene file named them.
fn searched_folders(provenance: &Provenance) -> Vec<PathBuf> {
    let folders = match &provenance.request.subject {
        Subject::Models(models) => models.iter().map(|model| files::folder(model)).collect(),
        Subject::Folder(folder) => vec![folder.as_path()],
        Subject::File(_) | Subject::Demo => Vec::new(),
    };
    Vec::from_iter(
        folders
            .into_iter()
            .filter_map(|folder| Disk.real_path(folder)),
    )
}

/// The real paths of the files on the command line.
fn typed_files(provenance: &Provenance) -> Vec<PathBuf> {
    let request = &provenance.request;
    let models = match &request.subject {
        Subject::Models(models) => models.as_slice(),
        _ => &[],
    };
    let paths = chain!(models, &request.tracks, &request.pose, &request.transcript);
    Vec::from_iter(paths.filter_map(|path| Disk.real_path(path)))
}
