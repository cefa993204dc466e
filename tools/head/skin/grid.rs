//! The grid that the skin starts as: columns of azimuth and rows of elevation round the head. Its
//! vertices are numbered row by row from the neck up, and each row starts on the midline in front.

use std::ops::Range;

use glam::vec2;

use crate::bearing::Bearing;
use crate::math::{mix, smoothstep};
use crate::side::Side;

/// The azimuths of the left half's columns, in degrees. They are close together on the face and
/// sparse under the hair.
const AZIMUTHS: [f32; 35] = [
    0.0, 1.1, 2.2, 3.3, 4.4, 5.5, 6.6, 7.7, 8.8, 10.0, 11.5, 13.4, 15.7, 18.4, 21.3, 24.4, 27.7,
    31.2, 35.0, 39.0, 43.2, 47.6, 52.3, 57.5, 63.0, 68.5, 74.0, 80.0, 86.0, 92.0, 99.0, 113.0,
    133.0, 156.0, 180.0,
];

/// The elevations of the rows, in degrees, from the base of the neck to the crown.
const ELEVATIONS: [f32; 50] = [
    -89.0, -79.5, -74.0, -70.3, -66.3, -61.7, -57.0, -53.5, -50.5, -48.0, -45.5, -43.0, -40.5,
    -38.0, -35.0, -32.0, -29.0, -26.0, -23.0, -20.4, -19.0, -17.9, -16.9, -15.9, -14.9, -13.8,
    -12.7, -11.5, -10.2, -8.8, -7.2, -5.2, -2.8, 0.0, 3.0, 6.0, 9.2, 12.5, 16.0, 19.5, 22.5, 25.0,
    27.7, 30.6, 34.0, 38.0, 43.0, 49.0, 58.0, 72.0,
];

/// The rows from the chin to the forehead.
const FACE_ROWS: Range<usize> = 7..44;

/// The columns of both halves, which share the one in front and the one behind.
pub const COLUMN_COUNT: usize = 2 * (AZIMUTHS.len() - 1);
pub const ROW_COUNT: usize = ELEVATIONS.len();

/// Where a vertex of the grid starts out.
pub fn vertex_bearing(column: usize, row: usize) -> Bearing {
    let from_midline = column.min(COLUMN_COUNT - column);
    let side = if from_midline == column {
        Side::Left
    } else {
        Side::Right
    };
    let azimuth = spread_azimuth(from_midline, row) * side.sign();
    vec2(azimuth, spread_elevation(from_midline, row))
}

/// Towards the crown and the neck, the columns fan out towards an even spacing.
fn spread_azimuth(column: usize, row: usize) -> f32 {
    let near_crown = smoothstep(30.0, 70.0, ELEVATIONS[row]);
    let near_neck = smoothstep(-42.0, -80.0, ELEVATIONS[row]);
    let evenness = 0.75 * near_crown + 0.6 * near_neck;
    let even_azimuth = column as f32 * 360.0 / COLUMN_COUNT as f32;
    mix(AZIMUTHS[column], even_azimuth, evenness)
}

/// Towards the ears, the rows of the face fan out to an even spacing.
fn spread_elevation(column: usize, row: usize) -> f32 {
    if !FACE_ROWS.contains(&row) {
        return ELEVATIONS[row];
    }
    let chin = ELEVATIONS[FACE_ROWS.start];
    let forehead = ELEVATIONS[FACE_ROWS.end];
    let up_the_face = (row - FACE_ROWS.start) as f32 / FACE_ROWS.len() as f32;
    let even_elevation = mix(chin, forehead, up_the_face);
    let evenness = smoothstep(25.0, 80.0, AZIMUTHS[column]);
    mix(ELEVATIONS[row], even_elevation, evenness)
}

/// A vertex of the grid, as named for a feature on the left.
#[derive(Clone, Copy)]
pub struct GridPoint {
    /// Counted from the midline in front. It is negative across the midline.
    column: i32,
    row: i32,
}

impl GridPoint {
    fn new(column: i32, row: i32) -> GridPoint {
        GridPoint { column, row }
    }

    /// The index of this vertex on the left, or of its mirror image on the right.
    pub fn index(self, side: Side) -> usize {
        let width = COLUMN_COUNT as i32;
        let column = (self.column * side.sign() as i32).rem_euclid(width);
        (self.row * width + column) as usize
    }

    /// The four vertices that share an edge with this one.
    pub fn neighbours(self) -> [GridPoint; 4] {
        [
            GridPoint::new(self.column + 1, self.row),
            GridPoint::new(self.column - 1, self.row),
            GridPoint::new(self.column, self.row + 1),
            GridPoint::new(self.column, self.row - 1),
        ]
    }
}

/// A rectangle of the grid, counted as for a [`GridPoint`]. All four bounds are included.
pub struct GridBlock {
    pub inner_column: i32,
    pub outer_column: i32,
    pub bottom_row: i32,
    pub top_row: i32,
}

impl GridBlock {
    /// The indices of all its vertices on `side`.
    pub fn vertex_indices(&self, side: Side) -> Vec<usize> {
        let mut indices = Vec::new();
        for row in self.bottom_row..=self.top_row {
            for column in self.inner_column..=self.outer_column {
                indices.push(GridPoint::new(column, row).index(side));
            }
        }
        indices
    }

    /// The vertices round it. They start halfway up the outer edge, and go over the top first.
    pub fn rim(&self) -> Vec<GridPoint> {
        let mut rim = Vec::new();
        for row in self.bottom_row..self.top_row {
            rim.push(GridPoint::new(self.outer_column, row));
        }
        for column in (self.inner_column + 1..=self.outer_column).rev() {
            rim.push(GridPoint::new(column, self.top_row));
        }
        for row in (self.bottom_row + 1..=self.top_row).rev() {
            rim.push(GridPoint::new(self.inner_column, row));
        }
        for column in self.inner_column..self.outer_column {
            rim.push(GridPoint::new(column, self.bottom_row));
        }
        let height = (self.top_row - self.bottom_row) as usize;
        rim.rotate_left(height / 2);
        rim
    }
}
