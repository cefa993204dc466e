//! The Windows program under Wine, held against the Linux one. scripts/desktops sets Wine up and
//! runs these.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use glam::UVec2;

use crate::desktop::*;
use crate::support::*;
use crate::window::dropping::dropped_things_play;
use crate::window::platforms::shows_the_face_and_follows_an_edit;
use crate::window::reloading::{
    GREEN, RED, background_becomes, pause_without_a_reload, write_quad,
};

/// Wine's server serves one display, so tests take turns, and each ends it.
struct Wine {
    _turn: MutexGuard<'static, ()>,
}

impl Wine {
    fn take_turn() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        assert!(
            std::env::var_os("WINEPREFIX").is_some(),
            "run these with scripts/desktops"
        );
        Self {
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }

    fn player(&self, folder: &Folder, arguments: &str) -> Command {
        let mut wine = Command::new("wine");
        wine.arg(std::env::var_os("PLAYER_EXE").expect("PLAYER_EXE must name player.exe"));
        let mut player = folder.command_of(wine, arguments);
        // Wine keeps its server's socket there.
        player.env_remove("TMPDIR");
        player
    }

    /// On a screen with room round the window, which is moved to the top left.
    fn play<'a>(&self, folder: &'a Folder, player: &mut Command) -> Desktop<'a> {
        let mut desktop = Desktop::with_size(folder, UVec2::new(1280, 900));
        desktop.start(player);
        desktop.input("search --name ^player: windowmove 0 0 windowfocus");
        eventually("the window is in the corner", || {
            *desktop.screen().get_pixel(2, 700) == PANEL_BACKGROUND
        });
        desktop
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        for option in ["--kill", "--wait"] {
            Command::new("wineserver")
                .arg(option)
                .env_remove("TMPDIR")
                .status()
                .unwrap();
        }
    }
}

#[test]
#[ignore = "needs Wine"]
fn the_window_shows_the_face_and_follows_an_edit_even_on_opengl_3_1() {
    for driver in [None, Some(("MESA_GL_VERSION_OVERRIDE", "3.1"))] {
        let wine = Wine::take_turn();
        let folder = Folder::head("[play]\nhappy = 1");
        let desktop = wine.play(&folder, wine.player(&folder, "").envs(driver));
        shows_the_face_and_follows_an_edit(&desktop);
    }
}

#[test]
#[ignore = "needs Wine"]
fn render_batch_and_export_give_what_they_do_on_linux() {
    let wine = Wine::take_turn();
    let folder = Folder::demo();
    let desktop = Desktop::new(&folder);
    let commands = [
        "render data --time 2.5 --size 400x300 -o OUT/face.png",
        "batch data --each emotions --size 64x64 -o OUT/set",
        "export data --time 1 -o OUT/face.obj",
        "export data -o OUT/face.glb",
        "render data line.ogg --solo --time 1.2 --size 200x200 -o OUT/speaking.png",
        "render data/head.obj --set happy=1 --size 200x200 -o OUT/borrowed.png",
    ];
    std::fs::copy(repository("examples/speech.ogg"), folder.path("line.ogg")).unwrap();
    for command in commands {
        folder.run(&command.replace("OUT", "linux"));
        finished(
            wine.player(&folder, &command.replace("OUT/", "windows\\"))
                .env("DISPLAY", &desktop.display),
            0,
        );
    }
    assert_eq!(folder.names("windows/set"), folder.names("linux/set"));
    for name in ["face.png", "set/fear.png"] {
        assert_eq!(
            differing(
                &folder.picture(&format!("windows/{name}")),
                &folder.picture(&format!("linux/{name}"))
            ),
            0
        );
    }
    // Each system's maths library rounds in its own way, and these are worked out in many steps.
    for name in ["speaking.png", "borrowed.png"] {
        let [windows, linux] =
            ["windows", "linux"].map(|system| folder.picture(&format!("{system}/{name}")));
        assert!(differing(&windows, &linux) < 40, "{name}");
    }
    let points = |system: &str| vectors(&folder.path(&format!("{system}/face.obj")), "v");
    assert!(worst_error(&points("windows"), &points("linux")) < 1e-6);
    assert!(
        worst_error(
            &folder.points("windows/face.glb --time 1"),
            &folder.points("linux/face.glb --time 1")
        ) < 1e-6
    );
}

