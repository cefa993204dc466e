//! The rules that stop targets from fighting: budgets, correctives and in-betweens.

use super::channels::{ChannelId, ChannelKind, Channels};
use super::face::Face;

#[derive(Debug, Default)]
pub struct Rules {
    pub budgets: Vec<Budget>,
    pub correctives: Vec<Corrective>,
    pub inbetweens: Vec<Inbetweens>,
}

/// A cap on the summed weight of some conflicting shapes, which are its rivals.
#[derive(Debug)]
pub struct Budget {
    /// Each rival is a target, or all the targets of an action unit.
    pub rivals: Vec<Vec<usize>>,
    pub total: f32,
    /// The index of the rival that keeps its weight while the others give way.
    pub winner: Option<usize>,
}

/// A target that is driven by the product of other channels, to correct their combination.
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
    /// In order of weight, with no two at one weight. The base mesh is among them, at 0, and so is
    /// the target itself, at 1.
    pub stops: Vec<Stop>,
    /// Whether the path carries straight on past its first and last shapes, as in Maya. If not, a
    /// weight outside 0 to 1 goes to the target alone.
    pub extrapolates: bool,
}

/// One shape on the path from the base mesh to a target.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    /// `None` for the base mesh.
    pub target: Option<usize>,
    /// The main target's weight at which this shape shows in full.
    pub at_weight: f32,
}

impl Rules {
    /// Whether a rule already deals with this pair of targets.
    pub fn cure(&self, channels: &Channels, face: &Face, pair: [usize; 2]) -> bool {
        let corrects = |rule: &Corrective| rule.covers(channels, face, pair);
        self.budgets.iter().any(|budget| budget.covers(pair))
            || self.correctives.iter().any(corrects)
            || pair.into_iter().any(|shape| self.is_an_inbetween(shape))
    }

    /// Whether the rules compute this target's weight from the weights of others.
    pub fn derive(&self, target: usize) -> bool {
        self.is_an_inbetween(target) || self.correctives.iter().any(|rule| rule.target == target)
    }

    fn is_an_inbetween(&self, shape: usize) -> bool {
        let of_others = self.inbetweens.iter().filter(|rule| rule.target != shape);
        let mut stops = of_others.flat_map(|rule| &rule.stops);
        stops.any(|stop| stop.target == Some(shape))
    }

    /// The targets that a channel stands for in a rule: itself, or those of an action unit.
    pub fn targets_of(channels: &Channels, face: &Face, channel: ChannelId) -> Vec<usize> {
        match channels[channel].kind {
            ChannelKind::Target => vec![channel],
            ChannelKind::Unit { unit, side } => face
                .links(unit)
                .filter(|link| side.is_none_or(|side| link.responds_to(side)))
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
    /// The straight path from the base mesh to the target.
    pub fn new(target: usize, extrapolates: bool) -> Self {
        let base = Stop {
            target: None,
            at_weight: 0.0,
        };
        let full = Stop {
            target: Some(target),
            at_weight: 1.0,
        };
        Self {
            target,
            stops: vec![base, full],
            extrapolates,
        }
    }

    /// Returns false, and adds nothing, if there is a shape at that weight already.
    pub fn add(&mut self, shape: usize, at_weight: f32) -> bool {
        if self.stops.iter().any(|stop| stop.at_weight == at_weight) {
            return false;
        }
        let position = self
            .stops
            .partition_point(|stop| stop.at_weight < at_weight);
        let target = Some(shape);
        self.stops.insert(position, Stop { target, at_weight });
        true
    }
}
