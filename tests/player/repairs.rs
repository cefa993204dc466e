//! The lines of `[repair]` remake targets.

use glam::DVec3;

use crate::support::*;

fn strip(lines: &str) -> Folder {
    Folder::strip(&["lift", "other"], &format!("[repair]\n{lines}"))
}

/// How far a target lifts each of the strip's five columns.
fn lifts(folder: &Folder, target: &str) -> Vec<f64> {
    let points = folder.points(&format!("--set {target}=1"));
    points.iter().step_by(2).map(|point| point.z).collect()
}

/// How far a target of the bundled head moves each vertex.
fn moves(folder: &Folder, target: &str) -> Vec<DVec3> {
    let rest = folder.points("--rest");
    let posed = folder.points(&format!("--rest --set {target}=1"));
    posed.iter().zip(&rest).map(|(a, b)| a - b).collect()
}

#[test]
fn targets_are_scaled_split_mirrored_and_combined() {
    let folder = strip(
        "right = { mirror = 'left', scale = 3 }
        left = { from = 'lift', side = 'left' }
        lift = { scale = 2 }
        mix = { from = { left = 0.5, other = -1 } }
        sum = { from = ['lift', 'other'] }
        holed = { from = 'other', erase = [[1, 0.5, 0, 0.6]] }
        patched = { from = 'holed', smooth = [[1, 0.5, 0, 0.6]] }",
    );
    assert_near(&lifts(&folder, "lift"), &[2.0; 5]);
    assert_near(&lifts(&folder, "left"), &[0.0, 0.0, 1.0, 2.0, 2.0]);
    assert_near(&lifts(&folder, "right"), &[6.0, 6.0, 3.0, 0.0, 0.0]);
    assert_near(&lifts(&folder, "mix"), &[-1.0, -1.0, -0.5, 0.0, 0.0]);
    assert_near(&lifts(&folder, "sum"), &[3.0; 5]);
    assert!(lifts(&folder, "patched")[3] > 0.95);
    assert_near(&lifts(&folder, "holed"), &[1.0, 1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_renamed_target_keeps_its_place_and_answers_to_both_names() {
    let folder = strip("jawOpen = { was = 'lift', scale = 2 }\nnew = { from = 'other' }");
    assert_eq!(
        folder.check("")["targets"],
        serde_json::json!(["jawOpen", "other", "new"])
    );
    for name in ["jawOpen", "lift", "AU27"] {
        assert_near(&lifts(&folder, name), &[2.0; 5]);
    }
    folder.write("old.weights", "1 0");
    assert_eq!(folder.points("--pose old.weights")[0].z, 2.0);
}

#[test]
fn two_targets_exchange_their_names() {
    let folder = strip("lift = { was = 'other' }\nother = { was = 'lift' }");
    folder.write(
        "shapes/other.obj",
        folder.read("shapes/other.obj").replace(" 1\n", " 5\n"),
    );
    assert_near(&lifts(&folder, "lift"), &[5.0; 5]);
    assert_near(&lifts(&folder, "other"), &[1.0; 5]);
}

#[test]
fn a_targets_own_rest_weight_wins_over_that_of_every_target() {
    let folder = strip("lift = { rest = 0.5 }\n'*' = { rest = 2 }");
    assert_eq!(folder.points("--rest")[0].z, 2.5);
}

#[test]
fn a_scene_replaces_one_line_of_the_scene_that_it_extends() {
    let folder = strip("lift = { scale = 2, side = 'left' }\nother = { scale = 4 }");
    folder.write(
        "child.toml",
        "extends = 'input.toml'\n[repair]\nlift = { scale = 3 }",
    );
    assert_eq!(
        folder.points("child.toml --set lift=1 --set other=1")[0].z,
        7.0
    );
}

#[test]
fn a_bad_line_is_an_error_that_says_what_to_do() {
    for (lines, words) in [
        ("lyft = { scale = 2 }", "did you mean `lift`"),
        ("new = { mirror = 'lyft' }", "did you mean `lift`"),
        ("lift = { skale = 2 }", "scale"),
        ("lift = { was = 'other' }", "already has a target"),
        (
            "a = { was = 'lift' }\nb = { was = 'lift' }",
            "already renamed",
        ),
        (
            "lift = { from = 'other' }\nother = { from = 'lift' }",
            "in a circle",
        ),
        ("new = { from = 'new' }", "itself"),
        ("lift = { from = 'other', mirror = 'other' }", "only one of"),
        ("lift = { only = 'mouth' }", "needs a face"),
        ("lift = { only = 'mouht' }", "did you mean `mouth`"),
        ("lift = { erase = [[0, 0, 0, 0]] }", "above 0"),
        ("lift = { erase = [[50, 0, 0, 1]] }", "no vertex"),
        ("lift = { accept = ['emty'] }", "empty"),
        ("'*' = { scale = 2 }", "only `rest` and `accept`"),
    ] {
        strip(lines).fails("check", &["input.toml:", words]);
    }
}

#[test]
fn a_mirrored_shape_is_its_partner_on_every_mesh() {
    let folder =
        Folder::head("[repair]\nblink = { mirror = 'eyeBlinkLeft' }\njaw = { mirror = 'jawLeft' }");
    for (mirrored, partner) in [("blink", "eyeBlinkRight"), ("jaw", "jawRight")] {
        let [actual, expected] =
            [mirrored, partner].map(|name| folder.points(&format!("--rest --set {name}=1")));
        assert!(worst_error(&actual, &expected) < 2e-3, "{mirrored}");
    }
}

#[test]
fn a_region_keeps_its_own_motion_and_drops_the_rest() {
    let folder = Folder::head(
        "[repair]
        both = { from = ['browInnerUp', 'mouthPucker'] }
        upper = { from = 'both', only = ['brows', 'eyes'] }
        lower = { from = 'both', except = ['brows', 'eyes'] }",
    );
    for (kept, original) in [("upper", "browInnerUp"), ("lower", "mouthPucker")] {
        let (actual, expected) = (moves(&folder, kept), moves(&folder, original));
        let errors = actual
            .iter()
            .zip(&expected)
            .map(|(a, b)| a.distance_squared(*b));
        let whole = expected.iter().map(|delta| delta.length_squared());
        assert!(errors.sum::<f64>() < 0.01 * whole.sum::<f64>(), "{kept}");
    }
}
