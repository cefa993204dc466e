//! Scenes with many tracks or steps, and long chains of scenes.

use crate::support::*;

#[test]
fn hundreds_of_tracks_in_a_row_add_up_with_the_values_that_they_hold() {
    let track = |start| format!("[[track]]\nfile = 'ramp.csv'\nstart = {start}\n");
    let tracks: String = (0..300).rev().map(track).collect();
    let looped = "[[track]]\nfile = 'saw.csv'\nstart = 100\nspeed = 0.5\nloop = true\n";
    let folder = Folder::strip(&["a", "b", "c"], &(tracks + looped));
    folder.write("ramp.csv", "time,a,b\n0,0,0\n0.5,0.001,1\n1,0.002,0\n");
    folder.write("saw.csv", "time,c\n0,0\n1,1\n");
    let played = folder.weights("--fps 2 --to 300");
    let expected = |value: fn(u32) -> f64| Vec::from_iter((0..600).map(value));
    assert_near(&played["a"], &expected(|frame| 0.001 * f64::from(frame)));
    assert_near(&played["b"], &expected(|frame| f64::from(frame % 2)));
    let alone = Folder::strip(&["c"], looped);
    alone.write("saw.csv", folder.read("saw.csv"));
    assert_eq!(played["c"], alone.weights("--fps 2 --to 300")["c"]);
    assert_ne!(played["c"][598], played["c"][599]);
}

#[test]
fn every_step_of_a_long_sequence_shows_in_its_turn() {
    let weights = Vec::from_iter((0..300).map(|step| f64::from(step) / 300.0));
    let step = |weight: &f64| format!("{{ pose = {{ a = {weight} }}, hold = 0.5 }},\n");
    let steps: String = weights.iter().map(step).collect();
    let sequence = format!("[sequence]\ntransition = 0.5\nsteps = [{steps}]");
    let folder = Folder::strip(&["a"], &sequence);
    let played = folder.weights("--fps 1 --to 600");
    assert_near(&played["a"], &weights.repeat(2));
}

#[test]
fn a_chain_of_extends_through_sibling_folders_does_not_lengthen_its_paths() {
    let folder = Folder::strip(&["a"], "[play]\na = 0.5");
    // Joined end to end, these names would be longer than a path may be.
    let name = |link: usize| format!("a-variation-on-the-scene-before-{link}");
    let extend = |link, parent: &str| {
        folder.write(
            &format!("{}/input.toml", name(link)),
            format!("extends = '{parent}'"),
        );
    };
    for link in 1..250 {
        extend(link, &format!("../{}", name(link - 1)));
    }
    extend(0, "..");
    assert_eq!(folder.points(&name(249))[0].z, 0.5);
    extend(0, &format!("../{}", name(100)));
    folder.fails(&format!("check {}", name(249)), &["leads back"]);
}

#[cfg(unix)]
#[test]
fn the_parent_of_a_linked_folder_is_that_of_the_real_one() {
    let folder = Folder::strip(&["a"], "[play]\na = 0.5");
    folder.write("real/input.toml", "extends = '../input.toml'");
    folder.write("elsewhere/input.toml", "extends = 'link'");
    std::os::unix::fs::symlink("../real", folder.path("elsewhere/link")).unwrap();
    assert_eq!(folder.points("elsewhere")[0].z, 0.5);
}
