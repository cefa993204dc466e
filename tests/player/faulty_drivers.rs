//! What `player` says of its driver, and what it does on one that is wrong.

use std::process::Command;

use crate::desktop::*;
use crate::driver::{Driver, ZINK};
use crate::support::*;

const POSE: &str = "--set happy=1 --set AU4L=1 --set head_yaw=20 --size 200x200";

/// Mistakes in shaders/mesh.vert, as the text that is there and the text that replaces it.
const BROKEN_BLENDS: [(&str, &str); 10] = [
    ("morph(position, normal);", ""),
    ("position_steps * u_", "0.98 * position_steps * u_"),
    ("normal += normal_steps * NORMAL_STEP;", ""),
    ("index < int(a_ranges.y)", "index < int(a_ranges.y) - 1"),
    ("index >> ROW_BITS", "0"),
    ("left_and_right.x, leftness", "left_and_right.x, 0.5"),
    ("index < int(a_ranges.w)", "index < int(a_ranges.z) + 4"),
    ("mat4x3(u_model)", "mat4x3(1.0)"),
    ("normal_matrix(mat3(model))", "mat3(model)"),
    ("morph(position, normal);", "this does not compile;"),
];

/// `player` on a GPU, with no check of how it draws. Gives standard output and standard error.
fn run_on_gpu(folder: &Folder, arguments: &str, status: i32) -> (String, String) {
    finished(&mut on_gpu(folder, arguments), status)
}

/// Mesa saves each shader in `shaders/`, and takes any of the same name from `broken/` instead.
fn on_gpu(folder: &Folder, arguments: &str) -> Command {
    std::fs::create_dir_all(folder.path("shaders")).unwrap();
    let mut command = folder.command_of(Command::new(env!("CARGO_BIN_EXE_player")), arguments);
    if Driver::of_this_run() == Driver::Software {
        Driver::Hardware.give_to(&mut command);
    }
    command
        .env("MESA_SHADER_DUMP_PATH", folder.path("shaders"))
        .env("MESA_SHADER_READ_PATH", folder.path("broken"))
        .env("MESA_SHADER_CACHE_DISABLE", "true");
    command
}

/// Makes the driver get wrong each vertex shader so far that morphs or skins.
fn break_blend(folder: &Folder, (right, wrong): (&str, &str)) {
    let mut count = 0;
    for name in folder.names("shaders") {
        let source = folder.read(&format!("shaders/{name}"));
        let blends = source.contains("#define MORPH") || source.contains("#define SKIN");
        if name.starts_with("VS") && blends {
            assert!(source.contains(right), "the shader has no `{right}`");
            folder.write(&format!("broken/{name}"), source.replace(right, wrong));
            count += 1;
        }
    }
    assert!(count >= 2);
}

