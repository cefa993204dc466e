//! Morphological anti-aliasing (Reshetov 2009): finds the staircases in a finished picture, and
//! shades each step as the straight edge that it stands for would have covered it.
//!
//! It stands in for multisampling on a software driver, where four samples double a frame's time.

use image::RgbaImage;

type Pixel = [u8; 4];

/// Two pixels form an edge if any channel differs by this many levels of 255. A lower number would
/// also catch the grain of textures, and blur it.
const MIN_CONTRAST: u8 = 20;

/// Smooths the edges of a picture with premultiplied alpha.
pub fn smooth_edges(picture: &mut RgbaImage) {
    let width = picture.width() as usize;
    let height = picture.height() as usize;
    let pixels: &mut [Pixel] = bytemuck::cast_slice_mut(picture);
    let rows = Lines {
        pixels,
        count: height,
        length: width,
        along: 1,
        across: width,
    };
    let columns = Lines {
        pixels,
        count: width,
        length: height,
        along: width,
        across: 1,
    };
    let (mut blends, between_columns) = rayon::join(|| rows.blends(), || columns.blends());
    blends.extend(between_columns);

    // Where a pixel has several blends, the largest is written last and wins.
    blends.sort_by(|a, b| a.share.total_cmp(&b.share));
    for blend in blends {
        pixels[blend.index] = blend.result;
    }
}

/// A picture seen as rows or as columns. A pixel is found by its line, and its place along that.
struct Lines<'a> {
    pixels: &'a [Pixel],
    count: usize,
    length: usize,
    /// How far an index moves to the next pixel of a line, and to the next line.
    along: usize,
    across: usize,
}

/// A pixel that takes on some of a neighbour's colour.
struct Blend {
    index: usize,
    /// The neighbour's share of the result, up to a half.
    share: f32,
    result: Pixel,
}

/// Which of its two lines an edge steps into, past one of its ends.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    IntoFirst,
    IntoSecond,
    Neither,
}

impl Lines<'_> {
    fn index(&self, line: usize, place: usize) -> usize {
        line * self.across + place * self.along
    }

    /// The two pixels at a place on the border between `line` and the next.
    fn pair(&self, line: usize, place: usize) -> [Pixel; 2] {
        let first = self.index(line, place);
        [self.pixels[first], self.pixels[first + self.across]]
    }

    fn is_edge(&self, line: usize, place: usize) -> bool {
        let [first, second] = self.pair(line, place);
        contrast(&first, &second) >= MIN_CONTRAST
    }

    /// Whether the edge at `place` is the one at `place - 1`, with each colour on the same side.
    fn continues(&self, line: usize, place: usize) -> bool {
        place > 0
            && self.is_edge(line, place - 1)
            && self.is_edge(line, place)
            && self.step(line, place - 1, place) == Step::Neither
    }

    fn blends(&self) -> Vec<Blend> {
        let mut blends = Vec::new();
        for index in self.pixels_near_edges() {
            let line = index / self.across % self.count;
            let start = index / self.along % self.length;
            if line + 1 == self.count || !self.is_edge(line, start) || self.continues(line, start) {
                continue;
            }
            let mut end = start + 1;
            while end < self.length && self.continues(line, end) {
                end += 1;
            }
            self.shade_edge(line, start, end, &mut blends);
        }
        blends
    }

    /// Most of a picture has no edge, which vector instructions can tell for many pixels at once.
    fn pixels_near_edges(&self) -> impl Iterator<Item = usize> {
        const BLOCK: usize = 16;
        let neighbours = &self.pixels[self.across.min(self.pixels.len())..];
        let blocks = self.pixels.chunks(BLOCK).zip(neighbours.chunks(BLOCK));
        blocks
            .enumerate()
            .filter(|(_, (own, next))| {
                contrast(own.as_flattened(), next.as_flattened()) >= MIN_CONTRAST
            })
            .flat_map(|(block, (_, next))| block * BLOCK..block * BLOCK + next.len())
    }

    /// Which way an edge steps between its last place, `inside`, and the place beyond that.
    fn step(&self, line: usize, inside: usize, beyond: usize) -> Step {
        let [first, second] = self.pair(line, inside);
        let is_like_first = |pixel: Pixel| contrast(&pixel, &first) < contrast(&pixel, &second);
        match self.pair(line, beyond).map(is_like_first) {
            [false, false] => Step::IntoFirst,
            [true, true] => Step::IntoSecond,
            _ => Step::Neither,
        }
    }

    /// The true edge is taken to run from the middle of each step to the middle of this stretch.
    fn shade_edge(&self, line: usize, start: usize, end: usize, blends: &mut Vec<Blend>) {
        let length = end - start;
        let shares = (0..length.div_ceil(2)).map(|distance| coverage(distance, length));
        if start > 0 {
            let step = self.step(line, start, start - 1);
            for (place, share) in (start..end).zip(shares.clone()) {
                blends.extend(self.blend(line, place, step, share));
            }
        }
        if end < self.length {
            let step = self.step(line, end - 1, end);
            for (place, share) in (start..end).rev().zip(shares) {
                blends.extend(self.blend(line, place, step, share));
            }
        }
    }

    fn blend(&self, line: usize, place: usize, step: Step, share: f32) -> Option<Blend> {
        let [first, second] = self.pair(line, place);
        let (index, result) = match step {
            Step::IntoFirst => (self.index(line, place), mix(first, second, share)),
            Step::IntoSecond => (self.index(line + 1, place), mix(second, first, share)),
            Step::Neither => return None,
        };
        Some(Blend {
            index,
            share,
            result,
        })
    }
}

