//! Holds data/ to the generator, and the head to what a rig must never do.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

use crate::files::{self, Contents};
use crate::math::steps;
use crate::rig::Part;
use crate::skin::lids::{EYE_CENTRE, EYE_RADIUS};
use crate::{character, data_folder};

static CHARACTER: LazyLock<Vec<Part>> = LazyLock::new(character);

/// Targets and their weights. A name without its side stands for both.
type Pose = Vec<(&'static str, f32)>;

/// The seven emotions as the player maps them, after the face at rest.
const EMOTIONS: [&[&str]; 8] = [
    &[],
    &["cheekSquint", "mouthSmile"],
    &["browInnerUp", "browDown", "mouthFrown"],
    &["browInnerUp", "browOuterUp", "eyeWide", "jawOpen"],
    &[
        "browInnerUp",
        "browOuterUp",
        "browDown",
        "eyeWide",
        "eyeSquint",
        "mouthStretch",
        "jawOpen",
    ],
    &["browDown", "eyeWide", "eyeSquint", "AU23_lipTightener"],
    &["noseSneer", "mouthFrown", "mouthLowerDown"],
    &["mouthSmileRight", "mouthDimpleRight"],
];

#[test]
fn data_is_current() {
    let (folder, expected) = (data_folder(), files::all(&CHARACTER));
    assert_eq!(
        files_under(&folder),
        expected.keys().map(|name| folder.join(name)).collect()
    );
    for (name, contents) in expected {
        let path = folder.join(name);
        let is_current = match contents {
            Contents::Text(text) => nearly_same_text(&text, &fs::read_to_string(&path).unwrap()),
            Contents::Picture(picture) => {
                let stored = image::open(&path).unwrap().into_rgb8();
                stored.dimensions() == picture.dimensions()
                    && stored
                        .iter()
                        .zip(picture.iter())
                        .all(|(a, b)| a.abs_diff(*b) <= 1)
            }
        };
        assert!(
            is_current,
            "{} is stale: run `cargo run --release --example head`",
            path.display()
        );
    }
}

#[test]
fn data_is_under_eight_megabytes() {
    let bytes: u64 = files_under(&data_folder())
        .iter()
        .map(|path| fs::metadata(path).unwrap().len())
        .sum();
    assert!(bytes < 8_000_000, "data/ holds {bytes} bytes");
}

#[test]
fn no_triangle_flips() {
    let mut flipped = Vec::new();
    for part in CHARACTER.iter() {
        // mouthClose is only ever meant to be added to jawOpen.
        let alone = |name| {
            if name == "mouthClose" {
                vec![(name, 1.0), ("jawOpen", 1.0)]
            } else {
                vec![(name, 1.0)]
            }
        };
        for pose in part
            .targets
            .iter()
            .map(|target| alone(target.name.as_str()))
            .chain(EMOTIONS.map(emotion))
        {
            // A lid's rim rightly turns through more than a right angle, but only a flip does so in half the travel.
            let (rest, moved) = (&part.mesh.positions, posed(part, &pose));
            let halfway: Vec<Vec3> = rest
                .iter()
                .zip(&moved)
                .map(|(a, b)| a.midpoint(*b))
                .collect();
            let flips = |&corners: &[usize; 3]| {
                [rest, &moved]
                    .iter()
                    .any(|end| normal(end, corners).dot(normal(&halfway, corners)) <= 0.0)
            };
            let places: Vec<Vec3> = part
                .mesh
                .triangles()
                .into_iter()
                .filter(flips)
                .map(|[a, ..]| rest[a])
                .collect();
            if let Some(first) = places.first() {
                flipped.push(format!(
                    "{}: {} in {pose:?}, first at {first:.2}",
                    part.name,
                    places.len()
                ));
            }
        }
    }
    assert!(flipped.is_empty(), "{}", flipped.join("\n"));
}

#[test]
fn closed_lids_hide_the_eyeball() {
    for names in EMOTIONS
        .into_iter()
        .chain([["browInnerUp"].as_slice(), &["browDown"]])
    {
        // A blink takes over from the other shapes of the lids, and gives way a little to a cheek or a sneer.
        let mut pose = emotion(names);
        pose.retain(|(name, _)| !name.starts_with("eye"));
        let narrowing = [("cheekSquint", 0.15), ("noseSneer", 0.27)];
        let given: f32 = narrowing
            .iter()
            .filter(|(name, _)| names.contains(name))
            .map(|(_, share)| share)
            .sum();
        pose.push(("eyeBlink", 1.0 - given));
        let skin = FrontView::of_skin(&pose);
        let seen = eyeball_points().find(|&point| !skin.hides(point));
        assert_eq!(seen, None, "{pose:?}");
    }
}

#[test]
fn a_blink_never_cuts_the_eyeball() {
    let mut covered: Vec<Vec3> = Vec::new();
    for weight in steps(6) {
        let skin = FrontView::of_skin(&[("eyeBlink", weight)]);
        assert_eq!(
            covered.iter().find(|&&point| !skin.hides(point)),
            None,
            "at {weight}"
        );
        covered = eyeball_points()
            .filter(|&point| skin.hides(point))
            .collect();
    }
}

#[test]
fn closed_lips_hide_the_teeth() {
    let closed = "cheekPuff jawForward jawLeft mouthLeft mouthDimple mouthFrown mouthPress mouthPucker mouthRollLower \
                  mouthRollUpper mouthShrugLower AU23_lipTightener";
    let sealed = vec![("jawOpen", 1.0), ("mouthClose", 1.0)];
    for pose in closed
        .split(' ')
        .map(|name| vec![(name, 1.0)])
        .chain([Vec::new(), sealed])
    {
        let skin = FrontView::of_skin(&pose);
        let seen = posed(part("mouth"), &pose)
            .into_iter()
            .find(|&point| !skin.hides(point));
        assert_eq!(seen, None, "{pose:?}");
    }
}

#[test]
fn upper_teeth_never_move() {
    let mouth = part("mouth");
    let jaw_open = mouth
        .targets
        .iter()
        .find(|target| target.name == "jawOpen")
        .unwrap();
    for target in &mouth.targets {
        let mut pairs = jaw_open.displacements.iter().zip(&target.displacements);
        assert!(
            pairs.all(|(with_jaw, by)| *with_jaw != Vec3::ZERO || *by == Vec3::ZERO),
            "{}",
            target.name
        );
    }
}

fn part(name: &str) -> &'static Part {
    CHARACTER.iter().find(|part| part.name == name).unwrap()
}

