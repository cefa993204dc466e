//! Direct manipulation of blendshapes (Lewis and Anjyo 2010): from where pins should be to target weights.
//!
//! Minimises |B·w - m|² + α·|w - w₀|² + μ·|w|² with every weight within its bounds. B has three rows for each pin and
//! a column for each target, so it is solved in the dual, whose size does not grow with the number of targets.

use glam::Vec3;
use nalgebra::{DMatrix, DVector};

use super::Spot;
use crate::motion::Pose;
use crate::scene::Scene;

/// Both are shares of the largest diagonal entry of BᵀB, and so do not depend on the mesh's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Damping {
    /// Keeps weights near those that the drag began with. A pin falls short of its goal by about this share.
    pub alpha: f64,
    /// Keeps weights small.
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

/// A target that moves no pin by this share of what the strongest does is left alone: it would be driven to its
/// limit for next to no gain, and so a pull on the chin would raise the brows.
const WEAKEST: f64 = 0.05;

/// A target is as willing to change as this power of the share of its longest move that falls on a pin. So a pull on a
/// mouth corner goes to the smile, which is centred there, before the sneer, which only brushes it.
const LOCALITY: i32 = 2;

/// One drag of one pin, from the pose in which it was grabbed.
pub struct Grab {
    targets: Vec<usize>,
    /// B, scaled so that its longest column has length 1. The dragged pin's rows come first.
    basis: DMatrix<f64>,
    /// The length, in the scene, of that column.
    unit: f64,
    start: DVector<f64>,
    /// From 0 to 1: each weight's damping is divided by this.
    willingness: DVector<f64>,
    depth: Vec3,
}

impl Grab {
    /// `pins[0]` is dragged, and is free to move along `depth`, the line of sight; the others hold.
    pub fn new(scene: &Scene, pose: &Pose, weights: &[f32], pins: &[Spot], depth: Vec3) -> Self {
        let mut basis = DMatrix::zeros(3 * pins.len(), scene.rig.targets.len());
        let mut willingness = DVector::<f64>::zeros(basis.ncols());
        let is_dependent = |target: usize| scene.face.need_an_open_jaw.contains(&target);
        for (index, pin) in pins.iter().enumerate() {
            let matrix = pin.matrix(scene, pose);
            for crate::rig::MeshTarget { target, deltas } in scene.rig.meshes[pin.mesh]
                .targets
                .iter()
                .filter(|own| !is_dependent(own.target))
            {
                let own = deltas.move_of(pin.point);
                let moved = matrix.transform_vector3(own);
                let moved = if index == 0 {
                    moved - depth * moved.dot(depth)
                } else {
                    moved
                };
                basis
                    .fixed_view_mut::<3, 1>(3 * index, *target)
                    .copy_from_slice(&moved.as_dvec3().to_array());
                willingness[*target] = willingness[*target]
                    .max(f64::from(own.length() / deltas.longest_move).powi(LOCALITY));
            }
        }
        Self::from_basis(
            &basis,
            &(&willingness
                / willingness
                    .iter()
                    .fold(f64::MIN_POSITIVE, |most, own| own.max(most))),
            weights,
            depth,
        )
    }

    fn from_basis(
        basis: &DMatrix<f64>,
        willingness: &DVector<f64>,
        weights: &[f32],
        depth: Vec3,
    ) -> Self {
        let unit = basis
            .column_iter()
            .map(|column| column.norm())
            .fold(f64::MIN_POSITIVE, f64::max);
        let strongest_pull = basis
            .rows(0, 3)
            .column_iter()
            .map(|column| column.norm())
            .fold(0.0, f64::max);
        let targets: Vec<_> = (0..basis.ncols())
            .filter(|&target| basis.column(target).norm() > WEAKEST * strongest_pull)
            .collect();
        let start = DVector::from_iterator(
            targets.len(),
            targets.iter().map(|&target| weights[target].into()),
        );
        let willingness = willingness
            .select_rows(&targets)
            .map(|share| share.max(1e-6));
        Self {
            basis: basis.select_columns(&targets) / unit,
            targets,
            unit,
            start,
            willingness,
            depth,
        }
    }

    /// The weights that move the dragged pin by `offset`, for each target that takes part.
    pub fn solve(&self, offset: Vec3, Damping { alpha, mu }: Damping) -> Vec<(usize, f32)> {
        let offset = (offset - self.depth * offset.dot(self.depth)).as_dvec3() / self.unit;
        let mut goal = &self.basis * &self.start;
        (0..3).for_each(|axis| goal[axis] += offset[axis]);
        // μ fades in with the drag, so that dragging back restores the pose exactly.
        let (alpha, mu) = (alpha.max(1e-7), mu * (4.0 * offset.length()).min(1.0));
        let problem = Problem {
            basis: &self.basis,
            goal,
            prior: &self.start * (alpha / (alpha + mu)),
            damping: alpha + mu,
            start: &self.start,
            willingness: &self.willingness,
        };
        self.targets
            .iter()
            .zip(&problem.solve())
            .map(|(&target, &weight)| (target, weight as f32))
            .collect()
    }
}

/// Minimises |basis·w - goal|² + damping·Σ (w - prior)² / willingness within the bounds.
struct Problem<'a> {
    basis: &'a DMatrix<f64>,
    goal: DVector<f64>,
    prior: DVector<f64>,
    damping: f64,
    /// The bounds are 0 and 1, widened to take these weights in.
    start: &'a DVector<f64>,
    willingness: &'a DVector<f64>,
}

