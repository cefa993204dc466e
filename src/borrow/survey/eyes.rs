//! Finds the opening between each pair of lids, and the ball that the lids slide over.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use glam::{IVec2, Vec2, Vec3, vec2};

use super::relief::EYE_X;
use crate::borrow::depth_map::{DepthMap, FAR};
use crate::borrow::figure::{Figure, Shell};
use crate::borrow::math::{best, mean, places, sample, steps};
use crate::facs::Side;
use crate::rig::sphere_center;

/// How many points stand for a lid's margin.
const MARGIN_POINTS: usize = 17;
/// How far from its expected place an eye is looked for.
const SEARCH_RADIUS: f32 = 1.5;
const SEARCH_STEP: f32 = 0.08;
/// The steps in depth between two pixels that are the edge of a hole, and of a shallow socket.
const CLIFFS: [f32; 2] = [0.3, 0.1];

#[derive(Debug, Clone, PartialEq)]
pub enum Socket {
    /// These shells make up the eyeball.
    Filled(Vec<usize>),
    Empty,
    /// The skin has no opening, as on a scan. The margins are where a person's would be.
    Sealed,
}

#[derive(Debug, Clone)]
pub struct Opening {
    pub socket: Socket,
    /// The free edges of the lids, evenly spaced in X from the inner corner to the outer.
    pub upper: Vec<Vec3>,
    pub lower: Vec<Vec3>,
    /// Of the eyeball, or of the one that would fit.
    pub center: Vec3,
    pub radius: f32,
}

impl Opening {
    /// An open eye near a place.
    pub fn find(figure: &Figure, skin: usize, front: &DepthMap, expected: Vec2) -> Option<Self> {
        Self::round_an_eyeball(figure, skin, front, expected)
            .or_else(|| Self::round_a_hole(front, expected))
    }

    /// The lids of a person, laid on the skin. `corners` are the inner and the outer, if the user has
    /// marked them.
    pub fn sealed(front: &DepthMap, side: Side, corners: Option<[Vec3; 2]>) -> Self {
        const CORNERS_X: [f32; 2] = [EYE_X - 1.45, EYE_X + 1.35];
        const CORNERS_Y: f32 = -0.1;
        /// Of the middle of each margin, above the corners.
        const UPPER_HEIGHT: f32 = 0.55;
        const LOWER_HEIGHT: f32 = -0.4;
        /// Stands in for the depth of a point that misses the skin.
        const DEEPEST: f32 = -7.0;
        let usual = CORNERS_X.map(|x| Vec3::new(side.sign() * x, CORNERS_Y, 0.0));
        let [inner, outer] = corners.unwrap_or(usual);
        let margin = |height: f32| -> Vec<Vec3> {
            let points = places(MARGIN_POINTS).map(|place| {
                let on_axis = inner.lerp(outer, place);
                front.point(on_axis.x, on_axis.y + height * 4.0 * place * (1.0 - place))
            });
            points
                .map(|point| point.with_z(point.z.max(DEEPEST)))
                .collect()
        };
        Self::with_fitted_ball(
            Socket::Sealed,
            margin(UPPER_HEIGHT),
            margin(LOWER_HEIGHT),
            front,
        )
    }

    pub fn middle(&self) -> Vec3 {
        let corners = self.inner_corner().midpoint(self.outer_corner());
        let lids = sample(&self.upper, 0.5).midpoint(sample(&self.lower, 0.5));
        lids.with_x(corners.x)
    }

    pub fn inner_corner(&self) -> Vec3 {
        self.upper[0].midpoint(self.lower[0])
    }

    pub fn outer_corner(&self) -> Vec3 {
        sample(&self.upper, 1.0).midpoint(sample(&self.lower, 1.0))
    }

    pub fn width(&self) -> f32 {
        (self.outer_corner().x - self.inner_corner().x).abs()
    }

    pub fn height(&self) -> f32 {
        sample(&self.upper, 0.5).y - sample(&self.lower, 0.5).y
    }

    /// 0 at the inner corner and 1 at the outer.
    pub fn place_of(&self, x: f32) -> f32 {
        let across = self.outer_corner().x - self.inner_corner().x;
        // Corners that were marked by hand may lie one over the other.
        (x - self.inner_corner().x) / across.abs().max(1e-3).copysign(across)
    }

    /// A point's angle above straight ahead, about the axis that the lids turn on, in radians.
    pub fn pitch_of(&self, point: Vec3) -> f32 {
        (point.y - self.center.y).atan2(point.z - self.center.z)
    }

    /// Whether a point is seen between the lids, or within `slack` of their margins.
    pub fn contains(&self, point: Vec3, slack: f32) -> bool {
        let place = self.place_of(point.x);
        (place - 0.5).abs() * self.width() < 0.5 * self.width() + slack
            && point.y < sample(&self.upper, place).y + slack
            && point.y > sample(&self.lower, place).y - slack
    }

