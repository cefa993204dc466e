//! A descriptor of a face's shape: a small grid of depths round the nose, high-pass filtered to
//! take out the roundness of the head. Faces of any style are much alike in this, and unlike other
//! things.

use glam::Vec3;

use crate::borrow::front_view::FrontView;

/// The distance from the midline to the middle of an eye, in face space.
pub const EYE_X: f32 = 3.2;

const COLUMNS: usize = 21;
const ROWS: usize = 26;
const CELL_SIZE: f32 = 0.5;
/// The rows of the eyes, the tip of the nose and the mouth, from the top.
const EYE_ROW: usize = 6;
const NOSE_ROW: usize = 13;
const MOUTH_ROW: usize = 19;
/// Depths are clamped to this far behind the tip of the nose, so all holes look alike.
const DEEPEST: f32 = 6.5;
/// Heights are compressed beyond this, so that one hole or edge does not outweigh all else.
const TYPICAL_HEIGHT: f32 = 0.3;

/// Vertical distances on a face, in face space.
#[derive(Debug, Clone, Copy)]
pub struct Proportions {
    pub eyes_to_nose: f32,
    pub nose_to_mouth: f32,
}

/// The grid, row by row, normalised to mean 0 and length 1.
pub struct Descriptor(Vec<f32>);

impl Descriptor {
    /// `unit` is the length in the view of one unit of face space.
    pub fn new(view: &FrontView, nose: Vec3, unit: f32, proportions: Proportions) -> Self {
        let mut cells = Vec::with_capacity(ROWS * COLUMNS);
        for row in 0..ROWS {
            let y = nose.y + unit * proportions.above_nose(row);
            for column in 0..COLUMNS {
                let z = view.z(nose.x + unit * x_of(column), y);
                cells.push(((z - nose.z) / unit).clamp(-DEEPEST, 1.0));
            }
        }
        let roundness = blurred::<COLUMNS, ROWS>(&blurred::<1, COLUMNS>(&cells));
        for (index, (cell, round)) in cells.iter_mut().zip(roundness).enumerate() {
            let height = *cell - round;
            *cell = height / (height.abs() + TYPICAL_HEIGHT) * weight_of(index);
        }

        let mean = cells.iter().sum::<f32>() / (0..cells.len()).map(weight_of).sum::<f32>();
        for (index, cell) in cells.iter_mut().enumerate() {
            *cell -= mean * weight_of(index);
        }
        let length = dot(&cells, &cells).sqrt().max(1e-6);
        Self(cells.iter().map(|cell| cell / length).collect())
    }

    /// The correlation of two descriptors, from -1 to 1.
    pub fn likeness(&self, other: &Self) -> f32 {
        dot(&self.0, &other.0)
    }
}

impl Proportions {
    /// A row's height above the nose tip. The eyes, nose and mouth always fall on the same rows.
    fn above_nose(self, row: usize) -> f32 {
        let rows_down = |from: usize| row as f32 - from as f32;
        if row <= EYE_ROW {
            self.eyes_to_nose - CELL_SIZE * rows_down(EYE_ROW)
        } else if row <= NOSE_ROW {
            -self.eyes_to_nose * rows_down(NOSE_ROW) / (NOSE_ROW - EYE_ROW) as f32
        } else {
            -self.nose_to_mouth * rows_down(NOSE_ROW) / (MOUTH_ROW - NOSE_ROW) as f32
        }
    }
}

fn dot(first: &[f32], second: &[f32]) -> f32 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

fn x_of(column: usize) -> f32 {
    (column as f32 - (COLUMNS / 2) as f32) * CELL_SIZE
}

/// Masks out the face's outline, which narrows towards the chin and differs from head to head.
fn weight_of(cell: usize) -> f32 {
    let below_eyes = (cell / COLUMNS).saturating_sub(EYE_ROW) as f32;
    let half_width = 5.6 - 0.15 * below_eyes;
    (half_width - x_of(cell % COLUMNS).abs()).clamp(0.0, 1.0)
}

/// A box filter along lines of `LENGTH` cells, which are `STRIDE` apart. It narrows at the ends, so
/// that a slope comes through unchanged. The two are constants, which are quick to divide by.
fn blurred<const STRIDE: usize, const LENGTH: usize>(cells: &[f32]) -> Vec<f32> {
    const RADIUS: usize = 3;
    let mut result = Vec::with_capacity(cells.len());
    for cell in 0..cells.len() {
        let along = cell / STRIDE % LENGTH;
        let radius = RADIUS.min(along).min(LENGTH - 1 - along);
        let mut sum = 0.0;
        for step in 0..=2 * radius {
            sum += cells[cell + step * STRIDE - radius * STRIDE];
        }
        result.push(sum / (2 * radius + 1) as f32);
    }
    result
}
