//! Other drivers, scales and window systems, as far as Linux can stand in for them.

use std::process::{Command, Stdio};

use glam::UVec2;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, PropMode};
use x11rb::wrapper::ConnectionExt;

use crate::desktop::*;
use crate::driver::Driver;
use crate::support::*;

/// What NVIDIA's and Intel's drivers give on Windows.
const GL_3_1: [(&str, &str); 2] = [
    ("MESA_GL_VERSION_OVERRIDE", "3.1"),
    ("MESA_GLSL_VERSION_OVERRIDE", "140"),
];
/// The forward-compatible core profile of macOS.
const MACOS_CORE: [(&str, &str); 2] = [
    ("MESA_GL_VERSION_OVERRIDE", "3.2FC"),
    ("MESA_GLSL_VERSION_OVERRIDE", "150"),
];

pub fn shows_the_face_and_follows_an_edit(desktop: &Desktop) {
    desktop.shows("");
    desktop.folder.write(
        "input.toml",
        desktop
            .folder
            .read("input.toml")
            .replace("happy = 1", "anger = 1"),
    );
    desktop.shows("--rest --set anger=1");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn opengl_3_1_and_a_core_profile_draw_the_same_pixels() {
    for driver in [GL_3_1, MACOS_CORE] {
        let folder = Folder::head("[play]\nhappy = 1");
        for scene in [
            folder.path("input.toml"),
            repository("examples/arm.toml"),
            repository("examples/toon-on-mesh.toml"),
        ] {
            let arguments = format!("{} --size 320x240 --time 0.7", scene.display());
            finished(
                folder
                    .command(&format!("render {arguments} -o other.png"))
                    .envs(driver),
                0,
            );
            assert!(
                folder.picture("other.png") == folder.render(&arguments),
                "{driver:?} {scene:?}"
            );
        }
        let mut desktop = Desktop::new(&folder);
        desktop.start(folder.command("").envs(driver));
        shows_the_face_and_follows_an_edit(&desktop);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_driver_that_is_too_old_is_named() {
    let folder = Folder::strip(&["a"], "");
    let desktop = Desktop::new(&folder);
    for arguments in ["", "render -o a.png"] {
        let mut player = folder.command(arguments);
        let (_, message) = finished(
            Driver::Software
                .give_to(&mut player)
                .env("DISPLAY", &desktop.display)
                .env("MESA_GL_VERSION_OVERRIDE", "2.1"),
            1,
        );
        for part in [
            "OpenGL 3.1 or later",
            "llvmpipe",
            "version 2.1",
            "install Mesa",
        ] {
            assert!(
                message.contains(part) && !message.contains("panicked"),
                "{message}"
            );
        }
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn without_egl_rendering_falls_back_to_a_window() {
    let folder = Folder::head("[view]\nsize = [200, 200]");
    let desktop = Desktop::new(&folder);
    finished(
        folder
            .command("render -o fallback.png")
            .env("DISPLAY", &desktop.display)
            .env("__EGL_VENDOR_LIBRARY_FILENAMES", "/none"),
        0,
    );
    assert_eq!(
        differing(&folder.picture("fallback.png"), &folder.render("")),
        0
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn at_twice_the_scale_the_window_and_the_panel_are_twice_the_size() {
    let folder = Folder::head("[view]\nshading = 'classic'");
    let mut desktop = Desktop::with_size(&folder, UVec2::new(2048, 1536));
    let (server, _) = x11rb::connect(Some(&desktop.display)).unwrap();
    let root = server.setup().roots[0].root;
    let resources = b"Xft.dpi:\t192\n";
    server
        .change_property8(
            PropMode::REPLACE,
            root,
            AtomEnum::RESOURCE_MANAGER,
            AtomEnum::STRING,
            resources,
        )
        .unwrap();
    server.sync().unwrap();
    desktop.start(&mut folder.command(""));
    let shows = |arguments: &str| {
        let top_of =
            |picture: &_| image::imageops::crop_imm(picture, 0, 0, 2 * PICTURE.0, 1160).to_image();
        let expected = top_of(&folder.render(&format!(
            "{arguments} --size {}x{}",
            2 * PICTURE.0,
            2 * PICTURE.1
        )));
        eventually("the picture is twice the size", || {
            differing(&top_of(&desktop.screen()), &expected) < SAME
        });
    };
    shows("");
    // The slider of `sad`, at twice its usual place.
    desktop.input_and_see_change("mousemove 1760 218");
    desktop.input_and_see_change("mousedown 1");
    desktop.input("mousemove 2000 218");
    shows("--set sad=1");
}

/// Weston runs as a window of Xvfb, which the player is not told about.
#[test]
#[ignore = "needs Xvfb, xdotool and Weston"]
fn a_desktop_with_only_wayland_gets_a_window() {
    let folder = Folder::head("[play]\nhappy = 1");
    let mut desktop = Desktop::new(&folder);
    let sockets = tempfile::tempdir().unwrap();
    let mut weston = Command::new("weston");
    weston.args(
        "--backend=x11-backend.so --shell=kiosk-shell.so --use-pixman --no-config --socket=test"
            .split(' '),
    );
    weston
        .args(["--width=1024", "--height=768"])
        .env("DISPLAY", &desktop.display)
        .env("XDG_RUNTIME_DIR", sockets.path());
    let _weston = Process(weston.stderr(Stdio::null()).spawn().unwrap());
    eventually("Weston listens", || sockets.path().join("test").exists());
    desktop.spawn(
        folder
            .command("")
            .env("WAYLAND_DISPLAY", "test")
            .env("XDG_RUNTIME_DIR", sockets.path()),
    );
    desktop.wait_for_panel();
    shows_the_face_and_follows_an_edit(&desktop);
    desktop.input_and_see("mousemove 5 300 click 1 key w", "--wireframe");
}
