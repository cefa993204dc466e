//! The relief of a face: its hills and hollows, without the roundness of the head. Faces of any
//! style are much alike in this, and unlike other things.

use glam::Vec3;

use crate::borrow::depth_map::DepthMap;

/// From the midline to the middle of an eye, in face space.
pub const EYE_X: f32 = 3.2;

const COLUMNS: usize = 21;
const ROWS: usize = 26;
const CELL: f32 = 0.5;
/// The rows of the eyes, the tip of the nose and the mouth, from the top.
const EYE_ROW: usize = 6;
const NOSE_ROW: usize = 13;
const MOUTH_ROW: usize = 19;
/// What is further behind the tip of the nose counts as a hole.
const DEEPEST: f32 = 6.5;
/// Heights are squashed beyond this, so that one hole or cliff does not outweigh all else.
const TYPICAL_HEIGHT: f32 = 0.3;

/// Distances down a face, in face space.
#[derive(Debug, Clone, Copy)]
pub struct Proportions {
    pub eyes_to_nose: f32,
    pub nose_to_mouth: f32,
}

/// It has mean 0 and length 1.
pub struct Relief(Vec<f32>);

impl Relief {
    /// The relief round a nose. `unit` is the length in the map of one unit of face space.
    pub fn new(map: &DepthMap, nose: Vec3, unit: f32, proportions: Proportions) -> Self {
        let mut depths = Vec::with_capacity(ROWS * COLUMNS);
        for row in 0..ROWS {
            let y = nose.y + unit * proportions.above_nose(row);
            for column in 0..COLUMNS {
                let z = map.z(nose.x + unit * x_of(column), y);
                depths.push(((z - nose.z) / unit).clamp(-DEEPEST, 1.0));
            }
        }
        let roundness = blurred(&blurred(&depths, 1, COLUMNS), COLUMNS, ROWS);
        let mut heights = Vec::with_capacity(depths.len());
        for (cell, (depth, round)) in depths.iter().zip(roundness).enumerate() {
            let height = depth - round;
            heights.push(height / (height.abs() + TYPICAL_HEIGHT) * importance(cell));
        }
        Self::normalised(heights)
    }

    fn normalised(mut heights: Vec<f32>) -> Self {
        let total_importance: f32 = (0..heights.len()).map(importance).sum();
        let mean = heights.iter().sum::<f32>() / total_importance;
        for (cell, height) in heights.iter_mut().enumerate() {
            *height -= mean * importance(cell);
        }
        let length = heights
            .iter()
            .map(|height| height * height)
            .sum::<f32>()
            .sqrt();
        Self(
            heights
                .iter()
                .map(|height| height / length.max(1e-6))
                .collect(),
        )
    }

    /// Their correlation, from -1 to 1.
    pub fn likeness(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }
}

impl Proportions {
    /// Rows are spaced so that each feature falls on its own.
    fn above_nose(self, row: usize) -> f32 {
        let rows_down = |from: usize| row as f32 - from as f32;
        if row <= EYE_ROW {
            self.eyes_to_nose - CELL * rows_down(EYE_ROW)
        } else if row <= NOSE_ROW {
            -self.eyes_to_nose * rows_down(NOSE_ROW) / (NOSE_ROW - EYE_ROW) as f32
        } else {
            -self.nose_to_mouth * rows_down(NOSE_ROW) / (MOUTH_ROW - NOSE_ROW) as f32
        }
    }
}

fn x_of(column: usize) -> f32 {
    (column as f32 - (COLUMNS / 2) as f32) * CELL
}

/// The face narrows towards the chin, and its outline there differs from head to head.
fn importance(cell: usize) -> f32 {
    let below_eyes = (cell / COLUMNS).saturating_sub(EYE_ROW) as f32;
    let half_width = 5.6 - 0.15 * below_eyes;
    (half_width - x_of(cell % COLUMNS).abs()).clamp(0.0, 1.0)
}

/// A box filter along lines of `length` cells, which are `stride` apart. It narrows at the ends, so
/// that a slope comes through unchanged.
fn blurred(cells: &[f32], stride: usize, length: usize) -> Vec<f32> {
    const RADIUS: usize = 3;
    let mut result = Vec::with_capacity(cells.len());
    for cell in 0..cells.len() {
        let place = cell / stride % length;
        let radius = RADIUS.min(place).min(length - 1 - place);
        let mut sum = 0.0;
        for step in 0..=2 * radius {
            sum += cells[cell + step * stride - radius * stride];
        }
        result.push(sum / (2 * radius + 1) as f32);
    }
    result
}
