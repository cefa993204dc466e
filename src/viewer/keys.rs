//! The key table. It gives the bindings, the list that `h` shows, and the list that `--help`
//! prints.

use miniquad::KeyCode;

use super::keyboard::Key::{self, Char, Control, Named};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    ChooseEmotion,
    OwnEmotion,
    NextPose,
    PreviousPose,
    PauseOrPlay,
    FrameBack,
    FrameForward,
    Rewind,
    SelectPrevious,
    SelectNext,
    Decrease,
    Increase,
    SwitchTool,
    RemovePin,
    ResetPosing,
    Undo,
    Redo,
    NameAndSave,
    Wireframe,
    Skeleton,
    NextShading,
    SwitchProcessor,
    ShowConflicts,
    FollowCursor,
    Record,
    Reframe,
    CapturePpm,
    CapturePng,
    Panel,
    KeyList,
    Quit,
}

struct Binding {
    keys: &'static [Key],
    action: Action,
    description: &'static str,
}

const fn bind(keys: &'static [Key], action: Action, description: &'static str) -> Binding {
    Binding {
        keys,
        action,
        description,
    }
}

const DIGITS: &[Key] = &[
    Char('1'),
    Char('2'),
    Char('3'),
    Char('4'),
    Char('5'),
    Char('6'),
    Char('7'),
    Char('8'),
    Char('9'),
];

const BINDINGS: &[Binding] = &[
    bind(DIGITS, Action::ChooseEmotion, "fade to an emotion"),
    bind(&[Char('0')], Action::OwnEmotion, "back to the scene's own"),
    bind(&[Char('n')], Action::NextPose, "next .weights pose"),
    bind(&[Char('N')], Action::PreviousPose, "previous .weights pose"),
    bind(&[Char(' ')], Action::PauseOrPlay, "pause or play"),
    bind(&[Char(',')], Action::FrameBack, "a frame back"),
    bind(&[Char('.')], Action::FrameForward, "a frame forward"),
    bind(&[Named(KeyCode::Home)], Action::Rewind, "back to the start"),
    bind(
        &[Named(KeyCode::Left)],
        Action::SelectPrevious,
        "previous joint angle or target",
    ),
    bind(
        &[Named(KeyCode::Right)],
        Action::SelectNext,
        "next joint angle or target",
    ),
    bind(&[Named(KeyCode::Down)], Action::Decrease, "less of it"),
    bind(&[Named(KeyCode::Up)], Action::Increase, "more of it"),
    bind(
        &[Char('m')],
        Action::SwitchTool,
        "pins pose the face, or sculpt it",
    ),
    bind(
        &[Named(KeyCode::Delete), Named(KeyCode::Backspace)],
        Action::RemovePin,
        "remove the selected pin",
    ),
    bind(&[Char('r')], Action::ResetPosing, "reset all posing"),
    bind(&[Control('z')], Action::Undo, "undo"),
    bind(&[Control('y'), Control('Z')], Action::Redo, "redo"),
    bind(
        &[Control('s')],
        Action::NameAndSave,
        "name and save the pose or the sculpt",
    ),
    bind(&[Char('w')], Action::Wireframe, "wireframe"),
    bind(&[Char('k')], Action::Skeleton, "skeleton"),
    bind(&[Char('s')], Action::NextShading, "next shading"),
    bind(
        &[Char('c')],
        Action::SwitchProcessor,
        "blend on the CPU or the GPU",
    ),
    bind(
        &[Char('x')],
        Action::ShowConflicts,
        "show where shapes conflict",
    ),
    bind(&[Char('e')], Action::FollowCursor, "eyes follow the cursor"),
    bind(
        &[Char('R')],
        Action::Record,
        "start or end recording live input",
    ),
    bind(&[Char('f')], Action::Reframe, "frame the scene again"),
    bind(&[Char('p')], Action::CapturePpm, "save the picture as PPM"),
    bind(&[Char('P')], Action::CapturePng, "save the picture as PNG"),
    bind(
        &[Named(KeyCode::Tab)],
        Action::Panel,
        "hide or show the panel",
    ),
    bind(
        &[Char('h'), Char('?')],
        Action::KeyList,
        "hide or show this list",
    ),
    bind(&[Char('q')], Action::Quit, "quit"),
];

const MOUSE: [(&str, &str); 6] = [
    ("drag", "orbit"),
    ("right drag", "pan (or shift drag)"),
    ("wheel", "zoom"),
    ("click", "pin a vertex, pick its joint"),
    ("drag a pin", "move it"),
    ("drop a file", "play it"),
];

pub fn action_of(key: Key) -> Option<Action> {
    let binding = BINDINGS
        .iter()
        .find(|binding| binding.keys.contains(&key))?;
    Some(binding.action)
}

/// A line for each action.
pub fn key_list() -> String {
    let lines: Vec<_> = BINDINGS
        .iter()
        .map(|binding| line(&binding.label(), binding.description))
        .collect();
    lines.join("\n")
}

pub fn mouse_list() -> String {
    MOUSE
        .map(|(gesture, description)| line(gesture, description))
        .join("\n")
}

fn line(label: &str, description: &str) -> String {
    format!("{label:>22}  {description}")
}

impl Binding {
    fn label(&self) -> String {
        if self.keys == DIGITS {
            return "1 to 9".to_owned();
        }
        let names: Vec<_> = self.keys.iter().map(Key::to_string).collect();
        names.join(" or ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_key() {
        let manual = include_str!("../../docs/window.md");
        for binding in BINDINGS {
            for name in binding.label().split(" or ") {
                assert!(
                    manual.contains(&format!("`{name}`")),
                    "docs/window.md lacks {name}"
                );
            }
        }
    }
}
