//! Carries out the action that a key is bound to.

use super::keyboard::Key;
use super::keys::{self, Action};
use super::request::ShellRequest;
use super::screen::Editor;
use super::session::{Clock, DisplayState, HeatMap, KeySet, Notices, Session, Stage, Tool};
use crate::config::Shading;
use crate::curve::Ease;
use crate::formats::media::picture::Still;
use crate::model::Freedom;
use crate::motion::NamedValues;
use crate::render::{Processor, Renderer, Style};
use crate::scene::{ChannelId, ChannelKind};

/// The step of one arrow key press: in degrees for a joint's angle, else a fraction of the range.
const NUDGE_DEGREES: f32 = 5.0;
const NUDGE_FRACTION_OF_RANGE: f32 = 0.05;

#[derive(Clone, Copy)]
enum Direction {
    Back,
    Forward,
}

pub fn press(editor: &mut Editor, key: Key, renderer: &Renderer) {
    let Some(action) = keys::action_of(key) else {
        return;
    };
    let session = &mut editor.session;
    let style = &mut session.display.style;
    match action {
        Action::ChooseEmotion => choose_emotion(session, key),
        Action::OwnEmotion => session.choose_expression(None),
        Action::NextPose => step_saved_pose(session, Direction::Forward),
        Action::PreviousPose => step_saved_pose(session, Direction::Back),
        Action::PauseOrPlay => toggle(&mut session.clock.is_playing),
        Action::FrameBack => session.clock.step(-1.0),
        Action::FrameForward => session.clock.step(1.0),
        Action::Rewind => session.clock.rewind(),
        Action::SelectPrevious => step_selection(session, Direction::Back),
        Action::SelectNext => step_selection(session, Direction::Forward),
        Action::Decrease => nudge_selected(session, -1.0),
        Action::Increase => nudge_selected(session, 1.0),
        Action::SwitchTool => switch_tool(&mut session.tools.tool, &mut session.notices),
        Action::SetKeys => session.set_keys(),
        Action::KeyView => session.key_view(),
        Action::PreviousKey => session.go_to_next_key(-1.0),
        Action::NextKey => session.go_to_next_key(1.0),
        Action::NextEase => next_ease(session),
        Action::SelectAllKeys => session.select_all_keys(),
        Action::Deselect => {
            session.select_keys(KeySet::default());
            session.let_go_of_fault();
        }
        Action::CopyKeys => session.copy_keys(),
        Action::CutKeys => {
            session.copy_keys();
            session.delete_keys();
        }
        Action::PasteKeys => session.paste_keys(),
        Action::Delete if session.posing.selected_pin.is_some() => {
            session.posing.remove_selected_pin()
        }
        Action::Delete => session.delete_keys(),
        Action::RangeStart => loop_from_playhead(session),
        Action::RangeEnd => loop_to_playhead(&mut session.clock),
        Action::ClearRange => session.clock.range = None,
        Action::FitTimeline => editor.timeline.fit(),
        Action::ResizeTimeline => editor.timeline.switch_height(),
        Action::HideTimeline => toggle(&mut editor.timeline.is_hidden),
        Action::ResetPosing => session.fade_through(|session| session.posing.reset()),
        Action::Undo => session.undo(),
        Action::Redo => session.redo(),
        Action::NameAndSave => {
            editor.panel.is_hidden = false;
            editor.panel.save_form.wants_focus = true;
        }
        Action::Wireframe => toggle(&mut style.view.wireframe),
        Action::Skeleton => toggle(&mut style.view.skeleton),
        Action::NextShading => next_shading(&mut style.view.shading),
        Action::SwitchProcessor => {
            switch_processor(style, &mut session.notices, &session.stage, renderer)
        }
        Action::ShowConflicts => {
            toggle_conflicts(&mut session.display, &mut session.notices, &session.stage)
        }
        Action::FollowCursor => {
            session.fade_through(|session| toggle(&mut session.display.eyes_follow_cursor))
        }
        Action::Record => session.ask_shell(ShellRequest::ToggleRecording),
        Action::Reframe => session.display.reframe(session.stage.scene()),
        Action::CapturePpm => session.ask_shell(ShellRequest::Screenshot(Still::Ppm)),
        Action::CapturePng => session.ask_shell(ShellRequest::Screenshot(Still::Png)),
        Action::Panel => toggle(&mut editor.panel.is_hidden),
        Action::KeyList => editor.panel.toggle_key_list(),
        Action::Quit => session.quit(),
    }
}

fn toggle(switch: &mut bool) {
    *switch = !*switch;
}

/// `key` is a digit from 1 to 9.
fn choose_emotion(session: &mut Session, key: Key) {
    let Some(index) = ('1'..='9').position(|digit| key == Key::Char(digit)) else {
        return;
    };
    let scene = session.stage.scene();
    let channels = &scene.channels;
    let Some(parts) = scene.emotions.get(index) else {
        let text = format!("this scene has {} emotions", scene.emotions.len());
        session.notices.say(text);
        return;
    };

    // The emotion's channels are put at rest, or their own curves would add to it.
    let mut expression = NamedValues::new();
    for part in parts {
        expression.insert(channels.key(part.channel), channels[part.channel].rest);
    }
    let name = channels.key(channels.emotion_ids().start + index);
    session.notices.say(&name);
    expression.insert(name, 1.0);
    session.choose_expression(Some(expression));
}

