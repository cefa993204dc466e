//! The graphics driver that the tests draw with, and the check that `player` drew as it should there.
//!
//! `PLAYER_TEST_DRIVER` chooses it. scripts/test runs the picture tests on each of Mesa's three.

use std::process::Command;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Driver {
    /// Mesa's llvmpipe, where the CPU blends and edges are smoothed afterwards.
    Software,
    /// The same under a GPU's name. So the vertex shader blends, and a pixel has four samples.
    Hardware,
    /// Mesa's OpenGL on Vulkan, which compiles the shaders in another way. It too has a GPU's name.
    Zink,
    /// Whatever the machine has, which is taken to be a GPU. How it draws is not checked.
    Own,
}

/// Makes Mesa draw through Vulkan, on the CPU.
pub const ZINK: [(&str, &str); 4] = [
    ("GALLIUM_DRIVER", "zink"),
    // Without this, nothing that it draws reaches a window.
    ("MESA_LOADER_DRIVER_OVERRIDE", "zink"),
    ("LIBGL_ALWAYS_SOFTWARE", "1"),
    // The layer that orders GPUs looks for a display, and complains if there is none.
    ("NODEVICE_SELECT", "1"),
];

const NOTE_START: &str = "note: drawing in ";

impl Driver {
    pub fn of_this_run() -> Self {
        match std::env::var("PLAYER_TEST_DRIVER").as_deref() {
            Err(_) | Ok("software") => Self::Software,
            Ok("hardware") => Self::Hardware,
            Ok("zink") => Self::Zink,
            Ok("own") => Self::Own,
            Ok(other) => {
                panic!("PLAYER_TEST_DRIVER is `{other}`: use software, hardware, zink or own")
            }
        }
    }

    /// Replaces whichever driver the command was given before.
    pub fn give_to(self, command: &mut Command) -> &mut Command {
        if self == Self::Own {
            return command;
        }
        // Mesa draws in software even where there is a GPU, and does not announce its new name.
        command.envs([("LIBGL_ALWAYS_SOFTWARE", "1"), ("MESA_DEBUG", "silent")]);
        command.env("GALLIUM_DRIVER", "llvmpipe");
        command.env_remove("MESA_LOADER_DRIVER_OVERRIDE");
        command.env("force_gl_renderer", "Pretend GPU");
        match self {
            Self::Software => command.env_remove("force_gl_renderer"),
            Self::Zink => command.envs(ZINK),
            _ => command,
        }
    }
}

/// How a command that has `--verbose` must say that it draws.
pub struct Expected {
    place: &'static str,
    processor: &'static str,
}

impl Expected {
    pub fn of(command: &Command) -> Option<Self> {
        let has = |flag: &str| command.get_args().any(|argument| argument == flag);
        let mut variables = command.get_envs();
        let is_a_gpu =
            variables.any(|(name, value)| name == "force_gl_renderer" && value.is_some());
        let blends_on_gpu = has("--gpu") || is_a_gpu && !has("--cpu");
        (has("--verbose") && Driver::of_this_run() != Driver::Own).then_some(Self {
            place: if is_a_gpu { "hardware" } else { "software" },
            processor: if blends_on_gpu { "GPU" } else { "CPU" },
        })
    }

    /// Checks how the first picture was drawn, by what the player printed.
    #[track_caller]
    pub fn check(&self, log: &str) {
        let Self { place, processor } = self;
        let note = first_note(log).unwrap_or_else(|| panic!("no word of the driver in:\n{log}"));
        assert!(
            note.starts_with(&format!("{NOTE_START}{place}"))
                && note.ends_with(&format!("blended on the {processor}")),
            "expected {place} and the {processor} in:\n{log}"
        );
        assert!(!log.contains("the graphics driver reports"), "{log}");
    }
}

/// The first note on the driver, once its line is whole.
pub fn first_note(log: &str) -> Option<&str> {
    let (note, _) = log[log.find(NOTE_START)?..].split_once('\n')?;
    Some(note.trim_end())
}

/// What the player printed, apart from how it draws.
pub fn without_notes(log: &str) -> String {
    let lines = log.split_inclusive('\n');
    lines.filter(|line| !line.starts_with(NOTE_START)).collect()
}
