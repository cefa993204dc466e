//! Traces the line where the lips meet, as the deepest crease below the nose.

use glam::{Vec2, Vec3, vec2};

use crate::borrow::depth_map::DepthMap;
use crate::borrow::math::{best, mean, places, sample, steps};
use crate::facs::{BySide, Side};

const LINE_POINTS: usize = 33;
/// The least and the most from the midline to a corner.
const HALF_WIDTHS: [f32; 2] = [1.2, 4.2];
/// The line ends where its crease is shallower than this fraction of the middle's.
const CORNER_DEPTH: f32 = 0.36;
/// How far the lips stand in front of a gap between them, at the least.
const GAP_DEPTH: f32 = 0.6;
/// How far above and below the line the fronts of the lips are read.
const ONTO_LIP: f32 = 0.3;

/// The edges of the lips, from the right corner to the left, evenly spaced in X. The two are the same
/// where the lips are shut. Z is that of the front of the lip.
#[derive(Debug, Clone)]
pub struct LipLine {
    pub upper: Vec<Vec3>,
    pub lower: Vec<Vec3>,
    /// How deep the crease is in the middle.
    pub depth: f32,
}

impl LipLine {
    /// `corners` are those that the user has marked.
    pub fn find(
        front: &DepthMap,
        nose_base: Vec3,
        expected_y: f32,
        corners: BySide<Option<Vec3>>,
    ) -> Self {
        let (highest, lowest) = match corners.left {
            Some(corner) => (corner.y + 0.7, corner.y - 0.7),
            None => (nose_base.y - 0.6, expected_y - 1.6),
        };
        let likelihood =
            |y: f32| middle_depth(front, y) * (-((y - expected_y) / 2.0).powi(2)).exp();
        let middle =
            best(steps(lowest, highest, front.pixel), |&y| likelihood(y)).unwrap_or(expected_y);
        let depth = middle_depth(front, middle);

        let halves = BySide::from_fn(|side| trace(front, middle, depth, side, corners[side]));
        let mut line: Vec<Vec2> = halves.right.iter().rev().copied().collect();
        line.extend(&halves.left[1..]);
        let points: Vec<Vec2> = places(LINE_POINTS)
            .map(|place| sample(&line, place))
            .collect();
        let [upper, lower] = [1.0, -1.0].map(|up| {
            let edge: Vec<Vec3> = points.iter().map(|&at| lip_edge(front, at, up)).collect();
            smoothed(&edge)
        });
        Self {
            upper,
            lower,
            depth,
        }
    }

    /// The line midway between the edges, from 0 at the right corner to 1 at the left.
    pub fn at(&self, place: f32) -> Vec3 {
        sample(&self.upper, place).midpoint(sample(&self.lower, place))
    }

    pub fn middle(&self) -> Vec3 {
        self.at(0.5)
    }

    pub fn half_width(&self) -> f32 {
        0.5 * (self.at(1.0).x - self.at(0.0).x)
    }

    pub fn place_of(&self, x: f32) -> f32 {
        (x - self.at(0.0).x) / (2.0 * self.half_width())
    }

    /// Beyond a corner, it is the height above that corner.
    pub fn height_above(&self, point: Vec3) -> f32 {
        point.y - self.at(self.place_of(point.x)).y
    }

    /// How far a point is from the lips' edges and any gap between them, as seen from in front.
    pub fn distance_to(&self, point: Vec3) -> f32 {
        let place = self.place_of(point.x);
        let beside = (self.at(0.0).x - point.x).max(point.x - self.at(1.0).x);
        let above = point.y - sample(&self.upper, place).y;
        let below = sample(&self.lower, place).y - point.y;
        vec2(beside, above.max(below)).max(Vec2::ZERO).length()
    }
}

fn middle_depth(front: &DepthMap, y: f32) -> f32 {
    let deepest_near = |x: f32| {
        let slack = 0.04 + 0.12 * x * x;
        let depths = steps(y - slack, y + slack, front.pixel).map(|y| crease_depth(front, x, y));
        depths.fold(0.0, f32::max)
    };
    mean(steps(-1.2, 1.2, 0.2).map(deepest_near))
}

