//! Finds the opening between each pair of eyelids, and the ball that the lids slide over. A lid's
//! *margin* is its free edge.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use glam::{IVec2, Vec2, Vec3, vec2};
use itertools::iproduct;

use super::sealed_eyes::EyeOutline;
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, linspace, mean, sample, smoothed, steps};
use crate::borrow::welded::{Shell, WeldedMesh};
use crate::facs::{BySide, Side};
use crate::rig::{FAR, sphere_center};

const MARGIN_POINTS: usize = 17;
/// How far from its expected position an eye is looked for, and how finely.
const SEARCH_RADIUS: f32 = 1.5;
const SEARCH_STEP: f32 = 0.08;
/// The jumps in depth between two pixels that mark the edge of a hole, and of a shallow socket.
const EDGE_JUMPS: [f32; 2] = [0.3, 0.1];

#[derive(Debug, Clone, PartialEq)]
pub enum Socket {
    /// These shells make up the eyeball.
    Filled(Vec<usize>),
    Empty,
    /// The skin has no opening, as on a scan. The eye is carved or painted on it.
    Sealed,
    /// A sealed eye has been cut out of the skin, and is now these shells.
    CutOut(Vec<usize>),
}

#[derive(Debug, Clone)]
pub struct EyeOpening {
    pub socket: Socket,
    /// The lids' margins, evenly spaced in X from the inner corner to the outer.
    pub upper: Vec<Vec3>,
    pub lower: Vec<Vec3>,
    /// The centre and radius of the eyeball, or of the one that would fit.
    pub center: Vec3,
    pub radius: f32,
}

impl EyeOpening {
    /// Looks for lids round an eyeball, near `expected`. `front` shows only the shell `skin`.
    pub fn with_eyeball(
        welded: &WeldedMesh,
        skin: usize,
        front: &FrontView,
        expected: Vec2,
    ) -> Option<Self> {
        /// The view reaches this far to each side, which holds the largest eyeball.
        const REACH: f32 = 5.0;
        let is_in_eye = |shell: &Shell| is_an_eyeball(welded, shell, front, expected);
        let shells = welded.shells_besides(skin, is_in_eye);
        let pieces = shells.iter().map(|&shell| &welded.shells[shell]);
        let mut ball = FrontView::empty(expected - REACH, expected + REACH, front.pixel);
        for piece in pieces.clone().filter(|piece| piece.is_opaque) {
            ball = ball.with(welded, piece);
        }
        let shows = |at: Vec2| ball.z(at.x, at.y) > front.z(at.x, at.y);
        let seeds = search_grid(expected).filter(|&at| shows(at));
        let seed = argmax(seeds, |at| ball.z(at.x, at.y))?;
        let [upper, lower] = trace_margins(front, seed, |_, to| shows(to))?;

        let largest = argmax(pieces, |piece| piece.bounds.diagonal())?;
        let points: Vec<Vec3> = welded.points(&largest.nodes).collect();
        let center = sphere_center(&points);
        Some(Self {
            socket: Socket::Filled(shells),
            upper,
            lower,
            center,
            radius: mean(points.iter().map(|point| point.distance(center))),
        })
    }

    /// Looks for lids round a hole in the skin, near `expected`.
    pub fn with_hole(front: &FrontView, expected: Vec2) -> Option<Self> {
        /// Depths are clamped to this, so among deeper pixels the one nearest to `expected` wins.
        const DEEPEST_SEED: f32 = -12.0;
        /// The depth that a seed must gain for each unit that it is from the expected position.
        const DISTANCE_COST: f32 = 1.5;
        const EYE_TO_CHEEK: f32 = 2.5;
        /// What is this far behind the cheek is the inside of the head.
        const CHEEK_TO_INSIDE: f32 = 5.0;
        let z = |at: Vec2| front.z(at.x, at.y);
        let score = |&at: &Vec2| -z(at).max(DEEPEST_SEED) - DISTANCE_COST * at.distance(expected);
        let seed = argmax(search_grid(expected), score)?;
        // The inside of the head may show through the hole, with jumps in depth of its own.
        let inside = front.z(expected.x, expected.y - EYE_TO_CHEEK) - CHEEK_TO_INSIDE;
        let margins = EDGE_JUMPS.iter().find_map(|jump| {
            let is_in_hole = |from, to| z(to) < z(from) + jump || z(to) < inside;
            trace_margins(front, seed, is_in_hole)
        })?;
        Some(Self::with_fitted_ball(Socket::Empty, margins, front))
    }

