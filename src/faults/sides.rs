//! Compares the left and the right shape of each pair: whether they are swapped, and whether each
//! is the other's mirror image.

use glam::Vec3;
use itertools::Itertools;
use rayon::prelude::*;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use super::meaning::likeness;
use crate::anatomy::Motion;
use crate::facs::FaultKind;

/// A shape is on one side if that side has at least this fraction of its motion.
const ONE_SIDED: f32 = 0.7;
/// A pair is unequal if it differs this many times as much as six in seven of the rig's pairs do.
/// So a scanned face may be lopsided, and a mirrored one may not.
const OUTLIER_FACTOR: f32 = 3.0;
/// The limits that this gives are kept within these ranges. The first is of how much weaker one
/// shape is, and the second of 1 less the cosine between one and the other's mirror image.
const STRENGTH_LIMITS: [f32; 2] = [0.15, 0.35];
const FORM_LIMITS: [f32; 2] = [0.08, 0.25];
/// Scaling up a shape that is weaker than this would magnify its noise.
const MIN_SCALABLE: f32 = 0.2;

/// How a pair's right shape differs from the mirror image of its left.
struct Asymmetry {
    pair: [usize; 2],
    /// The right's strength, where the left's is 1.
    ratio: f32,
    cosine: f32,
}

impl Asymmetry {
    /// How much weaker the weaker shape is, from 0 to 1.
    fn weakness(&self) -> f32 {
        1.0 - self.ratio.min(self.ratio.recip())
    }
}

/// The fraction of a shape's motion that is on the character's left. For a shape whose side is a
/// direction, it is the fraction that goes to the left.
pub fn leftness(inspection: &Inspection, shape: usize) -> f32 {
    let (shape, anatomy) = (&inspection.shapes[shape], &inspection.anatomy);
    let is_a_direction = shape.reading.is_a_direction();
    let (mut left, mut total) = (0.0, f32::MIN_POSITIVE);
    for &(node, offset) in &shape.motion.0 {
        let (moved, x) = match is_a_direction {
            true => (offset * Vec3::X, offset.x),
            false => (offset, anatomy.welded().at(node).x),
        };
        let amount = anatomy.areas[node as usize] * moved.length_squared();
        total += amount;
        left += amount * f32::from(x > 0.0);
    }
    left / total
}

/// Also exchanges the names of each swapped pair, so that later checks see them as they should be.
pub fn swapped_pairs(inspection: &mut Inspection) -> Vec<Finding> {
    let mut findings = Vec::new();
    for [left, right] in inspection.sound_pairs() {
        let wrong = [
            1.0 - leftness(inspection, left),
            leftness(inspection, right),
        ];
        let [own, other] = [left, right].map(|shape| &inspection.shapes[shape]);
        let moves_nothing = own.motion.0.is_empty() || other.motion.0.is_empty();
        if wrong[0].min(wrong[1]) < ONE_SIDED || moves_nothing {
            continue;
        }
        let how = if own.reading.is_a_direction() {
            "towards"
        } else {
            "on"
        };
        let message = format!(
            "`{}` moves {how} the character's right, and `{}` {how} the left.",
            own.name, other.name
        );
        let advice = "Exchange their names. Left is the character's own, and so is on your right.";
        let size = Size::of_fraction(wrong[0].midpoint(wrong[1]));
        let mut finding =
            Finding::new(FaultKind::Swapped, size, message, advice).at(own.motion.distances());
        for shape in [left, right] {
            finding = inspection.blame(shape, finding, Some(Cure::Rename));
        }
        findings.push(finding);
        inspection.exchange_names([left, right]);
    }
    findings
}

pub fn unequal_pairs(inspection: &Inspection) -> Vec<Finding> {
    let pairs = inspection.sound_pairs();
    if let Some(&[left, _]) = pairs.first() {
        // The mirror is made on first use, and by all threads, so that must not be from one of them.
        mirrored(inspection, left);
    }
    let measured = pairs
        .into_par_iter()
        .filter_map(|pair| measure(inspection, pair));
    let all: Vec<Asymmetry> = measured.collect();
    let max_weakness = limit(all.iter().map(Asymmetry::weakness), STRENGTH_LIMITS);
    let max_difference = limit(all.iter().map(|own| 1.0 - own.cosine), FORM_LIMITS);
    let judge = |own: &Asymmetry| {
        if 1.0 - own.cosine > max_difference {
            Some(unequal_form(inspection, own))
        } else {
            (own.weakness() > max_weakness).then(|| unequal_strength(inspection, own))
        }
    };
    all.iter().filter_map(judge).collect()
}