/// The next index among `count`, wrapping round at the ends. With no current index, it is the first
/// or the last. `None` if `count` is 0.
fn next_index(current: Option<usize>, direction: Direction, count: usize) -> Option<usize> {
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
    let loaded = session.stage.loaded();
    let index = &mut session.tools.saved_pose_index;
    *index = next_index(*index, direction, loaded.saved_poses.len());
    let Some(pose) = index.map(|index| &loaded.saved_poses[index]) else {
        session.notices.say("this scene has no `poses`");
        return;
    };
    session.notices.say(format!("pose {}", pose.name));
    session.choose_expression(Some(loaded.scene.by_name(&pose.weights)));
}

/// Steps through the joints' channels, and then the targets.
fn step_selection(session: &mut Session, direction: Direction) {
    let channels = &session.stage.scene().channels;
    let selectable: Vec<ChannelId> = channels.of_joints().chain(channels.target_ids()).collect();
    let current = selectable
        .iter()
        .position(|&channel| Some(channel) == session.tools.selected_channel);
    let next = next_index(current, direction, selectable.len());
    session.tools.selected_channel = next.map(|index| selectable[index]);
    announce_selected(session);
}

/// `sign` is 1 for more and -1 for less.
fn nudge_selected(session: &mut Session, sign: f32) {
    if session.tools.selected_channel.is_none() {
        step_selection(session, Direction::Forward);
    }
    let Some(channel) = session.tools.selected_channel else {
        return;
    };
    let scene = session.stage.scene();
    let (min, max) = scene.slider_range(channel).into_inner();
    let step = match scene.channels[channel].kind {
        ChannelKind::Joint {
            freedom: Freedom::Rotation(_),
            ..
        } => NUDGE_DEGREES,
        _ => NUDGE_FRACTION_OF_RANGE * (max - min),
    };
    let value = session.slider_value(channel) + sign * step;
    session.posing.hold(scene, channel, value.max(min).min(max));
    announce_selected(session);
}

fn announce_selected(session: &mut Session) {
    if let Some(channel) = session.tools.selected_channel {
        let name = &session.stage.scene().channels[channel].name;
        let text = format!("{name} = {:.2}", session.slider_value(channel));
        session.notices.say(text);
    }
}

fn next_ease(session: &mut Session) {
    let current = Ease::ALL
        .iter()
        .position(|&ease| Some(ease) == session.selected_ease());
    let next = next_index(current, Direction::Forward, Ease::ALL.len());
    session.ease_keys(Ease::ALL[next.unwrap_or_default()]);
}

/// The range keeps its end if that is still ahead, and otherwise runs to the end of the scene.
fn loop_from_playhead(session: &mut Session) {
    let length = session.length();
    let clock = &mut session.clock;
    let end = clock
        .range
        .map(|range| range.last)
        .filter(|&end| end > clock.time);
    clock.loop_between([clock.time, end.unwrap_or(length)]);
}

fn loop_to_playhead(clock: &mut Clock) {
    let start = clock
        .range
        .map(|range| range.first)
        .filter(|&start| start < clock.time);
    clock.loop_between([start.unwrap_or(0.0), clock.time]);
}

fn switch_tool(tool: &mut Tool, notices: &mut Notices) {
    let (other, text) = match tool {
        Tool::Pose => (Tool::Sculpt, "pins now sculpt the mesh"),
        Tool::Sculpt => (Tool::Pose, "pins now pose the face"),
    };
    *tool = other;
    notices.say(text);
}

/// Both processors draw the same picture, so the switch is also printed in the terminal.
fn switch_processor(style: &mut Style, notices: &mut Notices, stage: &Stage, renderer: &Renderer) {
    let rig = &stage.scene().rig;
    let other = match renderer.processor_in_use(style, rig) {
        Processor::Cpu if !renderer.rules_out_gpu(rig) => Processor::Gpu,
        _ => Processor::Cpu,
    };
    style.processor = Some(other);
    notices.report(Ok(format!("blending on the {other}")));
}

fn toggle_conflicts(display: &mut DisplayState, notices: &mut Notices, stage: &Stage) {
    if display.heat_map == HeatMap::WorstConflict {
        display.heat_map = HeatMap::Off;
        return;
    }
    display.heat_map = HeatMap::WorstConflict;
    if stage.worst_conflict().is_none() {
        notices.say("no shapes conflict now; any that do will be shown");
    }
}

fn next_shading(shading: &mut Shading) {
    *shading = match shading {
        Shading::Studio => Shading::Classic,
        Shading::Classic => Shading::Normals,
        Shading::Normals => Shading::Studio,
    };
}
