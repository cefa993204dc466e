//! What each key of the key table does.

use super::app::App;
use super::file_names;
use super::keyboard::Key;
use super::keys::{self, Action};
use super::session::{HeatMap, Session, Tool};
use crate::config::Shading;
use crate::error::Result;
use crate::formats::media::picture::Still;
use crate::model::Freedom;
use crate::motion::NamedValues;
use crate::platform;
use crate::render::Processor;
use crate::scene::{ChannelId, ChannelKind};

/// How far one press changes a joint's angle, and any other channel.
const NUDGE_DEGREES: f32 = 5.0;
const NUDGE_FRACTION_OF_RANGE: f32 = 0.05;

#[derive(Clone, Copy)]
enum Direction {
    Back,
    Forward,
}

pub fn press(app: &mut App, key: Key) {
    let Some(action) = keys::action_of(key) else {
        return;
    };
    let session = &mut app.session;
    match action {
        Action::ChooseEmotion => choose_emotion(session, key),
        Action::OwnEmotion => session.choose_expression(None),
        Action::NextPose => step_saved_pose(session, Direction::Forward),
        Action::PreviousPose => step_saved_pose(session, Direction::Back),
        Action::PauseOrPlay => toggle(&mut session.clock.is_playing),
        Action::FrameBack => session.clock.step(-1.0),
        Action::FrameForward => session.clock.step(1.0),
        Action::Rewind => session.clock.time = 0.0,
        Action::SelectPrevious => step_selection(session, Direction::Back),
        Action::SelectNext => step_selection(session, Direction::Forward),
        Action::Decrease => nudge_selected(session, -1.0),
        Action::Increase => nudge_selected(session, 1.0),
        Action::SwitchTool => switch_tool(session),
        Action::RemovePin => session.remove_selected_pin(),
        Action::ResetPosing => session.reset_posing(),
        Action::Undo => session.history.undo(),
        Action::Redo => session.history.redo(),
        Action::NameAndSave => {
            app.panel.is_hidden = false;
            app.panel.save_form.wants_focus = true;
        }
        Action::Wireframe => toggle(&mut session.style.view.wireframe),
        Action::Skeleton => toggle(&mut session.style.view.skeleton),
        Action::NextShading => next_shading(session),
        Action::SwitchProcessor => switch_processor(app),
        Action::ShowConflicts => toggle_conflicts(session),
        Action::FollowCursor => {
            session.fade_through(|session| toggle(&mut session.eyes_follow_cursor))
        }
        Action::Record => session.notices.report(session.live.toggle_recording()),
        Action::Reframe => session.reframe(),
        Action::CapturePpm => capture(app, Still::Ppm),
        Action::CapturePng => capture(app, Still::Png),
        Action::Panel => toggle(&mut app.panel.is_hidden),
        Action::KeyList => toggle(&mut app.shows_keys),
        Action::Quit => {
            session.live.end_any_recording();
            miniquad::window::order_quit();
        }
    }
}

fn toggle(switch: &mut bool) {
    *switch = !*switch;
}

fn capture(app: &mut App, format: Still) {
    let outcome = save_picture(app, format);
    app.session.notices.report(outcome);
}

fn save_picture(app: &mut App, format: Still) -> Result<String> {
    let picture = app.capture()?;
    let path = file_names::next_numbered(format.extension());
    platform::write_new(&path, |out| format.encode(out, &picture))?;
    Ok(format!("saved {}", path.display()))
}

/// `key` is a digit from 1 to 9.
fn choose_emotion(session: &mut Session, key: Key) {
    let Some(index) = ('1'..='9').position(|digit| key == Key::Char(digit)) else {
        return;
    };
    let scene = session.scene.clone();
    let channels = &scene.channels;
    let Some(parts) = scene.emotions.get(index) else {
        session
            .notices
            .say(format!("this scene has {} emotions", scene.emotions.len()));
        return;
    };

    // The channels that it uses are put at rest, or their own curves would add to it.
    let mut expression = NamedValues::new();
    for part in parts {
        expression.insert(channels.key(part.channel), channels[part.channel].rest);
    }
    let name = channels.key(channels.emotion_ids().start + index);
    session.notices.say(&name);
    expression.insert(name, 1.0);
    session.choose_expression(Some(expression));
}

