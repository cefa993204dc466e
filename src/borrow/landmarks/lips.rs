//! Traces the line where the lips meet, as the deepest crease or the darkest line below the nose.

use glam::{Vec2, Vec3, vec2};
use itertools::Itertools;

use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, linspace, mean, sample, smoothed, steps};
use crate::borrow::paint::{Paint, brightness};
use crate::facs::{BySide, Side};
use crate::rig::ease;

const LINE_POINTS: usize = 33;
/// The least and the greatest distance from the midline to a corner of the mouth.
const HALF_WIDTHS: [f32; 2] = [1.2, 4.2];
const USUAL_HALF_WIDTH: f32 = 2.45;
/// The line ends where its crease is shallower than this fraction of the middle's.
const CORNER_DEPTH: f32 = 0.36;
/// Parted lips stand at least this far in front of what shows between them.
const GAP_DEPTH: f32 = 0.6;
/// The fronts of the lips are read this far above and below their edges.
const ONTO_LIP: f32 = 0.3;
/// A gap between the lips counts as a crease this deep, and nothing counts for more.
const GAP_AS_CREASE: f32 = 0.36;
/// A black line on skin counts as a crease this deep.
const PAINT_DEPTH: f32 = 0.4;

/// The edges of the lips, from the right corner to the left, evenly spaced in X. The two are the
/// same where the lips are shut. Z is that of the front of the lip.
pub struct LipLine {
    pub upper: Vec<Vec3>,
    pub lower: Vec<Vec3>,
    /// How deep the crease is in the middle.
    pub depth: f32,
}

impl LipLine {
    /// `corners` are the corners of the mouth that the user has marked.
    pub fn find(
        front: &FrontView,
        paint: &Paint,
        nose_base: Vec3,
        expected_y: f32,
        corners: BySide<Option<Vec3>>,
    ) -> Self {
        let skin_brightness = brightness(paint.skin_color()).max(0.02);
        let crease = |x, y| {
            let painted = PAINT_DEPTH * darkness(paint, x, y) / skin_brightness;
            (crease_depth(front, x, y) + painted).min(GAP_AS_CREASE)
        };
        let depth_at = |y: f32| middle_depth(front, &crease, y);
        let middle = match corners.left {
            Some(corner) => argmax(steps(corner.y - 0.7, corner.y + 0.7, front.pixel), |&y| {
                depth_at(y)
            }),
            None => middle_height(depth_at, nose_base.y, expected_y, front.pixel),
        };
        let middle = middle.unwrap_or(expected_y);
        let depth = depth_at(middle);

        let [left, mut line] =
            Side::BOTH.map(|side| trace(front, &crease, middle, depth, side, corners[side]));
        line.extend(left.iter().rev().skip(1));
        let edge = |up: f32| {
            let points = linspace(LINE_POINTS).map(|t| lip_edge(front, sample(&line, t), up));
            smoothed(&points.collect_vec())
        };
        Self {
            upper: edge(1.0),
            lower: edge(-1.0),
            depth,
        }
    }

    /// Whether the crease is deep enough to show, alone, that there is a mouth.
    pub fn is_clear(&self) -> bool {
        const MIN_DEPTH: f32 = 0.07;
        self.depth > MIN_DEPTH
    }

    /// A point midway between the edges. `t` is 0 at the right corner and 1 at the left.
    pub fn at(&self, t: f32) -> Vec3 {
        sample(&self.upper, t).midpoint(sample(&self.lower, t))
    }

    /// The `t` at which the line has this X.
    pub fn t_at(&self, x: f32) -> f32 {
        (x - self.at(0.0).x) / (2.0 * self.half_width())
    }

    pub fn middle(&self) -> Vec3 {
        self.at(0.5)
    }

    pub fn half_width(&self) -> f32 {
        0.5 * (self.at(1.0).x - self.at(0.0).x)
    }

    /// How far a point is above the line. Beyond a corner, that is its height above the corner.
    pub fn height_above(&self, point: Vec3) -> f32 {
        point.y - self.at(self.t_at(point.x)).y
    }

    /// How far a point is from the lips' edges and any gap between them, as seen from the front.
    pub fn distance_to(&self, point: Vec3) -> f32 {
        let t = self.t_at(point.x);
        let beside = (self.at(0.0).x - point.x).max(point.x - self.at(1.0).x);
        let above = point.y - sample(&self.upper, t).y;
        let below = sample(&self.lower, t).y - point.y;
        vec2(beside, above.max(below)).max(Vec2::ZERO).length()
    }
}

/// The height at which the mouth crosses the midline. The groove over the chin may be as deep, so
/// of two likely creases the upper is taken.
fn middle_height(
    depth_at: impl Fn(f32) -> f32,
    nose_base_y: f32,
    expected_y: f32,
    step: f32,
) -> Option<f32> {
    /// A cartoon's mouth may be this far below where it is expected.
    const REACH: f32 = 4.0;
    /// A deep crease scores at least this fraction of its depth, however far off it is.
    const MIN_PRIOR: f32 = 0.2;
    /// An upper crease wins if it scores this fraction of the best, and is a lip's height above it.
    const RIVAL_FRACTION: f32 = 0.65;
    const LIP_HEIGHT: f32 = 0.8;
    let prior = |y: f32| (-((y - expected_y) / 2.0).powi(2)).exp().max(MIN_PRIOR);
    let heights = steps(expected_y - REACH, nose_base_y - 0.6, step);
    let scores = heights.map(|y| (y, depth_at(y) * prior(y))).collect_vec();
    let &(best_y, best_score) = argmax(&scores, |(_, score)| *score)?;
    let above = scores
        .iter()
        .filter(|(y, _)| (best_y + LIP_HEIGHT..nose_base_y - 1.0).contains(y));
    let rival = argmax(above, |(_, score)| *score)
        .filter(|(_, score)| *score > RIVAL_FRACTION * best_score);
    Some(rival.map_or(best_y, |&(y, _)| y))
}

