//! Shadows, and the normals that light falls on.

use glam::DVec3;

use crate::support::*;

/// A wall, and a card that hangs 1 in front of its middle. The light comes from the left.
fn card_and_wall(sections: &str) -> Folder {
    let folder = Folder::new();
    let square = |half: f32, z: i32| {
        format!(
            "v -{half} -{half} {z}\nv {half} -{half} {z}\nv {half} {half} {z}\nv -{half} {half} {z}\n"
        )
    };
    folder.write("wall.obj", square(3.0, 0) + "f 1 2 3 4");
    folder.write("card.obj", square(0.3, 1) + "f 1 2 3 4");
    folder.write("near.obj", square(0.3, 2));
    let rig = "[[mesh]]\nfile = 'wall.obj'\n[[mesh]]\nfile = 'card.obj'\ntargets = 'near.obj'";
    let camera = "[camera]\neye = [0, 0, 30]\ntarget = [0, 0, 0]\nfov = 11.42";
    let light = "[[light]]\ndirection = [-1, 0, 1]";
    folder.write(
        "input.toml",
        format!("{rig}\n{camera}\n{light}\n{sections}"),
    );
    folder
}

/// Whether the wall is dark at an X of 1, and of 2.
fn shadowed(folder: &Folder, arguments: &str) -> [bool; 2] {
    let picture = folder.render(&format!("--size 120x120 {arguments}"));
    let level_at = |x: i32| i32::from(picture.get_pixel((60 + 20 * x) as u32, 60)[0]);
    [1, 2].map(|x| level_at(x) < level_at(-x) - 40)
}

#[test]
#[ignore = "needs OpenGL"]
fn a_shadow_follows_what_casts_it() {
    let folder = card_and_wall("");
    assert_eq!(shadowed(&folder, ""), [true, false]);
    assert_eq!(shadowed(&folder, "--set near=1"), [false, true]);
    assert_eq!(shadowed(&folder, "--set near=1 --gpu"), [false, true]);
}

#[test]
#[ignore = "needs OpenGL"]
fn there_is_no_shadow_from_glass_or_where_none_is_wanted() {
    for sections in [
        "[view]\nshadows = false",
        "[view]\nshading = 'classic'",
        "[material.card]\nopacity = 0.3",
    ] {
        assert_eq!(
            shadowed(&card_and_wall(sections), ""),
            [false; 2],
            "{sections}"
        );
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn the_back_of_a_surface_casts_a_shadow_only_where_backs_are_drawn() {
    for (view, is_cast) in [("", false), ("[view]\ncull = false", true)] {
        let folder = card_and_wall(view);
        let turned_away = folder.read("card.obj").replace("f 1 2 3 4", "f 4 3 2 1");
        folder.write("card.obj", turned_away);
        assert_eq!(shadowed(&folder, ""), [is_cast, false], "{view}");
    }
}

#[test]
fn a_targets_stale_normals_count_only_where_they_are_trusted() {
    let folder = Folder::new();
    let face = |z: f32, normal: &str| {
        format!(
            "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 9 9 {z}\nvn {normal}\nf 1//1 2//1 3//1\nf 2//1 4//1 3//1\n"
        )
    };
    folder.write("face/neutral.obj", face(0.0, "0 0 1"));
    folder.write("face/smile.obj", face(0.5, "0.6 0 0.8"));
    let normal_in = |scene: &str| {
        folder.run(&format!("export {scene} --rest --set smile=1 -o out.obj"));
        vectors(&folder.path("out.obj"), "vn")[0]
    };
    let stale = DVec3::new(0.6, 0.0, 0.8);
    assert!(normal_in("face").abs_diff_eq(DVec3::Z, 1e-4));
    for (lines, expected) in [
        ("", stale),
        ("normals = 'surface'", DVec3::Z),
        ("normals = 'surface'\n[view]\nshading = 'classic'", stale),
    ] {
        let mesh = "[[mesh]]\nfile = 'face/neutral.obj'\ntargets = 'face/smile.obj'";
        folder.write("s.toml", format!("{mesh}\n{lines}"));
        assert!(normal_in("s.toml").abs_diff_eq(expected, 1e-4), "{lines}");
    }
}