fn emotion(names: &[&'static str]) -> Pose {
    names
        .iter()
        .map(|&name| (name, if name == "jawOpen" { 0.45 } else { 1.0 }))
        .collect()
}

fn posed(part: &Part, pose: &[(&str, f32)]) -> Vec<Vec3> {
    let mut positions = part.mesh.positions.clone();
    for (name, weight) in pose {
        let is_meant =
            |target: &str| matches!(target.strip_prefix(name), Some("" | "Left" | "Right"));
        for target in part.targets.iter().filter(|target| is_meant(&target.name)) {
            positions
                .iter_mut()
                .zip(&target.displacements)
                .for_each(|(p, by)| *p += by * weight);
        }
    }
    positions
}

fn normal(positions: &[Vec3], [a, b, c]: [usize; 3]) -> Vec3 {
    (positions[b] - positions[a]).cross(positions[c] - positions[a])
}

/// A grid over the front of the left eyeball.
fn eyeball_points() -> impl Iterator<Item = Vec3> {
    let square = steps(50).flat_map(|x| steps(100).map(move |y| vec2(x, y) * 2.0 - 1.0));
    let disc = square.filter(|p| p.length() < 1.0);
    disc.map(|p| EYE_CENTRE + p.extend((1.0 - p.length_squared()).sqrt()) * EYE_RADIUS)
}

/// The triangles that face a viewer far away on +Z.
struct FrontView(Vec<[Vec3; 3]>);

impl FrontView {
    fn of_skin(pose: &[(&str, f32)]) -> FrontView {
        let head = part("head");
        let positions = posed(head, pose);
        let facing = head
            .mesh
            .triangles()
            .into_iter()
            .filter(|&corners| normal(&positions, corners).z > 0.0);
        FrontView(
            facing
                .map(|corners| corners.map(|i| positions[i]))
                .collect(),
        )
    }

    fn hides(&self, point: Vec3) -> bool {
        self.0.iter().any(|corners| {
            let [a, b, c] = corners.map(|corner| corner - point);
            let areas =
                Vec3::from([(b, c), (c, a), (a, b)].map(|(p, q)| Vec2::perp_dot(p.xy(), q.xy())));
            areas.min_element() >= 0.0 && areas.dot(Vec3::new(a.z, b.z, c.z)) > 0.0
        })
    }
}

/// Allows for another platform's sines, which can move a number's last digit.
fn nearly_same_text(a: &str, b: &str) -> bool {
    let same_word = |(a, b): (&str, &str)| {
        a == b
            || matches!((a.parse::<f64>(), b.parse::<f64>()), (Ok(a), Ok(b)) if (a - b).abs() < 0.0025)
    };
    a.split_whitespace().count() == b.split_whitespace().count()
        && a.split_whitespace()
            .zip(b.split_whitespace())
            .all(same_word)
}

fn files_under(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                BTreeSet::from([path])
            }
        })
        .collect()
}
