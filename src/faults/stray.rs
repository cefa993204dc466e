//! Finds motion far from where a shape acts, such as a brush stroke that reached an ear.
//!
//! The nodes that move are divided into connected patches. The main ones are those that the shape's
//! reference moves too, or without a reference the large ones. Any other is stray if it is far off.

use glam::Vec3;
use rstar::RTree;

use super::fault::Size;
use super::finding::{Cure, Finding, Patient};
use super::inspection::{Inspection, Shape};
use super::leaks::leaked_motion;
use crate::anatomy::FittedFace;
use crate::borrow::{argmax, flood_fill};
use crate::facs::{FaceRegion, FaultKind};
use crate::load::BALL_FALLOFF;
use crate::rig::Bounds;

/// A node that moves less than this belongs to no patch. Scanned shapes move much of the face
/// faintly, which joins a stray patch to the main ones, so the second is tried too.
const MIN_MOVES: [f32; 2] = [0.04, 0.1];
/// A patch is too faint to matter unless some node of it moves this many times that far.
const MIN_PEAK_RATIO: f32 = 2.5;
/// Sound shapes drag nearby parts, and both ears, by up to this much.
const SLIGHT_MOVE: f32 = 0.25;
/// A slight move is stray only if it is at least this far from the main patches.
const FAR_GAP: f32 = 5.0;
/// The least distance from a stray patch to the main ones, with a reference and the lesser move, and otherwise.
const MIN_GAP: f32 = 1.5;
const MIN_GAP_UNGUIDED: f32 = 3.5;
/// A reference acts where it moves at least this fraction of its longest move.
const ACTING_FRACTION: f32 = 0.1;
/// Without a reference, a patch is a main one if it has this fraction of the moved area.
const MAIN_AREA_FRACTION: f32 = 0.1;
/// The ball that erases a patch is this much larger than it, to take in the fainter skirt.
const BALL_MARGIN: f32 = 1.3;
const MIN_BALL_RADIUS: f32 = 0.2;

type Patch = Vec<u32>;

/// The points of a shape's main patches.
struct MainMotion(RTree<[f32; 3]>);

impl MainMotion {
    fn new(inspection: &Inspection, patches: &[Patch]) -> Self {
        let nodes = patches.concat();
        let points = inspection.anatomy.welded().points(&nodes);
        Self(RTree::bulk_load(points.map(<[f32; 3]>::from).collect()))
    }

    /// The distance from a point to the nearest of these.
    fn gap_at(&self, point: Vec3) -> f32 {
        let nearest = self.0.nearest_neighbor(point.to_array());
        nearest.map_or(0.0, |&nearest| point.distance(nearest.into()))
    }
}

pub fn stray_motion(inspection: &Inspection, index: usize, offsets: &[Vec3]) -> Option<Finding> {
    MIN_MOVES
        .into_iter()
        .find_map(|min_move| find_above(inspection, index, offsets, min_move))
}

fn find_above(
    inspection: &Inspection,
    index: usize,
    offsets: &[Vec3],
    min_move: f32,
) -> Option<Finding> {
    let shape = &inspection.shapes[index];
    let (main, mut strays) = divide(inspection, shape, offsets, min_move);
    let is_a_peak = |&node: &u32| offsets[node as usize].length() >= MIN_PEAK_RATIO * min_move;
    strays.retain(|patch| patch.iter().any(is_a_peak));
    if main.is_empty() || strays.is_empty() {
        return None;
    }
    let main = MainMotion::new(inspection, &main);
    keep_far_patches(inspection, shape, offsets, min_move, &main, &mut strays);
    let mut finding = describe(inspection, index, offsets, &main, &strays.concat())?;
    let cures = cures(inspection, &strays, &main);
    // Holding a region still keeps more of the sculpt than a new shape does.
    if let [Cure::Replace] = cures[..]
        && let Some(leak) = leaked_motion(inspection, index)
    {
        return Some(leak);
    }
    for cure in cures {
        finding.cures.push((Patient::Shape(index), cure));
    }
    Some(finding)
}

/// Drops the patches that are near to the main motion, or that may be meant.
fn keep_far_patches(
    inspection: &Inspection,
    shape: &Shape,
    offsets: &[Vec3],
    min_move: f32,
    main: &MainMotion,
    patches: &mut Vec<Patch>,
) {
    let min_gap = if shape.reference.is_some() && min_move == MIN_MOVES[0] {
        MIN_GAP
    } else {
        MIN_GAP_UNGUIDED
    };
    let boxes = Vec::from_iter(patches.iter().map(|patch| bounds_of(inspection, patch)));
    patches.retain(|patch| {
        let points = inspection.anatomy.welded().points(patch);
        let gap = points
            .map(|point| main.gap_at(point))
            .fold(f32::INFINITY, f32::min);
        let is_slight = patch
            .iter()
            .all(|&node| offsets[node as usize].length() < SLIGHT_MOVE);
        let may_be_meant = is_slight || shape.reference.is_none();
        gap >= if is_slight { FAR_GAP } else { min_gap }
            && !(may_be_meant && has_a_twin(bounds_of(inspection, patch), &boxes))
    });
}

