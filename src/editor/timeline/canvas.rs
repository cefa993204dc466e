//! A picture that the plot is drawn into on the CPU. It then costs a frame one textured rectangle,
//! where thousands of keys and line segments would cost a software driver more than the face does.

use std::ops::Range;

use egui::{Color32, ColorImage, Pos2, Rangef, Rect, pos2};

/// Places are in the window's points.
pub struct Canvas {
    pub image: ColorImage,
    pub labels: Vec<Label>,
    area: Rect,
    pixels_per_point: f32,
}

/// Text is left to egui, which draws it over the picture.
pub struct Label {
    pub text: String,
    /// The text starts at the left of this, and is cut off at its right.
    pub area: Rect,
    pub color: Color32,
}

impl Canvas {
    pub fn new(area: Rect, pixels_per_point: f32, background: Color32) -> Self {
        let size = (area.size() * pixels_per_point)
            .round()
            .max(egui::Vec2::splat(1.0));
        Self {
            image: ColorImage::new([size.x as usize, size.y as usize], background),
            labels: Vec::new(),
            area,
            pixels_per_point,
        }
    }

    /// The left and the right edge of each column of pixels.
    pub fn columns(&self) -> impl Iterator<Item = Rangef> + use<> {
        let (left, width) = (self.area.left(), self.pixels_per_point.recip());
        let edge = move |column: usize| left + column as f32 * width;
        (0..self.image.width()).map(move |column| Rangef::new(edge(column), edge(column + 1)))
    }

    pub fn label(&mut self, text: &str, area: Rect, color: Color32) {
        /// No letter is narrower. Any more letters than could fit would only cost time.
        const MIN_LETTER_WIDTH: f32 = 2.0;
        let area = area.intersect(self.area);
        let text = text
            .chars()
            .take((area.width() / MIN_LETTER_WIDTH) as usize)
            .collect();
        self.labels.push(Label { text, area, color });
    }

    /// The sides snap to whole pixels, and the top and the bottom are smoothed.
    pub fn fill(&mut self, area: Rect, color: Color32) {
        let (min, max) = (self.to_pixels(area.min), self.to_pixels(area.max));
        let [columns, rows] =
            self.pixels_between(pos2(min.x.round(), min.y), pos2(max.x.round(), max.y));
        for row in rows {
            let coverage = max.y.min(row as f32 + 1.0) - min.y.max(row as f32);
            for column in columns.clone() {
                self.blend([column, row], color, coverage);
            }
        }
    }

    /// Draws the graph of a function from x to y, within some heights.
    pub fn curve(
        &mut self,
        within: Rangef,
        thickness: f32,
        color: Color32,
        y_at: impl Fn(f32) -> f32,
    ) {
        let mut left_y = y_at(self.area.left());
        for column in self.columns() {
            let right_y = y_at(column.max);
            let heights = Rangef::new(left_y, right_y)
                .as_positive()
                .expand(thickness / 2.0);
            self.fill(
                Rect::from_x_y_ranges(column, heights.intersection(within)),
                color,
            );
            left_y = right_y;
        }
    }

    pub fn diamond(&mut self, center: Pos2, radius: f32, color: Color32) {
        let (center, radius) = (self.to_pixels(center), radius * self.pixels_per_point);
        let bounds = Rect::from_center_size(center, egui::Vec2::splat(2.0 * radius + 1.0));
        let [columns, rows] = self.pixels_between(bounds.min, bounds.max);
        for row in rows {
            for column in columns.clone() {
                let offset = (pos2(column as f32 + 0.5, row as f32 + 0.5) - center).abs();
                self.blend([column, row], color, radius + 0.5 - offset.x - offset.y);
            }
        }
    }

    fn to_pixels(&self, place: Pos2) -> Pos2 {
        ((place - self.area.min) * self.pixels_per_point).to_pos2()
    }

    /// The columns and the rows of the picture that a box touches.
    fn pixels_between(&self, min: Pos2, max: Pos2) -> [Range<usize>; 2] {
        [0, 1]
            .map(|axis| min[axis] as usize..(max[axis].ceil() as usize).min(self.image.size[axis]))
    }

    fn blend(&mut self, [column, row]: [usize; 2], color: Color32, coverage: f32) {
        if coverage > 0.0 {
            let pixel = &mut self.image[(column, row)];
            *pixel = pixel.lerp_to_gamma(color, coverage.min(1.0));
        }
    }
}
