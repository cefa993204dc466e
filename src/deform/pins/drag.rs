//! One drag of one pin: chooses the targets that take part, and finds their weights for each
//! position of the cursor.
//!
//! The weights w minimise |B·w - m|² + α·|w - w₀|² + μ·|w|². Each column of B holds what one target
//! does to the pins, m is where the pins should be, and w₀ is the weights when the drag began.

use glam::Vec3;
use nalgebra::{DMatrix, DVector};

use super::solver::Problem;
use crate::deform::mesh_point::MeshPoint;
use crate::motion::Pose;
use crate::rig::MeshTarget;
use crate::scene::{ChannelWeight, ChannelWeights, Scene};

/// A target takes no part if it moves all the pins by less than this fraction of the furthest that
/// any target moves the dragged pin. It would be driven to its limit for next to no gain, and a
/// pull on the chin would raise the brows.
const MIN_STRENGTH: f64 = 0.05;
/// mobility = (a target's move at a pin / its longest move) ^ LOCALITY. So a pull on a mouth corner
/// goes to the smile, which is centred there, before the sneer.
const LOCALITY: i32 = 2;
const MIN_MOBILITY: f64 = 1e-6;
const MIN_ALPHA: f64 = 1e-7;
/// μ reaches its full value when the pin has moved by this fraction of the strongest target's move.
const MU_FADE_DISTANCE: f64 = 0.25;

/// Alpha and mu are fractions of the largest diagonal entry of BᵀB, and so do not depend on the
/// mesh's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Damping {
    /// Keeps the weights near those that the drag began with.
    /// A pin falls short of its goal by about this fraction.
    pub alpha: f64,
    /// Keeps the weights small.
    pub mu: f64,
}

impl Default for Damping {
    fn default() -> Self {
        Self {
            alpha: 0.01,
            mu: 0.0002,
        }
    }
}

pub struct PinDrag {
    /// The targets that take part. The columns and the vectors below follow this list.
    targets: Vec<usize>,
    /// B, with three rows for each pin, and the dragged pin's first.
    /// It is scaled so that its longest column has length 1.
    basis: DMatrix<f64>,
    /// That column's length in the scene, by which B and the offsets are divided.
    scale: f64,
    start_weights: DVector<f64>,
    /// How readily each weight changes, from 0 to 1. Its damping is divided by this.
    mobility: DVector<f64>,
    line_of_sight: Vec3,
}

impl PinDrag {
    /// `pins[0]` is dragged, and the others hold still. The cursor says nothing of depth, so the
    /// dragged pin is free to move along `line_of_sight`, a unit vector. `weights` are indexed by
    /// target.
    pub fn new(
        scene: &Scene,
        pose: &Pose,
        weights: &[f32],
        pins: &[MeshPoint],
        line_of_sight: Vec3,
    ) -> Self {
        let target_count = scene.rig.targets.len();
        let mut basis = DMatrix::zeros(3 * pins.len(), target_count);
        let mut mobility = DVector::<f64>::zeros(target_count);
        for (pin_index, pin) in pins.iter().enumerate() {
            let to_scene = pin.matrix(scene, pose);
            for &MeshTarget { target, ref deltas } in &scene.rig.meshes[pin.mesh].targets {
                // A shape such as `mouthClose` only undoes an open jaw. Alone, it crosses the lips.
                if scene.face.need_an_open_jaw.contains(&target) {
                    continue;
                }
                let local_move = deltas.move_of(pin.point);
                let mut pin_move = to_scene.transform_vector3(local_move);
                if pin_index == 0 {
                    pin_move = project_onto_screen(pin_move, line_of_sight);
                }
                for axis in 0..3 {
                    basis[(3 * pin_index + axis, target)] = pin_move[axis].into();
                }
                let fraction = local_move.length() / deltas.longest_move;
                mobility[target] = mobility[target].max(f64::from(fraction).powi(LOCALITY));
            }
        }
        mobility /= mobility.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        Self::from_basis(&basis, &mobility, weights, line_of_sight)
    }

    /// The arguments cover every target. This leaves the weak ones out, and scales the rest.
    fn from_basis(
        basis: &DMatrix<f64>,
        mobility: &DVector<f64>,
        weights: &[f32],
        line_of_sight: Vec3,
    ) -> Self {
        let mut scale = f64::MIN_POSITIVE;
        let mut longest_drag: f64 = 0.0;
        for column in basis.column_iter() {
            scale = scale.max(column.norm());
            longest_drag = longest_drag.max(column.rows(0, 3).norm());
        }
        let mut targets: Vec<usize> = (0..basis.ncols()).collect();
        targets.retain(|&target| basis.column(target).norm() > MIN_STRENGTH * longest_drag);

        let start_weights = targets.iter().map(|&target| f64::from(weights[target]));
        Self {
            basis: basis.select_columns(&targets) / scale,
            scale,
            start_weights: DVector::from_iterator(targets.len(), start_weights),
            mobility: mobility.select_rows(&targets).map(|m| m.max(MIN_MOBILITY)),
            line_of_sight,
            targets,
        }
    }