#[test]
#[ignore = "needs OpenGL"]
fn a_gpu_that_blends_wrongly_is_named_in_one_line_and_the_face_is_still_right() {
    let folder = Folder::head("[view]\nshading = 'normals'");
    run_on_gpu(&folder, &format!("render {POSE} --cpu -o cpu.png"), 0);
    let render = format!("render {POSE} --gpu -o gpu.png");
    assert_eq!(run_on_gpu(&folder, &render, 0).1, "");

    for mistake in BROKEN_BLENDS {
        break_blend(&folder, mistake);
        let (_, warning) = run_on_gpu(&folder, &render, 0);
        assert!(
            warning.starts_with("warning: the GPU ")
                && warning.ends_with("blended on the CPU\n")
                && warning.lines().count() == 1,
            "{mistake:?}: {warning}"
        );
        assert!(folder.picture("gpu.png") == folder.picture("cpu.png"));
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_window_too_leaves_a_wrong_gpu_aside() {
    let folder = Folder::head("[play]\nhappy = 1\n[view]\nshading = 'classic'");
    let mut desktop = Desktop::new(&folder);
    desktop.start(&mut on_gpu(&folder, ""));
    desktop.shows("--cpu");
    break_blend(&folder, BROKEN_BLENDS[0]);

    let mut desktop = Desktop::new(&folder);
    desktop.start(&mut on_gpu(&folder, ""));
    desktop.says("blends a test pose wrongly");
    desktop.shows("--cpu");
    desktop.input_and_see("key c key 3", "--cpu --set surprise=1 --set happy=0");
    assert!(!desktop.log().contains("blending on the GPU"));
}

#[test]
#[ignore = "needs OpenGL"]
fn doctor_names_the_driver_and_tells_a_wrong_one_from_a_right_one() {
    let folder = Folder::new();
    let (report, warnings) = run_on_gpu(&folder, "doctor", 0);
    for part in ["device 0", "Pretend GPU", "Mesa", "GLSL 150", " ms at "] {
        assert!(report.contains(part), "{part}:\n{report}");
    }
    assert_eq!((report.matches("agrees: ").count(), &*warnings), (4, ""));

    break_blend(&folder, BROKEN_BLENDS[0]);
    let (report, error) = run_on_gpu(&folder, "doctor", 1);
    assert_eq!(report.matches("DISAGREES").count(), 4, "{report}");
    assert!(error.contains("--cpu"), "{error}");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_folder_called_doctor_still_plays() {
    let folder = Folder::new();
    folder.write("doctor/a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let (preview, notes) = folder.run("doctor --size 32x32");
    assert_eq!(image::open(preview.trim()).unwrap().width(), 32);
    assert!(notes.contains("from another folder"), "{notes}");
}

#[test]
#[ignore = "needs OpenGL"]
fn render_and_batch_say_once_when_they_draw_in_software() {
    let folder = Folder::strip(&["a", "b"], "");
    for arguments in ["render --to 1 -o %d.png", "batch --each targets -o set"] {
        let printed = |driver: Driver, more: &str| {
            let mut player = on_gpu(&folder, &format!("{arguments} --size 16x16 {more}"));
            String::from_utf8(driver.give_to(&mut player).output().unwrap().stderr).unwrap()
        };
        let in_software = printed(Driver::Software, "");
        assert!(in_software.contains("in software with llvmpipe"));
        assert_eq!(in_software.lines().count(), 1, "{in_software}");
        assert_eq!(printed(Driver::Hardware, ""), "");
        let verbose = printed(Driver::Hardware, "--verbose");
        assert!(verbose.contains("4 samples a pixel, shapes blended on the GPU"));
    }
}

/// The other tests give it a GPU's name, and so could not tell if it were missing.
#[test]
#[ignore = "needs OpenGL"]
fn the_second_driver_is_zink_and_is_known_for_software() {
    let folder = Folder::strip(&["a"], "");
    let mut player = folder.command("render --size 16x16 -o a.png");
    let output = Driver::Software.give_to(&mut player).envs(ZINK).output();
    let log = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(log.contains("in software with zink"), "{log}");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_device_can_be_chosen_by_its_number() {
    let folder = Folder::strip(&["a"], "");
    let (report, _) = folder.run("doctor");
    // Mesa lists its software after any GPUs.
    let last = report.matches("\ndevice ").count() - 1;
    assert!(folder.render(&format!("--device {last}")) == folder.render(""));
    folder.fails("render --device 64 -o a.png", &["no device 64", "doctor"]);
}

/// Mesa then refuses the divisor that miniquad sets for each attribute, and draws all the same.
#[test]
#[ignore = "needs OpenGL"]
fn an_error_of_the_drivers_is_reported_once() {
    let folder = Folder::strip(&["a"], "");
    let warnings_without = |extensions: &str| {
        let mut player = on_gpu(&folder, "render --to 0.2 --size 16x16 -o %d.png");
        player.env("MESA_GL_VERSION_OVERRIDE", "3.1");
        finished(player.env("MESA_EXTENSION_OVERRIDE", extensions), 0).1
    };
    let warnings = warnings_without("-GL_ARB_instanced_arrays");
    assert_eq!(warnings.matches("GL_INVALID_OPERATION").count(), 1);
    assert!(warnings.contains("player doctor"), "{warnings}");
    // The one error that is known to be harmless is not reported.
    let swizzle = "-GL_ARB_texture_swizzle -GL_EXT_texture_swizzle";
    assert_eq!(warnings_without(swizzle), "");
}
