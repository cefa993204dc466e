//! Blendshape faces in OBJ.

use glam::{DVec2, DVec3};
use image::RgbImage;

use super::*;
use crate::desktop::*;
use crate::support::*;

fn coursework(mesh: &str) -> Folder {
    let camera = if mesh.contains("cube") {
        "eye = [-2, 6, 5]\ntarget = [0, 1, 0]"
    } else {
        "eye = [20, 50, 200]\ntarget = [0, 90, 0]"
    };
    scene(
        "coursework-face",
        &format!(
            "[view]\nshading = 'classic'\n[camera]\n{camera}\nfov = 60\nnear = 0.1\nfar = 1000\n[[mesh]]\n{mesh}"
        ),
    )
}

const BLENDED: &str = "file = 'faces/base.obj'\ntargets = ['faces/*.obj']\nnormals = 'base'";

/// Pixels drawn in `a` with nothing drawn within one pixel in `b`.
fn strays(a: &RgbImage, b: &RgbImage) -> usize {
    let is_drawn = |picture: &RgbImage, x, y| {
        picture
            .get_pixel_checked(x, y)
            .is_some_and(|pixel| pixel[0] == pixel[2])
    };
    let has_neighbour = |x: u32, y: u32| {
        (x.max(1) - 1..=x + 1).any(|x| (y.max(1) - 1..=y + 1).any(|y| is_drawn(b, x, y)))
    };
    a.enumerate_pixels()
        .filter(|&(x, y, _)| is_drawn(a, x, y) && !has_neighbour(x, y))
        .count()
}

