//! The rules that stop targets from fighting: budgets, correctives and in-betweens.

use super::channels::{ChannelId, ChannelKind, Channels};
use super::face::Face;

#[derive(Debug, Default)]
pub struct Rules {
    pub budgets: Vec<Budget>,
    pub correctives: Vec<Corrective>,
    pub inbetweens: Vec<Inbetweens>,
}

/// Rivals whose weights may add up to only so much.
#[derive(Debug)]
pub struct Budget {
    /// Each rival is a target, or all the targets of an action unit.
    pub rivals: Vec<Vec<usize>>,
    pub total: f32,
    /// The index of the rival that keeps its weight while the others give way.
    pub winner: Option<usize>,
}

/// A target that is driven by the product of other channels, to mend their combination.
#[derive(Debug)]
pub struct Corrective {
    pub target: usize,
    pub drivers: Vec<ChannelId>,
    pub gain: f32,
}

/// The shapes that one target passes through on its way from weight 0 to weight 1.
#[derive(Debug)]
pub struct Inbetweens {
    pub target: usize,
    /// In order of weight.
    pub shapes: Vec<Inbetween>,
    /// Whether the way carries straight on past its first and last shapes, as in Maya. If not, a
    /// weight outside 0 to 1 goes to the target alone.
    pub extrapolates: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Inbetween {
    pub target: usize,
    /// The main target's weight at which this one shows in full.
    pub at_weight: f32,
}

impl Rules {
    /// Whether a rule already deals with this pair of targets.
    pub fn cure(&self, channels: &Channels, face: &Face, pair: [usize; 2]) -> bool {
        self.budgets.iter().any(|budget| budget.covers(pair))
            || self
                .correctives
                .iter()
                .any(|corrective| corrective.covers(channels, face, pair))
            || self
                .inbetweens
                .iter()
                .any(|inbetweens| inbetweens.covers(pair))
    }

    /// Whether the rules work a target's weight out from those of others.
    pub fn derive(&self, target: usize) -> bool {
        let mut shapes = self
            .inbetweens
            .iter()
            .flat_map(|inbetweens| &inbetweens.shapes);
        shapes.any(|shape| shape.target == target)
            || self
                .correctives
                .iter()
                .any(|corrective| corrective.target == target)
    }

    /// The targets that a channel stands for in a rule: itself, or those of an action unit.
    pub fn targets_of(channels: &Channels, face: &Face, channel: ChannelId) -> Vec<usize> {
        match channels[channel].kind {
            ChannelKind::Target => vec![channel],
            ChannelKind::Unit { unit, side: None } => {
                face.links(unit).map(|link| link.target).collect()
            }
            ChannelKind::Unit {
                unit,
                side: Some(side),
            } => face
                .links(unit)
                .filter(|link| link.responds_to(side))
                .map(|link| link.target)
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Budget {
    fn covers(&self, pair: [usize; 2]) -> bool {
        let is_a_rival = |target: &usize| self.rivals.iter().any(|rival| rival.contains(target));
        pair.iter().all(is_a_rival)
    }
}

impl Corrective {
    fn covers(&self, channels: &Channels, face: &Face, pair: [usize; 2]) -> bool {
        let driving_targets: Vec<usize> = self
            .drivers
            .iter()
            .flat_map(|&driver| Rules::targets_of(channels, face, driver))
            .collect();
        pair.contains(&self.target) || pair.iter().all(|target| driving_targets.contains(target))
    }
}

impl Inbetweens {
    fn covers(&self, pair: [usize; 2]) -> bool {
        self.shapes.iter().any(|shape| pair.contains(&shape.target))
    }
}
