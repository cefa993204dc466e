//! Tests of what the shapes must never do: flip a triangle, show what should be covered, or move
//! the upper teeth.

use std::collections::BTreeSet;

use glam::{Vec3, vec2};

use super::front_view::{FrontView, triangle_normal};
use super::pose::{CHARACTER, EMOTIONS, Pose, part_named};
use crate::eyeballs::{EYE_CENTRE, EYE_RADIUS};
use crate::material::Material;
use crate::math::unit_steps;
use crate::mesh::Mesh;
use crate::rig::Part;

/// The shapes that leave the lips together.
const CLOSED_LIP_SHAPES: [&str; 12] = [
    "cheekPuff",
    "jawForward",
    "jawLeft",
    "mouthLeft",
    "mouthDimple",
    "mouthFrown",
    "mouthPress",
    "mouthPucker",
    "mouthRollLower",
    "mouthRollUpper",
    "mouthShrugLower",
    "AU23_lipTightener",
];

/// How much weight a blink gives up to each of the shapes that already narrow the eye.
const BLINK_LOST_TO_CHEEK_SQUINT: f32 = 0.15;
const BLINK_LOST_TO_NOSE_SNEER: f32 = 0.27;

/// How many weights of a blink are looked at, from open to closed.
const BLINK_STEPS: usize = 6;

/// The grid of samples over the eyeball. It is finer in the direction that the lids move.
const EYEBALL_COLUMNS: usize = 50;
const EYEBALL_ROWS: usize = 100;

