//! What differs from one exporter's FBX to another's: times, names, colours, UV sets, what is
//! hidden, and handedness.

use super::folder_with;
use super::writer::*;
use crate::formats::materials::{GREEN, RED, halves, write_halves};
use crate::support::*;

#[test]
fn a_stack_plays_from_its_own_start_to_its_own_stop() {
    for (span, keys, expected, is_cut) in [
        (Some([4.0, 5.0]), [4.0, 5.0], &[0.0, 0.5][..], false),
        (
            Some([-1.0, 1.0]),
            [-1.0, 1.0],
            &[0.0, 0.25, 0.5, 0.75],
            false,
        ),
        (None, [36_000.0, 36_001.0], &[0.0, 0.5], false),
        (Some([0.0, 2.0]), [50.0, 51.0], &[0.0, 0.5], false),
        (Some([0.0, 2.0]), [0.5, 1.5], &[0.0, 0.0, 0.5, 1.0], false),
        (Some([1.0 / 24.0, 1.5]), [0.5, 1.5], &[0.0, 0.0, 0.5], false),
        (Some([1.0, 2.0]), [0.0, 4.0], &[0.25, 0.375], true),
    ] {
        let mut fbx = Fbx::new();
        let [jaw] = fbx.face(ROOT, ["jawOpen"]);
        let layer = fbx.stack("talk", span);
        fbx.ramp(layer, jaw, keys[0], keys[1]);
        let folder = folder_with(&fbx.text());
        assert_near(&folder.weights("a.fbx --fps 2")["jawOpen"], expected);
        let (_, warnings) = folder.run("check a.fbx");
        assert_eq!(
            warnings.contains("is set to play only from"),
            is_cut,
            "{warnings}"
        );
    }
}

#[test]
fn joints_start_with_their_stack() {
    let mut fbx = Fbx::new();
    let (node, _) = fbx.square("face", ROOT, "");
    let layer = fbx.stack("spin", Some([3.0, 5.0]));
    fbx.animate(
        layer,
        node,
        ["Lcl Rotation", "Z"],
        &[(3.0, 0.0), (5.0, 180.0)],
    );
    fbx.animate(
        layer,
        node,
        ["Lcl Translation", "Z"],
        &[(3.0, 0.0), (5.0, 2.0)],
    );
    let corner = folder_with(&fbx.text()).points("a.fbx --time 1")[0];
    assert_near(&corner.to_array(), &[1.0, -1.0, 1.0]);
}

#[test]
fn a_skin_whose_joints_are_in_two_units_gets_a_warning() {
    for (scale, is_crushed) in [("0.01,0.01,0.01", true), ("1.5,1.5,1.5", false)] {
        let mut fbx = Fbx::new();
        let (_, geometry) = fbx.square("face", ROOT, "");
        let skin = fbx.add(["Deformer", "Deformer", "Skin"], "", "", Some(geometry));
        for (name, scale, points) in [("jaw", "1,1,1", [0, 1]), ("head", scale, [2, 3])] {
            let scaling = properties(&[("Lcl Scaling", "Lcl Scaling", scale)]);
            let joint = fbx.node(name, ROOT, &scaling);
            let unit = glam::Mat4::IDENTITY.to_cols_array();
            let body = array("Indexes", &points)
                + &array("Weights", &[1, 1])
                + &array("Transform", &unit)
                + &array("TransformLink", &unit);
            let cluster = fbx.add(
                ["Deformer", "SubDeformer", "Cluster"],
                "",
                &body,
                Some(skin),
            );
            fbx.connect(joint, cluster);
        }
        let (_, warnings) = folder_with(&fbx.text()).run("check a.fbx");
        let is_warned = warnings.contains("`head` is saved at 1% of the scale of `jaw`");
        assert_eq!(is_warned, is_crushed, "{warnings}");
    }
}

#[test]
fn only_a_deformers_name_is_dropped_from_a_shapes() {
    for (creator, written, expected) in [
        (Fbx::new().creator, "shapes.smile", "smile"),
        (Fbx::new().creator, "blendShape2.brow.down", "brow.down"),
        (Fbx::new().creator, "jaw.open", "jaw.open"),
        (BLENDER, "shapes.smile", "shapes.smile"),
        (BLENDER, "brow.down.L", "brow.down.L"),
    ] {
        let mut fbx = Fbx::new();
        fbx.creator = creator;
        fbx.face(ROOT, [written]);
        let weights = folder_with(&fbx.text()).weights("a.fbx --time 0");
        assert!(weights.contains_key(expected), "{written}: {weights:?}");
    }
}

