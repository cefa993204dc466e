//! Sorts out an avatar's three blink expressions, for both eyes and for each. Authors who have no
//! shape for a wink often bind all three to one morph target, or fill in only one side.

use super::related_targets::cosine_between;
use crate::facs::{BySide, Reading, Side};
use crate::model::Motion;
use crate::rig::{Material, Rig};
use crate::scene::{Link, SharedBlink};

/// Two winks overlap if the cosine between their deltas is above this.
const OVERLAP_COSINE: f32 = 0.02;
/// Above this they are one shape, so either can stand in for both.
const SAME_SHAPE_COSINE: f32 = 0.9;

/// Links the units of a wink that has no partner to the blink of both eyes, which can be split.
pub fn replace_lone_wink(rig: &Rig, readings: &[Reading], links: &mut [Link]) {
    let [left, right] = Side::BOTH.map(|side| blink_on(Some(side), rig, readings));
    let (Some(wink), Some(both)) = (left.xor(right), blink_on(None, rig, readings)) else {
        return;
    };
    for link in links.iter_mut().filter(|link| link.target == wink) {
        (link.target, link.side) = (both, None);
    }
}

pub fn shared_blink(rig: &Rig, readings: &[Reading]) -> Option<SharedBlink> {
    let left = blink_on(Some(Side::Left), rig, readings)?;
    let right = blink_on(Some(Side::Right), rig, readings)?;
    let changes = |material: &Material, target: usize| {
        let mut all = material.changes.iter();
        all.any(|change| change.expression == rig.targets.keys()[target])
    };
    let mut materials = rig.meshes.iter().flat_map(|mesh| &mesh.materials);
    let cosine = cosine_between(&rig.deltas_of(left), &rig.deltas_of(right));
    let overlap = cosine > OVERLAP_COSINE
        || materials.any(|material| changes(material, left) && changes(material, right));
    let both = blink_on(None, rig, readings);
    let are_alike = cosine > SAME_SHAPE_COSINE;
    let winks = BySide { left, right };
    (are_alike || (overlap && both.is_some())).then_some(SharedBlink { winks, both })
}

fn blink_on(side: Option<Side>, rig: &Rig, readings: &[Reading]) -> Option<usize> {
    let blinks = rig
        .expressions()
        .filter(|(_, expression)| expression.motion == Some(Motion::Blink));
    blinks
        .map(|(target, _)| target)
        .find(|&target| readings[target].side == side)
}