    fn round_an_eyeball(
        figure: &Figure,
        skin: usize,
        front: &DepthMap,
        expected: Vec2,
    ) -> Option<Self> {
        /// To each side of the expected place. It holds the largest eyeball.
        const MAP_REACH: f32 = 5.0;
        let mut shells: Vec<usize> = (0..figure.shells.len()).collect();
        shells.retain(|&shell| {
            shell != skin && is_an_eyeball(figure, &figure.shells[shell], front, expected)
        });
        let mut ball = DepthMap::empty(expected - MAP_REACH, expected + MAP_REACH, front.pixel);
        for &shell in &shells {
            if figure.shells[shell].is_opaque {
                ball = ball.with(figure, &figure.shells[shell]);
            }
        }
        let shows = |at: Vec2| ball.z(at.x, at.y) > front.z(at.x, at.y);
        let seed = best(near(expected).filter(|&at| shows(at)), |at| {
            ball.z(at.x, at.y)
        })?;
        let [upper, lower] = margins(front, seed, |_, to| shows(to))?;

        let largest = best(&shells, |&&shell| {
            figure.bounds(&figure.shells[shell]).diagonal()
        })?;
        let nodes = figure.shells[*largest].nodes.iter();
        let points: Vec<Vec3> = nodes.map(|&node| figure.at(node)).collect();
        let center = sphere_center(&points);
        let radius = mean(points.iter().map(|point| point.distance(center)));
        Some(Self {
            socket: Socket::Filled(shells),
            upper,
            lower,
            center,
            radius,
        })
    }

    fn round_a_hole(front: &DepthMap, expected: Vec2) -> Option<Self> {
        /// All that is deeper makes as good a seed, so the nearest of it wins.
        const DEEPEST_SEED: f32 = -12.0;
        /// The depth that a seed must gain for each unit that it is from the expected place.
        const COST_OF_STRAYING: f32 = 1.5;
        const EYE_TO_CHEEK: f32 = 2.5;
        /// What is this far behind the cheek is the inside of the head.
        const CHEEK_TO_INSIDE: f32 = 5.0;
        let z = |at: Vec2| front.z(at.x, at.y);
        let seed = best(near(expected), |&at| {
            -z(at).max(DEEPEST_SEED) - COST_OF_STRAYING * at.distance(expected)
        })?;
        // The inside of the head may show through a hole, with cliffs of its own.
        let cheek = front.z(expected.x, expected.y - EYE_TO_CHEEK);
        let [upper, lower] = CLIFFS.iter().find_map(|cliff| {
            margins(front, seed, |from, to| {
                z(to) < z(from) + cliff || z(to) < cheek - CHEEK_TO_INSIDE
            })
        })?;
        Some(Self::with_fitted_ball(Socket::Empty, upper, lower, front))
    }

    /// Tries balls of many sizes, each as far forward as the skin lets it come, and takes the one that
    /// the margins lie closest to.
    fn with_fitted_ball(
        socket: Socket,
        upper: Vec<Vec3>,
        lower: Vec<Vec3>,
        front: &DepthMap,
    ) -> Self {
        let unfitted = Self {
            socket,
            upper,
            lower,
            center: Vec3::ZERO,
            radius: 1.0,
        };
        let width = unfitted.width();
        let middle = unfitted.middle().truncate();
        let mut fitted = Vec::new();
        // The radius and the shift to the side are fractions of the opening's size.
        for size in steps(0.5, 0.7, 0.04) {
            for shift in steps(-0.09, 0.09, 0.03) {
                let place = middle + Vec2::X * shift * width;
                let radius = size * width.max(unfitted.height());
                fitted.push(Self {
                    center: place.extend(unfitted.foremost_center(front, place, radius)),
                    radius,
                    ..unfitted.clone()
                });
            }
        }
        best(fitted, |opening| -opening.mean_gap_to_ball()).unwrap_or(unfitted)
    }

    fn foremost_center(&self, front: &DepthMap, place: Vec2, radius: f32) -> f32 {
        /// Between the ball and the skin.
        const CLEARANCE: f32 = 0.06;
        /// Skin this near to the margins is left to the margins' own points.
        const MARGIN_SLACK: f32 = 0.15;
        const SAMPLES_PER_RADIUS: f32 = 12.0;
        let mut skin: Vec<Vec3> = [&self.upper[..], &self.lower[..]].concat();
        for y in steps(-radius, radius, radius / SAMPLES_PER_RADIUS) {
            for x in steps(-radius, radius, radius / SAMPLES_PER_RADIUS) {
                let point = front.point(place.x + x, place.y + y);
                if point.z > FAR && !self.contains(point, MARGIN_SLACK) {
                    skin.push(point);
                }
            }
        }
        let mut foremost = f32::INFINITY;
        for point in skin {
            let rise_squared =
                (radius + CLEARANCE).powi(2) - point.truncate().distance_squared(place);
            if rise_squared > 0.0 {
                foremost = foremost.min(point.z - rise_squared.sqrt());
            }
        }
        foremost
    }

