//! `identity = N`, on a strip and on the bundled head, and the targets that lists may leave out.

use glam::DVec3;

use crate::support::*;

/// Person 7's weights, as a separate implementation of the generator gives them.
const WIDE_OF_7: f64 = 1.23576;
const TALL_OF_7: f64 = 0.30733;

/// A strip with the identity shapes `wide`, which moves it by 1 in X, and `tall`, by 1 in Y.
fn strip_with(sections: &str) -> Folder {
    let folder = Folder::strip(
        &["jawOpen"],
        &format!("[identity]\ntargets = 'people/*.obj'\n{sections}"),
    );
    write_shape(&folder, "wide", DVec3::X);
    write_shape(&folder, "tall", DVec3::Y);
    folder
}

fn write_shape(folder: &Folder, name: &str, shift: DVec3) {
    let mut text = String::new();
    for point in vectors(&folder.path("strip.obj"), "v") {
        let DVec3 { x, y, z } = point + shift;
        text += &format!("v {x} {y} {z}\n");
    }
    folder.write(&format!("people/{name}.obj"), text);
}

/// The weights of `wide`, `tall` and `jawOpen`.
fn weights(folder: &Folder, arguments: &str) -> DVec3 {
    folder.points(arguments)[0] - DVec3::new(-2.0, 0.0, 0.0)
}

#[test]
fn a_number_is_the_same_person_in_every_release() {
    let folder = strip_with("");
    assert_eq!(weights(&folder, "--set identity=0"), DVec3::ZERO);
    assert_near(
        &weights(&folder, "--set identity=7").to_array(),
        &[WIDE_OF_7, TALL_OF_7, 0.0],
    );
    // Another shape takes nothing from the streams of these two.
    write_shape(&folder, "deep", DVec3::Z);
    assert_near(
        &weights(&folder, "--set identity=7").to_array()[..2],
        &[WIDE_OF_7, TALL_OF_7],
    );
}

#[test]
fn weights_follow_a_bell_curve_or_their_range() {
    let folder = strip_with("spread = 0.5\nranges = { tall = [2, 4] }");
    let scene = facs_player::Scene::load(folder.path("input.toml")).unwrap();
    let count = 1000;
    let mut sum_of_squares = 0.0;
    for number in 1..=count {
        let overrides = facs_player::Overrides::rest().set("identity", number as f32);
        let [x, tall, _] = scene.pose(0.0, &overrides).unwrap().meshes()[0].positions[0];
        assert!((1.0..=2.0).contains(&tall));
        sum_of_squares += (x + 2.0).powi(2);
    }
    assert!(((sum_of_squares / count as f32).sqrt() - 0.5).abs() < 0.04);
}

#[test]
fn fractions_shapes_and_targets_all_add_to_a_person() {
    let folder = strip_with("");
    let [two, three] = [2, 3].map(|number| weights(&folder, &format!("--set identity={number}")));
    let mixed = weights(&folder, "--set identity=2.5 --set wide=1 --set jawOpen=0.5");
    let expected = two.midpoint(three) + DVec3::new(1.0, 0.0, 0.5);
    assert_near(&mixed.to_array(), &expected.to_array());
}

#[test]
fn a_face_at_rest_keeps_its_identity() {
    let folder = strip_with("[play]\nidentity = 7\njawOpen = 1");
    assert_near(
        &weights(&folder, "--rest").to_array(),
        &[WIDE_OF_7, TALL_OF_7, 0.0],
    );
    assert_eq!(weights(&folder, "--rest --set identity=0"), DVec3::ZERO);
}

#[test]
fn exports_are_of_the_same_person() {
    let folder = strip_with("");
    let settings = "--set identity=7 --set tall=1 --set jawOpen=0.5";
    let expected = folder.points(settings);
    folder.run(&format!("export {settings} -o a.glb"));
    folder.run(&format!("export {settings} -o a.csv"));
    assert!(worst_error(&folder.points("a.glb"), &expected) < 1e-5);
    assert!(worst_error(&folder.points("input.toml a.csv"), &expected) < 1e-5);

    strip_with("[play]\nidentity = { keys = [[0, 1], [1, 2]] }")
        .fails("export -o a.glb", &["one person"]);
}

