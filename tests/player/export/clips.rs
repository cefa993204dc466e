//! The exported clip: its name, its place among a model's own, and a file that holds only the clip.

use super::*;

#[test]
fn the_clip_comes_first_and_is_called_play_unless_it_is_named() {
    let folder = save(&mut character(), "");
    let names = |flags: &str| {
        Glb::export(&folder, &format!("input.toml take.csv {flags}"))
            .0
            .names("animations")
            .join(" ")
    };
    assert_eq!(names(""), "play wave");
    assert_eq!(names("--clip-name greeting"), "greeting wave");
    assert_eq!(names("--clip-name wave"), "wave");
}

#[test]
fn a_models_own_clip_that_did_not_play_in_the_scene_plays_only_if_it_is_asked_for() {
    let folder = save(&mut character(), "");
    for scene in ["input.toml --rest", "input.toml --rest --set head_yaw=20"] {
        Glb::export(&folder, scene);
        assert_plays_as(&folder, scene, unchanged);
    }
    assert_eq!(
        folder.weights("out.glb --animation wave")["jawOpen"][0],
        0.25
    );
}

#[test]
fn a_clip_alone_has_the_nodes_and_plays_on_its_character() {
    let folder = save(&mut character(), "");
    let scene = "input.toml take.csv --solo";
    let (glb, _) = Glb::export(
        &folder,
        &format!("{scene} --animation-only --clip-name nod"),
    );
    assert_eq!(glb.names("animations"), ["nod"]);
    assert_eq!(
        glb.names("nodes"),
        ["Armature", "Hips", "Neck", "Head", "Face", "Body"]
    );
    assert_eq!(glb.json["skins"][0]["joints"], json!([1, 2, 3]));
    assert!(glb.list("materials").is_empty() && glb.list("images").is_empty());
    let [stand_in] = glb.list("meshes") else {
        panic!("only the face's weights are keyed");
    };
    assert_eq!(stand_in["extras"]["targetNames"], json!(["jawOpen"]));
    assert_eq!(
        glb.at(
            "accessors",
            &stand_in["primitives"][0]["attributes"]["POSITION"]
        )["count"],
        1
    );

    let expected = folder.points(&format!("{scene} --time 0.5"));
    for model in ["input.toml", "a.gltf"] {
        let played = folder.points(&format!("{model} out.glb --solo --time 0.5"));
        assert!(worst_error(&played, &expected) < 1e-4, "{model}");
    }
}

#[test]
fn a_clip_alone_says_when_the_character_lacks_its_targets() {
    let folder = save(
        &mut character(),
        "extra_targets = ['wide.obj']\n[play]\nwide = 1",
    );
    folder.write("wide.obj", super::changes::wide_face(&folder));
    let (_, warnings) = Glb::export(&folder, "--animation-only");
    assert!(warnings.contains("own file lacks: `wide`"), "{warnings}");
    folder.fails(
        "export --rest --animation-only -o b.glb",
        &["nothing moves"],
    );
}

#[test]
fn the_clips_flags_need_a_gltf() {
    let folder = save(&mut character(), "");
    for (flag, output) in [
        ("--animation-only", "b.obj"),
        ("--clip-name=a", "b.csv"),
        ("--clip-name=", "b.glb"),
    ] {
        let (_, message) = finished(
            &mut folder.command(&format!("export {flag} -o {output}")),
            2,
        );
        assert!(
            message.contains(flag.split('=').next().unwrap()),
            "{message}"
        );
    }
}
