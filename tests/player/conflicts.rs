//! Pairs of shapes that conflict, and the three cures: a budget, a corrective and an in-between.

use crate::support::*;

/// The pairs that `check` reports, worst first.
pub fn reported(folder: &Folder, scene: &str) -> Vec<String> {
    let pair = |conflict: &serde_json::Value| {
        let [a, b] = ["a", "b"].map(|key| conflict[key].as_str().unwrap());
        format!("{a} {b}")
    };
    let report = folder.check(scene);
    let conflicts = report["conflicts"].as_array().unwrap();
    conflicts.iter().map(pair).collect()
}

#[test]
fn the_shipped_pair_is_near_the_top_and_partners_are_absent() {
    let pairs = reported(&Folder::demo(), "data");
    assert!(
        pairs[..3].contains(&"mouthFunnel mouthPucker".into()),
        "{pairs:?}"
    );
    assert!(
        !pairs.contains(&"mouthSmileLeft mouthSmileRight".into())
            && !pairs.contains(&"cheekSquintLeft mouthSmileLeft".into())
    );
}

#[test]
fn a_triangle_that_flips_only_under_both_is_evidence() {
    let folder = Folder::new();
    let triangle = |top: f32| format!("v 0 0 0\nv 1 0 0\nv 0 {top} 0\nf 1 2 3\n");
    for (name, top) in [("base", 1.0), ("a", 0.3), ("b", 0.3)] {
        folder.write(&format!("{name}.obj"), triangle(top));
    }
    let conflict = &folder.check(".")["conflicts"][0];
    assert_near(
        &["overlap", "agreement", "flipped", "overstretched"]
            .map(|key| conflict[key].as_f64().unwrap()),
        &[1.0, 1.0, 1.0, 0.0],
    );
    let text = folder.run("check .").0;
    let explanation = "a + b: overlap 100%, agreement +1.00
    Both pull the same way, so together they can go too far.
    With both at full weight, 1 triangle is turned over.";
    assert!(text.contains(&format!("{explanation}\n\nFaults")), "{text}");
}

fn weights(rule: &str, a: f64, b: f64) -> [f64; 3] {
    let weights =
        Folder::strip(&["a", "b", "c"], rule).weights(&format!("--set a={a} --set b={b}"));
    ["a", "b", "c"].map(|name| weights[name][0])
}

#[test]
fn rivals_share_a_budget_or_one_gives_way() {
    let rule = "[[conflict]]\nbetween = ['a', 'b']\n";
    assert_near(&weights(rule, 0.3, 0.5), &[0.3, 0.5, 0.0]);
    assert_near(&weights(rule, 1.0, 0.25), &[0.8, 0.2, 0.0]);
    assert_near(
        &weights(&format!("{rule}winner = 'b'\nbudget = 1.2"), 1.0, 0.9),
        &[0.3, 0.9, 0.0],
    );
}

#[test]
fn a_corrective_is_the_product_of_its_drivers() {
    assert_near(
        &weights(
            "[[corrective]]\ntarget = 'c'\ndrivers = ['a', 'b']",
            0.5,
            0.4,
        ),
        &[0.5, 0.4, 0.2],
    );
}

#[test]
fn a_target_passes_through_its_inbetween() {
    let rule = "[[inbetween]]\ntarget = 'c'\nof = 'a'\nat = 0.4";
    for (a, expected) in [
        (0.1, [0.0, 0.0, 0.25]),
        (0.4, [0.0, 0.0, 1.0]),
        (0.7, [0.5, 0.0, 0.5]),
        (1.0, [1.0, 0.0, 0.0]),
    ] {
        assert_near(&weights(rule, a, 0.0), &expected);
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_window_notes_a_conflict_until_it_is_cured() {
    use crate::desktop::*;
    let folder = Folder::head("[play]\nmouthFunnel = 1\nmouthPucker = 1");
    let desktop = Desktop::play(&folder, "");
    let is_noted = || desktop.screen().get_pixel(PICTURE.0 - 14, PICTURE.1 - 30).0 == [110, 72, 10];
    eventually("the note", is_noted);
    folder.write(
        "input.toml",
        folder.read("input.toml") + "\n[[conflict]]\nbetween = ['mouthFunnel', 'mouthPucker']",
    );
    eventually("the note goes", || !is_noted());
}
