//! What drives channels over time: layers of curves, and the sequence.

use super::{ChannelId, Channels, Terms, poses};
use crate::config::Document;
use crate::curve::Curve;
use crate::error::Result;

/// Curves that play together. Layers add up.
#[derive(Debug, Default)]
pub struct Layer {
    pub curves: Vec<(ChannelId, Curve)>,
}

impl Layer {
    pub fn play(channels: &Channels, document: &Document) -> Result<Self> {
        let lines = document.config.play.iter().map(|(name, curve)| {
            Ok((document.with(name, |name| channels.find(name))?, document.with(curve, |curve| curve.curve())?))
        });
        Ok(Self { curves: lines.collect::<Result<_>>()? })
    }

    pub fn length(&self) -> f64 {
        self.curves.iter().map(|(_, curve)| curve.length()).fold(0.0, f64::max)
    }
}

#[derive(Debug)]
pub struct Sequence {
    pub steps: Vec<Step>,
    /// Seconds.
    pub transition: f64,
}

#[derive(Debug)]
pub struct Step {
    pub pose: Terms,
    /// Seconds.
    pub hold: f64,
}

impl Sequence {
    pub fn new(channels: &Channels, document: &Document) -> Result<Self> {
        let spec = &document.config.sequence;
        let steps = spec.steps.iter().map(|step| {
            Ok(Step { pose: poses::read(channels, document, &step.pose)?, hold: step.hold.map_or(1.0, |hold| hold.0) })
        });
        Ok(Self {
            steps: steps.collect::<Result<_>>()?,
            transition: spec.transition.map_or(0.5, |transition| transition.0),
        })
    }

    pub fn length(&self) -> f64 {
        self.steps.iter().map(|step| step.hold + self.transition).sum()
    }
}
