//! Bad input gets its file, its line and a cure.

use crate::support::*;

#[test]
fn mistakes_in_the_scene_file_are_placed_and_explained() {
    let cases: &[(&str, &[&str])] = &[
        (
            "[play]\nhapy = 1",
            &["input.toml:2:", "did you mean `happy`?"],
        ),
        (
            "[view]\nwirefram = true",
            &["input.toml:2:", "did you mean `wireframe`?"],
        ),
        (
            "[play]\na = { wave = 'sin', period = 1 }",
            &["input.toml:2:", "did you mean `sine`?"],
        ),
        (
            "[play]\na = { wave = 'sine', perod = 1 }",
            &["input.toml:2:", "did you mean `period`?"],
        ),
        (
            "[play]\na = { wave = 'sine', period = 0 }",
            &["input.toml:2:", "above 0"],
        ),
        (
            "[play]\na = { keys = [[1, 0], [0, 1]] }",
            &["input.toml:2:", "order of time"],
        ),
        (
            "[play]\na = { keys = [[0, 1, 2]] }",
            &["input.toml:2:", "2 values, found 3"],
        ),
        ("[play]\na = nan", &["input.toml:2:", "finite"]),
        ("[play]\na = 0,5", &["input.toml:2:", "with a point"]),
        ("[play]\na = 1\na = 2", &["input.toml:3:", "comment one"]),
        (
            "[emotions]\nx = '1+3'",
            &["input.toml:2:", "no action unit 3"],
        ),
        (
            "[action_units]\nAU12 = 'aa'",
            &["input.toml:2:", "unknown target `aa`"],
        ),
        (
            "[[eye]]\nside = 'left'\nmesh = 'stripe'",
            &["input.toml:3:", "did you mean `strip`?"],
        ),
        (
            "[[eye]]\nside = 'left'\nmesh = 'strip'\nvertices = [5, 10]",
            &["input.toml:4:", "0 to 9"],
        ),
        (
            "[[mesh]]\nfile = 'strp.obj'",
            &["input.toml:2:", "did you mean `strip.obj`?"],
        ),
        ("[[mesh]]\nfile = 'shapes/a.obj'", &["a.obj", "no faces"]),
        (
            "[material.skin]\nhide = true",
            &["input.toml:1:", "unknown material"],
        ),
        ("[view]\nsize = [100000, 1]", &["input.toml:2:", "limit"]),
        (
            "[view]\nbackground = [255, 0, 0]",
            &["input.toml:2:", "from 0 to 1"],
        ),
        ("[camera]\nnear = 2\nfar = 1", &["input.toml:1:", "`near`"]),
        (
            "[sequence]\nsteps = ['sad']",
            &["input.toml:2:", "{ pose = "],
        ),
        ("[play]\na = .5", &["input.toml:2:", "as in 0.5"]),
        ("[play]\na.left = 1", &["input.toml:2:", "needs quotes"]),
        (
            "[play]\nbetween = ['a', 'b']",
            &["input.toml:2:", "its heading"],
        ),
        ("[play]\n'1+4' = 1", &["input.toml:2:", "[emotions]"]),
        (
            "[view]\nbackground = '#fff'",
            &["input.toml:2:", "three numbers"],
        ),
        ("version = 2\nnew_key = 1", &["input.toml:1:", "newer"]),
    ];
    for (sections, parts) in cases {
        Folder::strip(&["a"], sections).fails("check", parts);
    }
}

#[test]
fn a_target_of_the_wrong_size_gets_both_counts() {
    let folder = Folder::strip(&["a"], "");
    folder.write("shapes/b.obj", "v 0 0 0\nv 1 1 1\n");
    folder.fails(
        "check",
        &["b.obj", "has 2 vertices", "has 10", "input.toml:4:"],
    );
}

#[test]
fn a_broken_file_beside_the_folder_is_reported_and_not_passed_over() {
    let folder = Folder::demo();
    folder.write(
        "input.toml",
        folder
            .read("input.toml")
            .replace("happy = 1.0", "happy = = 1"),
    );
    folder.fails("check data", &["input.toml:", "happy = = 1"]);
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::strip(&["a"], "");
    for arguments in [
        "--nonsense",
        "render",
        "render -o a.txt",
        "-o a.png",
        "render -o a.gif --time 1",
        "check --set a",
        "check --set a=nan",
        "render -o a.png --size 0x5",
        "render -o a.png --to 2",
    ] {
        finished(&mut folder.command(arguments), 2);
    }
}

#[test]
fn nothing_overwrites_a_file_of_the_scene() {
    let folder = Folder::strip(&["a"], "");
    let before = folder.read("shapes/a.obj");
    folder.fails("export -o ./shapes/../shapes/a.obj", &["the scene reads"]);
    folder.fails("init", &["there already"]);
    assert_eq!(folder.read("shapes/a.obj"), before);
}

#[test]
#[cfg(target_os = "linux")]
fn without_opengl_the_package_is_named() {
    let folder = Folder::strip(&["a"], "");
    for arguments in ["render -o a.png", ""] {
        let (_, message) = finished(
            folder
                .command(arguments)
                .env("__EGL_VENDOR_LIBRARY_FILENAMES", "/none"),
            1,
        );
        assert!(message.contains("libgl1-mesa-dri"), "{message}");
    }
}

#[test]
fn a_material_that_its_library_lacks_is_named() {
    let folder = Folder::strip(&["a"], "");
    folder.write(
        "strip.obj",
        format!(
            "mtllib strip.mtl\nusemtl skin\n{}",
            folder.read("strip.obj")
        ),
    );
    folder.write("strip.mtl", "");
    assert!(folder.run("check").1.contains("no material `skin`"));
}

#[test]
fn what_would_do_nothing_or_too_much_gets_a_warning() {
    let folder = Folder::strip(&["a"], "");
    folder.write("t.csv", "time,a\n0,0\n1,100\n");
    for (arguments, part) in [
        ("t.csv", "gain = 0.01"),
        ("t.csv --rest", "ignores tracks"),
        ("--set gaze_yaw=9", "[[eye]]"),
    ] {
        assert!(
            folder.run(&format!("check {arguments}")).1.contains(part),
            "{arguments}"
        );
    }
    folder.fails("export t.csv --from 9 -o out.csv", &["give --to"]);
}
