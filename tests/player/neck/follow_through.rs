//! `follow_through`: the head overshoots a quick move, and settles.

use crate::support::*;

const QUICK: &str = "[play]\nhead_yaw = { keys = [[0.5, 0], [0.75, 30]], ease = 'smooth' }";

fn following(sections: &str) -> Folder {
    let sections = format!("{sections}\n[head]\nfollow_through = 0.5");
    Folder::strip(&["jawOpen"], &sections)
}

/// A hundred values a second.
fn yaw(folder: &Folder, arguments: &str) -> Vec<f64> {
    let mut table = folder.weights(&format!("{arguments} --to 2 --fps 100"));
    table.remove("head_yaw").unwrap()
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

#[test]
fn a_quick_move_overshoots_and_settles_exactly_on_its_key() {
    let folder = following(QUICK);
    let played = yaw(&folder, "");
    assert!((33.0..34.0).contains(&most(&played)));
    assert!(played[..=50].iter().all(|&degrees| degrees == 0.0));
    assert!(played[158..].iter().all(|&degrees| degrees == 30.0));
    assert_near(&yaw(&folder, "--from 0.8"), &played[80..]);
    assert_eq!(most(&yaw(&Folder::strip(&["jawOpen"], QUICK), "")), 30.0);
}

#[test]
fn a_steady_turn_is_not_late() {
    let steady = following("[play]\nhead_yaw = { keys = [[0, 0], [3, 30]], ease = 'linear' }");
    assert_near(&yaw(&steady, "")[100..=101], &[10.0, 10.1]);
}

#[test]
fn the_head_moves_smoothly_after_a_step() {
    let folder = following("[play]\nhead_yaw = { keys = [[0, 0], [0.505, 30]], ease = 'step' }");
    let table = folder.weights("--from 0.52 --to 1.5 --fps 500");
    let yaw = &table["head_yaw"];
    assert!(most(yaw) > 34.0);
    for [before, now, after] in yaw.array_windows() {
        assert!((before - 2.0 * now + after).abs() < 0.03);
    }
}

#[test]
fn units_emotions_sequences_and_takes_follow_through_as_keys_do() {
    let keyed = yaw(&following(QUICK), "");
    let keys = "{ keys = [[0.5, 0], [0.75, 1]], ease = 'smooth' }";
    let steps = "[{ pose = { AU51 = 0 }, hold = 0.5 }, { pose = { AU51 = 1 }, hold = 5 }]";
    for sections in [
        format!("[play]\nAU51 = {keys}"),
        format!("[play]\naside = {keys}\n[emotions]\naside = {{ head_yaw = 30 }}"),
        format!("[sequence]\ntransition = 0.25\nsteps = {steps}"),
    ] {
        // A sequence loops, so it starts by settling from its last step.
        assert_near(&yaw(&following(&sections), "")[85..], &keyed[85..]);
    }
    let folder = following("");
    folder.write("take.csv", "time,head_yaw\n0,0\n0.5,0\n0.6,30\n3,30\n");
    assert!(most(&yaw(&folder, "input.toml take.csv")) > 33.0);
}

#[test]
fn a_value_that_is_set_is_not_disturbed() {
    let set = yaw(&following(QUICK), "--set head_yaw=10");
    assert!(set.iter().all(|&degrees| degrees == 10.0));
}

#[test]
fn an_exported_take_does_not_follow_through_twice() {
    let source = following(QUICK);
    let exported = yaw(&source, "");
    let folder = following("[[track]]\nfile = 'take.csv'");
    folder.write("take.csv", source.read("out.csv"));
    assert_near(&yaw(&folder, ""), &exported);
}
