//! Turns the lines of `[play]` into a layer.

use crate::config::{Config, CurveSpec};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::scene::{CameraChannel, ChannelCurve, Channels, Layer};

/// The layer has a curve for each line, in the order of `config.play`.
pub fn play_layer(config: &Config, channels: &Channels) -> Result<Layer> {
    let mut layer = Layer::default();
    for (name, spec) in &config.play {
        let channel = name.check(|name| channels.find(name))?;
        let curve = spec.check(CurveSpec::curve)?;
        if channel == channels.camera(CameraChannel::Zoom) {
            spec.check(|_| check_zoom(&curve))?;
        }
        layer.duration = layer.duration.max(curve.length());
        layer.curves.push(ChannelCurve { channel, curve });
    }
    Ok(layer)
}

fn check_zoom(curve: &Curve) -> Result<()> {
    if *curve.written_range().start() > 0.0 {
        return Ok(());
    }
    let error = Error::new("`camera_zoom` must stay above 0");
    Err(error.help("1 is the framed camera, 2 is twice as near, and 0.5 twice as far"))
}
