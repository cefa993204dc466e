//! An output is whole and is what it says, or is not written.

#[cfg(target_os = "linux")]
mod full_disk;
mod names;
mod outside;
mod sets;
mod trials;
#[cfg(target_os = "linux")]
mod videos;

use std::collections::BTreeMap;

use crate::support::Folder;

/// Two targets, of which one moves. Its pictures are small.
fn moving_strip() -> Folder {
    let scene = "[play]\na = { keys = [[0, 0], [2, 1]] }\n[view]\nsize = [32, 32]";
    Folder::strip(&["a", "b"], scene)
}

/// The content of each file in a folder, hidden ones included.
fn contents(folder: &Folder, inner: &str) -> BTreeMap<String, Vec<u8>> {
    let read = |name: String| {
        let bytes = std::fs::read(folder.path(inner).join(&name)).unwrap();
        (name, bytes)
    };
    folder.names(inner).into_iter().map(read).collect()
}

/// Has `command` run a shell script in place of ffmpeg. The script's `ffmpeg` is the real one, and
/// its `$out` is the file to write.
#[cfg(target_os = "linux")]
fn stand_in_for_ffmpeg(folder: &Folder, command: &mut std::process::Command, script: &str) {
    use std::process::Command;
    let path = std::env::var("PATH").unwrap();
    let start = format!("#!/bin/sh\nPATH='{path}'\nfor out; do :; done; out=${{out#file:}}");
    folder.write("script", format!("{start}\n{script}\n"));
    // Another thread's child could inherit a file that this process writes, and keep it from running.
    let mut install = folder.command_of(Command::new("install"), "-D script bin/ffmpeg");
    crate::support::finished(&mut install, 0);
    command.env("PATH", folder.path("bin"));
}