/// How far a point lies behind the skin just above and below it.
fn crease_depth(front: &DepthMap, x: f32, y: f32) -> f32 {
    const DEEPEST: f32 = 0.3;
    if is_a_gap(front, x, y) {
        return 1.2 * DEEPEST;
    }
    let z = front.z(x, y);
    let rise = |offset: f32| (front.z(x, y + offset) - z).clamp(-DEEPEST, DEEPEST);
    mean([-0.36, -0.16, 0.16, 0.36].map(rise))
}

fn is_a_gap(front: &DepthMap, x: f32, y: f32) -> bool {
    let z = front.z(x, y);
    let has_a_lip = |up: f32| {
        [0.12, 0.4, 0.8]
            .iter()
            .any(|away| front.z(x, y + up * away) > z + GAP_DEPTH)
    };
    has_a_lip(1.0) && has_a_lip(-1.0)
}

/// The path from the midline to one corner that gathers the most depth, by dynamic programming.
fn trace(front: &DepthMap, middle: f32, depth: f32, side: Side, corner: Option<Vec3>) -> Vec<Vec2> {
    /// Rows above the middle, and as many below.
    const REACH: usize = 40;
    const BENDING_COST: f32 = 0.12;
    let step = 2.0 * front.pixel;
    let y_of = |row: usize| middle + (row as f32 - REACH as f32) * front.pixel;
    let [least, most] = corner.map_or(HALF_WIDTHS, |corner| {
        [corner.x.abs().clamp(0.5, 4.0 * HALF_WIDTHS[1]); 2]
    });

    let mut totals: Vec<f32> = (0..=2 * REACH)
        .map(|row| -(row.abs_diff(REACH) as f32))
        .collect();
    let mut came_from: Vec<Vec<usize>> = Vec::new();
    let mut ends = Vec::new();
    for across in steps(step, most + step, step) {
        let mut next_totals = Vec::new();
        let mut previous_rows = Vec::new();
        for row in 0..=2 * REACH {
            let total_from =
                |from: usize| totals[from] - BENDING_COST * row.abs_diff(from).pow(2) as f32;
            let reachable = row.saturating_sub(2)..=(row + 2).min(2 * REACH);
            let from = best(reachable, |&from| total_from(from)).unwrap_or(row);
            let relative = crease_depth(front, side.sign() * across, y_of(row)) / depth.max(1e-3);
            next_totals.push(total_from(from) + relative.min(1.3) - CORNER_DEPTH);
            previous_rows.push(from);
        }
        totals = next_totals;
        came_from.push(previous_rows);
        if across >= least {
            let miss =
                |row: usize| corner.map_or(0.0, |corner| 100.0 * (y_of(row) - corner.y).abs());
            ends.extend((0..=2 * REACH).map(|row| End {
                column: came_from.len(),
                row,
                total: totals[row] - miss(row),
            }));
        }
    }

    let Some(End {
        column, mut row, ..
    }) = best(ends, |end| end.total)
    else {
        return vec![vec2(0.0, middle), vec2(side.sign() * least, middle)];
    };
    let mut path = Vec::new();
    for column in (1..=column).rev() {
        path.push(vec2(side.sign() * step * column as f32, y_of(row)));
        row = came_from[column - 1][row];
    }
    path.push(vec2(0.0, y_of(row)));
    path.reverse();
    path
}

/// Where a path could end.
struct End {
    column: usize,
    row: usize,
    total: f32,
}

/// Goes from the line to the upper lip if `up` is 1, and to the lower if it is -1.
fn lip_edge(front: &DepthMap, on_line: Vec2, up: f32) -> Vec3 {
    let heights = steps(0.0, 1.0, front.pixel).map(|away| on_line.y + up * away);
    let in_gap = heights.take_while(|&y| is_a_gap(front, on_line.x, y));
    let y = in_gap.last().unwrap_or(on_line.y);
    Vec3::new(
        on_line.x,
        y,
        front.z(on_line.x, y + up * ONTO_LIP).max(-8.0),
    )
}

/// The ends stay where they are.
fn smoothed(points: &[Vec3]) -> Vec<Vec3> {
    let mut result = points.to_vec();
    for (index, three) in points.windows(3).enumerate() {
        result[index + 1] = (three[0] + 2.0 * three[1] + three[2]) / 4.0;
    }
    result
}