fn limit(differences: impl Iterator<Item = f32>, [least, most]: [f32; 2]) -> f32 {
    let sorted = Vec::from_iter(differences.sorted_by(f32::total_cmp));
    let usual = sorted
        .get(sorted.len().saturating_sub(1) * 6 / 7)
        .unwrap_or(&0.0);
    (OUTLIER_FACTOR * usual).clamp(least, most)
}

fn mirrored(inspection: &Inspection, shape: usize) -> Motion {
    Motion::new(inspection.anatomy.mirrored(&inspection.offsets(shape)))
}

/// Returns `None` for a pair that moves nothing.
fn measure(inspection: &Inspection, pair @ [left, _]: [usize; 2]) -> Option<Asymmetry> {
    let [own, other] = pair.map(|shape| &inspection.shapes[shape].motion);
    // Lashes and teeth have a check of their own, and their large areas would outweigh the skin's.
    let is_gaze = inspection.shapes[left].reading.look().is_some();
    let areas = match inspection.is_of_the_skin(own) && inspection.is_of_the_skin(other) && !is_gaze
    {
        true => &inspection.skin_areas,
        false => &inspection.anatomy.areas,
    };
    let reflected = mirrored(inspection, left);
    let ratio = other.length(areas) / reflected.length(areas);
    ratio.is_normal().then(|| Asymmetry {
        pair,
        ratio,
        cosine: reflected.cosine(other, areas),
    })
}

/// Nothing tells which strength was meant, so the weaker is blamed and the advice gives both cures.
fn unequal_strength(
    inspection: &Inspection,
    &Asymmetry {
        mut pair, ratio, ..
    }: &Asymmetry,
) -> Finding {
    if ratio < 1.0 {
        pair.reverse();
    }
    let [weak, strong] = pair;
    let ratio = ratio.min(ratio.recip());
    let [weak_name, strong_name] = pair.map(|shape| &inspection.shapes[shape].name);
    let size = Size::of_fraction(ratio);
    let message = format!("`{weak_name}` moves only {size} as far as `{strong_name}`.");
    let scale = |factor: f32| (100.0 * factor).round() / 100.0;
    let advice = format!(
        "Scale it by {}, or, if it is the one that looks right, scale `{strong_name}` by {}.",
        scale(ratio.recip()),
        scale(ratio)
    );
    let finding = Finding::new(FaultKind::UnequalStrength, size, message, advice);
    side_by_side(
        inspection,
        finding,
        [weak, strong],
        if ratio < MIN_SCALABLE {
            Cure::Replace
        } else {
            Cure::Scale(scale(ratio.recip()))
        },
    )
}

/// The shape that suits its name less is blamed. Of two for the gaze, it is the weaker, which may
/// have left its eyeball out.
fn unequal_form(
    inspection: &Inspection,
    &Asymmetry {
        mut pair, cosine, ..
    }: &Asymmetry,
) -> Finding {
    let merit = |index: usize| {
        let shape = &inspection.shapes[index];
        match shape.reading.look() {
            Some(_) => Some(shape.motion.length(&inspection.anatomy.areas)),
            None => likeness(inspection, index),
        }
    };
    if merit(pair[1]) <= merit(pair[0]) {
        pair.reverse();
    }
    let [worse, better] = pair.map(|shape| &inspection.shapes[shape].name);
    let size = Size::of_fraction(1.0 - cosine);
    let message = format!("`{worse}` differs by {size} from the mirror image of `{better}`.");
    let advice = "Mirror the one that looks right onto the other.";
    let finding = Finding::new(FaultKind::UnequalForm, size, message, advice);
    side_by_side(inspection, finding, pair, Cure::Replace)
}

/// Poses both shapes, and marks where the first differs from the second's mirror image.
fn side_by_side(
    inspection: &Inspection,
    mut finding: Finding,
    [blamed, other]: [usize; 2],
    cure: Cure,
) -> Finding {
    let mut difference = inspection.offsets(blamed);
    mirrored(inspection, other).add_to(&mut difference, -1.0);
    finding.pose.push((blamed, 1.0));
    if !inspection.shapes[blamed].reading.is_a_direction() {
        finding.pose.push((other, 1.0));
    }
    let finding = finding.at(Motion::new(difference).distances());
    inspection.blame(other, inspection.blame(blamed, finding, Some(cure)), None)
}