#[test]
fn a_shape_answers_to_its_short_name_everywhere() {
    let mut fbx = Fbx::new();
    fbx.creator = BLENDER;
    fbx.face(ROOT, ["jaw.open", "lid.open", "brow.down"]);
    let folder = folder_with(&fbx.text());
    folder.write("take.csv", "time,OPEN\n0,0.5\n1,0.5\n");
    let scene = |name, lines| folder.write(name, format!("{lines}\n[[mesh]]\nfile = 'a.fbx'"));
    scene("play.toml", "[play]\n'target:open' = 0.5");
    scene(
        "emotion.toml",
        "[emotions]\ngape = { open = 0.5 }\n[play]\ngape = 1",
    );
    for (arguments, column) in [
        ("a.fbx --set open=0.5", "jaw.open"),
        ("a.fbx --set open_2=0.5", "lid.open"),
        ("a.fbx --set down.left=0.5", "brow.down.left"),
        ("a.fbx take.csv", "jaw.open"),
        ("play.toml", "jaw.open"),
        ("emotion.toml", "jaw.open"),
    ] {
        let weights = folder.weights(&format!("{arguments} --time 0"));
        assert_eq!(
            weights.get(column),
            Some(&vec![0.5]),
            "{arguments}: {weights:?}"
        );
    }
}

#[test]
fn lines_may_end_in_carriage_returns_alone() {
    let mut fbx = Fbx::new();
    fbx.square("face", ROOT, "");
    let folder = folder_with(&fbx.text().replace('\n', "\r"));
    assert_eq!(folder.points("a.fbx").len(), 4);
}

