//! Turns lines on the unrolled skin into a normal map, whose alpha darkens their floors.

use glam::{Vec2, vec2};
use image::{Rgba, RgbaImage};

use crate::math::{bell, smoothstep, unit_steps};
use crate::skin::{TEXTURE_WIDTH, point_of_pixel};
use crate::spline::spline;

/// A map's width and height.
const PIXELS: u32 = 384;
const SEGMENTS_PER_LINE: usize = 16;
/// How far the banks that slope down to a line reach, in widths of its groove.
const BANK_WIDTH: f32 = 3.0;
/// The fraction of a line's depth that goes to that wide slope. The groove has the rest.
const BANK_SHARE: f32 = 0.45;
/// How much a floor darkens for each unit of its depth over its width.
const SHADE_PER_STEEPNESS: f32 = 0.85;

pub struct WrinkleMap {
    /// The action unit or the identity shape that shows it.
    pub driver: &'static str,
    /// On the left. The right mirrors them.
    pub lines: &'static [Line],
    /// How much a point is darkened apart from the lines, from 0 to 1.
    pub stain: Option<fn(Vec2) -> f32>,
}

/// A groove. Lengths are in centimetres.
pub struct Line {
    /// Half of its width.
    pub width: f32,
    /// It is negative for a ridge.
    pub depth: f32,
    /// It fades out at both ends, unless it starts on the midline.
    pub keys: &'static [[f32; 2]],
}

#[derive(Default, Clone, Copy)]
struct Relief {
    height: f32,
    darkness: f32,
}

impl WrinkleMap {
    pub fn picture(&self) -> RgbaImage {
        let paths: Vec<Vec<Vec2>> = self.lines.iter().map(Line::path).collect();
        let mut reliefs = Vec::new();
        for y in 0..PIXELS {
            for x in 0..PIXELS {
                let point = point_of_pixel(x, y, PIXELS);
                reliefs.push(self.relief_at(point.with_x(point.x.abs()), &paths));
            }
        }
        RgbaImage::from_fn(PIXELS, PIXELS, |x, y| encode_pixel(&reliefs, x, y))
    }

    fn relief_at(&self, point: Vec2, paths: &[Vec<Vec2>]) -> Relief {
        let mut relief = Relief {
            height: 0.0,
            darkness: self.stain.map_or(0.0, |stain| stain(point)),
        };
        for (line, path) in self.lines.iter().zip(paths) {
            let nearest = nearest_on(path, point);
            let start = if line.keys[0][0] == 0.0 {
                1.0
            } else {
                smoothstep(0.0, 0.3, nearest.along)
            };
            let depth = line.depth * start * smoothstep(1.0, 0.6, nearest.along);
            let groove = bell(nearest.distance / line.width);
            let banks = bell(nearest.distance / (BANK_WIDTH * line.width));
            relief.height -= depth * ((1.0 - BANK_SHARE) * groove + BANK_SHARE * banks);
            relief.darkness += SHADE_PER_STEEPNESS * depth.max(0.0) / line.width * groove;
        }
        relief
    }
}

/// The normal at one pixel, by central differences, with its darkness in the alpha. `reliefs` has
/// one for each pixel, row by row from the top.
fn encode_pixel(reliefs: &[Relief], x: u32, y: u32) -> Rgba<u8> {
    let at = |x: u32, y: u32| reliefs[(y.min(PIXELS - 1) * PIXELS + x.min(PIXELS - 1)) as usize];
    let two_pixels = 2.0 * TEXTURE_WIDTH / PIXELS as f32;
    let to_the_right = at(x + 1, y).height - at(x.saturating_sub(1), y).height;
    let upward = at(x, y.saturating_sub(1)).height - at(x, y + 1).height;
    let normal = (-vec2(to_the_right, upward) / two_pixels)
        .extend(1.0)
        .normalize();
    let alpha = 255.0 * (1.0 - at(x, y).darkness);
    let levels = (128.0 + 127.0 * normal).extend(alpha).round();
    Rgba(levels.to_array().map(|level| level as u8))
}

impl Line {
    fn path(&self) -> Vec<Vec2> {
        let keys: Vec<Vec2> = self.keys.iter().copied().map(Vec2::from).collect();
        unit_steps(SEGMENTS_PER_LINE + 1)
            .map(|t| spline(&keys, t))
            .collect()
    }
}

struct Nearest {
    distance: f32,
    /// From 0 at the start of the path to 1 at its end.
    along: f32,
}

fn nearest_on(path: &[Vec2], point: Vec2) -> Nearest {
    let mut nearest = Nearest {
        distance: f32::INFINITY,
        along: 0.0,
    };
    for (index, ends) in path.windows(2).enumerate() {
        let segment = ends[1] - ends[0];
        let fraction = ((point - ends[0]).dot(segment) / segment.length_squared()).clamp(0.0, 1.0);
        let distance = point.distance(ends[0] + segment * fraction);
        if distance < nearest.distance {
            let along = (index as f32 + fraction) / SEGMENTS_PER_LINE as f32;
            nearest = Nearest { distance, along };
        }
    }
    nearest
}
