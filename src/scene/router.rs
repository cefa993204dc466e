//! Takes the names that a tracker or a take uses to this rig's channels.
//!
//! A name goes straight to a target where the rig has that shape, however it is spelled.
//! Otherwise it goes through the action unit that the shape stands for.

use super::channels::{ChannelId, ChannelWeight, ChannelWeights, Channels};
use super::control::Control;
use super::face::Face;
use crate::facs::{Arkit, FULL_TURN_DEGREES, ShapeName, Side};

/// A name that comes from outside the scene, such as a column's.
#[derive(Debug, Clone)]
pub struct IncomingName {
    pub name: String,
    /// Whether it must be a channel's name as it stands, with no interpretation.
    pub is_exact: bool,
}

pub struct Router<'a> {
    face: &'a Face,
    channels: &'a Channels,
    /// Indexed by target.
    target_names: Vec<ParsedName>,
}

struct ParsedName {
    shape_name: ShapeName,
    /// The ARKit shape that the name means, if any.
    arkit: Option<&'static Arkit>,
}

impl ParsedName {
    fn new(name: &str) -> Self {
        let shape_name = ShapeName::new(name);
        Self {
            arkit: shape_name.arkit(),
            shape_name,
        }
    }

    /// Whether another name means the same shape as this one, on whichever side.
    fn is_same_shape_as(&self, other: &Self) -> bool {
        if self.arkit.is_some() {
            return self.arkit == other.arkit;
        }
        self.shape_name.sideless() == other.shape_name.sideless()
    }
}

impl<'a> Router<'a> {
    pub fn new(face: &'a Face, channels: &'a Channels) -> Self {
        let targets = &channels.all()[channels.target_ids()];
        Self {
            face,
            channels,
            target_names: targets
                .iter()
                .map(|target| ParsedName::new(&target.name))
                .collect(),
        }
    }

    /// What each of one source's names drives. `None` means that the rig has no use for a name.
    /// An empty list means that the name only repeats what another says.
    pub fn route_all(&self, names: &[IncomingName]) -> Vec<Option<ChannelWeights>> {
        let gaze_names = [Control::GazeYaw.name(), Control::GazePitch.name()];
        let has_gaze_angles = names
            .iter()
            .any(|incoming| gaze_names.contains(&incoming.name.as_str()));
        let mut routes = Vec::new();
        for IncomingName { name, is_exact } in names {
            let route = if *is_exact {
                self.channels
                    .get(name)
                    .map(|channel| vec![ChannelWeight::full(channel)])
            } else {
                match self.route_gaze_shape(name) {
                    Some(_) if has_gaze_angles => Some(ChannelWeights::new()),
                    Some(gaze) => Some(vec![gaze]),
                    None => self.route(name),
                }
            };
            routes.push(route);
        }
        self.share_units(&mut routes);
        routes
    }

    /// ARKit's `eyeLook*` shapes turn the eyes, and the lids then follow as they always do.
    fn route_gaze_shape(&self, name: &str) -> Option<ChannelWeight> {
        let name = ShapeName::new(name);
        let outward = name.side?.sign();
        let (control, sign) = match name.arkit()?.name {
            "eyeLookUp" => (Control::GazePitch, 1.0),
            "eyeLookDown" => (Control::GazePitch, -1.0),
            "eyeLookOut" => (Control::GazeYaw, outward),
            "eyeLookIn" => (Control::GazeYaw, -outward),
            _ => return None,
        };
        // There is a shape for each eye, so each gives half of the turn.
        Some(ChannelWeight {
            channel: self.channels.control(control),
            weight: sign * FULL_TURN_DEGREES / 2.0,
        })
    }

    fn route(&self, name: &str) -> Option<ChannelWeights> {
        if let Some(channel) = self.channel_in_any_case(name) {
            return self.route_if_shown(channel);
        }
        let name = ParsedName::new(name);
        let side = name.shape_name.side;
        let mut targets = self.targets_like(&name, side);
        if targets.is_empty() && side.is_none() {
            for half in Side::BOTH {
                targets.extend(self.targets_like(&name, Some(half)));
            }
        }
        if !targets.is_empty() {
            return Some(targets);
        }
        let unit = name.shape_name.meanings().first()?.unit;
        self.route_if_shown(self.channels.unit(unit, side))
    }

    fn channel_in_any_case(&self, name: &str) -> Option<ChannelId> {
        if let Some(channel) = self.channels.get(name) {
            return Some(channel);
        }
        self.channels
            .all()
            .iter()
            .position(|channel| channel.name.eq_ignore_ascii_case(name))
    }

    /// A route to one channel, unless that is an action unit which the rig cannot show.
    fn route_if_shown(&self, channel: ChannelId) -> Option<ChannelWeights> {
        if let Some(unit) = self.channels[channel].kind.unit()
            && !self.face.shows(unit)
        {
            return None;
        }
        Some(vec![ChannelWeight::full(channel)])
    }

    /// The targets on `side` that are the same shape as `name`.
    fn targets_like(&self, name: &ParsedName, side: Option<Side>) -> ChannelWeights {
        let mut targets = ChannelWeights::new();
        for (target, target_name) in self.target_names.iter().enumerate() {
            if target_name.shape_name.side == side && name.is_same_shape_as(target_name) {
                targets.push(ChannelWeight::full(target));
            }
        }
        targets
    }

    /// Makes several names that stand for one action unit, as the two lip rolls do, give their
    /// mean rather than their sum.
    fn share_units(&self, routes: &mut [Option<ChannelWeights>]) {
        let mut use_counts = vec![0_u32; self.channels.all().len()];
        for route in routes.iter().flatten() {
            for entry in route {
                use_counts[entry.channel] += 1;
            }
        }
        for route in routes.iter_mut().flatten() {
            for entry in route {
                if self.channels[entry.channel].kind.unit().is_some() {
                    entry.weight /= use_counts[entry.channel] as f32;
                }
            }
        }
    }
}
