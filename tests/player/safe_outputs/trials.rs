//! A batch's pictures and clips show what its flags, its scene and its manifest say.

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, RgbImage};

use crate::stimuli::column;
use crate::support::*;

fn frames_of(folder: &Folder, name: &str) -> Vec<RgbImage> {
    let file = std::io::Cursor::new(std::fs::read(folder.path(name)).unwrap());
    let frames = GifDecoder::new(file).unwrap().into_frames();
    let as_rgb = |frame: image::Frame| image::DynamicImage::from(frame.into_buffer()).into_rgb8();
    frames.map(|frame| as_rgb(frame.unwrap())).collect()
}

/// For each frame, the index of the picture that is most like it.
fn likest(frames: &[RgbImage], pictures: &[RgbImage]) -> Vec<usize> {
    let distance = |a: &RgbImage, b: &RgbImage| -> u32 {
        a.iter()
            .zip(b.iter())
            .map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2))
            .sum()
    };
    let nearest =
        |frame| (0..pictures.len()).min_by_key(|&index| distance(frame, &pictures[index]));
    frames.iter().map(|frame| nearest(frame).unwrap()).collect()
}

#[test]
#[ignore = "needs OpenGL"]
fn a_delay_holds_back_a_varied_channel_or_a_whole_emotion() {
    let folder = Folder::head("[view]\nsize = [160, 160]");
    let poses = [
        "--set fear=1",
        "--set gaze_yaw=30",
        "--set fear=1 --set gaze_yaw=30",
    ];
    let pictures = poses.map(|flags| folder.render(flags));
    let batch =
        "batch --each emotions --only fear --vary gaze_yaw=30 --clip 0,0.4,0 --fps 10 --format gif";
    for (delay, expected) in [
        ("gaze_yaw", [0, 0, 2, 2]),
        ("fear", [1, 1, 2, 2]),
        ("AU12", [2; 4]),
    ] {
        let (_, warning) = folder.run(&format!("{batch} --delay {delay}=0.2 -o {delay}"));
        let frames = frames_of(&folder, &format!("{delay}/fear_gaze_yaw=30.gif"));
        assert_eq!(likest(&frames, &pictures), expected, "{delay}");
        assert_eq!(
            warning.contains("--delay does nothing"),
            delay == "AU12",
            "{warning}"
        );
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_clip_shows_the_person_of_its_time() {
    let folder = Folder::head("[play]\nidentity = { keys = [[0, 0], [1, 5], [9, 5]] }");
    let batch = "batch --each emotions --only sad --size 64x64";
    let pictures = [0, 2].map(|time| {
        folder.run(&format!("{batch} --time {time} -o at{time}"));
        folder.picture(&format!("at{time}/sad.png"))
    });
    folder.run(&format!(
        "{batch} --time 2 --clip 0,0.2,0 --fps 10 --format gif -o clips"
    ));
    assert_eq!(column(&folder, "clips", "identity"), ["5"]);
    assert_eq!(
        likest(&frames_of(&folder, "clips/sad.gif"), &pictures),
        [1, 1]
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn the_eyes_of_a_pose_look_where_the_scene_says_unless_it_is_at_rest() {
    for target in ["'camera'", "[20, 0, 50]"] {
        let folder = Folder::head(&format!("[eyes]\nlook_at = {target}"));
        let gaze = |flags: &str| {
            folder.run(&format!(
                "batch {flags} --vary head_yaw=30 --size 24x32 -o set"
            ));
            column(&folder, "set", "gaze_yaw")[0]
                .parse::<f64>()
                .unwrap()
        };
        let expected = gaze("");
        assert!(expected < -5.0, "{expected}");
        assert_near(&[gaze("--each emotions --only sad")], &[expected]);
        assert_eq!(gaze("--each emotions --only sad --rest"), 0.0);
    }
}

#[test]
fn a_cut_table_says_how_to_start_it_at_zero() {
    let folder = Folder::strip(&["a"], "[play]\na = { keys = [[10, 0], [12, 1]] }");
    assert_eq!(folder.run("export --to 12 -o whole.csv").1, "");
    let (_, note) = folder.run("export --from 10 --to 12 -o cut.csv");
    let line = note
        .split('`')
        .find(|quoted| quoted.starts_with("start"))
        .unwrap();
    let played = Folder::strip(&["a"], &format!("[[track]]\nfile = 'cut.csv'\n{line}"));
    played.write("cut.csv", folder.read("cut.csv"));
    let cut = folder.weights("--from 10 --to 12 --fps 2");
    assert_near(&played.weights("--to 2 --fps 2")["a"], &cut["a"]);
    assert!(cut["a"][3] > 0.5);
}
