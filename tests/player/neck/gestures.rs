//! Speech's gestures, on top of keys, takes, emotions and idle blinks.

use std::collections::HashMap;

use crate::speech::line;
use crate::support::*;

type Table = HashMap<String, Vec<f64>>;

const FPS: f64 = 50.0;
const TARGETS: [&str; 5] = [
    "jawOpen",
    "eyeBlinkLeft",
    "eyeBlinkRight",
    "browOuterUpLeft",
    "browDownLeft",
];

/// `more` starts in the sound's `[[track]]`.
fn speaking(more: &str, arguments: &str) -> Table {
    let track = format!("[[track]]\nfile = {:?}\ngestures = true\n{more}", line());
    Folder::strip(&TARGETS, &track).weights(&format!("--fps {FPS} {arguments}"))
}

fn most(table: &Table, column: &str) -> f64 {
    table[column].iter().copied().fold(0.0, f64::max)
}

/// The times at which the left eye is half shut, on its way down. Each blink must shut it.
fn blinks(table: &Table) -> Vec<f64> {
    let lid = &table["eyeBlinkLeft"];
    let mut times = Vec::new();
    for frame in 1..lid.len() - 5 {
        if lid[frame - 1] < 0.5 && lid[frame] >= 0.5 {
            assert!(lid[frame..frame + 5].iter().any(|&weight| weight > 0.99));
            times.push(frame as f64 / FPS);
        }
    }
    times
}

#[test]
fn idle_blinks_give_way_to_those_of_speech() {
    let own = blinks(&speaking("", "--to 12"));
    let all = blinks(&speaking("[eyes]\nblink_interval = 1.1", "--to 12"));
    assert!(own.len() >= 2 && all.len() > own.len() + 2);
    assert!(own.iter().all(|time| all.contains(time)));
    assert!(all.array_windows().all(|[a, b]| b - a > 0.9), "{all:?}");
}

#[test]
fn a_blink_of_speech_gives_way_to_a_keyed_one_but_not_to_low_lids() {
    let own = blinks(&speaking("", ""));
    for channel in ["eyeBlinkLeft", "AU45"] {
        let [start, shut, opening, end] = [0.4, 0.45, 0.55, 0.7].map(|delay| own[0] + delay);
        let keys = format!("[[{start}, 0], [{shut}, 1], [{opening}, 1], [{end}, 0]]");
        let all = blinks(&speaking(
            &format!("[play]\n{channel} = {{ keys = {keys} }}"),
            "",
        ));
        assert!(all[0] > start && all[1..] == own[1..], "{all:?}");
    }
    assert_eq!(
        blinks(&speaking("[play]\nAU43 = 0.45", "")).len(),
        own.len()
    );
}

#[test]
fn quiet_speech_still_shuts_the_eyes() {
    assert_eq!(most(&speaking("gain = 0.5", ""), "eyeBlinkLeft"), 1.0);
}

#[test]
fn brows_rise_by_the_room_that_is_left_and_not_against_a_frown() {
    for (play, expected) in [
        ("", 0.4),
        ("AU2 = 0.5", 0.7),
        ("browOuterUpLeft = 0.9", 0.94),
        ("anger = 1", 0.0),
        ("browDownLeft = 0.8", 0.0),
    ] {
        let table = speaking(&format!("[play]\n{play}"), "");
        assert_near(&[most(&table, "browOuterUpLeft")], &[expected]);
    }
    let set = speaking("", "--set AU2=0.5");
    assert!(set["browOuterUpLeft"].iter().all(|&weight| weight == 0.5));
}

#[test]
fn nods_add_to_a_keyed_head_and_leave_it_at_the_ends() {
    let nods = &speaking("", "")["head_pitch"];
    assert!(nods.iter().any(|&degrees| degrees < -2.4));
    assert_near(&[nods[0], nods[nods.len() - 1]], &[0.0, 0.0]);
    let expected = Vec::from_iter(nods.iter().map(|degrees| degrees + 10.0));
    let keyed = speaking("[play]\nhead_pitch = 10", "");
    assert_near(&keyed["head_pitch"], &expected);
}