/// The next index round a ring of `count` things, which is entered at whichever end is nearer.
/// `None` if there are none.
fn step_round(current: Option<usize>, direction: Direction, count: usize) -> Option<usize> {
    let last = count.checked_sub(1)?;
    let next = match (direction, current) {
        (Direction::Forward, Some(index)) => (index + 1) % count,
        (Direction::Forward, None) => 0,
        (Direction::Back, Some(index)) => (index + last) % count,
        (Direction::Back, None) => last,
    };
    Some(next)
}

fn step_saved_pose(session: &mut Session, direction: Direction) {
    let scene = session.scene.clone();
    session.saved_pose_index = step_round(
        session.saved_pose_index,
        direction,
        session.loaded.saved_poses.len(),
    );
    let Some(index) = session.saved_pose_index else {
        session.notices.say("this scene has no `poses`");
        return;
    };
    let pose = &session.loaded.saved_poses[index];
    session.notices.say(format!("pose {}", pose.name));
    session.choose_expression(Some(scene.by_name(&pose.weights)));
}

/// Steps through the joints' channels, and then the targets.
fn step_selection(session: &mut Session, direction: Direction) {
    let channels = &session.scene.channels;
    let selectable: Vec<ChannelId> = channels.of_joints().chain(channels.target_ids()).collect();
    let current = selectable
        .iter()
        .position(|&channel| Some(channel) == session.selected_channel);
    let next = step_round(current, direction, selectable.len());
    session.selected_channel = next.map(|index| selectable[index]);
    announce_selected(session);
}

/// `sign` is 1 for more and -1 for less.
fn nudge_selected(session: &mut Session, sign: f32) {
    if session.selected_channel.is_none() {
        step_selection(session, Direction::Forward);
    }
    let Some(channel) = session.selected_channel else {
        return;
    };
    let (least, most) = session.scene.slider_range(channel).into_inner();
    let step = match session.scene.channels[channel].kind {
        ChannelKind::Joint {
            freedom: Freedom::Rotation(_),
            ..
        } => NUDGE_DEGREES,
        _ => NUDGE_FRACTION_OF_RANGE * (most - least),
    };
    let value = session.value(channel) + sign * step;
    session.hold(channel, value.max(least).min(most));
    announce_selected(session);
}

fn announce_selected(session: &mut Session) {
    if let Some(channel) = session.selected_channel {
        let name = &session.scene.channels[channel].name;
        let text = format!("{name} = {:.2}", session.value(channel));
        session.notices.say(text);
    }
}

fn switch_tool(session: &mut Session) {
    let (tool, text) = match session.tool {
        Tool::Pose => (Tool::Sculpt, "pins sculpt"),
        Tool::Sculpt => (Tool::Pose, "pins pose"),
    };
    session.tool = tool;
    session.notices.say(text);
}

/// The two paths draw the same picture, so the switch is also printed in the terminal.
fn switch_processor(app: &mut App) {
    let session = &mut app.session;
    let other = match session.style.processor {
        Some(Processor::Cpu) if !app.renderer.rules_out_gpu(&session.scene.rig) => Processor::Gpu,
        _ => Processor::Cpu,
    };
    session.style.processor = Some(other);
    session
        .notices
        .report(Ok(format!("blending on the {other}")));
}

fn toggle_conflicts(session: &mut Session) {
    if session.heat_map == HeatMap::WorstConflict {
        session.heat_map = HeatMap::Off;
        return;
    }
    session.heat_map = HeatMap::WorstConflict;
    if session.conflicts.worst.is_none() {
        session
            .notices
            .say("no shapes conflict now; any that do will be shown");
    }
}

fn next_shading(session: &mut Session) {
    let shading = &mut session.style.view.shading;
    *shading = match shading {
        Shading::Studio => Shading::Classic,
        Shading::Classic => Shading::Normals,
        Shading::Normals => Shading::Studio,
    };
}
