//! Decides which sliders each tab lists, under which headings.

use crate::editor::session::Session;
use crate::facs::{Region, Side, Unit};
use crate::scene::{ChannelId, Control, Scene};

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum ChannelGroup {
    /// Emotions, gaze, the head and identity.
    Face,
    Units,
    Targets,
    Joints,
}

pub enum Row {
    Heading(&'static str),
    Slider(SliderRow),
}

pub struct SliderRow {
    pub label: String,
    /// The channel that a click on the label selects.
    pub channel: ChannelId,
    /// The channels that moving the slider holds. For an action unit, these are its two sides.
    pub held_channels: Vec<ChannelId>,
}

impl SliderRow {
    pub fn of(scene: &Scene, channel: ChannelId) -> Self {
        Self {
            label: scene.channels[channel].name.clone(),
            channel,
            held_channels: vec![channel],
        }
    }
}

/// The user's choices above the list.
#[derive(Default)]
pub struct RowOptions {
    /// Whether an action unit has a slider for each side.
    pub splits_sides: bool,
    /// This and the next field narrow down the targets and the joints.
    pub filter: String,
    pub only_active: bool,
}

impl RowOptions {
    pub fn rows(&self, session: &Session, group: ChannelGroup) -> Vec<Row> {
        let scene = session.stage.scene();
        match group {
            ChannelGroup::Face => face_rows(scene),
            ChannelGroup::Units => self.unit_rows(scene),
            ChannelGroup::Targets => self.filtered_rows(session, scene.channels.target_ids()),
            ChannelGroup::Joints => self.filtered_rows(session, scene.channels.of_joints()),
        }
    }

    fn filtered_rows(
        &self,
        session: &Session,
        channels: impl Iterator<Item = ChannelId>,
    ) -> Vec<Row> {
        let scene = session.stage.scene();
        let filter = self.filter.to_lowercase();
        let mut rows = Vec::new();
        for channel in channels {
            let name = scene.channels[channel].name.to_lowercase();
            if name.contains(&filter) && (!self.only_active || is_active(session, channel)) {
                rows.push(channel_row(scene, channel));
            }
        }
        rows
    }

    fn unit_rows(&self, scene: &Scene) -> Vec<Row> {
        let mut rows = Vec::new();
        for (region, heading) in [
            (Region::UpperFace, "Upper face"),
            (Region::LowerFace, "Lower face"),
        ] {
            rows.push(Row::Heading(heading));
            for unit in Unit::all() {
                if unit.region() != region || !scene.face.shows(unit) {
                    continue;
                }
                if self.splits_sides {
                    rows.extend(Side::BOTH.map(|side| unit_row(scene, unit, Some(side))));
                } else {
                    rows.push(unit_row(scene, unit, None));
                }
            }
        }
        rows
    }
}

fn is_active(session: &Session, channel: ChannelId) -> bool {
    let scene = session.stage.scene();
    session.posing.held(scene, channel).is_some()
        || session.slider_value(channel) != scene.channels[channel].rest
}

fn face_rows(scene: &Scene) -> Vec<Row> {
    let mut rows = vec![Row::Heading("Emotions")];
    for emotion in scene.channels.emotion_ids() {
        rows.push(channel_row(scene, emotion));
    }
    rows.push(Row::Heading("Gaze and head"));
    for control in Control::ALL {
        rows.push(channel_row(scene, scene.channels.control(control)));
    }
    if !scene.identities.is_empty() {
        rows.push(Row::Heading("Identity"));
        rows.push(channel_row(scene, scene.channels.identity()));
        for shape in scene.channels.identity_shape_ids() {
            rows.push(channel_row(scene, shape));
        }
    }
    rows
}

fn channel_row(scene: &Scene, channel: ChannelId) -> Row {
    Row::Slider(SliderRow::of(scene, channel))
}

/// The slider for one side of an action unit, or with `None` for both.
fn unit_row(scene: &Scene, unit: Unit, side: Option<Side>) -> Row {
    let letter = side.map_or(String::new(), |side| side.letter().to_string());
    let sides = side.map_or(Side::BOTH.to_vec(), |side| vec![side]);
    let channel_of = |side| scene.channels.unit(unit, side);
    Row::Slider(SliderRow {
        label: format!("{}{letter} {}", unit.number(), unit.name()),
        channel: channel_of(side),
        held_channels: sides.into_iter().map(Some).map(channel_of).collect(),
    })
}