/// The mean depth of a crease that crosses the midline at `y`, and may bend a little to each side.
fn middle_depth(front: &FrontView, crease: &impl Fn(f32, f32) -> f32, y: f32) -> f32 {
    let deepest_near = |x: f32| {
        let bend = 0.04 + 0.12 * x * x;
        let depths = steps(y - bend, y + bend, front.pixel).map(|y| crease(x, y));
        depths.fold(0.0, f32::max)
    };
    mean(steps(-1.2, 1.2, 0.2).map(deepest_near))
}

/// How far a point lies behind the skin just above and below it.
fn crease_depth(front: &FrontView, x: f32, y: f32) -> f32 {
    const DEEPEST: f32 = 0.3;
    if is_a_gap(front, x, y) {
        return GAP_AS_CREASE;
    }
    let z = front.z(x, y);
    let rise = |offset: f32| (front.z(x, y + offset) - z).clamp(-DEEPEST, DEEPEST);
    mean([-0.36, -0.16, 0.16, 0.36].map(rise))
}

/// How much darker a point is than the paint just above and below it.
fn darkness(paint: &Paint, x: f32, y: f32) -> f32 {
    let brighter = |offset: f32| paint.brightness(x, y + offset) - paint.brightness(x, y);
    let on_side = |up: f32| brighter(0.2 * up).midpoint(brighter(0.44 * up));
    // The edge of a beard or of a lip is brighter on one side only.
    on_side(1.0).min(on_side(-1.0)).max(0.0)
}

/// Whether a point is seen between parted lips.
fn is_a_gap(front: &FrontView, x: f32, y: f32) -> bool {
    let z = front.z(x, y);
    let is_a_lip = |offset: f32| front.z(x, y + offset) > z + GAP_DEPTH;
    let has_a_lip = |up: f32| [0.12, 0.4, 0.8].iter().any(|away| is_a_lip(up * away));
    has_a_lip(1.0) && has_a_lip(-1.0)
}

/// Finds the path from one corner to the midline that gathers the most depth, by dynamic
/// programming. The crease crosses the midline near the height `middle`, where it is `depth` deep.
fn trace(
    front: &FrontView,
    crease: &impl Fn(f32, f32) -> f32,
    middle: f32,
    depth: f32,
    side: Side,
    corner: Option<Vec3>,
) -> Vec<Vec2> {
    /// The grid has this many rows above the middle, and as many below.
    const REACH: usize = 40;
    const BENDING_COST: f32 = 0.12;
    let step = 2.0 * front.pixel;
    let y_of = |row: usize| middle + (row as f32 - REACH as f32) * front.pixel;
    let marked_width = |corner: Vec3| [corner.x.abs().clamp(0.5, 4.0 * HALF_WIDTHS[1]); 2];
    let [min_width, max_width] = corner.map_or(HALF_WIDTHS, marked_width);
    let miss_cost = |row| corner.map_or(0.0, |corner| 100.0 * (y_of(row) - corner.y).abs());
    // A faint crease has no clear end, so it is drawn towards the width of a person's mouth.
    let width_cost =
        |across: f32| 6.0 * ease(0.25, 0.08, depth) * (across - USUAL_HALF_WIDTH).powi(2);

    let rows = 0..=2 * REACH;
    let mut scores = Vec::from_iter(rows.clone().map(|row| -(row.abs_diff(REACH) as f32)));
    // For each column and row, this holds the row that the best path comes from.
    let mut came_from: Vec<Vec<usize>> = Vec::new();
    // This holds each column and row that the path could end at, with its score.
    let mut ends = Vec::new();
    for across in steps(step, max_width + step, step) {
        let best_step_to = |row: usize| {
            let score_from =
                |&from: &usize| scores[from] - BENDING_COST * row.abs_diff(from).pow(2) as f32;
            let reachable = row.saturating_sub(2)..=(row + 2).min(2 * REACH);
            let from = argmax(reachable, score_from).unwrap_or(row);
            let relative = crease(side.sign() * across, y_of(row)) / depth.max(1e-3);
            (score_from(&from) + relative.min(1.3) - CORNER_DEPTH, from)
        };
        let (next_scores, previous_rows) = rows.clone().map(best_step_to).unzip();
        scores = next_scores;
        came_from.push(previous_rows);
        if across >= min_width {
            let end_at = |row: usize| {
                (
                    came_from.len(),
                    row,
                    scores[row] - miss_cost(row) - width_cost(across),
                )
            };
            ends.extend(rows.clone().map(end_at));
        }
    }

    let Some((last_column, mut row, _)) = argmax(ends, |&(.., score)| score) else {
        return vec![vec2(side.sign() * min_width, middle), vec2(0.0, middle)];
    };
    let mut path = Vec::new();
    for column in (1..=last_column).rev() {
        path.push(vec2(side.sign() * step * column as f32, y_of(row)));
        row = came_from[column - 1][row];
    }
    path.push(vec2(0.0, y_of(row)));
    path
}

/// Goes from the line to the edge of the upper lip if `up` is 1, and of the lower if it is -1.
fn lip_edge(front: &FrontView, Vec2 { x, y }: Vec2, up: f32) -> Vec3 {
    let heights = steps(0.0, 1.0, front.pixel).map(|away| y + up * away);
    let in_gap = heights.take_while(|&y| is_a_gap(front, x, y));
    let y = in_gap.last().unwrap_or(y);
    Vec3::new(x, y, front.z(x, y + up * ONTO_LIP).max(-8.0))
}