#[test]
#[ignore = "needs Wine"]
fn a_render_shows_no_window_and_doctor_finds_no_fault() {
    let wine = Wine::take_turn();
    let folder = Folder::strip(&["a"], "");
    let desktop = Desktop::new(&folder);
    let mut render = wine.player(&folder, "render --to 3000 --size 64x64 -o frames/%d.png");
    let rendering = Process(render.env("DISPLAY", &desktop.display).spawn().unwrap());
    eventually("it draws", || folder.path("frames/20.png").exists());
    let mut search = Command::new("xdotool");
    search.args(["search", "--onlyvisible", "--name", "player"]);
    finished(search.env("DISPLAY", &desktop.display), 1);
    drop(rendering);

    let mut doctor = wine.player(&folder, "doctor");
    let (report, _) = finished(doctor.env("DISPLAY", &desktop.display), 0);
    assert!(report.contains("The GPU and the CPU agree."), "{report}");
}

#[test]
#[ignore = "needs Wine"]
fn an_old_driver_gets_advice_for_windows() {
    let wine = Wine::take_turn();
    let folder = Folder::strip(&["a"], "");
    let desktop = Desktop::new(&folder);
    for arguments in ["", "render -o a.png"] {
        let mut player = wine.player(&folder, arguments);
        let (_, message) = finished(
            player
                .env("DISPLAY", &desktop.display)
                .env("MESA_GL_VERSION_OVERRIDE", "2.1"),
            1,
        );
        assert!(
            message.contains("NVIDIA, AMD or Intel") && !message.contains("apt"),
            "{message}"
        );
    }
}

#[test]
#[ignore = "needs Wine"]
fn a_drag_ends_when_it_is_released_outside_the_window() {
    let wine = Wine::take_turn();
    let folder = Folder::head("[view]\nshading = 'classic'");
    let desktop = wine.play(&folder, &mut wine.player(&folder, ""));
    desktop.shows("");
    let front = desktop.face();
    desktop.input("mousemove 30 500 mousedown 1 mousemove 30 700 mousemove 30 850");
    eventually("the camera orbits", || {
        differing(&desktop.face(), &front) > 20_000
    });
    // Were the drag still on, this move would orbit again after `f`.
    desktop.input_and_see("mouseup 1 mousemove 30 500 key f", "");
    desktop.input_and_see("mousemove 300 300 key w", "--wireframe");
}

#[test]
#[ignore = "needs Wine"]
fn ctrl_z_undoes_on_a_german_keyboard() {
    let wine = Wine::take_turn();
    let folder = Folder::head("[view]\nshading = 'classic'");
    let desktop = wine.play(&folder, &mut wine.player(&folder, ""));
    finished(
        Command::new("setxkbmap")
            .arg("de")
            .env("DISPLAY", &desktop.display),
        0,
    );
    desktop.shows("");
    desktop.input_and_see("key --repeat 46 Left key Up", "--set jawOpen=0.05");
    // Key 29 is in the place of an American keyboard's Y.
    desktop.input_and_see("keydown ctrl key 29 keyup ctrl", "");
}

#[test]
#[ignore = "needs Wine"]
fn a_dropped_folder_model_or_take_plays() {
    let wine = Wine::take_turn();
    let folder = Folder::new();
    write_quad(&folder, "", RED);
    dropped_things_play(&wine.play(&folder, &mut wine.player(&folder, "")));
}

#[test]
#[ignore = "needs Wine"]
fn a_file_is_not_read_while_a_windows_program_writes_it() {
    let wine = Wine::take_turn();
    let folder = Folder::new();
    write_quad(&folder, "", RED);
    let desktop = wine.play(&folder, &mut wine.player(&folder, ""));
    desktop.shows("");
    // `more` copies its input, and keeps the file open until that ends.
    let mut writer = Command::new("wine");
    writer
        .args(["cmd", "/c", "more > input.toml"])
        .current_dir(folder.path(""))
        .env("DISPLAY", &desktop.display);
    let mut writer = Process(writer.stdin(Stdio::piped()).spawn().unwrap());
    let mut input = writer.0.stdin.take().unwrap();
    writeln!(
        input,
        "# a long comment, to make up the length\n[[mesh]]\nfile = 'neutral.obj'"
    )
    .unwrap();
    desktop.says("finish writing input.toml");
    pause_without_a_reload(&desktop, 0.5);
    writeln!(input, "[view]\nbackground = [0, 1, 0]").unwrap();
    drop(input);
    background_becomes(&desktop, GREEN);
}