#[test]
fn no_triangle_flips() {
    let mut failures = Vec::new();
    for part in CHARACTER.iter() {
        let mut poses = single_shape_poses(part);
        poses.extend(EMOTIONS.map(Pose::emotion));
        for pose in poses {
            let places = flipped_places(part, &pose);
            if let Some(first) = places.first() {
                let name = part.name;
                let count = places.len();
                failures.push(format!("{name}: {count} in {pose:?}, first at {first:.2}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// A pose for each of the part's targets, at full weight.
fn single_shape_poses(part: &'static Part) -> Vec<Pose> {
    let mut poses = Vec::new();
    for target in &part.targets {
        let mut pose = Pose::rest().with(&target.name, 1.0);
        // mouthClose is only ever meant to be added to jawOpen.
        if target.name == "mouthClose" {
            pose = pose.with("jawOpen", 1.0);
        }
        poses.push(pose);
    }
    poses
}

/// The rest position of a corner of each triangle that `pose` flips.
///
/// A lid's rim rightly turns through more than a right angle. Only a flip does so in half the
/// travel, so each half is checked by itself.
fn flipped_places(part: &Part, pose: &Pose) -> Vec<Vec3> {
    let at_rest = &part.mesh.positions;
    let posed = pose.positions(part);
    let halfway: Vec<Vec3> = at_rest
        .iter()
        .zip(&posed)
        .map(|(start, end)| start.midpoint(*end))
        .collect();

    let mut places = Vec::new();
    for corners in part.mesh.triangles() {
        let halfway_normal = triangle_normal(&halfway, corners);
        let first_half = triangle_normal(at_rest, corners).dot(halfway_normal);
        let second_half = triangle_normal(&posed, corners).dot(halfway_normal);
        // A NaN fails both comparisons, so it counts as a flip.
        let keeps_facing = first_half > 0.0 && second_half > 0.0;
        if !keeps_facing {
            places.push(at_rest[corners[0]]);
        }
    }
    places
}

#[test]
fn closed_lids_hide_the_eyeball() {
    let eyeball = eyeball_points();
    let when_open = FrontView::of_skin(&Pose::rest()).first_visible(&eyeball);
    assert!(when_open.is_some(), "open lids hide the eyeball too");

    let mut expressions = EMOTIONS.to_vec();
    expressions.push(&["browInnerUp"]);
    expressions.push(&["browDown"]);
    for names in expressions {
        let pose = blink_during(names);
        let visible = FrontView::of_skin(&pose).first_visible(&eyeball);
        assert_eq!(visible, None, "{pose:?}");
    }
}

/// A full blink over an expression. It takes over from the other shapes of the lids, and gives way
/// a little to a raised cheek or a sneer.
fn blink_during(names: &[&'static str]) -> Pose {
    let mut kept_names = names.to_vec();
    kept_names.retain(|name| !name.starts_with("eye"));

    let mut lost_weight = 0.0;
    if names.contains(&"cheekSquint") {
        lost_weight += BLINK_LOST_TO_CHEEK_SQUINT;
    }
    if names.contains(&"noseSneer") {
        lost_weight += BLINK_LOST_TO_NOSE_SNEER;
    }
    Pose::emotion(&kept_names).with("eyeBlink", 1.0 - lost_weight)
}

/// A lid that sank into the eyeball on its way would uncover a point that it had covered.
#[test]
fn a_blink_never_cuts_the_eyeball() {
    let mut covered = Vec::new();
    for weight in unit_steps(BLINK_STEPS) {
        let view = FrontView::of_skin(&Pose::rest().with("eyeBlink", weight));
        assert_eq!(view.first_visible(&covered), None, "at {weight}");

        let covered_before = covered.len();
        covered = eyeball_points();
        covered.retain(|&point| view.hides(point));
        assert!(
            covered.len() > covered_before,
            "the lids cover nothing more at {weight}"
        );
    }
}

/// A grid over the front of the left eyeball.
fn eyeball_points() -> Vec<Vec3> {
    let mut points = Vec::new();
    for u in unit_steps(EYEBALL_COLUMNS) {
        for v in unit_steps(EYEBALL_ROWS) {
            let xy = vec2(u, v) * 2.0 - 1.0;
            if xy.length() < 1.0 {
                let z = (1.0 - xy.length_squared()).sqrt();
                points.push(EYE_CENTRE + xy.extend(z) * EYE_RADIUS);
            }
        }
    }
    points
}

#[test]
fn closed_lips_hide_the_teeth() {
    let open_jaw = Pose::rest().with("jawOpen", 1.0);
    let when_open = first_visible_in_mouth(&open_jaw);
    assert!(when_open.is_some(), "open lips hide the teeth too");

    let mut poses = Vec::new();
    for name in CLOSED_LIP_SHAPES {
        poses.push(Pose::rest().with(name, 1.0));
    }
    poses.push(Pose::rest());
    poses.push(open_jaw.with("mouthClose", 1.0));
    for pose in poses {
        assert_eq!(first_visible_in_mouth(&pose), None, "{pose:?}");
    }
}

/// The first vertex of the teeth, gums or tongue that can be seen from the front.
fn first_visible_in_mouth(pose: &Pose) -> Option<Vec3> {
    let mouth = pose.positions(part_named("mouth"));
    FrontView::of_skin(pose).first_visible(&mouth)
}

#[test]
fn upper_teeth_never_move() {
    let mouth = part_named("mouth");
    assert!(!mouth.targets.is_empty(), "no shape moves the mouth");

    for material in [Material::Teeth, Material::Gums] {
        let both_rows = vertices_of(&mouth.mesh, material);
        let upper_row = highest_piece(&mouth.mesh, &both_rows);
        assert!(!upper_row.is_empty(), "no upper {material:?}");
        assert_eq!(
            2 * upper_row.len(),
            both_rows.len(),
            "the upper row is not half of the {material:?}"
        );

        for target in &mouth.targets {
            for &vertex in &upper_row {
                assert_eq!(
                    target.displacements[vertex],
                    Vec3::ZERO,
                    "{} moves the upper {material:?}",
                    target.name
                );
            }
        }
    }
}

/// The vertices of the faces that have `material`.
fn vertices_of(mesh: &Mesh, material: Material) -> BTreeSet<usize> {
    let mut vertices = BTreeSet::new();
    for face in &mesh.faces {
        if face.material == material {
            vertices.extend(&face.corners);
        }
    }
    vertices
}

/// The highest of `vertices`, and all that faces connect to it. The rows of teeth overlap in
/// height, so no plane could tell them apart.
fn highest_piece(mesh: &Mesh, vertices: &BTreeSet<usize>) -> BTreeSet<usize> {
    let positions = &mesh.positions;
    let highest = vertices
        .iter()
        .max_by(|&&first, &&second| positions[first].y.total_cmp(&positions[second].y));
    let Some(&highest) = highest else {
        return BTreeSet::new();
    };

    let mut piece = BTreeSet::new();
    let mut to_visit = vec![highest];
    while let Some(vertex) = to_visit.pop() {
        if piece.contains(&vertex) {
            continue;
        }
        piece.insert(vertex);
        for face in &mesh.faces {
            if face.corners.contains(&vertex) {
                to_visit.extend(&face.corners);
            }
        }
    }
    piece
}