    /// Lays lids along outlines. The eyes are sealed, unless the skin sinks away inside both.
    pub fn outlined(front: &FrontView, outlines: BySide<EyeOutline>) -> BySide<Self> {
        /// Stands in for the depth of a point that misses the skin.
        const DEEPEST: f32 = -7.0;
        /// An empty socket lies this far behind its lids, on average. A carved eye bulges.
        const MIN_HOLLOW: f32 = 0.22;
        const ONTO_LID: Vec2 = vec2(0.0, 0.16);
        let z = |at: Vec2| front.z(at.x, at.y).max(DEEPEST);
        let hollows = iproduct!(Side::BOTH, steps(0.25, 0.75, 0.05)).map(|(side, t)| {
            let at = |height| outlines[side].point(side, t, height);
            z(at(1.0) + ONTO_LID).min(z(at(0.0) - ONTO_LID)) - z(at(0.25)).max(z(at(0.75)))
        });
        let is_hollow = mean(hollows) > MIN_HOLLOW;
        BySide::from_fn(|side| {
            let margin = |(height, outward): (f32, Vec2)| {
                let points = linspace(MARGIN_POINTS).map(|t| outlines[side].point(side, t, height));
                let outward = if is_hollow { outward } else { Vec2::ZERO };
                let points =
                    Vec::from_iter(points.map(|at| (at + 0.5 * outward).extend(z(at + outward))));
                smoothed(&smoothed(&points))
            };
            let socket = if is_hollow {
                Socket::Empty
            } else {
                Socket::Sealed
            };
            Self::with_fitted_ball(
                socket,
                [(1.0, ONTO_LID), (0.0, -ONTO_LID)].map(margin),
                front,
            )
        })
    }

    pub fn eyeball_shells(&self) -> &[usize] {
        match &self.socket {
            Socket::Filled(shells) | Socket::CutOut(shells) => shells,
            _ => &[],
        }
    }

