//! What was written for the first release still gives what it gave. tests/first-release/ holds the
//! files, the commands, a program, and that release's own results.

#[cfg(target_os = "linux")]
#[path = "../first-release/program.rs"]
mod program;

use std::path::{Path, PathBuf};

use crate::support::*;

const COMMANDS: &str = include_str!("../first-release/commands.txt");

fn stored(name: &str) -> PathBuf {
    repository("tests/first-release").join(name)
}

/// Every file in a folder and below it, as a path from that folder.
fn files_under(folder: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(
                files_under(&entry.path())
                    .iter()
                    .map(|inner| format!("{name}/{inner}")),
            );
        } else {
            files.push(name);
        }
    }
    files
}

/// Runs those of the commands that start with one of `verbs`, in a copy of the stored files.
fn run_commands(verbs: &[&str]) -> Folder {
    let folder = Folder::new();
    for name in files_under(&stored("files")) {
        folder.write(&name, std::fs::read(stored("files").join(&name)).unwrap());
    }
    for command in COMMANDS.lines() {
        if verbs.iter().any(|verb| command.starts_with(verb)) {
            // This is the upgrade step that CHANGELOG.md gives.
            folder.run(&command.replace("batch ", "batch --columns original "));
        }
    }
    folder
}

fn assert_same_results(folder: &Folder, results: &str) {
    let names = files_under(&stored("results").join(results));
    assert!(names.len() > 5);
    for name in names {
        let name = format!("{results}/{name}");
        let old = stored("results").join(&name);
        if name.ends_with(".png") {
            let old = image::open(old).unwrap().into_rgb8();
            assert_eq!(differing(&folder.picture(&name), &old), 0, "{name}");
            continue;
        }
        let old = std::fs::read_to_string(old).unwrap();
        let new = folder.read(&name);
        // Since then an OBJ has gained its materials, and a table more columns after the old ones.
        let new: Vec<&str> = new
            .lines()
            .filter(|line| !line.starts_with("mtllib"))
            .collect();
        assert_eq!(new.len(), old.lines().count(), "{name}");
        for (new_line, old_line) in new.into_iter().zip(old.lines()) {
            assert!(
                begins_alike(new_line, old_line),
                "{name}:\n{new_line}\n{old_line}"
            );
        }
    }
}

/// Whether `new` starts with the words of `old`, numbers being allowed to round differently.
fn begins_alike(new: &str, old: &str) -> bool {
    let mut new_words = new.split([' ', ',']);
    old.split([' ', ',']).all(|old_word| {
        let new_word = new_words.next().unwrap_or_default();
        match (new_word.parse::<f64>(), old_word.parse::<f64>()) {
            (Ok(new_number), Ok(old_number)) => (new_number - old_number).abs() < 2e-4,
            _ => new_word == old_word,
        }
    })
}

#[test]
fn scenes_poses_and_recordings_give_the_same_weights_and_vertices() {
    assert_same_results(&run_commands(&["init", "export"]), "exported");
}

#[test]
#[ignore = "needs OpenGL"]
fn commands_draw_the_same_pictures() {
    assert_same_results(&run_commands(&["render", "batch"]), "drawn");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs OpenGL"]
fn a_program_gets_the_same_from_the_library() {
    let new = program::report(&stored("files")).unwrap();
    let old = std::fs::read_to_string(stored("results/program.txt")).unwrap();
    assert_eq!(new.lines().count(), old.lines().count());
    for (new_line, old_line) in new.lines().zip(old.lines()) {
        assert!(begins_alike(new_line, old_line), "\n{new_line}\n{old_line}");
    }
}
