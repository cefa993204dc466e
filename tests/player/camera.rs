//! The camera's channels, and keys that have eases of their own.

use crate::support::*;

const CAMERA: &str = "[view]\nsize = [160, 120]\n[camera]\nfov = 90\n";

#[test]
#[ignore = "needs OpenGL"]
fn each_channel_gives_the_picture_of_a_camera_that_is_written_there() {
    let folder = Folder::head(&format!("{CAMERA}eye = [0, 0, 40]\ntarget = [0, 0, 0]"));
    let still = folder.render("");
    for (line, eye, target) in [
        (
            "camera_zoom = { keys = [[0, 1], [2, 3]] }",
            "[0, 0, 20]",
            "[0, 0, 0]",
        ),
        ("camera_yaw = 90", "[40, 0, 0]", "[0, 0, 0]"),
        ("camera_pitch = 30", "[0, 20, 34.641]", "[0, 0, 0]"),
        // At this distance the picture is 80 high.
        ("camera_x = 0.25", "[20, 0, 40]", "[20, 0, 0]"),
        ("camera_y = -0.25", "[0, -20, 40]", "[0, -20, 0]"),
    ] {
        // The eyes look at the camera, so they have to follow it too.
        let common = "extends = 'input.toml'\n[eyes]\nlook_at = 'camera'";
        folder.write("keyed.toml", format!("{common}\n[play]\n{line}"));
        folder.write(
            "written.toml",
            format!("{common}\n[camera]\neye = {eye}\ntarget = {target}"),
        );
        let keyed = folder.render("keyed.toml --time 1");
        assert!(differing(&keyed, &still) > 200, "{line}");
        assert!(
            differing(&keyed, &folder.render("written.toml")) < 10,
            "{line}"
        );
        let [keyed, written] =
            ["keyed", "written"].map(|name| folder.points(&format!("{name}.toml --time 1")));
        assert!(worst_error(&keyed, &written) < 1e-4, "{line}");
    }
}

#[test]
fn the_camera_is_no_column_of_an_exported_table() {
    let folder = Folder::strip(&["a"], "[play]\ncamera_yaw = 20");
    assert_eq!(folder.weights("--to 1").len(), 2);
}

#[test]
fn a_keys_ease_leads_from_it_to_the_next() {
    let play = "[play]\na = { keys = [[0, 0, 'step'], [1, 1], [2, 0, 'smooth'], [3, 1]] }";
    let weights = Folder::strip(&["a"], play).weights("--from 0.25 --to 3 --fps 1");
    assert_near(&weights["a"], &[0.0, 0.75, 0.15625]);
}

#[test]
fn a_bad_key_or_zoom_is_an_error_at_its_line() {
    for (line, words) in [
        ("a = { keys = [[0, 0, 'smoth']] }", "smooth"),
        ("a = { keys = [[0, 0, 1]] }", "[seconds, value]"),
        ("a = { keys = [[0]] }", "[seconds, value]"),
        ("a = { keys = [[0, 0, 'step', 1]] }", "[seconds, value]"),
        ("camera_zoom = { keys = [[0, 0], [1, 1]] }", "above 0"),
    ] {
        Folder::strip(&["a"], &format!("[play]\n{line}")).fails("check", &["input.toml:2", words]);
    }
}
