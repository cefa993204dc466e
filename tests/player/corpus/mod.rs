//! Tests on real rigs and takes, which are other people's work and so are not in the repository.

mod avatars;
mod borrow;
mod export;
mod faces;
mod faults;
mod performances;
mod rigs;
mod speech;

use std::path::PathBuf;

use crate::support::{Folder, files_in};

fn corpus(path: &str) -> PathBuf {
    let root = std::env::var_os("PLAYER_CORPUS")
        .expect("PLAYER_CORPUS must name the folder of test files");
    std::path::absolute(root).unwrap().join(path)
}

/// A folder whose input.toml finds its files in one set of the corpus.
fn scene(set: &str, sections: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "input.toml",
        format!("root = {:?}\n{sections}", corpus(set)),
    );
    folder
}

/// The files of a set that have an extension.
fn files(set: &str, extension: &str) -> Vec<PathBuf> {
    files_in(&corpus(set), extension)
}

const ICT: &str = "[[mesh]]\nfile = 'generic_neutral_mesh.obj'\ntargets = ['*.obj']\n";
const MERY: &str = "[[mesh]]\nfile = 'neutral.obj'\ntargets = ['*.obj']\n";
