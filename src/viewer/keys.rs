//! The keyboard. One table gives both the bindings and the list that `h` shows.

use miniquad::KeyCode;

use super::app::App;
use super::panel::Saving;
use super::save;
use super::session::{HeatMap, Session, Tool};
use crate::config::Shading;
use crate::formats::picture::Still;
use crate::scene::Kind;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Key {
    /// As typed, so that the keyboard's layout does not matter.
    Char(char),
    Control(KeyCode),
    ControlShift(KeyCode),
    Plain(KeyCode),
}

use Key::{Char, Control, ControlShift, Plain};

struct Binding {
    label: &'static str,
    does: &'static str,
    keys: &'static [Key],
    /// Gets the position in `keys` of the one that was pressed.
    action: fn(&mut App, usize),
}

const fn bind(label: &'static str, does: &'static str, keys: &'static [Key], action: fn(&mut App, usize)) -> Binding {
    Binding { label, does, keys, action }
}

const DIGITS: [Key; 9] =
    [Char('1'), Char('2'), Char('3'), Char('4'), Char('5'), Char('6'), Char('7'), Char('8'), Char('9')];

const BINDINGS: &[Binding] = &[
    bind("1 to 9", "fade to an emotion", &DIGITS, |app, which| choose_emotion(&mut app.session, which)),
    bind("0", "back to the scene's own", &[Char('0')], |app, _| app.session.choose(None)),
    bind("n N", "next, previous .weights pose", &[Char('N'), Char('n')], |app, which| {
        step_pose(&mut app.session, sign(which) as isize)
    }),
    bind("space", "pause or play", &[Char(' ')], |app, _| app.session.clock.is_playing ^= true),
    bind(", .", "a frame back, forward", &[Char(','), Char('.')], |app, which| app.session.clock.step(sign(which))),
    bind("home", "back to the start", &[Plain(KeyCode::Home)], |app, _| app.session.clock.time = 0.0),
    bind(
        "left right",
        "previous, next joint angle or target",
        &[Plain(KeyCode::Left), Plain(KeyCode::Right)],
        |app, which| {
            select_neighbour(&mut app.session, sign(which) as isize);
        },
    ),
    bind("down up", "less, more of it", &[Plain(KeyCode::Down), Plain(KeyCode::Up)], |app, which| {
        nudge(&mut app.session, sign(which) as f32)
    }),
    bind("m", "pins pose the face, or sculpt it", &[Char('m')], |app, _| switch_tool(&mut app.session)),
    bind("delete", "remove the selected pin", &[Plain(KeyCode::Delete), Plain(KeyCode::Backspace)], |app, _| {
        app.session.remove_selected_pin()
    }),
    bind("r", "reset all posing", &[Char('r')], |app, _| app.session.reset()),
    bind("ctrl z", "undo", &[Control(KeyCode::Z)], |app, _| app.session.hands.undo()),
    bind("ctrl y", "redo", &[Control(KeyCode::Y), ControlShift(KeyCode::Z)], |app, _| app.session.hands.redo()),
    bind("ctrl s", "name and save the pose or the sculpt", &[Control(KeyCode::S)], |app, _| {
        (app.panel.is_hidden, app.panel.saving) = (false, Saving::WantsFocus)
    }),
    bind("w", "wireframe", &[Char('w')], |app, _| app.session.style.view.wireframe ^= true),
    bind("k", "skeleton", &[Char('k')], |app, _| app.session.style.view.skeleton ^= true),
    bind("s", "next shading", &[Char('s')], |app, _| next_shading(&mut app.session)),
    bind("c", "blend on the CPU or the GPU", &[Char('c')], |app, _| switch_processor(&mut app.session)),
    bind("x", "show where shapes conflict", &[Char('x')], |app, _| {
        app.session.heat_map = if app.session.heat_map == HeatMap::Conflict { HeatMap::Off } else { HeatMap::Conflict };
    }),
    bind("e", "eyes follow the cursor", &[Char('e')], |app, _| {
        app.session.fade_through(|session| session.follows_cursor ^= true)
    }),
    bind("R", "start or end recording live input", &[Char('R')], |app, _| {
        app.session.notices.report(app.session.live.toggle_recording())
    }),
    bind("f", "frame the scene again", &[Char('f')], |app, _| app.session.reframe()),
    bind("p P", "save the picture as PPM, as PNG", &[Char('p'), Char('P')], |app, which| {
        let outcome = app.capture().and_then(|picture| save::capture(&picture, [Still::Ppm, Still::Png][which]));
        app.session.notices.report(outcome);
    }),
    bind("tab", "hide or show the panel", &[Plain(KeyCode::Tab)], |app, _| app.panel.is_hidden ^= true),
    bind("h", "hide or show this list", &[Char('h'), Char('?')], |app, _| app.shows_keys ^= true),
    bind("q", "quit", &[Char('q')], |_, _| miniquad::window::order_quit()),
];

