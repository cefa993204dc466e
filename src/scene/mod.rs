//! Finds, loads and validates everything that a scene names. What comes out is immutable and needs no more checks.

mod assets;
mod bounds;
mod cache;
mod channels;
mod deltas;
pub mod demo;
mod eyeballs;
mod face;
mod geometry;
mod head;
mod load;
mod locate;
mod look;
mod meshes;
mod poses;
mod rig;
mod skeleton;
mod timeline;
mod triangulate;

pub use assets::Sources;
pub use bounds::Bounds;
pub use cache::Shared;
pub use channels::{ChannelId, Channels, Control, Kind};
pub use deltas::Deltas;
pub use eyeballs::{Eye, Iris};
pub use face::{Face, LidRole, Shaping};
pub use geometry::Geometry;
pub use load::Loader;
pub use locate::{Origin, Request};
pub use look::{CameraHints, Light, Look, View};
pub use poses::Terms;
pub use rig::{Material, Mesh, Rig, Texture};
pub use skeleton::{Aimed, Skeleton};
pub use timeline::{Layer, Sequence};

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::config::Document;
use crate::error::{Error, Result};
use crate::facs::Unit;
use crate::files::Text;
use crate::formats::weights;

#[derive(Debug)]
pub struct Scene {
    pub rig: Shared<Rig>,
    pub channels: Channels,
    pub face: Face,
    /// What each emotion adds, in the order of [`Channels::emotions`].
    pub emotions: Vec<Terms>,
    /// `[play]`, then any animations and tracks.
    pub layers: Vec<Layer>,
    pub sequence: Sequence,
    pub look: Look,
    pub document: Document,
    pub origin: Origin,
    /// The folder that the scene's files are found from.
    pub root: PathBuf,
    pub sources: Sources,
    pub warnings: Vec<Error>,
}

impl Scene {
    /// Seconds until everything has played once; 0 where nothing moves.
    pub fn length(&self) -> f64 {
        self.layers.iter().map(Layer::length).fold(self.sequence.length(), f64::max)
    }

    /// A `.weights` file, as a value for each target by name.
    pub fn read_weights(&self, file: &Path) -> Result<IndexMap<String, f32>> {
        let weights = weights::read(&Text::read(file)?)?;
        let targets = self.channels.targets.clone();
        if weights.len() != targets.len() {
            let error = Error::new(format!(
                "this pose has {} weights, but the scene has {} targets",
                weights.len(),
                targets.len()
            ));
            return Err(error.in_file(file).help("`player check` lists the targets in order"));
        }
        Ok(targets.map(|target| self.channels.key(target)).zip(weights).collect())
    }

    /// The values that a slider offers for a channel.
    pub fn range(&self, channel: ChannelId) -> RangeInclusive<f32> {
        let rest = self.channels[channel].rest;
        match self.channels[channel].kind {
            Kind::Control(Control::Pupil) => -1.0..=1.0,
            Kind::Control(Control::GazeYaw | Control::GazePitch) => -40.0..=40.0,
            Kind::Control(_) => -60.0..=60.0,
            Kind::Joint { joint, freedom: axis @ 0..3 } => {
                let [least, most] = self.rig.skeleton.joints[joint].limits.map(|limit| limit[axis]);
                least.max(rest.min(-180.0))..=most.min(rest.max(180.0))
            }
            Kind::Joint { freedom: 3..6, .. } => {
                let reach = rest.abs().max(self.rig.bounds().diagonal()).max(1.0);
                rest - reach..=rest + reach
            }
            Kind::Joint { .. } => rest.min(0.0) * 2.0..=rest.max(0.0) * 2.0,
            Kind::Target | Kind::Half(..) | Kind::Emotion(_) | Kind::Unit(..) => 0.0..=1.0,
        }
    }

    /// The action units that a channel asks for and the rig cannot show.
    pub fn missing_units(&self, channel: ChannelId) -> Vec<Unit> {
        let own = vec![(channel, 1.0)];
        let terms = if let Kind::Emotion(index) = self.channels[channel].kind { &self.emotions[index] } else { &own };
        let is_asked_for = |unit| {
            terms.iter().any(|&(term, _)| matches!(self.channels[term].kind, Kind::Unit(asked, _) if asked == unit))
        };
        Unit::all().filter(|&unit| is_asked_for(unit) && !self.face.shows(unit)).collect()
    }

    /// A warning that names them, if there are any.
    pub fn lack(&self, channel: ChannelId) -> Option<Error> {
        let missing: Vec<_> =
            self.missing_units(channel).iter().map(|unit| format!("{unit} ({})", unit.name().to_lowercase())).collect();
        let (name, list) = (&self.channels[channel].name, missing.join(", "));
        let message = match self.channels[channel].kind {
            Kind::Emotion(_) => format!("`{name}` plays without {list}, which this rig has no target for"),
            _ => format!("this rig has no target for {list}"),
        };
        (!missing.is_empty()).then(|| Error::new(message).help("name a target under [action_units]"))
    }
}
