//! What a scene changes in a glTF is changed in its export, and nothing else is.

use super::*;

/// The points of `a.gltf` as a target file, with the first of its face moved.
pub fn wide_face(folder: &Folder) -> String {
    let mut points = folder.points("a.gltf --rest --borrow none");
    points[0] += DVec3::new(0.1, 0.2, 0.3);
    points
        .iter()
        .map(|at| format!("v {} {} {}\n", at.x, at.y, at.z))
        .collect()
}

fn face_primitive(glb: &Glb) -> &Value {
    &glb.json["meshes"][0]["primitives"][0]
}

#[test]
fn an_added_target_follows_the_files_own_and_its_clips_stay_valid() {
    let mut file = character();
    let spline = [0.0, 0.25, 1.0, 2.0, 0.5, 0.0].map(|number| [number]);
    file.json["animations"][0]["samplers"][0]["output"] = json!(file.add(&spline));
    file.json["animations"][0]["samplers"][0]["interpolation"] = json!("CUBICSPLINE");
    let folder = save(
        &mut file,
        "extra_targets = ['wide.obj']\n[play]\nwide = 0.5",
    );
    folder.write("wide.obj", wide_face(&folder));
    let (glb, _) = Glb::export(&folder, "");

    assert_eq!(
        glb.json["meshes"][0]["extras"],
        json!({ "targetNames": ["jawOpen", "wide"], "lod": 2 })
    );
    assert_eq!(glb.json["meshes"][0]["weights"], json!([0.0, 0.0]));
    let attributes = face_primitive(&glb)["attributes"].as_object().unwrap();
    assert!(attributes.contains_key("TANGENT") && attributes.contains_key("_HEAT"));
    let own_keys = glb.floats(&glb.json["animations"][1]["samplers"][0]["output"]);
    assert_eq!(
        own_keys,
        spline.map(|[number]| [number.into(), 0.0]).concat()
    );
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_replaced_target_keeps_its_place() {
    let folder = save(&mut character(), "targets = { jawOpen = 'wide.obj' }");
    folder.write("wide.obj", wide_face(&folder));
    let (glb, _) = Glb::export(&folder, "input.toml take.csv");
    assert_eq!(
        glb.json["meshes"][0]["extras"]["targetNames"],
        json!(["jawOpen"])
    );
    assert_eq!(face_primitive(&glb)["targets"].as_array().unwrap().len(), 1);
    assert_plays_as(&folder, "input.toml take.csv", unchanged);
}

#[test]
fn a_repair_renames_reshapes_and_adds_targets_in_place() {
    let repairs = "[repair]\nlift = { was = 'jawOpen', scale = 2, rest = 0.5 }\ndrop = { from = { lift = -1 } }\n[play]\ndrop = 0.25";
    let mut file = character();
    file.json["meshes"][0]["primitives"][0]["extras"] = json!({ "targetNames": ["jawOpen"] });
    let folder = save(&mut file, repairs);
    let (glb, _) = Glb::export(&folder, "");
    for owner in [&glb.json["meshes"][0], face_primitive(&glb)] {
        assert_eq!(owner["extras"]["targetNames"], json!(["lift", "drop"]));
    }
    assert_eq!(glb.json["meshes"][0]["weights"], json!([0.5, 0.0]));
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn one_side_of_a_target_becomes_a_target() {
    let mut file = Square::new();
    file.json["meshes"][0]["extras"] = json!({ "targetNames": ["mouthSmile"] });
    let folder = save(&mut file, "[play]\nAU12L = 1");
    let (glb, _) = Glb::export(&folder, "");
    let names = json!(["mouthSmile", "mouthSmile.left", "mouthSmile.right"]);
    assert_eq!(glb.json["meshes"][0]["extras"]["targetNames"], names);
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_mesh_that_two_nodes_show_changes_only_where_the_scene_changes_it() {
    let mut file = Square::new();
    file.json["nodes"] = json!([{ "mesh": 0, "name": "a" }, { "mesh": 0, "name": "b", "translation": [5, 0, 0], "scale": [1, -2, 1] }]);
    let folder = save(&mut file, "extra_targets = ['wide.obj']\n[play]\nwide = 1");
    folder.write("wide.obj", wide_face(&folder));
    let (glb, _) = Glb::export(&folder, "");
    assert_eq!(
        *glb.at("meshes", &glb.json["nodes"][1]["mesh"]),
        file.json["meshes"][0]
    );
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_material_keeps_its_metal_under_the_scenes_colour_and_roughness() {
    let mut file = character();
    let folder = save(
        &mut file,
        "[material.skin]\ntexture = 'shade.png'\ncolor = [1, 0, 0]\nroughness = 0.25\nopacity = 0.5",
    );
    let (glb, _) = Glb::export(&folder, "");
    let skin = &glb.json["materials"][0];
    let pbr = &skin["pbrMetallicRoughness"];
    assert_eq!(pbr["baseColorFactor"], json!([1.0, 0.0, 0.0, 0.5]));
    assert_eq!(
        [&pbr["metallicFactor"], &pbr["roughnessFactor"]],
        [0.75, 0.25]
    );
    assert_eq!(skin["alphaMode"], "BLEND");
    assert_eq!(
        glb.image_of(&pbr["baseColorTexture"]),
        std::fs::read(folder.path("shade.png")).unwrap()
    );
    let metal = image::load_from_memory(glb.image_of(&pbr["metallicRoughnessTexture"])).unwrap();
    assert_eq!(metal.into_rgb8().get_pixel(0, 0).0, [255, 255, 11]);
    assert_eq!(skin["extensions"], file.json["materials"][0]["extensions"]);
    assert_eq!(glb.json["materials"][1], file.json["materials"][1]);
}

#[test]
fn a_hidden_mesh_leaves_its_node_and_takes_its_keys_with_it() {
    let folder = save(&mut character(), "[material.skin]\nhide = true");
    let (glb, _) = Glb::export(&folder, "input.toml take.csv");
    assert_eq!(glb.json["nodes"][4], json!({ "name": "Face" }));
    assert!(!glb.json["animations"].to_string().contains("weights"));
    assert_eq!(folder.points("out.glb").len(), 6);
}

#[test]
fn a_model_that_is_turned_upright_gets_one_node_above_its_own() {
    let mut file = character();
    let folder = save(&mut file, "up = 'z'");
    let (glb, _) = Glb::export(&folder, "input.toml take.csv");
    assert_eq!(glb.json["nodes"][0], file.json["nodes"][0]);
    assert_eq!(glb.json["nodes"][6]["children"], json!([0]));
    assert_eq!(glb.json["scenes"][0]["nodes"], json!([6]));
    assert_plays_as(&folder, "input.toml take.csv", |at| {
        DVec3::new(at.x, at.z, -at.y)
    });
}

#[test]
fn an_eye_within_a_mesh_joins_its_skin_and_gets_its_iris() {
    let eye = "[[eye]]\nside = 'left'\nmesh = 'Face'\nvertices = [0, 2]\npivot = [0, 0, -1]\niris = [0, 0, 1]\n[play]\ngaze_yaw = 20";
    let folder = save(&mut character(), eye);
    let (glb, _) = Glb::export(&folder, "input.toml take.csv");
    assert_eq!(glb.list("skins").len(), 1);
    assert_eq!(glb.json["skins"][0]["joints"], json!([1, 2, 3, 6]));
    assert_eq!(glb.json["nodes"][6]["name"], "eye_left");
    let primitives = glb.json["meshes"][0]["primitives"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(primitives.iter().map(|own| &own["material"])),
        [2, 0]
    );
    assert!(
        primitives
            .iter()
            .all(|own| own["attributes"].get("TANGENT").is_some())
    );
    assert_plays_as(&folder, "input.toml take.csv", unchanged);
}

#[test]
fn the_primitives_that_an_eye_is_not_in_stay_as_they_are() {
    let mut file = character();
    let mut body = file.json["meshes"][1]["primitives"][0].clone();
    body["targets"] = json!([{ "POSITION": 1 }]);
    file.json["meshes"][0]["primitives"]
        .as_array_mut()
        .unwrap()
        .push(body);
    let eye = "[[eye]]\nside = 'left'\nmesh = 'Face'\nmaterials = 'skin'\npivot = [0, 0, -1]\n[play]\ngaze_yaw = 20";
    let folder = save(&mut file, eye);
    let (glb, _) = Glb::export(&folder, "");
    let joints_of = |mesh: usize, primitive: usize| {
        &glb.json["meshes"][mesh]["primitives"][primitive]["attributes"]["JOINTS_0"]
    };
    assert_eq!(joints_of(0, 1), joints_of(1, 0));
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn an_eye_that_is_a_whole_mesh_turns_on_its_own_node() {
    let mut file = Square::new();
    file.json["nodes"][0]["scale"] = json!([1, 2, 3]);
    let folder = save(
        &mut file,
        "[[eye]]\nside = 'left'\nmesh = 'a'\npivot = [0, 0, -1]\n[play]\ngaze_yaw = 20\nhead_roll = 10",
    );
    let (glb, _) = Glb::export(&folder, "");
    assert_eq!(glb.json["nodes"], file.json["nodes"]);
    assert_eq!(glb.json["meshes"], file.json["meshes"]);
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_turn_that_needs_a_shear_gets_a_warning() {
    let mut file = character();
    let (_, warnings) = Glb::export(&save(&mut file, ""), "input.toml take.csv");
    assert!(!warnings.contains("roughly"), "{warnings}");
    file.json["nodes"][2]["scale"] = json!([1, 1, 2]);
    let (_, warnings) = Glb::export(&save(&mut file, ""), "input.toml take.csv");
    assert!(warnings.contains("`Head` turns only roughly"), "{warnings}");
}

#[test]
fn a_bent_neck_and_a_mesh_of_another_format_play_as_in_the_scene() {
    let sections = "[[mesh]]\nfile = 'hat.obj'\n[head]\nneck = [-1, 0.5]\nneck_share = 0.5\n[play]\nhead_pitch = { keys = [[0, 0], [1, 30]] }";
    let folder = save(&mut Square::new(), sections);
    folder.write("hat.obj", "v 0 2 0\nv 1 2 0\nv 0 3 0\nf 1 2 3\n");
    let (glb, _) = Glb::export(&folder, "");
    assert_eq!(glb.json["nodes"][0]["name"], "a");
    assert_eq!(glb.list("skins").len(), 1);
    assert!(glb.has_unique_node_names());
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn instances_stay_instances_until_one_of_them_changes() {
    let mut file = Square::new();
    let places = json!({ "attributes": { "TRANSLATION": file.add(&[[0.0; 3], [5.0, 0.0, 0.0]]) } });
    file.json["nodes"][0]["extensions"] = json!({ "EXT_mesh_gpu_instancing": places });
    let folder = save(&mut file, "");
    assert_eq!(Glb::export(&folder, "").0.json["nodes"], file.json["nodes"]);

    let folder = save(&mut file, "extra_targets = ['wide.obj']\n[play]\nwide = 1");
    folder.write("wide.obj", wide_face(&folder));
    Glb::export(&folder, "");
    assert_eq!(folder.points("out.glb").len(), 12);
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn an_identity_changes_the_positions_and_keeps_the_other_attributes() {
    let folder = save(&mut character(), "[identity]\ntargets = ['wide.obj']");
    folder.write("wide.obj", wide_face(&folder));
    let (glb, _) = Glb::export(&folder, "input.toml take.csv --set wide=1");
    assert_eq!(
        glb.floats(&face_primitive(&glb)["attributes"]["_HEAT"]),
        [0.5; 6]
    );
    assert_plays_as(&folder, "input.toml take.csv --set wide=1", unchanged);
}