const MOUSE: [(&str, &str); 5] = [
    ("drag", "orbit"),
    ("right drag", "pan (or shift drag)"),
    ("wheel", "zoom"),
    ("click", "pin a vertex, pick its joint"),
    ("drag a pin", "move it"),
];

pub fn press(app: &mut App, key: Key) {
    let mut bound =
        BINDINGS.iter().filter_map(|binding| Some((binding.action, binding.keys.iter().position(|&own| own == key)?)));
    if let Some((action, which)) = bound.next() {
        action(app, which);
    }
}

pub fn list() -> String {
    let rows = BINDINGS.iter().map(|binding| (binding.label, binding.does)).chain(MOUSE);
    rows.map(|(label, does)| format!("{label:>10}  {does}")).collect::<Vec<_>>().join("\n")
}

/// For a pair of keys, the first of which goes back.
fn sign(which: usize) -> f64 {
    if which == 0 { -1.0 } else { 1.0 }
}

fn choose_emotion(session: &mut Session, index: usize) {
    if let Some(emotion) = session.scene.channels.emotions.clone().nth(index) {
        let name = session.scene.channels.key(emotion);
        session.notices.say(&name);
        // Curves on the channels that it uses would add to it.
        let channels = &session.scene.channels;
        let stilled = session.scene.emotions[index].iter().map(|&(own, _)| (channels.key(own), channels[own].rest));
        session.choose(Some(stilled.chain([(name, 1.0)]).collect()));
    }
}

/// Steps round a ring of `count` things, entering it at either end.
fn neighbour(current: Option<usize>, step: isize, count: usize) -> Option<usize> {
    current
        .map_or(step.min(0), |index| index as isize + step)
        .checked_rem_euclid(count as isize)
        .map(|index| index as usize)
}

fn step_pose(session: &mut Session, step: isize) {
    let scene = session.scene.clone();
    session.pose_number = neighbour(session.pose_number, step, scene.poses.len());
    let Some((name, weights)) = session.pose_number.map(|index| &scene.poses[index]) else {
        return session.notices.say("this scene has no `poses`");
    };
    session.notices.say(format!("pose {name}"));
    session.choose(Some(scene.named(weights)));
}

fn select_neighbour(session: &mut Session, step: isize) {
    let channels = &session.scene.channels;
    let order: Vec<_> = channels.freedoms.iter().cloned().flatten().chain(channels.targets.clone()).collect();
    let current = order.iter().position(|&channel| Some(channel) == session.selected);
    session.selected = neighbour(current, step, order.len()).map(|index| order[index]);
    announce_selected(session);
}

fn nudge(session: &mut Session, sign: f32) {
    const DEGREES: f32 = 5.0;
    const SHARE_OF_RANGE: f32 = 0.05;
    if session.selected.is_none() {
        select_neighbour(session, 1);
    }
    let Some(channel) = session.selected else { return };
    let (least, most) = session.scene.range(channel).into_inner();
    let is_angle = matches!(session.scene.channels[channel].kind, Kind::Joint { freedom: 0..3, .. });
    let step = if is_angle { DEGREES } else { SHARE_OF_RANGE * (most - least) };
    session.hold(channel, (session.value(channel) + sign * step).max(least).min(most));
    announce_selected(session);
}

fn announce_selected(session: &mut Session) {
    if let Some(channel) = session.selected {
        session.notices.say(format!("{} = {:.2}", session.scene.channels[channel].name, session.value(channel)));
    }
}

fn switch_tool(session: &mut Session) {
    let (tool, message) =
        if session.tool == Tool::Pose { (Tool::Sculpt, "pins sculpt") } else { (Tool::Pose, "pins pose") };
    session.tool = tool;
    session.notices.say(message);
}

fn switch_processor(session: &mut Session) {
    session.style.cpu ^= true;
    session.notices.say(if session.style.cpu { "blending on the CPU" } else { "blending on the GPU" });
}

fn next_shading(session: &mut Session) {
    let shading = &mut session.style.view.shading;
    *shading = match shading {
        Shading::Studio => Shading::Classic,
        Shading::Classic => Shading::Normals,
        Shading::Normals => Shading::Studio,
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_key() {
        let manual = include_str!("../../docs/window.md");
        for binding in BINDINGS {
            assert!(manual.contains(&format!("`{}`", binding.label)), "docs/window.md lacks {}", binding.label);
        }
    }
}