#[test]
fn blenders_colours_are_linear() {
    for (creator, expected) in [(BLENDER, 0.5325), (Fbx::new().creator, 0.25)] {
        let mut fbx = Fbx::new();
        fbx.creator = creator;
        let (node, _) = fbx.square("face", ROOT, "");
        let body = properties(&[("DiffuseColor", "Color", "0.25,1,0")]);
        fbx.add(["Material", "Material", ""], "skin", &body, Some(node));
        let folder = folder_with(&fbx.text());
        folder.run("export a.fbx -o b.obj");
        let color = vectors(&folder.path("b.mtl"), "Kd")[0];
        assert_near(&color.to_array(), &[expected, 1.0, 0.0]);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_texture_is_drawn_with_the_uv_set_that_it_names() {
    let set = |index: usize, name: &str, u: f64| {
        let uvs = array("UV", &[u, 0.5].repeat(4));
        format!(
            "LayerElementUV: {index} {{\nName: \"{name}\"\nMappingInformationType: \"ByPolygonVertex\"\n\
             ReferenceInformationType: \"Direct\"\n{uvs}}}\n"
        )
    };
    for (name, expected, warns) in [
        ("paint", GREEN, false),
        ("default", RED, false),
        ("lost", RED, true),
    ] {
        let mut fbx = Fbx::new();
        let (node, _) = fbx.square(
            "face",
            ROOT,
            &(set(0, "light", 0.25) + &set(1, "paint", 0.75)),
        );
        let material = fbx.add(["Material", "Material", ""], "skin", "", Some(node));
        let body = properties(&[("UVSet", "KString", &format!("\"{name}\""))])
            + "FileName: \"skin.png\"\n";
        let texture = fbx.add(["Texture", "Texture", ""], "skin", &body, None);
        fbx.connect_to_property(texture, material, "DiffuseColor");
        let folder = folder_with(&fbx.text());
        write_halves(&folder, "skin.png", [[255, 0, 0, 255], [0, 255, 0, 255]]);
        assert_eq!(halves(&folder, "a.fbx", "--rest"), [expected; 2], "{name}");
        assert_eq!(folder.run("check a.fbx").1.contains("no UV set"), warns);
    }
}

#[test]
fn a_hidden_group_or_layer_hides_its_meshes() {
    let hidden = properties(&[("Visibility", "Visibility", "0")]);
    let apart = properties(&[("Visibility Inheritance", "Visibility Inheritance", "0")]);
    let maya = Fbx::new().creator;
    for (creator, outer, inner, is_in_layer, is_shown) in [
        (maya, &*hidden, "", false, false),
        (maya, "", "", true, false),
        (maya, &hidden, &apart, false, true),
        (BLENDER, &hidden, "", false, true),
    ] {
        let mut fbx = Fbx::new();
        fbx.creator = creator;
        fbx.square("face", ROOT, "");
        let outer = fbx.node("outer", ROOT, outer);
        let inner = fbx.node("inner", outer, inner);
        fbx.square("sculpt", inner, "");
        if is_in_layer {
            let heading = ["CollectionExclusive", "DisplayLayer", "DisplayLayer"];
            let layer = fbx.add(heading, "off", &properties(&[("Show", "bool", "0")]), None);
            fbx.connect(outer, layer);
        }
        let (report, warnings) = folder_with(&fbx.text()).run("check a.fbx");
        assert_eq!(report.contains("Meshes (2)"), is_shown, "{report}");
        assert_eq!(warnings.contains("hidden meshes"), !is_shown, "{warnings}");
    }
}

#[test]
fn a_left_handed_file_is_mirrored_with_its_shapes_and_its_motion() {
    let mut fbx = Fbx::new();
    fbx.axes = [-1, 2, 3];
    let bone = fbx.bone("bone", ROOT, "3,0,0", "0,0,0");
    let [shape] = fbx.face(bone, ["push"]);
    let layer = fbx.stack("go", Some([0.0, 2.0]));
    fbx.ramp(layer, shape, 0.0, 1.0);
    fbx.turn(layer, bone, "Z", [0.0, 90.0]);
    let folder = folder_with(&fbx.text());
    // An OBJ keeps the file's own axes.
    assert_near(
        &folder.points("a.fbx --time 1")[0].to_array(),
        &[4.0, 0.0, 1.0],
    );
    folder.run("export a.fbx -o b.glb");
    assert_near(
        &folder.points("b.glb --time 1")[0].to_array(),
        &[-4.0, 0.0, 1.0],
    );

    for model in ["a.fbx", "b.glb"] {
        let points = folder.points(&format!("{model} --rest"));
        let normals = vectors(&folder.path("out.obj"), "vn");
        assert_near(&normals[0].to_array(), &[0.0, 0.0, 1.0]);
        let text = folder.read("out.obj");
        let face = text
            .lines()
            .find_map(|line| line.strip_prefix("f "))
            .unwrap();
        let point_of =
            |corner: &str| points[corner.split('/').next().unwrap().parse::<usize>().unwrap() - 1];
        let corners = Vec::from_iter(face.split(' ').map(point_of));
        assert!(
            (corners[1] - corners[0]).cross(corners[2] - corners[0]).z > 0.0,
            "{model}"
        );
    }
}

#[test]
fn a_texture_with_no_file_leaves_the_materials_colour() {
    let mut fbx = Fbx::new();
    let (node, _) = fbx.square("face", ROOT, "");
    let body = properties(&[("DiffuseColor", "Color", "0,1,0")]);
    let material = fbx.add(["Material", "Material", ""], "skin", &body, Some(node));
    let texture = fbx.add(["Texture", "Texture", ""], "gradient", "", None);
    fbx.connect_to_property(texture, material, "DiffuseColor");
    let folder = folder_with(&fbx.text());
    let (_, warnings) = folder.run("export a.fbx -o b.obj");
    assert!(
        warnings.contains("textures that name no image"),
        "{warnings}"
    );
    assert_near(
        &vectors(&folder.path("b.mtl"), "Kd")[0].to_array(),
        &[0.0, 1.0, 0.0],
    );
}

#[test]
fn a_former_deformers_name_is_dropped_where_meshes_share_a_shape_of_the_face() {
    for (names, set, expected) in [
        (
            ["head_bs.jawOpen", "teeth_bs.jawOpen"],
            "jawOpen",
            [1.0, 1.0],
        ),
        (["brow.up", "lid.up"], "brow.up", [1.0, 0.0]),
        (["left.blink", "right.blink"], "right.blink", [0.0, 1.0]),
    ] {
        let mut fbx = Fbx::new();
        fbx.creator = BLENDER;
        for name in names {
            fbx.face(ROOT, [name]);
        }
        let points = folder_with(&fbx.text()).points(&format!("a.fbx --set {set}=1"));
        assert_near(&[points[0].z, points[4].z], &expected);
    }
}
