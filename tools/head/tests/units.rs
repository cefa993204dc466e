//! Tests that the head shows every action unit, and that a unit brings no other with it.

use glam::Vec3;

use super::pose::{DEMO, Pose};
use crate::sculpt::Sculpt;
use crate::skin::{self, Region};

/// Every action unit that needs a shape, which is all but those that turn the head or the eyes.
#[rustfmt::skip]
const UNITS: [&str; 39] = [
    "AU1", "AU2", "AU4", "AU5", "AU6", "AU7", "AU8", "AU9", "AU10", "AU11", "AU12", "AU13", "AU14",
    "AU15", "AU16", "AU17", "AU18", "AU19", "AU20", "AU21", "AU22", "AU23", "AU24", "AU25", "AU26",
    "AU27", "AU28", "AU29", "AU30L", "AU31", "AU32", "AU33", "AU34", "AU35", "AU38", "AU39", "AU43",
    "AU45", "AU46L",
];

#[test]
fn every_unit_moves_the_skin_by_two_millimetres_or_more() {
    let at_rest = Pose::rest().mesh("head").positions;
    for unit in UNITS {
        let posed = Pose::rest().showing(&[unit]).mesh("head").positions;
        let moves = posed
            .iter()
            .zip(&at_rest)
            .map(|(posed, rest)| posed.distance(*rest));
        assert!(moves.fold(0.0, f32::max) > 0.2, "{unit}");
    }
}

#[test]
fn only_lips_part_opens_the_lips_of_six_units() {
    let pairs = touching_pairs();
    let widest_gap = |units: &[&str]| {
        let posed = Pose::rest().showing(units).mesh("head").positions;
        let gap = |&[upper, lower]: &[usize; 2]| posed[upper].distance(posed[lower]);
        pairs.iter().map(gap).fold(0.0, f32::max)
    };
    for unit in ["AU9", "AU12", "AU14", "AU15", "AU17", "AU20"] {
        let gap = widest_gap(&[unit]);
        assert!(gap < 0.1, "{unit} parts the lips by {gap} cm");
        assert!(widest_gap(&[unit, "AU25"]) > 0.4, "{unit}");
    }
}

/// The vertices of the upper lip and of the lower that meet at rest.
fn touching_pairs() -> Vec<[usize; 2]> {
    let skin = skin::build(&Sculpt::new());
    let mut upper = Vec::new();
    let mut lower = Vec::new();
    for (vertex, region) in skin.regions.iter().enumerate() {
        match region {
            Region::Lip(lip) if lip.outward == 0.0 && lip.height > 0.01 => upper.push(vertex),
            Region::Lip(lip) if lip.outward == 0.0 && lip.height < -0.01 => lower.push(vertex),
            _ => {}
        }
    }
    let at = |vertex: usize| -> Vec3 { skin.mesh.positions[vertex] };
    let mut pairs = Vec::new();
    for above in upper {
        let below = lower
            .iter()
            .find(|&&below| at(below).distance(at(above)) < 0.001);
        pairs.push([above, *below.expect("the lips meet")]);
    }
    assert!(pairs.len() > 30);
    pairs
}

/// Users' lists of weights, and their sculpted targets, rely on these.
#[test]
fn the_first_55_shapes_and_the_vertices_of_the_skin_keep_their_places() {
    let channels = DEMO.channels();
    assert_eq!(channels[0], "AU11_nasolabialDeepener");
    assert_eq!(channels[54], "tongueOut");
    assert_eq!(Pose::rest().mesh("head").positions.len(), 5461);
}
