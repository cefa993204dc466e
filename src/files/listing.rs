//! A folder's entries. A name is matched to them in any letter case, and if none fits, the error
//! says what may have been meant.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::paths::{extension, name, stem};
use crate::error::{Error, Result};

/// Folds a name to lower-case NFC for comparing. Windows ignores letter case, and macOS stores an
/// accent apart from its letter.
pub fn folded(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

pub struct Listing {
    folder: PathBuf,
    /// In natural order, where 2 comes before 10. Hidden entries are left out.
    pub entries: Vec<PathBuf>,
    index: OnceLock<NameIndex>,
}

/// The positions of the entries, by the folded parts of their names.
struct NameIndex {
    by_stem: HashMap<String, Vec<usize>>,
    by_extension: HashMap<String, Vec<usize>>,
}

impl Listing {
    pub fn new(folder: &Path, mut names: Vec<OsString>) -> Self {
        names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
        names.sort_by(|a, b| natord::compare(&a.to_string_lossy(), &b.to_string_lossy()));
        Self {
            folder: folder.to_owned(),
            entries: names.iter().map(|name| folder.join(name)).collect(),
            index: OnceLock::new(),
        }
    }

    /// Finds the entry named `wanted`, which is one component of the path `written`.
    pub fn entry_in_any_case(&self, wanted: &str, written: &str) -> Result<PathBuf> {
        let namesakes = self.with_stem_of(wanted).iter();
        let mut matches = Vec::from_iter(namesakes.map(|&index| &self.entries[index]));
        matches.retain(|entry| folded(&name(entry)) == folded(wanted));
        match matches[..] {
            [only] => Ok(only.clone()),
            [] => Err(self.not_found(wanted, written)),
            _ => {
                let message = format!("several files differ from `{wanted}` only in letter case");
                Err(Error::new(message).help("write the name exactly"))
            }
        }
    }

    fn not_found(&self, wanted: &str, written: &str) -> Error {
        // TOML reads "shapes\teeth.obj" as having a tab in it.
        if written.contains(char::is_control) {
            let error = Error::new(format!("cannot find `{}`", written.escape_debug()));
            return error
                .help("in double quotes a backslash starts an escape: write / between folders");
        }
        // A typing mistake is in the stem or in the extension, and seldom in both.
        let alike = self
            .with_stem_of(wanted)
            .iter()
            .merge(self.with_extension_of(wanted));
        let names = alike.dedup().map(|&index| name(&self.entries[index]));
        let folder_with_slash = self.folder.join("");
        Error::unknown("file", wanted, names).help(format!(
            "`{written}` was looked for in `{}`",
            folder_with_slash.display()
        ))
    }

    fn with_stem_of(&self, name: &str) -> &[usize] {
        let key = folded(&stem(Path::new(name)));
        self.index().by_stem.get(&key).map_or(&[], Vec::as_slice)
    }

    fn with_extension_of(&self, name: &str) -> &[usize] {
        let key = folded(&extension(Path::new(name)));
        self.index()
            .by_extension
            .get(&key)
            .map_or(&[], Vec::as_slice)
    }

    fn index(&self) -> &NameIndex {
        let by = |part: fn(&Path) -> String| {
            let keys = self.entries.iter().map(|entry| folded(&part(entry)));
            keys.zip(0..).into_group_map()
        };
        self.index.get_or_init(|| NameIndex {
            by_stem: by(stem),
            by_extension: by(extension),
        })
    }
}
