//! Folders with no scene file, and files as people really save them.

use serde_json::json;

use crate::support::*;

fn cloud(offset: [f32; 3], lift: f32) -> String {
    let points = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0 + lift],
    ];
    points
        .map(|[x, y, z]| format!("v {} {} {}\n", x + offset[0], y + offset[1], z + offset[2]))
        .concat()
        + "f 1 2 3\nf 1 4 2\n"
}

#[test]
fn bases_targets_eyes_and_poses_are_worked_out() {
    let folder = Folder::new();
    for (name, offset, lift) in [
        ("Ann", 0.0, 0.0),
        ("Ann_l_brow_raise", 0.0, 0.3),
        ("Ann_LipCornerPull", 0.0, 0.5),
        ("eyeL", 3.0, 0.0),
        ("eyeR", -3.0, 0.0),
    ] {
        folder.write(&format!("face/{name}.obj"), cloud([offset, 0.0, 0.0], lift));
    }
    folder.write("face/grin.weights", "1 0");
    let guessed = folder.check("face");
    assert_eq!(
        guessed["targets"],
        json!(["Ann_LipCornerPull", "Ann_l_brow_raise"])
    );
    assert_eq!(
        (
            guessed["meshes"].as_array().unwrap().len(),
            &guessed["eyes"][1]["mesh"]
        ),
        (3, &json!("eyeR"))
    );
    assert_near(
        &folder.weights("face --set happy=1")["Ann_LipCornerPull"],
        &[1.0],
    );

    folder.run("init face");
    let written = folder.read("face/input.toml");
    assert!(
        written.contains("# AU12 = { Ann_LipCornerPull = 1.0 }") && written.contains("*.weights"),
        "{written}"
    );
    // Only a guessed scene tries to borrow unasked, and notes why it could not.
    let mut expected = guessed;
    expected["borrow"]["notes"] = json!([]);
    assert_eq!(folder.check("face"), expected);
    folder.fails("init face", &["there already"]);
}

#[test]
fn a_course_scene_plays_converts_and_warns_of_unknown_keywords() {
    let folder = Folder::new();
    for (name, lift) in [("head", 0.0), ("one", 0.2), ("two", 0.4)] {
        folder.write(&format!("{name}.obj"), cloud([0.0; 3], lift));
    }
    folder.write("input.txt", "# a scene\r\nMESH head.obj\r\nDELTA 12 head.obj one.obj\r\nDELTA -1 head.obj two.obj\r\nSKIN x\r\nEMOTION Grin 12 -1\r\n");
    let (_, warning) = folder.run("check .");
    assert!(
        warning.contains("input.txt:5:") && warning.contains("SKIN"),
        "{warning}"
    );
    let played = folder.weights(". --to 2");
    assert_near(
        &[played["one"][0], played["two"][0], played["two"][30]],
        &[1.0, 1.0, 0.5],
    );
    folder.run("init");
    assert_eq!(folder.weights("--to 2"), played);
}

#[test]
fn every_text_format_reads_the_same_however_it_is_saved() {
    let files = [
        ("input.toml", "root = 'Mes modèles'\n[play]\n'sourire léger' = 0.5\n[[mesh]]\nfile = 'TETE.OBJ'\ntargets = ['formes\\*.obj']\n[[track]]\nfile = 'prise.csv'\n".to_owned()),
        ("Mes modèles/tete.obj", format!("mtllib tete.mtl\nusemtl crème\n{}", cloud([0.0; 3], 0.0))),
        ("Mes modèles/tete.mtl", "newmtl crème\nKd 1 1 0.9\n".to_owned()),
        ("Mes modèles/Formes/sourire léger.obj", cloud([0.0; 3], 1.0)),
        ("Mes modèles/prise.csv", "time,sourire léger\n0,0.25\n".to_owned()),
    ];
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.replace('\n', "\r").into(),
    ];
    for save in savers {
        let folder = Folder::new();
        for (name, text) in &files {
            folder.write(name, save(text));
        }
        assert_near(&[folder.points("")[3].z], &[1.75]);
        assert_eq!(folder.run("check").1, "");
    }
}