#[test]
fn mistakes_are_named() {
    strip_with("ranges = { wid = [0, 1] }")
        .fails("check", &["did you mean `wide`", "input.toml:3"]);
    strip_with("range = []").fails("check", &["at least one value"]);
    strip_with("iris = [[0, 0, 0]]").fails("check", &["no painted iris"]);

    let folder = strip_with("");
    folder.write("people/other.obj", "v 0 0 0");
    assert!(
        folder
            .run("check")
            .1
            .contains("1 of these files fit no mesh")
    );

    let (_, warnings) = Folder::strip(&["jawOpen"], "").run("export --set identity=2 -o a.obj");
    assert!(warnings.contains("no identity shapes"), "{warnings}");
}

#[test]
fn an_eye_turns_about_its_own_centre_on_any_person() {
    let scene = facs_player::Scene::load(repository("input.toml")).unwrap();
    let centre_of_eye = |degrees: f32| {
        let overrides = facs_player::Overrides::rest()
            .set("eye_spacing", 3.0)
            .set("eye_size", -2.0);
        let meshes = scene
            .pose(0.0, &overrides.set("gaze_yaw", degrees))
            .unwrap()
            .meshes();
        let eye = meshes.iter().find(|mesh| mesh.name == "eye_left").unwrap();
        // The poles are the last two vertices.
        let poles = eye.positions.iter().rev().take(2);
        poles
            .map(|&pole| glam::Vec3::from(pole) / 2.0)
            .sum::<glam::Vec3>()
    };
    assert!(centre_of_eye(0.0).x > 3.6);
    assert!(centre_of_eye(0.0).distance(centre_of_eye(40.0)) < 0.02);
}

#[test]
#[ignore = "needs OpenGL"]
fn a_person_is_drawn_alike_by_both_deformers_and_after_another() {
    let folder = Folder::head("[view]\nsize = [200, 200]");
    let pose = "--set AU12L=1 --set gaze_yaw=20";
    let alone = folder.render(&format!("{pose} --set identity=8 --cpu"));
    assert!(
        differing(
            &alone,
            &folder.render(&format!("{pose} --set identity=8 --gpu"))
        ) <= 10
    );
    assert!(differing(&alone, &folder.render(pose)) > 5000);

    folder.run(&format!("batch {pose} --vary identity=5,8,0 -o set"));
    // A batch lines up the eyes, so it is compared with a batch.
    folder.run(&format!("batch {pose} --vary identity=8 -o alone"));
    let [first, later] =
        ["alone", "set"].map(|set| folder.picture(&format!("{set}/identity=8.png")));
    assert_eq!(differing(&first, &later), 0);
    assert_eq!(
        differing(&folder.render(pose), &folder.picture("set/identity=0.png")),
        0
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn a_material_takes_the_drawn_colour_and_keeps_it_in_an_export() {
    let color = "[[identity.color]]\nmaterials = 'strip'\nrange = [[1, 0.5, 0]]\nfade = { wide = [0, 0, 1] }";
    let view = "[material.strip]\ncolor = [0.5, 0.5, 0.5]\n[view]\nshading = 'classic'";
    let folder = strip_with(&format!("range = [0]\n{color}\n{view}"));
    let middle = |arguments: &str| {
        folder
            .render(&format!("{arguments} --size 64x64"))
            .get_pixel(32, 32)
            .0
    };
    // Classic shading gives a surface that faces the camera 0.6 of its colour.
    assert_eq!(
        middle("--set identity=3").map(|level| level / 2),
        [76, 38, 0]
    );
    assert_eq!(
        middle("--set identity=3 --set wide=0.2").map(|level| level / 2),
        [61, 30, 15]
    );
    folder.run("export --set identity=3 -o out/a.obj");
    assert!(folder.read("out/a.mtl").contains("Kd 1 0.5 0"));
}

#[test]
fn lists_of_the_first_55_weights_still_play_on_the_bundled_head() {
    let folder = Folder::head("");
    let targets: Vec<String> = serde_json::from_value(folder.check("")["targets"].clone()).unwrap();
    assert!(targets.len() > 55);
    let weights: Vec<&str> = targets[..55]
        .iter()
        .map(|name| if name == "jawOpen" { "1" } else { "0" })
        .collect();
    folder.write("old.weights", weights.join("\n"));
    folder.write("old.txt", format!("{0}\n{0}\n", weights.join(" ")));
    let expected = folder.points("--set jawOpen=1");
    assert_eq!(folder.points("--pose old.weights"), expected);
    assert_eq!(folder.points("input.toml old.txt"), expected);
}
