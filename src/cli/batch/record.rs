//! Makes record.json, which says what produced a batch, so that it can be cited and made again.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;
use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::files::{Files, Sources};
use crate::limits;
use crate::platform::Disk;

pub const FILE_NAME: &str = "record.json";

#[derive(Serialize, Deserialize)]
pub struct Record {
    version: String,
    /// The command line, without the flags that may differ from one shard to another.
    command: Vec<String>,
    driver: String,
    /// The SHA-256 of each file that the scene reads.
    inputs: BTreeMap<String, String>,
    /// The SHA-256 of the settings that change how the pictures look.
    settings_hash: String,
}

impl Record {
    /// The Debug output of `settings` is hashed. If that output changes, a run cannot resume a
    /// batch that an earlier build began.
    pub fn new(sources: &Sources, driver: &str, settings: impl Debug) -> Result<Self> {
        let mut inputs = BTreeMap::new();
        for path in sources.files.keys().filter(|path| path.is_file()) {
            let bytes = Disk.read(path, limits::FILE_BYTES)?;
            inputs.insert(path.display().to_string(), hash(&bytes));
        }
        Ok(Self {
            version: env!("CARGO_PKG_VERSION").into(),
            command: common_command_line(),
            driver: driver.into(),
            inputs,
            settings_hash: hash(format!("{settings:?}").as_bytes()),
        })
    }

    /// How the run that wrote the record at `path` differed, if that could show in its pictures.
    pub fn difference_from(&self, path: &Path) -> Option<&'static str> {
        let earlier: Self = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
        let contents =
            |record: &Self| HashSet::<String>::from_iter(record.inputs.values().cloned());
        if contents(&earlier) != contents(self) {
            Some("other input files")
        } else if earlier.settings_hash != self.settings_hash {
            Some("other settings")
        } else if earlier.version != self.version {
            Some("another version of player")
        } else if earlier.driver != self.driver {
            Some("another graphics driver")
        } else {
            None
        }
    }
}

fn hash(bytes: &[u8]) -> String {
    format!("{:02x}", Sha256::digest(bytes).iter().format(""))
}

/// This process's arguments, without those in which the shards of one batch may differ.
fn common_command_line() -> Vec<String> {
    const FLAGS_WITH_VALUES: [&str; 4] = ["-o", "--output", "--shard", "--device"];
    /// A flag with its value attached, or one that takes none, starts with one of these.
    const PREFIXES: &str = "-o --output= --shard= --device= --skip-existing -v --verbose";
    let mut command = vec!["player".to_owned()];
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        let argument = argument.to_string_lossy();
        if FLAGS_WITH_VALUES.contains(&&*argument) {
            arguments.next();
        } else if !PREFIXES.split(' ').any(|flag| argument.starts_with(flag)) {
            command.push(argument.into_owned());
        }
    }
    command
}