#[test]
#[ignore = "needs the corpus"]
fn classic_shading_reproduces_the_course_pictures() {
    for file in files("coursework-face/expected", "png") {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let (mesh, arguments) = match (
            name.strip_prefix("blended"),
            name.split('_').next().unwrap(),
        ) {
            (Some(pose), _) => (
                BLENDED.to_owned(),
                format!(
                    "--pose {}",
                    corpus(&format!("coursework-face/weights/{pose}.weights")).display()
                ),
            ),
            (_, "cube") => ("file = 'cube.obj'".to_owned(), String::new()),
            (_, face) => (format!("file = 'faces/{face}.obj'"), String::new()),
        };
        let expected = image::open(&file).unwrap().into_rgb8();
        if name.ends_with("wire") {
            let actual = coursework(&mesh).render("--wireframe");
            assert_eq!(
                (strays(&actual, &expected), strays(&expected, &actual)),
                (0, 0),
                "{name}"
            );
        } else {
            let count = differing(&coursework(&mesh).render(&arguments), &expected);
            println!("{name}: {count} pixels differ");
            assert!(count <= 200, "{name}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn sparse_deltas_stay_within_a_ten_thousandth_of_the_diagonal() {
    let assert_close = |what: &str, actual: &[DVec3], expected: &[DVec3]| {
        println!("{what}: {:.1e}", worst_error(actual, expected));
        assert!(worst_error(actual, expected) < 1e-4, "{what}");
    };
    let folder = coursework(BLENDED);
    for file in files("coursework-face/weights", "weights") {
        let text = std::fs::read_to_string(&file).unwrap();
        let targets = text.split_whitespace().enumerate().map(|(index, weight)| {
            (
                corpus(&format!("coursework-face/faces/{index}.obj")),
                weight.parse().unwrap(),
            )
        });
        assert_close(
            "coursework",
            &folder.points(&format!("--pose {}", file.display())),
            &formula(&corpus("coursework-face/faces/base.obj"), targets),
        );
    }
    for (set, sections, base) in [
        ("ict", ICT, "generic_neutral_mesh.obj"),
        ("mery/high-res", MERY, "neutral.obj"),
        ("mery/low-res", MERY, "neutral.obj"),
    ] {
        let folder = scene(set, sections);
        let targets = files(set, "obj");
        folder.write("all.weights", "1\n".repeat(targets.len() - 1));
        assert_close(
            set,
            &folder.points("--pose all.weights"),
            &formula(
                &corpus(set).join(base),
                targets.into_iter().map(|target| (target, 1.0)),
            ),
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ict_shows_seven_different_emotions_with_no_mapping() {
    let folder = scene("ict", &format!("[view]\nsize = [400, 400]\n{ICT}"));
    assert_has_every_emotion("ict", &folder.check(""));
    let pictures = EMOTIONS.map(|emotion| folder.render(&format!("--set {emotion}=1")));
    for (index, picture) in pictures.iter().enumerate() {
        assert!(
            pictures[..index]
                .iter()
                .all(|other| differing(picture, other) > 500),
            "{}",
            EMOTIONS[index]
        );
    }
    let [cpu, gpu] = ["--cpu", "--gpu"].map(|flag| folder.render(&format!("--set fear=1 {flag}")));
    assert!(differing(&cpu, &gpu) <= 20);
}

#[test]
#[ignore = "needs the corpus"]
fn victor_blends_two_emotions_and_looks_left_and_right() {
    let mut sections =
        "[[mesh]]\nfile = 'Victor_headGEO.obj'\ntexture = 'Head_Diff.jpg'\ntargets = ['Victor_headGEO_*.obj']\n"
            .to_owned();
    for line in std::fs::read_to_string(corpus("victor/input.txt"))
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("MESH"))
        .skip(1)
    {
        let words: Vec<_> = line.split_whitespace().collect();
        sections += &format!(
            "[[mesh]]\nfile = '{}'\ntexture = '{}'\n",
            words[1], words[2]
        );
    }
    sections.extend(
        ["left", "right"]
            .map(|side| format!("[[eye]]\nside = '{side}'\nmesh = 'Victor_{side}EyeInner'\n")),
    );
    let folder = scene("victor", &sections);
    let halves = [
        "CheekRaise",
        "LipCornerPull",
        "InnerBrowRaise",
        "BrowLower",
        "LipCornerDepress",
    ];
    let expected = formula(
        &corpus("victor/Victor_headGEO.obj"),
        halves.map(|name| (corpus(&format!("victor/Victor_headGEO_{name}.obj")), 0.5)),
    );
    assert!(
        worst_error(
            &folder.points("--set joy=0.5 --set sadness=0.5")[..expected.len()],
            &expected
        ) < 1e-4
    );
    assert_eq!(
        folder.check("--set disgust=1")["meshes"]
            .as_array()
            .unwrap()
            .len(),
        10
    );
    assert!((200..5000).contains(&differing(
        &folder.render("--set gaze_yaw=25"),
        &folder.render("--set gaze_yaw=-25")
    )));
}

#[test]
#[ignore = "needs the corpus"]
fn odd_obj_files_load_unless_they_have_no_faces() {
    for file in files("obj", "obj") {
        let folder = scene("obj", &format!("[[mesh]]\nfile = {file:?}"));
        if std::fs::read_to_string(&file)
            .unwrap()
            .lines()
            .any(|line| line.starts_with("f "))
        {
            assert_eq!(
                folder.points(""),
                vectors(&file, "v")
                    .iter()
                    .map(|point| point
                        .as_vec3()
                        .to_array()
                        .map(|part| part.to_string().parse().unwrap())
                        .into())
                    .collect::<Vec<DVec3>>()
            );
            folder.render("--size 32x32");
        } else {
            folder.fails("check", &["no faces"]);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn dragging_gives_a_smile_and_opens_the_jaw_without_moving_the_brows() {
    let rigs = [
        ("ict", ICT, "mouthSmile_L", "jawOpen"),
        ("mery/high-res", MERY, "Mery_l_smile", "Mery_jaw_open"),
    ];
    for (set, sections, smile, jaw) in rigs {
        let folder = scene(set, sections);
        let rest = folder.points("");
        let corner = rest[most_moved(&rest, &folder.points(&format!("--set {smile}=1")))];
        let chin = rest[most_moved(&rest, &folder.points(&format!("--set {jaw}=1")))].with_x(0.0);
        let camera = FrontCamera(chin + DVec3::Z * 50.0);
        folder.write("input.toml", folder.read("input.toml") + &camera.section());
        let desktop = Desktop::play(&folder, "");
        for (name, point, pull, expected) in [
            ("up", corner, UP_AND_OUT, smile),
            ("down", chin, DVec2::new(0.0, 45.0), jaw),
        ] {
            desktop.pin_and_drag(camera.place(point), camera.place(point) + pull);
            desktop.save_as(name);
            let terms = saved_terms(&folder, name);
            println!("{set} {name}: {terms:?}");
            assert!(
                terms[0].0 == expected
                    && terms[0].1 > 0.25
                    && !terms.iter().any(|(name, _)| name.contains("brow")),
                "{terms:?}"
            );
            desktop.input("key r");
            desktop.shows("");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_scanned_head_takes_its_own_identity_shapes() {
    let shapes = files("ict-identities", "obj");
    let base = corpus("ict/generic_neutral_mesh.obj");
    let folder = Folder::new();
    folder.write(
        "input.toml",
        format!("[[mesh]]\nfile = {base:?}\n[identity]\ntargets = {shapes:?}\nrange = [0.5]"),
    );
    let expected = formula(&base, shapes.into_iter().map(|shape| (shape, 0.5)));
    assert!(worst_error(&folder.points("--set identity=3"), &expected) < 1e-4);
}
