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
mod guess;
mod head;
mod idle;
mod lids;
mod load;
mod locate;
mod look;
mod models;
mod poses;
mod request;
mod rig;
mod router;
mod rules;
mod skeleton;
mod sources;
mod timeline;
mod toon;
mod tracks;
mod triangulate;

pub use bounds::Bounds;
pub use cache::Shared;
pub use channels::{ChannelId, Channels, Control, Kind};
pub use deltas::{Delta, Deltas};
pub use eyeballs::{Eye, Iris};
pub use face::{Face, LidRole, Shaping};
pub use geometry::Geometry;
pub use idle::{Blinks, Idle};
pub use load::Loader;
pub use locate::Origin;
pub use look::{CameraHints, Light, Look, View};
pub use poses::{Terms, from_text as read_pose, read_weights};
pub use request::{Request, Subject};
pub use rig::{Material, Mesh, Occlusion, Rig, Texture};
pub use router::Router;
pub use rules::{Budget, Passage, Rules};
pub use skeleton::{Aimed, Skeleton};
pub use sources::Sources;
pub use timeline::{Layer, Sequence};
pub use toon::Toon;

use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use indexmap::IndexMap;

use crate::config::Document;
use crate::error::Error;
use crate::facs::Unit;

#[derive(Debug)]
pub struct Scene {
    pub rig: Shared<Rig>,
    pub channels: Channels,
    pub face: Face,
    /// What each emotion adds, in the order of [`Channels::emotions`].
    pub emotions: Vec<Terms>,
    /// `[play]`, then any animations and tracks.
    pub layers: Vec<Layer>,
    /// The names of the glTF animations that there are to choose from.
    pub animations: Vec<String>,
    pub sequence: Sequence,
    /// From `.weights` files, each with its name.
    pub poses: Vec<(String, Terms)>,
    /// Every target's weight, where the request names a `.weights` file.
    pub requested_pose: Terms,
    pub idle: Idle,
    pub rules: Rules,
    pub toon: Option<Toon>,
    /// Where the window takes live capture.
    pub listen: Vec<SocketAddr>,
    pub look: Look,
    pub document: Document,
    pub origin: Origin,
    /// What to load to get this scene again.
    pub request: Request,
    /// The folder that the scene's files are found from.
    pub root: PathBuf,
    pub sources: Sources,
    pub warnings: Vec<Error>,
    /// See `deform::occlusion`.
    pub occlusion: cache::Memo<Shared<Occlusion>>,
}

impl Scene {
    /// Seconds until everything has played once; 0 where nothing moves.
    pub fn length(&self) -> f64 {
        let length = self
            .layers
            .iter()
            .map(Layer::length)
            .fold(self.sequence.length(), f64::max);
        if length > 0.0 {
            length
        } else {
            self.idle.length()
        }
    }

    /// Terms by their channels' names, which outlive a reload.
    pub fn named(&self, terms: &Terms) -> IndexMap<String, f32> {
        terms
            .iter()
            .map(|&(channel, value)| (self.channels.key(channel), value))
            .collect()
    }

    /// Whether something plays once and then stops, or runs away, as a take or an `.anim` does.
    pub fn has_an_ending(&self) -> bool {
        self.layers[1..].iter().any(|layer| !layer.timing.loops)
    }

    /// The values that a slider offers for a channel.
    pub fn range(&self, channel: ChannelId) -> RangeInclusive<f32> {
        let rest = self.channels[channel].rest;
        match self.channels[channel].kind {
            Kind::Control(Control::Pupil) => -1.0..=1.0,
            Kind::Control(Control::GazeYaw | Control::GazePitch) => -40.0..=40.0,
            Kind::Control(Control::Vergence | Control::Skew) => -20.0..=20.0,
            Kind::Control(_) => -60.0..=60.0,
            Kind::Joint {
                joint,
                freedom: axis @ 0..3,
            } => {
                let [least, most] = self.rig.skeleton.joints[joint]
                    .limits
                    .map(|limit| limit[axis]);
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
        let terms = if let Kind::Emotion(index) = self.channels[channel].kind {
            &self.emotions[index]
        } else {
            &own
        };
        let is_asked_for = |unit| {
            terms.iter().any(|&(term, _)| matches!(self.channels[term].kind, Kind::Unit(asked, _) if asked == unit))
        };
        Unit::all()
            .filter(|&unit| is_asked_for(unit) && !self.face.shows(unit))
            .collect()
    }

    /// A warning that names them, if there are any, or that gaze has nothing to turn.
    pub fn lack(&self, channel: ChannelId) -> Option<Error> {
        let has_eyes = || {
            !self.rig.eyes.is_empty()
                || self.toon.is_some()
                || self.face.links(Unit::known(61)).count() > 0
        };
        if matches!(
            self.channels[channel].kind,
            Kind::Control(Control::GazeYaw | Control::GazePitch)
        ) && !has_eyes()
        {
            return Some(
                Error::new("this rig has no eyeballs for gaze to turn")
                    .help("add an [[eye]] section for each"),
            );
        }
        let missing: Vec<_> = self
            .missing_units(channel)
            .iter()
            .map(|unit| format!("{unit} ({})", unit.name().to_lowercase()))
            .collect();
        let (name, list) = (&self.channels[channel].name, missing.join(", "));
        let message = match self.channels[channel].kind {
            Kind::Emotion(_) => {
                format!("`{name}` plays without {list}, which this rig has no target for")
            }
            _ => format!("this rig has no target for {list}"),
        };
        // Cartoon eyes with no targets round them are not expected to have a mouth.
        let is_expected = self.toon.is_none() || !self.rig.targets.is_empty();
        (is_expected && !missing.is_empty())
            .then(|| Error::new(message).help("name a target under [action_units]"))
    }
}