impl Problem<'_> {
    /// Newton's method on the force y that the pins pull with: w = clamp(prior + willingness·Bᵀy), and damping·y = goal - B·w.
    /// Each step fixes the weights that have met a bound, frees those that have left it, and solves for the rest.
    fn solve(&self) -> DVector<f64> {
        const MOST_STEPS: usize = 100;
        const MOST_HALVINGS: i32 = 40;
        let rows = self.basis.nrows();
        let mut now = self.evaluate(DVector::zeros(rows));
        for _ in 0..MOST_STEPS {
            if now.shortfall.norm() < 1e-9 {
                break;
            }
            let mut free = self.basis.select_columns(&now.free);
            free.column_iter_mut()
                .zip(&now.free)
                .for_each(|(mut column, &index)| column *= self.willingness[index].sqrt());
            let Some(factors) = (&free * free.transpose()
                + DMatrix::identity(rows, rows) * self.damping)
                .cholesky()
            else {
                break;
            };
            let step = factors.solve(&now.shortfall);
            let mut shorter_steps = (0..MOST_HALVINGS)
                .map(|halvings| self.evaluate(&now.force + &step * 0.5_f64.powi(halvings)));
            let Some(next) = shorter_steps.find(|next| next.merit > now.merit) else {
                break;
            };
            now = next;
        }
        now.weights
    }

    fn evaluate(&self, force: DVector<f64>) -> State {
        let unbounded = &self.prior + self.basis.tr_mul(&force).component_mul(self.willingness);
        let weights = unbounded.zip_map(self.start, |weight, start| {
            weight.clamp(start.min(0.0), start.max(1.0))
        });
        let miss = &self.goal - self.basis * &weights;
        State {
            merit: 2.0 * force.dot(&miss) - self.damping * force.norm_squared()
                + (&weights - &self.prior)
                    .zip_map(self.willingness, |change, willingness| {
                        change * change / willingness
                    })
                    .sum(),
            free: (0..weights.len())
                .filter(|&index| weights[index] == unbounded[index])
                .collect(),
            shortfall: miss - &force * self.damping,
            weights,
            force,
        }
    }
}

struct State {
    force: DVector<f64>,
    weights: DVector<f64>,
    /// The weights that no bound holds.
    free: Vec<usize>,
    /// The dual objective, which is concave and greatest at the solution, and half its gradient.
    merit: f64,
    shortfall: DVector<f64>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Random;

    const TARGETS: usize = 24;

    fn basis(pins: usize) -> DMatrix<f64> {
        DMatrix::from_fn(3 * pins, TARGETS, |row, column| {
            Random(7).fork(row as i64).unit(column as i64) - 0.5
        })
    }

    fn solve(basis: &DMatrix<f64>, start: f32, offset: Vec3, damping: Damping) -> DVector<f64> {
        let solved = Grab::from_basis(
            basis,
            &DVector::repeat(TARGETS, 1.0),
            &[start; TARGETS],
            Vec3::ZERO,
        )
        .solve(offset, damping);
        DVector::from_iterator(TARGETS, solved.iter().map(|&(_, weight)| weight.into()))
    }

    #[test]
    fn a_reachable_goal_is_met_while_the_other_pins_hold() {
        let (basis, offset) = (basis(3), Vec3::new(0.3, -0.4, 0.2));
        for (damping, tolerance) in [
            (Damping::default(), 0.02),
            (
                Damping {
                    alpha: 1e-6,
                    mu: 0.0,
                },
                1e-4,
            ),
        ] {
            let mut miss = &basis * solve(&basis, 0.2, offset, damping).add_scalar(-0.2);
            (0..3).for_each(|axis| miss[axis] -= f64::from(offset[axis]));
            assert!(
                miss.norm() < tolerance * f64::from(offset.length()),
                "{damping:?}: {}",
                miss.norm()
            );
        }
    }

    #[test]
    fn bounds_hold_and_no_weight_could_do_better() {
        let (basis, offset) = (basis(4), Vec3::new(9.0, 4.0, -7.0));
        let weights = solve(
            &basis,
            0.0,
            offset,
            Damping {
                alpha: 0.01,
                mu: 0.0,
            },
        );
        assert!(weights.min() == 0.0 && weights.max() == 1.0, "{weights}");
        let mut miss = &basis * &weights;
        (0..3).for_each(|axis| miss[axis] -= f64::from(offset[axis]));
        let scale = basis
            .column_iter()
            .map(|column| column.norm_squared())
            .fold(0.0, f64::max);
        for (weight, slope) in weights
            .iter()
            .zip(&(basis.tr_mul(&miss) + &weights * 0.01 * scale))
        {
            assert!(
                ((weight - slope).clamp(0.0, 1.0) - weight).abs() < 1e-5,
                "weight {weight} has slope {slope}"
            );
        }
    }

    #[test]
    fn dragging_back_restores_the_pose() {
        for start in [0.0, 0.6, 1.5] {
            let weights = solve(
                &basis(2),
                start,
                Vec3::ZERO,
                Damping {
                    alpha: 0.01,
                    mu: 0.01,
                },
            );
            assert!(
                weights.iter().all(|&weight| weight as f32 == start),
                "{weights}"
            );
        }
    }

    #[test]
    fn scaling_the_mesh_by_100_changes_no_weight() {
        let [small, large] = [1.0, 100.0].map(|scale| {
            solve(
                &(basis(3) * f64::from(scale)),
                0.1,
                Vec3::new(1.0, 2.0, 0.0) * scale,
                Damping::default(),
            )
        });
        assert!(small.max() > 0.5 && (small - large).amax() < 1e-6);
    }
}
