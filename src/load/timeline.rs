//! Resolves `[play]` and `[sequence]`.

use super::poses;
use crate::config::{Config, CurveSpec, NonNegative};
use crate::error::Result;
use crate::scene::{ChannelCurve, Channels, Layer, Sequence, Step};

const DEFAULT_HOLD_SECONDS: f64 = 1.0;
const DEFAULT_TRANSITION_SECONDS: f64 = 0.5;

pub fn play_layer(config: &Config, channels: &Channels) -> Result<Layer> {
    let mut layer = Layer::default();
    for (name, spec) in &config.play {
        let channel = name.check(|name| channels.find(name))?;
        let curve = spec.check(CurveSpec::curve)?;
        layer.duration = layer.duration.max(curve.length());
        layer.curves.push(ChannelCurve { channel, curve });
    }
    Ok(layer)
}

pub fn sequence(config: &Config, channels: &Channels) -> Result<Sequence> {
    let spec = &config.sequence;
    let mut steps = Vec::new();
    for step in &spec.steps {
        steps.push(Step {
            pose: poses::written_pose(&step.pose, channels)?,
            hold: step
                .hold
                .map_or(DEFAULT_HOLD_SECONDS, |NonNegative(seconds)| seconds),
        });
    }
    let transition = spec
        .transition
        .map_or(DEFAULT_TRANSITION_SECONDS, |NonNegative(seconds)| seconds);
    Ok(Sequence { steps, transition })
}
