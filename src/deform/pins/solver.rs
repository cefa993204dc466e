//! Solves damped least squares with bounds, by Newton's method on the dual problem.
//!
//! The dual's unknown is the force y with which the pins pull. It has three numbers for each pin,
//! so the linear systems do not grow with the number of targets. At the solution,
//! w = clamp(prior + mobility·Bᵀy) and damping·y = goal - B·w.

use nalgebra::{DMatrix, DVector};

const MAX_STEPS: usize = 100;
const MAX_HALVINGS: i32 = 40;
const MIN_GRADIENT: f64 = 1e-9;

/// Minimise |basis·w - goal|² + damping·Σ (w - prior)² / mobility, within the bounds.
pub struct Problem<'a> {
    pub basis: &'a DMatrix<f64>,
    pub goal: DVector<f64>,
    pub prior: DVector<f64>,
    pub damping: f64,
    pub mobility: &'a DVector<f64>,
    /// The bounds are 0 and 1, widened as far as it takes to hold these weights.
    pub start: &'a DVector<f64>,
}

/// One iterate of the solver: a force, and the values computed from it.
struct Estimate {
    force: DVector<f64>,
    weights: DVector<f64>,
    /// The indices of the weights that are not clamped.
    free: Vec<usize>,
    /// The dual objective, which is concave, and greatest at the solution.
    objective: f64,
    /// Half of the objective's gradient.
    gradient: DVector<f64>,
}

impl Problem<'_> {
    pub fn solve(&self) -> DVector<f64> {
        let mut estimate = self.evaluate(DVector::zeros(self.basis.nrows()));
        for _ in 0..MAX_STEPS {
            match self.improve(&estimate) {
                Some(better) => estimate = better,
                None => break,
            }
        }
        estimate.weights
    }

    /// Takes a Newton step, halved until it helps. Returns `None` if there is nothing left to gain.
    fn improve(&self, estimate: &Estimate) -> Option<Estimate> {
        if estimate.gradient.norm() < MIN_GRADIENT {
            return None;
        }
        let cholesky = self.curvature(&estimate.free).cholesky()?;
        let step = cholesky.solve(&estimate.gradient);
        (0..MAX_HALVINGS)
            .map(|halvings| self.evaluate(&estimate.force + &step * 0.5_f64.powi(halvings)))
            .find(|next| next.objective > estimate.objective)
    }

    /// The Hessian, up to a factor: B·mobility·Bᵀ + damping·I, over only the unclamped weights.
    fn curvature(&self, free: &[usize]) -> DMatrix<f64> {
        let mut columns = self.basis.select_columns(free);
        for (mut column, &index) in columns.column_iter_mut().zip(free) {
            column *= self.mobility[index].sqrt();
        }
        let size = self.basis.nrows();
        &columns * columns.transpose() + DMatrix::identity(size, size) * self.damping
    }

    fn evaluate(&self, force: DVector<f64>) -> Estimate {
        let mut weights = &self.prior + self.basis.tr_mul(&force).component_mul(self.mobility);
        let mut free = Vec::new();
        let mut cost_of_changes = 0.0;
        for (index, weight) in weights.iter_mut().enumerate() {
            let (min, max) = (self.start[index].min(0.0), self.start[index].max(1.0));
            if (min..=max).contains(weight) {
                free.push(index);
            }
            *weight = weight.clamp(min, max);
            let change = *weight - self.prior[index];
            cost_of_changes += change * change / self.mobility[index];
        }
        let residual = &self.goal - self.basis * &weights;
        Estimate {
            objective: 2.0 * force.dot(&residual) - self.damping * force.norm_squared()
                + cost_of_changes,
            gradient: residual - &force * self.damping,
            force,
            weights,
            free,
        }
    }
}
