//! record.json, which says what made a set, so that it can be cited and made again.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::files::Files;
use crate::files::Sources;
use crate::limits;
use crate::platform::Disk;

pub const FILE_NAME: &str = "record.json";

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Record {
    version: String,
    /// Without the output, `--verbose`, `--device` and the flags that share the work, so that every
    /// shard has the same.
    command: Vec<String>,
    driver: String,
    /// The SHA-256 of each file that the scene reads.
    inputs: BTreeMap<String, String>,
    /// Stands for the flags that change how any stimulus looks.
    settings_hash: String,
}

impl Record {
    pub fn new(sources: &Sources, driver: &str, settings: &str) -> Result<Self> {
        let mut inputs = BTreeMap::new();
        for path in sources.files.keys().filter(|path| path.is_file()) {
            inputs.insert(
                path.display().to_string(),
                hash(&Disk.read(path, limits::FILE_BYTES)?),
            );
        }
        let arguments = std::env::args_os()
            .skip(1)
            .map(|argument| argument.to_string_lossy().into_owned());
        Ok(Self {
            version: env!("CARGO_PKG_VERSION").into(),
            command: command_without_sharing(arguments),
            driver: driver.into(),
            inputs,
            settings_hash: hash(settings.as_bytes()),
        })
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        serde_json::to_vec_pretty(self).map_err(Error::new)
    }

    /// How the run that left a record in this folder differed, if that could show in its pictures.
    pub fn difference_from_earlier(&self, folder: &Path) -> Option<&'static str> {
        let earlier: Self =
            serde_json::from_slice(&std::fs::read(folder.join(FILE_NAME)).ok()?).ok()?;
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
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

fn command_without_sharing(mut arguments: impl Iterator<Item = String>) -> Vec<String> {
    let mut command = vec!["player".to_owned()];
    while let Some(argument) = arguments.next() {
        if ["-o", "--output", "--shard", "--device"].contains(&argument.as_str()) {
            arguments.next();
        } else if ![
            "-o",
            "--output=",
            "--shard=",
            "--device=",
            "--skip-existing",
            "-v",
            "--verbose",
        ]
        .iter()
        .any(|flag| argument.starts_with(flag))
        {
            command.push(argument);
        }
    }
    command
}