    /// The weights that move the dragged pin by `offset`, for each target that takes part.
    pub fn solve(&self, offset: Vec3, damping: Damping) -> ChannelWeights {
        let offset = project_onto_screen(offset, self.line_of_sight).as_dvec3() / self.scale;
        let mut goal = &self.basis * &self.start_weights;
        for axis in 0..3 {
            goal[axis] += offset[axis];
        }
        let alpha = damping.alpha.max(MIN_ALPHA);
        // μ fades in with the drag, so that dragging back restores the pose exactly.
        let mu = damping.mu * (offset.length() / MU_FADE_DISTANCE).min(1.0);
        // α·|w - w₀|² + μ·|w|² is (α + μ)·|w - prior|², apart from a constant.
        let problem = Problem {
            basis: &self.basis,
            goal,
            prior: &self.start_weights * (alpha / (alpha + mu)),
            damping: alpha + mu,
            mobility: &self.mobility,
            start: &self.start_weights,
        };

        let weights = problem.solve().cast::<f32>();
        let pairs = self.targets.iter().zip(&weights);
        Vec::from_iter(pairs.map(|(&channel, &weight)| ChannelWeight { channel, weight }))
    }
}

/// Removes a vector's component along the line of sight.
fn project_onto_screen(vector: Vec3, line_of_sight: Vec3) -> Vec3 {
    vector - line_of_sight * vector.dot(line_of_sight)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Random;

    const TARGETS: usize = 24;

    fn random_basis(pin_count: usize) -> DMatrix<f64> {
        DMatrix::from_fn(3 * pin_count, TARGETS, |row, column| {
            Random(7).fork(row as i64).unit(column as i64) - 0.5
        })
    }

    /// Every weight begins at `start`.
    fn solve(basis: &DMatrix<f64>, start: f32, offset: Vec3, damping: Damping) -> DVector<f64> {
        let mobility = DVector::repeat(TARGETS, 1.0);
        let drag = PinDrag::from_basis(basis, &mobility, &[start; TARGETS], Vec3::ZERO);
        let solved = drag.solve(offset, damping);
        DVector::from_iterator(TARGETS, solved.iter().map(|entry| entry.weight.into()))
    }

    /// How far the pins end from their goals, if the first was dragged by `offset`.
    fn residual(basis: &DMatrix<f64>, changes: &DVector<f64>, offset: Vec3) -> DVector<f64> {
        let mut residual = basis * changes;
        for axis in 0..3 {
            residual[axis] -= f64::from(offset[axis]);
        }
        residual
    }

    #[test]
    fn a_reachable_goal_is_met_while_the_other_pins_hold() {
        let basis = random_basis(3);
        let offset = Vec3::new(0.3, -0.4, 0.2);
        let almost_none = Damping {
            alpha: 1e-6,
            mu: 0.0,
        };
        for (damping, tolerance) in [(Damping::default(), 0.02), (almost_none, 1e-4)] {
            let changes = solve(&basis, 0.2, offset, damping).add_scalar(-0.2);
            let miss = residual(&basis, &changes, offset).norm() / f64::from(offset.length());
            assert!(miss < tolerance, "{damping:?}: {miss}");
        }
    }

    #[test]
    fn bounds_hold_and_no_weight_could_do_better() {
        let basis = random_basis(4);
        let out_of_reach = Vec3::new(9.0, 4.0, -7.0);
        let alpha = 0.01;
        let weights = solve(&basis, 0.0, out_of_reach, Damping { alpha, mu: 0.0 });
        assert!(weights.min() == 0.0 && weights.max() == 1.0, "{weights}");

        // At the optimum, a step downhill that is then clamped to the bounds goes nowhere.
        let scale = basis.tr_mul(&basis).diagonal().max();
        let slopes =
            basis.tr_mul(&residual(&basis, &weights, out_of_reach)) + &weights * alpha * scale;
        for (weight, slope) in weights.iter().zip(&slopes) {
            let stepped = (weight - slope).clamp(0.0, 1.0);
            assert!(
                (stepped - weight).abs() < 1e-5,
                "weight {weight} has slope {slope}"
            );
        }
    }

    #[test]
    fn dragging_back_restores_the_pose() {
        let damping = Damping {
            alpha: 0.01,
            mu: 0.01,
        };
        for start in [0.0, 0.6, 1.5] {
            let weights = solve(&random_basis(2), start, Vec3::ZERO, damping);
            assert_eq!(weights, DVector::repeat(TARGETS, f64::from(start)));
        }
    }

    #[test]
    fn scaling_the_mesh_by_100_changes_no_weight() {
        let offset = Vec3::new(1.0, 2.0, 0.0);
        let (basis, damping) = (random_basis(3), Damping::default());
        let small = solve(&basis, 0.1, offset, damping);
        let large = solve(&(basis * 100.0), 0.1, offset * 100.0, damping);
        assert!(small.max() > 0.5);
        assert!((small - large).amax() < 1e-6);
    }
}
