//! Finds the channels that a name stands for in `only`, `except`, `neutral` and `gains`.
//!
//! One take drives `mouthSmileLeft` where another drives AU12. So a unit also stands for the targets
//! that show it, and a target for the units that it shows.

use super::regions;
use crate::error::{Error, Result};
use crate::facs::{self, FaceRegion, ShapeName, Side, Unit};
use crate::memo::Memo;
use crate::rig::Rig;
use crate::scene::{
    ChannelId, ChannelKind, ChannelWeights, Channels, Control, Divider, Face, IncomingName, Router,
    Rules, Selection,
};

pub struct Selector<'a> {
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub rules: &'a Rules,
    pub channels: &'a Channels,
    pub emotions: Vec<ChannelWeights>,
    pub regions: Memo<Vec<Option<FaceRegion>>>,
}

impl Selector<'_> {
    pub fn divider(&self) -> Divider<'_> {
        Divider {
            channels: self.channels,
            emotions: &self.emotions,
        }
    }

    pub fn region_of(&self, channel: ChannelId) -> Option<FaceRegion> {
        let find = || regions::of_channels(self.rig, self.face, self.rules, self.channels);
        self.regions.get(find)[channel]
    }

    /// What a region, a channel, a joint or a shape in any naming convention stands for. `inputs`
    /// are more names to suggest, if it is none of those.
    pub fn find(&self, name: &str, inputs: &[&str]) -> Result<Selection> {
        let mut selection = Selection::default();
        let joints = &self.rig.skeleton.joints;
        let all_channels = 0..self.channels.all().len();
        if let Some(region) = FaceRegion::named(name) {
            for channel in all_channels.filter(|&id| self.region_of(id) == Some(region)) {
                selection.add(channel);
            }
        } else if let Some(channel) = self.channel_in_any_spelling(name) {
            self.add_channel(channel, &mut selection);
        } else if let Some(top) = joints.iter().position(|joint| joint.name == name) {
            let under = (top..joints.len()).filter(|&joint| self.rig.skeleton.is_under(joint, top));
            for channel in under.flat_map(|joint| self.channels.joint_ids(joint)) {
                selection.add(channel);
            }
        } else {
            for channel in self
                .channels_of_shape(name)
                .ok_or_else(|| self.unknown(name, inputs))?
            {
                self.add_channel(channel, &mut selection);
            }
        }
        Ok(selection)
    }

    /// Live Link Face's files have `HeadYaw` for `head_yaw`.
    fn channel_in_any_spelling(&self, name: &str) -> Option<ChannelId> {
        let plain = |name: &str| name.replace('_', "").to_lowercase();
        let wanted = plain(name);
        let exact = self.channels.get(name);
        exact.or_else(|| self.channels.first_named(|own| plain(own) == wanted))
    }

    /// The channels that a column of this name would drive, or `None` if it names no known shape.
    fn channels_of_shape(&self, name: &str) -> Option<Vec<ChannelId>> {
        let reading = facs::read_names([name]).pop()?;
        // A lone word such as `jaw` is more likely meant as a region than as a shape. A longer name
        // that fits only by its everyday words, as `eyeBlinkLef` does, is more likely a slip.
        let is_doubtful = match reading.name.words() {
            [_] => FaceRegion::by_words(&reading.name).is_some(),
            _ => reading.is_a_guess(),
        };
        if is_doubtful || (reading.convention().is_none() && !reading.is_facial()) {
            return None;
        }
        let incoming = IncomingName {
            name: name.to_owned(),
            is_exact: false,
        };
        let routing = Router::new(self.face, self.channels).route_all(&[incoming]);
        Some(routing.mixes.iter().map(|mix| mix.channel).collect())
    }

    fn unknown(&self, name: &str, inputs: &[&str]) -> Error {
        const WHAT: &str = "region, column or channel";
        if let Some(error) = facs::unshown_unit_error(name) {
            return error;
        }
        let regions = FaceRegion::ALL.map(FaceRegion::name);
        let words = ShapeName::new(name);
        let error = match FaceRegion::by_words(&words).filter(|_| words.words().len() == 1) {
            Some(region) => Error::new(format!("unknown {WHAT} `{name}`"))
                .help(format!("did you mean `{}`?", region.name())),
            None => {
                let channels = self
                    .channels
                    .all()
                    .iter()
                    .map(|channel| channel.name.as_str());
                let known = regions
                    .into_iter()
                    .chain(inputs.iter().copied())
                    .chain(channels);
                Error::unknown(WHAT, name, known)
            }
        };
        let regions = regions.join(", ");
        error.help(format!(
            "the regions are {regions}; `player check` lists the channels"
        ))
    }

    fn add_channel(&self, channel: ChannelId, selection: &mut Selection) {
        selection.add(channel);
        match self.channels[channel].kind {
            ChannelKind::Target => self.add_target_and_its_units(channel, None, selection),
            ChannelKind::Half { target, side } => {
                self.add_target_and_its_units(target, Some(side), selection);
            }
            ChannelKind::Unit { unit, side } => {
                self.add_unit_and_its_targets(unit, side, selection)
            }
            ChannelKind::Emotion(emotion) => {
                for target in self
                    .face
                    .leading_targets(|reading| reading.emotion() == Some(emotion))
                {
                    self.add_target(target, None, selection);
                }
            }
            ChannelKind::Control(control) => {
                for unit in control.turning_units().into_iter().flatten() {
                    self.add_unit_and_its_targets(unit, None, selection);
                }
            }
            _ => {}
        }
    }

    /// A unit that the target only helps to approximate is left out.
    fn add_target_and_its_units(
        &self,
        target: usize,
        side: Option<Side>,
        selection: &mut Selection,
    ) {
        self.add_target(target, side, selection);
        let drivers = self.face.drivers.iter().filter(|own| own.target == target);
        for link in drivers.flat_map(|drivers| &drivers.links) {
            if !self.face.approximated_units.contains(&link.unit) {
                self.add_unit(link.unit, side.or(link.side), selection);
            }
        }
    }

    fn add_unit_and_its_targets(&self, unit: Unit, side: Option<Side>, selection: &mut Selection) {
        self.add_unit(unit, side, selection);
        let is_on_side = |own: Option<Side>| side.is_none() || own.is_none() || own == side;
        for link in self.face.links(unit).filter(|link| is_on_side(link.side)) {
            self.add_target(link.target, side.filter(|_| link.side.is_none()), selection);
        }
        // A rig may have more shapes for a unit than the one that the unit drives.
        for (target, reading) in self.face.readings.iter().enumerate() {
            let is_the_unit = reading
                .meanings()
                .first()
                .is_some_and(|main| main.unit == unit);
            if is_the_unit && is_on_side(reading.side) {
                self.add_target(target, side.filter(|_| reading.side.is_none()), selection);
            }
        }
        for control in Control::ALL {
            if control
                .turning_units()
                .is_some_and(|units| units.contains(&unit))
            {
                selection.add(self.channels.control(control));
            }
        }
    }

    /// With no `side`, it adds both.
    fn add_unit(&self, unit: Unit, side: Option<Side>, selection: &mut Selection) {
        for own in sides(side) {
            selection.add_side(self.channels.unit(unit, None), own);
            selection.add(self.channels.unit(unit, Some(own)));
        }
    }

    /// Adds the target and those that go with it. With no `side`, or no halves, it adds all of each.
    fn add_target(&self, target: usize, side: Option<Side>, selection: &mut Selection) {
        let pairs = regions::led_targets(self.face, self.rules).into_iter();
        let followers =
            pairs.filter_map(|(leader, follower)| (leader == target).then_some(follower));
        for target in followers.chain([target]) {
            let Some(halves) = self.channels.halves(target) else {
                selection.add(target);
                continue;
            };
            for own in sides(side) {
                selection.add_side(target, own);
                selection.add(halves[own]);
            }
        }
    }
}

fn sides(side: Option<Side>) -> impl Iterator<Item = Side> {
    let both = Side::BOTH.into_iter();
    both.filter(move |&own| side.is_none_or(|side| side == own))
}
