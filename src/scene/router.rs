//! Takes the names that a tracker uses to this rig's channels: straight to a target where the rig has that shape,
//! and otherwise through the action unit that the shape stands for.

use super::{Channels, Control, Face, Kind, Rig, Terms};
use crate::facs::{Arkit, FULL_TURN_DEGREES, ShapeName, Side, Unit};

pub struct Router<'a> {
    rig: &'a Rig,
    face: &'a Face,
    channels: &'a Channels,
    /// By target.
    shapes: Vec<(Option<&'static Arkit>, ShapeName)>,
}

impl<'a> Router<'a> {
    pub fn new(rig: &'a Rig, face: &'a Face, channels: &'a Channels) -> Self {
        let shapes = rig
            .targets
            .keys()
            .map(|name| ShapeName::new(name))
            .map(|name| (name.arkit(), name));
        Self {
            rig,
            face,
            channels,
            shapes: shapes.collect(),
        }
    }

    /// What each of a source's names drives: `None` for nothing, and no terms where it only repeats another.
    /// A name marked exact is a channel's, with no interpretation.
    pub fn route_all<'n>(
        &self,
        names: impl Iterator<Item = (&'n str, bool)> + Clone,
    ) -> Vec<Option<Terms>> {
        let has_angles = names.clone().any(|(name, _)| {
            [Control::GazeYaw, Control::GazePitch]
                .iter()
                .any(|control| control.name() == name)
        });
        let mut routes: Vec<_> = names
            .map(|(name, is_exact)| match self.look(&ShapeName::new(name)) {
                _ if is_exact => self.channels.get(name).map(|channel| vec![(channel, 1.0)]),
                Some(_) if has_angles => Some(Terms::new()),
                Some(terms) => Some(terms),
                None => self.route(name),
            })
            .collect();
        // Two shapes that stand for one unit, as the two lip rolls do, share it.
        let counts: Vec<_> = routes
            .iter()
            .flatten()
            .flatten()
            .map(|&(channel, _)| channel)
            .collect();
        for (channel, gain) in routes
            .iter_mut()
            .flatten()
            .flatten()
            .filter(|(channel, _)| matches!(self.channels[*channel].kind, Kind::Unit(..)))
        {
            *gain /= counts.iter().filter(|&other| other == channel).count() as f32;
        }
        routes
    }

    /// ARKit's `eyeLook*` turn the eyes; the lids then follow as they always do. Each eye gives half.
    fn look(&self, name: &ShapeName) -> Option<Terms> {
        let outward = name.side?.sign();
        let (control, sign) = match name.arkit()?.name {
            "eyeLookUp" => (Control::GazePitch, 1.0),
            "eyeLookDown" => (Control::GazePitch, -1.0),
            "eyeLookOut" => (Control::GazeYaw, outward),
            "eyeLookIn" => (Control::GazeYaw, -outward),
            _ => return None,
        };
        Some(vec![(
            self.channels.control(control),
            sign * FULL_TURN_DEGREES / 2.0,
        )])
    }

    fn route(&self, name: &str) -> Option<Terms> {
        let any_case = || {
            self.channels
                .all()
                .iter()
                .position(|channel| channel.name.eq_ignore_ascii_case(name))
        };
        if let Some(channel) = self.channels.get(name).or_else(any_case) {
            let is_shown = !matches!(self.channels[channel].kind, Kind::Unit(unit, _) if !self.face.shows(unit));
            return is_shown.then(|| vec![(channel, 1.0)]);
        }
        let name = ShapeName::new(name);
        let shape = name.arkit();
        let is_alike = |(own_shape, own): &(Option<&Arkit>, ShapeName)| {
            if shape.is_some() {
                *own_shape == shape
            } else {
                own.sideless() == name.sideless()
            }
        };
        let alike = |side: Option<Side>| {
            (0..self.rig.targets.len()).filter(move |&target| {
                self.shapes[target].1.side == side && is_alike(&self.shapes[target])
            })
        };
        let mut targets: Terms = alike(name.side).map(|target| (target, 1.0)).collect();
        if targets.is_empty() && name.side.is_none() {
            targets = Side::BOTH
                .into_iter()
                .flat_map(|side| alike(Some(side)))
                .map(|target| (target, 1.0))
                .collect();
        }
        if !targets.is_empty() {
            return Some(targets);
        }
        let unit: Unit = name.meanings().first()?.unit;
        self.face
            .shows(unit)
            .then(|| vec![(self.channels.unit(unit, name.side), 1.0)])
    }
}
