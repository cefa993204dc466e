//! What each key of the key table does.

use super::app::App;
use super::keyboard::Key;
use super::keys::{self, Action};
use super::panel::Saving;
use super::save;
use super::session::{HeatMap, Session, Tool};
use crate::config::Shading;
use crate::formats::media::picture::Still;
use crate::scene::ChannelKind;

pub fn press(app: &mut App, key: Key) {
    let Some(action) = keys::action_of(key) else {
        return;
    };
    let session = &mut app.session;
    match action {
        Action::ChooseEmotion => choose_emotion(session, key),
        Action::OwnEmotion => session.choose(None),
        Action::NextPose => step_pose(session, 1),
        Action::PreviousPose => step_pose(session, -1),
        Action::PauseOrPlay => toggle(&mut session.clock.is_playing),
        Action::FrameBack => session.clock.step(-1.0),
        Action::FrameForward => session.clock.step(1.0),
        Action::Rewind => session.clock.time = 0.0,
        Action::SelectPrevious => select_neighbour(session, -1),
        Action::SelectNext => select_neighbour(session, 1),
        Action::Decrease => nudge(session, -1.0),
        Action::Increase => nudge(session, 1.0),
        Action::SwitchTool => switch_tool(session),
        Action::RemovePin => session.remove_selected_pin(),
        Action::ResetPosing => session.reset(),
        Action::Undo => session.hands.undo(),
        Action::Redo => session.hands.redo(),
        Action::NameAndSave => {
            app.panel.is_hidden = false;
            app.panel.saving = Saving::WantsFocus;
        }
        Action::Wireframe => toggle(&mut session.style.view.wireframe),
        Action::Skeleton => toggle(&mut session.style.view.skeleton),
        Action::NextShading => next_shading(session),
        Action::SwitchProcessor => switch_processor(session),
        Action::ShowConflicts => toggle_conflicts(session),
        Action::FollowCursor => session.fade_through(|session| toggle(&mut session.follows_cursor)),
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
    let outcome = app
        .capture()
        .and_then(|picture| save::capture(&picture, format));
    app.session.notices.report(outcome);
}

/// `key` is a digit from 1 to 9.
fn choose_emotion(session: &mut Session, key: Key) {
    let Some(index) = ('1'..='9').position(|digit| key == Key::Char(digit)) else {
        return;
    };
    let scene = session.scene.clone();
    let channels = &scene.channels;
    let Some(emotion) = channels.emotions.clone().nth(index) else {
        return session.notices.say(format!(
            "this scene has {} emotions",
            channels.emotions.len()
        ));
    };
    let name = channels.key(emotion);
    session.notices.say(&name);
    // Curves on the channels that it uses would add to it.
    let stilled = scene.emotions[index]
        .iter()
        .map(|part| (channels.key(part.channel), channels[part.channel].rest));
    session.choose(Some(stilled.chain([(name, 1.0)]).collect()));
}

/// Steps round a ring of `count` things, entering it at either end.
fn neighbour(current: Option<usize>, step: isize, count: usize) -> Option<usize> {
    let unwrapped = match current {
        Some(index) => index as isize + step,
        None if step < 0 => -1,
        None => 0,
    };
    Some(unwrapped.checked_rem_euclid(count as isize)? as usize)
}

fn step_pose(session: &mut Session, step: isize) {
    let scene = session.scene.clone();
    session.pose_number = neighbour(session.pose_number, step, scene.poses.len());
    let Some(index) = session.pose_number else {
        return session.notices.say("this scene has no `poses`");
    };
    let crate::scene::NamedPose { name, weights } = &scene.poses[index];
    session.notices.say(format!("pose {name}"));
    session.choose(Some(scene.by_name(weights)));
}

fn select_neighbour(session: &mut Session, step: isize) {
    let channels = &session.scene.channels;
    let order: Vec<_> = channels
        .freedoms
        .iter()
        .cloned()
        .flatten()
        .chain(channels.targets.clone())
        .collect();
    let current = order
        .iter()
        .position(|&channel| Some(channel) == session.selected);
    session.selected = neighbour(current, step, order.len()).map(|index| order[index]);
    announce_selected(session);
}

fn nudge(session: &mut Session, sign: f32) {
    const DEGREES: f32 = 5.0;
    const SHARE_OF_RANGE: f32 = 0.05;
    if session.selected.is_none() {
        select_neighbour(session, 1);
    }
    let Some(channel) = session.selected else {
        return;
    };
    let (least, most) = session.scene.slider_range(channel).into_inner();
    let is_angle = matches!(
        session.scene.channels[channel].kind,
        ChannelKind::Joint {
            freedom: crate::model::Freedom::Rotation(_),
            ..
        }
    );
    let step = if is_angle {
        DEGREES
    } else {
        SHARE_OF_RANGE * (most - least)
    };
    session.hold(
        channel,
        (session.value(channel) + sign * step).max(least).min(most),
    );
    announce_selected(session);
}

fn announce_selected(session: &mut Session) {
    if let Some(channel) = session.selected {
        session.notices.say(format!(
            "{} = {:.2}",
            session.scene.channels[channel].name,
            session.value(channel)
        ));
    }
}

fn switch_tool(session: &mut Session) {
    let (tool, message) = match session.tool {
        Tool::Pose => (Tool::Sculpt, "pins sculpt"),
        Tool::Sculpt => (Tool::Pose, "pins pose"),
    };
    session.tool = tool;
    session.notices.say(message);
}

/// The two paths draw the same picture, so the switch is also said on the terminal.
fn switch_processor(session: &mut Session) {
    toggle(&mut session.style.cpu);
    let processor = if session.style.cpu { "CPU" } else { "GPU" };
    session
        .notices
        .report(Ok(format!("blending on the {processor}")));
}

fn toggle_conflicts(session: &mut Session) {
    if session.heat_map == HeatMap::Conflict {
        session.heat_map = HeatMap::Off;
        return;
    }
    session.heat_map = HeatMap::Conflict;
    if session.clashes.worst.is_none() {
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