/// How much of the pixel at `distance` from a step lies under a line that falls from half a pixel
/// there to nothing at the middle of the stretch.
fn coverage(distance: usize, length: usize) -> f32 {
    let middle = length as f32 / 2.0;
    let near = distance as f32;
    let far = (near + 1.0).min(middle);
    let mean_height = 0.5 * (1.0 - (near + far) / (2.0 * middle));
    mean_height * (far - near)
}

fn contrast(a: &[u8], b: &[u8]) -> u8 {
    let differences = a.iter().zip(b).map(|(a, b)| a.abs_diff(*b));
    differences.fold(0, u8::max)
}

fn mix(own: Pixel, other: Pixel, share: f32) -> Pixel {
    std::array::from_fn(|channel| {
        let level = f32::from(own[channel]) * (1.0 - share) + f32::from(other[channel]) * share;
        level.round() as u8
    })
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    /// White under a line, with `side` by `side` samples in each pixel.
    fn half_plane(slope: f32, side: u32) -> RgbaImage {
        RgbaImage::from_fn(64, 64, |x, y| {
            let mut covered = 0;
            for sample in 0..side * side {
                let offset = |step: u32| (step as f32 + 0.5) / side as f32 - 32.2;
                let across = x as f32 + offset(sample % side);
                let down = y as f32 + offset(sample / side);
                covered += u32::from(down > slope * across);
            }
            Rgba([(255 * covered / (side * side)) as u8; 4])
        })
    }

    fn squared_error(a: &RgbaImage, b: &RgbaImage) -> u32 {
        let pairs = a.iter().zip(b.iter());
        pairs.map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum()
    }

    #[test]
    fn a_staircase_comes_near_to_the_true_coverage() {
        for slope in [0.11, -0.27, 3.7, -9.0] {
            let exact = half_plane(slope, 16);
            let jagged = half_plane(slope, 1);
            let mut smoothed = jagged.clone();
            smooth_edges(&mut smoothed);
            assert!(5 * squared_error(&smoothed, &exact) < squared_error(&jagged, &exact));
        }
    }

    #[test]
    fn a_level_edge_and_a_lone_pixel_picture_stay_as_they_are() {
        for picture in [half_plane(0.0, 1), RgbaImage::new(1, 1)] {
            let mut smoothed = picture.clone();
            smooth_edges(&mut smoothed);
            assert_eq!(smoothed, picture);
        }
    }
}