    fn mean_gap_to_ball(&self) -> f32 {
        let margins = self.upper.iter().chain(&self.lower);
        mean(margins.map(|point| point.distance(self.center) - self.radius))
    }
}

fn near(expected: Vec2) -> impl Iterator<Item = Vec2> {
    let offsets = steps(-SEARCH_RADIUS, SEARCH_RADIUS, SEARCH_STEP);
    let grid = offsets
        .clone()
        .flat_map(move |y| offsets.clone().map(move |x| vec2(x, y)));
    grid.filter(|offset| offset.length() < SEARCH_RADIUS)
        .map(move |offset| expected + offset)
}

/// Whether a shell is round, and lies behind the lids. Lashes have a hole in the middle, and the
/// lenses of glasses are too far forward.
fn is_an_eyeball(figure: &Figure, shell: &Shell, front: &DepthMap, expected: Vec2) -> bool {
    const FURTHEST_CENTER: f32 = 1.3 * SEARCH_RADIUS;
    const WIDTHS: Range<f32> = 0.7..8.0;
    const HEIGHTS_PER_WIDTH: Range<f32> = 0.65..1.6;
    /// The skin round the eye is read this far above its centre, and as far below.
    const TO_BROW_AND_CHEEK: f32 = 2.2;
    /// The most that the front of the ball lies behind that skin.
    const DEEPEST_SET: f32 = 3.0;
    const PIXELS_ACROSS: f32 = 12.0;
    let bounds = figure.bounds(shell);
    let (size, center) = (bounds.size(), bounds.center());
    let brow = front.z(center.x, center.y + TO_BROW_AND_CHEEK);
    let cheek = front.z(center.x, center.y - TO_BROW_AND_CHEEK);
    let could_be = center.truncate().distance(expected) < FURTHEST_CENTER
        && WIDTHS.contains(&size.x)
        && HEIGHTS_PER_WIDTH.contains(&(size.y / size.x))
        && center.z < brow.max(cheek)
        && bounds.max.z > brow.max(cheek) - DEEPEST_SET;
    if !could_be {
        return false;
    }
    let own = DepthMap::empty(
        bounds.min.truncate(),
        bounds.max.truncate(),
        size.x / PIXELS_ACROSS,
    );
    let own = own.with(figure, shell);
    // An iris may have a hole for its pupil.
    [-0.2, 0.2]
        .iter()
        .all(|across| own.z(center.x + across * size.x, center.y) > FAR)
}

/// The upper and the lower margin of the patch of pixels that spreads from `seed`.
/// `None` if it is not shaped like an eye.
fn margins(
    front: &DepthMap,
    seed: Vec2,
    spreads: impl Fn(Vec2, Vec2) -> bool,
) -> Option<[Vec<Vec3>; 2]> {
    /// A patch that spreads further from its seed has leaked out over the face.
    const FURTHEST: Vec2 = vec2(5.0, 3.5);
    const MIN_WIDTH: f32 = 1.0;
    /// Stands in for the depth of a lid where there is no skin.
    const DEEPEST: f32 = -8.0;
    let place = |pixel: IVec2| seed + pixel.as_vec2() * front.pixel;
    let mut rows_of_column: BTreeMap<i32, [i32; 2]> = BTreeMap::new();
    let mut seen = HashSet::from([IVec2::ZERO]);
    let mut pending = vec![IVec2::ZERO];
    while let Some(pixel) = pending.pop() {
        if (place(pixel) - seed).abs().cmpgt(FURTHEST).any() || place(pixel).x * seed.x < 0.0 {
            return None;
        }
        let [top, bottom] = rows_of_column.entry(pixel.x).or_insert([pixel.y; 2]);
        *top = pixel.y.max(*top);
        *bottom = pixel.y.min(*bottom);
        for step in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
            if spreads(place(pixel), place(pixel + step)) && seen.insert(pixel + step) {
                pending.push(pixel + step);
            }
        }
    }
    if (rows_of_column.len() as f32) < MIN_WIDTH / front.pixel {
        return None;
    }

    let mut upper = Vec::new();
    let mut lower = Vec::new();
    for (&column, &[top, bottom]) in &rows_of_column {
        // The very edge of a lid faces the ball, so its depth is read a little way on.
        for (margin, row, away) in [(&mut upper, top, 1), (&mut lower, bottom, -1)] {
            let edge = place(IVec2::new(column, row + away));
            let on_lid = place(IVec2::new(column, row + 2 * away));
            margin.push(edge.extend(front.z(on_lid.x, on_lid.y).max(DEEPEST)));
        }
    }
    if seed.x < 0.0 {
        upper.reverse();
        lower.reverse();
    }
    Some([upper, lower].map(|margin| {
        places(MARGIN_POINTS)
            .map(|place| sample(&margin, place))
            .collect()
    }))
}
