//! An exported VRM is still that VRM.

use super::*;

fn with_extension(name: &str, extension: Value) -> Square {
    let mut file = character();
    file.json["extensions"] = json!({ name: extension });
    file
}

fn version_0() -> Square {
    let joy = json!({ "name": "Joy", "presetName": "joy", "binds": [{ "mesh": 0, "index": 0, "weight": 50 }] });
    let toon = |name| json!({ "name": name, "shader": "VRM/MToon", "vectorProperties": { "_Color": [1, 1, 1, 1] } });
    let extension = json!({
        "meta": { "author": "A Studio", "licenseName": "CC_BY" },
        "humanoid": { "humanBones": [{ "bone": "head", "node": 3 }] },
        "blendShapeMaster": { "blendShapeGroups": [joy] },
        "materialProperties": [toon("skin"), toon("cloth")],
    });
    with_extension("VRM", extension)
}

#[test]
fn an_expression_is_keyed_on_the_targets_that_it_binds() {
    let mut file = version_0();
    let folder = save(&mut file, "");
    let scene = "input.toml --rest --set Joy=1 --set head_pitch=20";
    let (glb, _) = Glb::export(&folder, scene);
    for key in ["extensions", "meshes", "scenes"] {
        assert_eq!(glb.json[key], file.json[key], "{key}");
    }
    assert_eq!(folder.weights("out.glb")["jawOpen"][0], 0.5);
    assert_plays_as(&folder, scene, unchanged);
}

#[test]
fn an_expression_whose_target_was_replaced_keeps_its_old_shape() {
    let folder = save(&mut version_0(), "targets = { jawOpen = 'wide.obj' }");
    folder.write("wide.obj", super::changes::wide_face(&folder));
    Glb::export(&folder, "--rest --set Joy=1");
    assert_plays_as(&folder, "--rest --set Joy=1", unchanged);
}

#[test]
fn only_an_avatar_can_be_exported_as_a_vrm() {
    let folder = save(&mut version_0(), "");
    folder.run("export input.toml take.csv -o b.vrm");
    assert_eq!(
        folder.check("b.vrm")["credits"],
        folder.check("a.gltf")["credits"]
    );
    save(&mut character(), "").fails("export -o b.vrm", &["is a VRM", ".glb"]);
}

#[test]
fn version_0_lists_changed_and_added_materials_and_faces_as_it_did() {
    let folder = save(
        &mut version_0(),
        "[[mesh]]\nfile = 'hat.obj'\n[material.cloth]\ncolor = [0.5, 0, 0]",
    );
    folder.write("hat.obj", "v 0 2 0\nv 1 2 0\nv 0 3 1\nf 1 2 3\n");
    let (glb, _) = Glb::export(&folder, "");
    let listed = &glb.json["extensions"]["VRM"]["materialProperties"];
    assert_eq!(
        listed[1]["vectorProperties"]["_Color"],
        json!([0.5, 0.0, 0.0, 1.0])
    );
    assert_eq!(listed[2]["shader"], "VRM_USE_GLTFSHADER");
    // The hat faced +Z in its own file, and now faces -Z with the avatar.
    let tip = *folder.points("out.glb").last().unwrap();
    assert_near(&tip.to_array(), &[0.0, 3.0, -1.0]);
}

#[test]
fn a_hidden_mesh_is_unbound() {
    let happy = json!({ "morphTargetBinds": [{ "node": 4, "index": 0, "weight": 1 }] });
    let version_1 = with_extension(
        "VRMC_vrm",
        json!({ "expressions": { "preset": { "happy": happy } } }),
    );
    for mut file in [version_0(), version_1] {
        let (glb, _) = Glb::export(&save(&mut file, "[material.skin]\nhide = true"), "");
        assert!(!glb.json["extensions"].to_string().contains("weight"));
    }
}

#[test]
fn an_expression_changes_a_material_only_if_it_is_held() {
    let binds = json!([{ "material": 1, "type": "color", "targetValue": [1, 0, 0, 1] }]);
    let expressions =
        json!({ "expressions": { "custom": { "flush": { "materialColorBinds": binds } } } });
    let mut file = with_extension("VRMC_vrm", expressions);
    let folder = save(&mut file, "[play]\nflush = { keys = [[0, 1], [1, 0]] }");
    let (glb, warnings) = Glb::export(&folder, "");
    assert_eq!(glb.json["materials"], file.json["materials"]);
    assert!(warnings.contains("not animated by `flush`"), "{warnings}");

    let (glb, _) = Glb::export(&folder, "--set flush=1");
    assert_eq!(
        glb.json["materials"][1]["pbrMetallicRoughness"]["baseColorFactor"],
        json!([1.0, 0.0, 0.0, 1.0])
    );
}