#[test]
fn what_is_left_out_of_a_folder_is_named() {
    let folder = Folder::strip(&["a"], "");
    std::fs::remove_file(folder.path("input.toml")).unwrap();
    folder.write("wrong.obj", folder.read("strip.obj") + "v 0 0 0\n");
    folder.write("props/hat.obj", cloud([0.0; 3], 0.0));
    let (report, warnings) = folder.run("check .");
    assert!(
        report.starts_with("Meshes (1)")
            && warnings.contains("11 vertices and not 10")
            && warnings.contains("`props`")
    );
}

#[test]
fn the_demo_needs_no_temporary_folder() {
    let folder = Folder::new();
    let mut command = folder.command("export --rest -o face.csv --to 0.1");
    for name in ["TMPDIR", "TMP"] {
        command.env(name, folder.path("missing"));
    }
    finished(&mut command, 0);
    assert!(folder.read("face.csv").contains("jawOpen"));
}

#[test]
fn commented_lines_of_a_course_scene_stay_as_comments() {
    let folder = Folder::new();
    for (name, lift) in [("head", 0.0), ("one", 0.2), ("two", 0.4)] {
        folder.write(&format!("{name}.obj"), cloud([0.0; 3], lift));
    }
    let scene = "# Emotion lines follow the meshes.\nMESH head.obj\nDELTA 12 head.obj one.obj\n\
        DELTA -1 head.obj two.obj\n#DELTA 4 head.obj three.obj\n\
        EMOTION Grin 12\n#EMOTION Odd -1\n# EMOTION Cross 4\n";
    folder.write("input.txt", scene);
    let (_, note) = folder.run("init");
    assert!(note.contains("input.txt` no longer count"), "{note}");
    let written = folder.read("input.toml");
    for kept in [
        "# Odd = { two = 1.0 }",
        "DELTA 4 head.obj three.obj",
        "EMOTION Cross 4",
    ] {
        assert!(written.contains(kept), "{written}");
    }
    assert!(!written.contains("follow the meshes"), "{written}");
    assert_near(&folder.weights("--to 0.01")["two"], &[0.0]);
    let switched_on = written
        .replace("# Odd", "Odd")
        .replace("# \"emotion", "\"emotion");
    folder.write("input.toml", switched_on);
    assert_near(&folder.weights("--to 0.01")["two"], &[1.0]);
}

#[test]
fn init_finishes_a_demo_that_was_cut_short_but_leaves_an_edited_one() {
    let folder = Folder::new();
    let head = std::fs::read(repository("data/head.obj")).unwrap();
    folder.write("cut/data/head.obj", &head);
    std::fs::create_dir_all(folder.path("cut/data/shapes")).unwrap();
    folder.run("init cut");
    assert_has_every_emotion("the demo", &folder.check("cut"));

    folder.write("edited/data/head.obj", cloud([0.0; 3], 0.0));
    folder.fails("init edited", &["there are models in"]);
    assert_eq!(folder.names("edited/data"), ["head.obj"]);
}

#[test]
fn no_texture_is_guessed_for_a_mesh_whose_second_library_has_one() {
    let folder = Folder::new();
    let mesh = cloud([0.0; 3], 0.0);
    folder.write(
        "head.obj",
        format!("mtllib a.mtl b.mtl\nusemtl skin\nvt 0 0\n{mesh}"),
    );
    folder.write("a.mtl", "newmtl other\n");
    folder.write("b.mtl", "newmtl skin\nmap_Kd own.png\n");
    for name in ["own.png", "head.png"] {
        image::RgbImage::new(1, 1).save(folder.path(name)).unwrap();
    }
    folder.run("init");
    assert!(!folder.read("input.toml").contains("head.png"));
}

#[test]
fn an_identity_shape_goes_to_the_model_that_it_lies_on() {
    let folder = Folder::new();
    for (name, x, lift) in [("left", 0.0, 0.0), ("right", 5.0, 0.0), ("tall", 5.0, 0.5)] {
        folder.write(&format!("{name}.obj"), cloud([x, 0.0, 0.0], lift));
    }
    folder.run("export tall.obj -o tall.glb");
    let meshes = "[[mesh]]\nfile = 'left.obj'\n[[mesh]]\nfile = 'right.obj'\n";
    folder.write(
        "input.toml",
        format!("{meshes}[identity]\ntargets = 'tall.glb'"),
    );
    let points = folder.points("--set tall=1");
    assert_near(&[points[3].x, points[3].z, points[7].z], &[0.0, 1.0, 1.5]);
}