    /// Whether the eyeball is too flat to turn, as an anime character's is.
    pub fn is_flat(&self) -> bool {
        self.radius > self.width()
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

    /// How far along the eye `x` is: 0 at the inner corner and 1 at the outer.
    pub fn t_at(&self, x: f32) -> f32 {
        let across = self.outer_corner().x - self.inner_corner().x;
        // Corners that the user marked may lie one over the other.
        (x - self.inner_corner().x) / across.abs().max(1e-3).copysign(across)
    }

    /// A point's angle above straight ahead, about the axis that the lids turn on, in radians.
    pub fn pitch_of(&self, point: Vec3) -> f32 {
        (point.y - self.center.y).atan2(point.z - self.center.z)
    }

    /// Whether a point is seen between the lids, or within `tolerance` of their margins.
    pub fn contains(&self, point: Vec3, tolerance: f32) -> bool {
        let t = self.t_at(point.x);
        (t - 0.5).abs() * self.width() < 0.5 * self.width() + tolerance
            && point.y < sample(&self.upper, t).y + tolerance
            && point.y > sample(&self.lower, t).y - tolerance
    }

    /// The direction that leads out of the opening, at a point of its margins.
    pub fn outward_at(&self, point: Vec3) -> Vec2 {
        let size = vec2(self.width(), self.height().max(0.1));
        ((point - self.middle()).truncate() / (size * size)).normalize_or_zero()
    }

    /// How far a point is inside the margins, as seen from the front. It is negative outside.
    pub fn depth_inside(&self, point: Vec3) -> f32 {
        let t = self.t_at(point.x);
        let beyond_corners = ((t - 0.5).abs() - 0.5).max(0.0) * self.width();
        (sample(&self.upper, t).y - point.y).min(point.y - sample(&self.lower, t).y)
            - beyond_corners
    }

    /// Tries balls of many sizes, each as far forward as the skin lets it come, and takes the one
    /// that the margins lie closest to.
    fn with_fitted_ball(socket: Socket, [upper, lower]: [Vec<Vec3>; 2], front: &FrontView) -> Self {
        let mut eye = Self {
            socket,
            upper,
            lower,
            center: Vec3::ZERO,
            radius: 1.0,
        };
        // The radius and the shift to the side are fractions of the opening's size.
        let tries = iproduct!(steps(0.5, 0.7, 0.04), steps(-0.09, 0.09, 0.03));
        let balls = tries.map(|(size, shift)| {
            let axis = eye.middle().truncate() + Vec2::X * shift * eye.width();
            let radius = size * eye.width().max(eye.height());
            (axis.extend(eye.foremost_z(front, axis, radius)), radius)
        });
        let closeness = |&(center, radius): &(Vec3, f32)| {
            let margins = eye.upper.iter().chain(&eye.lower);
            -mean(margins.map(|point| point.distance(center) - radius))
        };
        if let Some(ball) = argmax(balls, closeness) {
            (eye.center, eye.radius) = ball;
        }
        eye
    }

    /// The greatest Z that a ball's centre can have at `axis`, without poking through the skin.
    fn foremost_z(&self, front: &FrontView, axis: Vec2, radius: f32) -> f32 {
        /// The gap that is left between the ball and the skin.
        const CLEARANCE: f32 = 0.06;
        /// Skin this near to the margins is represented by the margins' own points.
        const NEAR_MARGINS: f32 = 0.15;
        const SAMPLES_PER_RADIUS: f32 = 12.0;
        let offsets = steps(-radius, radius, radius / SAMPLES_PER_RADIUS);
        let skin = iproduct!(offsets.clone(), offsets)
            .map(|(y, x)| front.point(axis.x + x, axis.y + y))
            .filter(|&point| point.z > FAR && !self.contains(point, NEAR_MARGINS));
        let mut foremost = f32::INFINITY;
        for point in self.upper.iter().chain(&self.lower).copied().chain(skin) {
            let rise_squared =
                (radius + CLEARANCE).powi(2) - point.truncate().distance_squared(axis);
            if rise_squared > 0.0 {
                foremost = foremost.min(point.z - rise_squared.sqrt());
            }
        }
        foremost
    }
}

fn search_grid(center: Vec2) -> impl Iterator<Item = Vec2> {
    let offsets = steps(-SEARCH_RADIUS, SEARCH_RADIUS, SEARCH_STEP);
    let grid = iproduct!(offsets.clone(), offsets).map(|(y, x)| vec2(x, y));
    grid.filter(|offset| offset.length() < SEARCH_RADIUS)
        .map(move |offset| center + offset)
}

/// Whether a shell is round, and lies behind the lids. Lashes have a hole in the middle, and the
/// lenses of glasses are too far forward.
fn is_an_eyeball(welded: &WeldedMesh, shell: &Shell, front: &FrontView, expected: Vec2) -> bool {
    const MAX_DISTANCE: f32 = 1.3 * SEARCH_RADIUS;
    const WIDTHS: Range<f32> = 0.7..8.0;
    const HEIGHTS_PER_WIDTH: Range<f32> = 0.65..1.6;
    /// The skin round the eye is read this far above its centre, and as far below.
    const TO_BROW_AND_CHEEK: f32 = 2.2;
    /// The front of the ball lies at most this far behind that skin.
    const MAX_DEPTH: f32 = 3.0;
    const PIXELS_ACROSS: f32 = 12.0;
    let (size, center) = (shell.bounds.size(), shell.bounds.center());
    let brow = front.z(center.x, center.y + TO_BROW_AND_CHEEK);
    let cheek = front.z(center.x, center.y - TO_BROW_AND_CHEEK);
    let is_plausible = center.truncate().distance(expected) < MAX_DISTANCE
        && WIDTHS.contains(&size.x)
        && HEIGHTS_PER_WIDTH.contains(&(size.y / size.x))
        && center.z < brow.max(cheek)
        && shell.bounds.max.z > brow.max(cheek) - MAX_DEPTH;
    if !is_plausible {
        return false;
    }
    let view = FrontView::of_shell(welded, shell, size.x / PIXELS_ACROSS);
    // The very middle is not tested, because an iris may have a hole for its pupil.
    let is_covered = |across: f32| view.z(center.x + across * size.x, center.y) > FAR;
    is_covered(-0.2) && is_covered(0.2)
}

/// Flood-fills pixels from `seed`, for as long as `spreads` allows the step from one to the next.
/// Returns the upper and the lower edge of that patch, or `None` if it is not shaped like an eye.
fn trace_margins(
    front: &FrontView,
    seed: Vec2,
    spreads: impl Fn(Vec2, Vec2) -> bool,
) -> Option<[Vec<Vec3>; 2]> {
    /// A patch that spreads further from its seed has leaked out over the face.
    const MAX_REACH: Vec2 = vec2(5.0, 3.5);
    const MIN_WIDTH: f32 = 1.0;
    /// Stands in for the depth of a lid where there is no skin.
    const DEEPEST: f32 = -8.0;
    let at = |pixel: IVec2| seed + pixel.as_vec2() * front.pixel;
    let mut rows_of_column: BTreeMap<i32, [i32; 2]> = BTreeMap::new();
    let mut seen = HashSet::from([IVec2::ZERO]);
    let mut pending = vec![IVec2::ZERO];
    while let Some(pixel) = pending.pop() {
        if (at(pixel) - seed).abs().cmpgt(MAX_REACH).any() || at(pixel).x * seed.x < 0.0 {
            return None;
        }
        let [top, bottom] = rows_of_column.entry(pixel.x).or_insert([pixel.y; 2]);
        *top = pixel.y.max(*top);
        *bottom = pixel.y.min(*bottom);
        for step in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
            if spreads(at(pixel), at(pixel + step)) && seen.insert(pixel + step) {
                pending.push(pixel + step);
            }
        }
    }
    if (rows_of_column.len() as f32) < MIN_WIDTH / front.pixel {
        return None;
    }

    let margin = |top_or_bottom: usize, outward: IVec2| {
        let mut points = Vec::new();
        for (&column, rows) in &rows_of_column {
            let edge = IVec2::new(column, rows[top_or_bottom]) + outward;
            // The very edge of a lid faces the ball, so its depth is read a pixel further out.
            let on_lid = at(edge + outward);
            points.push(at(edge).extend(front.z(on_lid.x, on_lid.y).max(DEEPEST)));
        }
        if seed.x < 0.0 {
            points.reverse();
        }
        Vec::from_iter(linspace(MARGIN_POINTS).map(|t| sample(&points, t)))
    };
    Some([margin(0, IVec2::Y), margin(1, IVec2::NEG_Y)])
}
