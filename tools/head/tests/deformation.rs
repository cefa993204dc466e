//! Tests of what the shapes must never do, on any person: flip a triangle, show what should be
//! covered, or move the upper teeth.

use glam::{Vec3, vec2};
use rayon::prelude::*;

use super::front_view::{FrontView, triangle_normal};
use super::pose::{EMOTIONS, Pose, people};
use crate::eyeballs::EYE_RADIUS;
use crate::math::unit_steps;
use crate::mouth;
use crate::shapes::Shape;

/// The channels that leave the lips together.
#[rustfmt::skip]
const CLOSED_LIPS: [&str; 20] = [
    "AU6", "AU8", "AU9", "AU11", "AU12", "AU13", "AU14", "AU15", "AU17", "AU18", "AU20", "AU23",
    "AU24", "AU28", "AU29", "AU30L", "AU34", "AU35", "mouthLeft", "contempt",
];

/// How many weights of a blink are looked at, from open to closed.
const BLINK_STEPS: usize = 6;

/// The grid of samples over the eyeball. It is finer in the direction that the lids move.
const EYEBALL_COLUMNS: usize = 50;
const EYEBALL_ROWS: usize = 100;

/// Fails with all that `faults_of` finds in any of the people.
fn assert_of_everyone(faults_of: impl Fn(&Pose) -> Vec<String> + Sync + Send) {
    let people = people();
    // The demo loads in parallel too, which must not begin inside this loop.
    people[0].meshes();
    let faults: Vec<String> = people.par_iter().flat_map(faults_of).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_shape_flips_a_triangle() {
    let mut faults = Vec::new();
    for Shape { name, .. } in Shape::all() {
        // mouthClose is only ever meant to be added to jawOpen.
        let pose = match name.as_str() {
            "mouthClose" => Pose::rest().showing(&["jawOpen", "mouthClose"]),
            name => Pose::rest().showing(&[name]),
        };
        faults.extend(flips(&Pose::rest(), &pose));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_identity_or_emotion_flips_a_triangle() {
    assert_of_everyone(|person| {
        let mut faults = flips(&Pose::rest(), person);
        for emotion in EMOTIONS {
            faults.extend(flips(person, &person.showing(&[emotion])));
        }
        faults
    });
}

/// A line for each mesh that has a triangle which flips on the way from one pose to another.
///
/// A lid's rim rightly turns through more than a right angle. Only a flip does so in half the
/// travel, so each half is checked by itself.
fn flips(from: &Pose, to: &Pose) -> Vec<String> {
    let mut faults = Vec::new();
    for (start, end) in from.meshes().into_iter().zip(to.meshes()) {
        let ends = start.positions.iter().zip(&end.positions);
        let halfway: Vec<Vec3> = ends.map(|(start, end)| start.midpoint(*end)).collect();
        let mut places = Vec::new();
        for &corners in &start.triangles {
            let halfway_normal = triangle_normal(&halfway, corners);
            let first_half = triangle_normal(&start.positions, corners).dot(halfway_normal);
            let second_half = triangle_normal(&end.positions, corners).dot(halfway_normal);
            // A NaN fails both comparisons, so it counts as a flip.
            let keeps_facing = first_half > 0.0 && second_half > 0.0;
            if !keeps_facing {
                places.push(start.positions[corners[0]]);
            }
        }
        if let Some(first) = places.first() {
            faults.push(format!(
                "{}: {} in {to:?}, first at {first:.2}",
                start.name,
                places.len()
            ));
        }
    }
    faults
}

#[test]
fn closed_lids_hide_the_eyeball() {
    assert_of_everyone(|person| {
        let eyeball = eyeball_points(person);
        let when_open = FrontView::of_skin(person).first_visible(&eyeball);
        assert!(when_open.is_some(), "open lids hide the eyeball too");

        let mut faults = Vec::new();
        for expression in EMOTIONS.into_iter().chain(["AU43", "AU1", "AU4"]) {
            let pose = person.showing(&[expression, "AU43"]);
            if let Some(point) = FrontView::of_skin(&pose).first_visible(&eyeball) {
                faults.push(format!("{pose:?} shows {point:.2}"));
            }
        }
        faults
    });
}

/// A lid that sank into the eyeball on its way would uncover a point that it had covered.
#[test]
fn a_blink_never_cuts_the_eyeball() {
    let mut covered = Vec::new();
    for weight in unit_steps(BLINK_STEPS) {
        let view = FrontView::of_skin(&Pose::rest().with("AU45", weight));
        assert_eq!(view.first_visible(&covered), None, "at {weight}");

        let covered_before = covered.len();
        covered = eyeball_points(&Pose::rest());
        covered.retain(|&point| view.hides(point));
        assert!(
            covered.len() > covered_before,
            "the lids cover nothing more at {weight}"
        );
    }
}

/// A grid over the front of a person's left eyeball.
fn eyeball_points(person: &Pose) -> Vec<Vec3> {
    let positions = person.mesh("eye_left").positions;
    let [.., back, front] = positions[..] else {
        panic!("the poles are the last two vertices");
    };
    let (centre, radius) = (back.midpoint(front), back.distance(front) / 2.0);
    assert!((0.7..1.2).contains(&(radius / EYE_RADIUS)));
    for position in positions {
        assert!(
            (position.distance(centre) - radius).abs() < 0.03,
            "{person:?} has no round eye"
        );
    }

    let mut points = Vec::new();
    for u in unit_steps(EYEBALL_COLUMNS) {
        for v in unit_steps(EYEBALL_ROWS) {
            let xy = vec2(u, v) * 2.0 - 1.0;
            if xy.length() < 1.0 {
                let z = (1.0 - xy.length_squared()).sqrt();
                points.push(centre + xy.extend(z) * radius);
            }
        }
    }
    points
}

#[test]
fn closed_lips_hide_the_teeth() {
    assert_of_everyone(|person| {
        let when_open = first_visible_in_mouth(&person.showing(&["jawOpen"]));
        assert!(when_open.is_some(), "open lips hide the teeth too");

        let mut poses = vec![person.clone(), person.showing(&["jawOpen", "mouthClose"])];
        poses.extend(CLOSED_LIPS.map(|channel| person.showing(&[channel])));
        let mut faults = Vec::new();
        for pose in poses {
            if let Some(point) = first_visible_in_mouth(&pose) {
                faults.push(format!("{pose:?} shows {point:.2}"));
            }
        }
        faults
    });
}

/// The first vertex of the teeth, gums or tongue that can be seen from the front.
fn first_visible_in_mouth(pose: &Pose) -> Option<Vec3> {
    FrontView::of_skin(pose).first_visible(&pose.mesh("mouth").positions)
}

#[test]
fn upper_teeth_never_move() {
    let at_rest = Pose::rest().mesh("mouth").positions;
    let open = Pose::rest().showing(&["jawOpen"]).mesh("mouth").positions;
    let points = mouth::rigged_mesh().points;
    let (upper, lower): (Vec<usize>, Vec<usize>) =
        (0..points.len()).partition(|&vertex| points[vertex].jaw_weight == 0.0);
    assert!(3 * upper.len() > points.len());
    assert!(
        lower
            .iter()
            .all(|&vertex| open[vertex].y < at_rest[vertex].y - 0.5)
    );

    for Shape { name, .. } in Shape::all() {
        let posed = Pose::rest().showing(&[&name]).mesh("mouth").positions;
        assert!(
            upper.iter().all(|&vertex| posed[vertex] == at_rest[vertex]),
            "{name}"
        );
    }
}