/// The finding for some stray nodes, as yet with no cure. Returns `None` if there are no nodes.
fn describe(
    inspection: &Inspection,
    index: usize,
    offsets: &[Vec3],
    main: &MainMotion,
    nodes: &[u32],
) -> Option<Finding> {
    let move_of = |node: u32| offsets[node as usize].length();
    let worst = *argmax(nodes, |&&node| move_of(node))?;
    let (size, point) = (
        Size::of_length(move_of(worst)),
        inspection.anatomy.welded().at(worst),
    );
    let vertices = match nodes.len() {
        1 => "1 vertex".to_owned(),
        count => format!("{count} vertices"),
    };
    let message = format!(
        "`{}` moves {vertices} at {} by up to {size}, {:.0} cm from where it acts.",
        inspection.shapes[index].name,
        inspection.place_of(point),
        main.gap_at(point),
    );
    let advice = "Put those vertices back where the base has them.";
    let finding = Finding::new(FaultKind::StrayMotion, size, message, advice);
    let finding = finding.at(nodes.iter().map(|&node| (node, 1.0)));
    Some(inspection.blame(index, finding, None))
}

/// Returns the main patches, and the others.
fn divide(
    inspection: &Inspection,
    shape: &Shape,
    offsets: &[Vec3],
    min_move: f32,
) -> (Vec<Patch>, Vec<Patch>) {
    let anatomy = &inspection.anatomy;
    let mut is_waiting = Vec::from_iter(offsets.iter().map(|offset| offset.length() >= min_move));
    let mut patches = Vec::new();
    for &(seed, _) in &shape.motion.0 {
        let neighbours = |node: u32| anatomy.welded().neighbours[node as usize].iter().copied();
        let patch = flood_fill(seed, neighbours, |node| {
            std::mem::take(&mut is_waiting[node as usize])
        });
        patches.extend((!patch.is_empty()).then_some(patch));
    }
    let Some(reference) = &shape.reference else {
        let area_of = |patch: &Patch| {
            patch
                .iter()
                .map(|&node| anatomy.areas[node as usize])
                .sum::<f32>()
        };
        let total: f32 = patches.iter().map(area_of).sum();
        return patches
            .into_iter()
            .partition(|patch| area_of(patch) >= MAIN_AREA_FRACTION * total);
    };
    let threshold = ACTING_FRACTION * reference.motion.longest_move();
    let mut acts = vec![false; offsets.len()];
    for (node, distance) in reference.motion.distances() {
        acts[node as usize] = distance >= threshold;
    }
    // A gaze may turn the eyeballs, and any shape of the mouth may move what is inside it.
    let may_move_teeth = shape.region() == Some(FaceRegion::Mouth);
    let may_move = |&node: &u32| {
        let shell = anatomy.welded().shell_of[node as usize];
        let is_its_part = |(face, shell): (&FittedFace, usize)| {
            shape.reading.look().is_some() && face.head.is_an_eyeball(shell)
                || may_move_teeth && face.jaw.shells.contains(&shell)
        };
        acts[node as usize] || inspection.face().zip(shell).is_some_and(is_its_part)
    };
    patches
        .into_iter()
        .partition(|patch| patch.iter().any(may_move))
}

/// Whether another patch is the mirror image of this one. What is done on both sides may be meant.
fn has_a_twin(own: Bounds, all: &[Bounds]) -> bool {
    let reflected = own.center() * Vec3::new(-1.0, 1.0, 1.0);
    let is_twin = |other: &Bounds| *other != own && other.center().distance(reflected) < MIN_GAP;
    all.iter().any(is_twin)
}

fn bounds_of(inspection: &Inspection, patch: &[u32]) -> Bounds {
    inspection.anatomy.welded().points(patch).collect()
}

/// A ball round each patch, or if one would cut into the shape's main motion, a new shape.
fn cures(inspection: &Inspection, strays: &[Patch], main: &MainMotion) -> Vec<Cure> {
    /// More balls than this would make a line that nobody can read.
    const MAX_BALLS: usize = 4;
    let ball_round = |patch: &[u32]| {
        let center = bounds_of(inspection, patch).center();
        let points = inspection.anatomy.welded().points(patch);
        let reach = points
            .map(|point| point.distance(center))
            .fold(0.0, f32::max);
        let radius =
            (BALL_MARGIN * reach + MIN_BALL_RADIUS).min(main.gap_at(center) / BALL_FALLOFF);
        (radius > reach).then(|| Cure::Erase(inspection.anatomy.ball_in_scene(center, radius)))
    };
    let separate: Option<Vec<Cure>> = strays.iter().map(|patch| ball_round(patch)).collect();
    let separate = separate.filter(|balls| balls.len() <= MAX_BALLS);
    separate.unwrap_or_else(|| vec![ball_round(&strays.concat()).unwrap_or(Cure::Replace)])
}
