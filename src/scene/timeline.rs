//! What drives channels over time: layers of curves, and the sequence.

use super::models::{ModelFormat, Placed};
use super::{ChannelId, Channels, Rig, Shared, Terms, poses};
use crate::config::Document;
use crate::curve::{Curve, RotationKeys};
use crate::error::{Error, Result};
use crate::formats::model::Clip;

/// Curves that play together. Layers add up.
#[derive(Debug, Default)]
pub struct Layer {
    pub curves: Vec<(ChannelId, Curve)>,
    /// Each drives a joint's three angles, from this channel on.
    pub rotations: Vec<(ChannelId, RotationKeys)>,
    /// In the layer's own seconds.
    pub duration: f64,
    pub timing: Timing,
}

/// From the scene's time to a layer's own, and how strongly it plays.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub start: f64,
    pub speed: f64,
    pub loops: bool,
    pub gain: f64,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            start: 0.0,
            speed: 1.0,
            loops: false,
            gain: 1.0,
        }
    }
}

impl Layer {
    pub fn play(channels: &Channels, document: &Document) -> Result<Self> {
        let lines = document.config.play.iter().map(|(name, curve)| {
            Ok((
                document.with(name, |name| channels.find(name))?,
                document.with(curve, |curve| curve.curve())?,
            ))
        });
        let curves: Vec<_> = lines.collect::<Result<_>>()?;
        Ok(Self {
            duration: curves
                .iter()
                .map(|(_, curve)| curve.length())
                .fold(0.0, f64::max),
            curves,
            ..Self::default()
        })
    }

    /// `first_joint` is where the clip's model begins in the skeleton.
    pub fn of_clip(
        clip: &Clip,
        first_joint: usize,
        rig: &Rig,
        channels: &Channels,
        timing: Timing,
    ) -> Self {
        let first_channel = |joint: usize| channels.freedoms[first_joint + joint].start;
        let weights = clip
            .weights
            .iter()
            .filter_map(|(name, keys)| Some((rig.targets.get_index_of(name)?, keys)));
        let freedoms = clip
            .freedoms
            .iter()
            .map(|(joint, freedom, keys)| (first_channel(*joint) + freedom, keys));
        // A target on several meshes is animated once for each, and must not add up.
        let curves: indexmap::IndexMap<_, _> = weights.chain(freedoms).collect();
        Self {
            curves: curves
                .into_iter()
                .map(|(channel, keys)| (channel, Curve::Keys(keys.clone())))
                .collect(),
            rotations: clip
                .rotations
                .iter()
                .map(|(joint, keys)| (first_channel(*joint), keys.clone()))
                .collect(),
            duration: clip.length,
            timing,
        }
    }

    /// The animations of every glTF: those named, or else the first and any others that move different things.
    pub fn of_models(
        placed: &[Placed],
        rig: &Rig,
        channels: &Channels,
        document: &Document,
        asked_for: &[String],
    ) -> Result<Vec<Self>> {
        if !asked_for.is_empty() && !placed.iter().any(|model| model.format == ModelFormat::Gltf) {
            return Err(Error::new(
                "--animation names an animation of a glTF, and this scene has none",
            ));
        }
        let mut layers: Vec<Self> = Vec::new();
        for (model, spec) in placed
            .iter()
            .zip(&document.config.mesh)
            .filter(|(model, _)| model.format == ModelFormat::Gltf)
        {
            let layer = |clip: &Shared<Clip>| {
                Self::of_clip(
                    clip,
                    model.joints.start,
                    rig,
                    channels,
                    Timing {
                        loops: true,
                        ..Timing::default()
                    },
                )
            };
            let named = |name: &String| {
                let found = model.clips.iter().find(|clip| clip.name == *name);
                found.map(layer).ok_or_else(|| {
                    Error::unknown("animation", name, model.clips.iter().map(|clip| &clip.name))
                })
            };
            match (asked_for, &spec.animation) {
                ([_, ..], _) => {
                    layers.extend(asked_for.iter().map(named).collect::<Result<Vec<_>>>()?)
                }
                ([], Some(names)) => layers.extend(
                    names
                        .placed(&names.span)
                        .iter()
                        .map(|name| document.with(name, named))
                        .collect::<Result<Vec<_>>>()?,
                ),
                ([], None) => {
                    let mut taken = std::collections::HashSet::new();
                    layers.extend(model.clips.iter().map(layer).filter(|layer| {
                        layer.channels().all(|id| !taken.contains(&id))
                            && layer.channels().all(|id| taken.insert(id))
                    }));
                }
            }
        }
        Ok(layers)
    }

    fn channels(&self) -> impl Iterator<Item = ChannelId> {
        self.curves
            .iter()
            .map(|(channel, _)| *channel)
            .chain(self.rotations.iter().map(|(channel, _)| *channel))
    }

    pub fn own_time(&self, time: f64) -> f64 {
        let own = (time - self.timing.start) * self.timing.speed;
        if self.timing.loops && own > self.duration && self.duration > 0.0 {
            own % self.duration
        } else {
            own
        }
    }

    /// The scene's time at which this has played once.
    pub fn length(&self) -> f64 {
        self.timing.start + self.duration / self.timing.speed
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
            Ok(Step {
                pose: poses::read(channels, document, &step.pose)?,
                hold: step.hold.map_or(1.0, |hold| hold.0),
            })
        });
        Ok(Self {
            steps: steps.collect::<Result<_>>()?,
            transition: spec.transition.map_or(0.5, |transition| transition.0),
        })
    }

    pub fn length(&self) -> f64 {
        self.steps
            .iter()
            .map(|step| step.hold + self.transition)
            .sum()
    }
}
