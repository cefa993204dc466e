//! The table of keys. It binds each to an action, and gives the list that `h` and `--help` show.

use itertools::Itertools;
use miniquad::KeyCode::{
    Backspace, Delete, Down, Escape, Home, Left, PageDown, PageUp, Right, Tab, Up,
};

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
    SetKeys,
    KeyView,
    PreviousKey,
    NextKey,
    NextEase,
    SelectAllKeys,
    Deselect,
    CopyKeys,
    CutKeys,
    PasteKeys,
    Delete,
    RangeStart,
    RangeEnd,
    ClearRange,
    FitTimeline,
    ResizeTimeline,
    HideTimeline,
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

/// The keys, what they do, and the words for that in the list.
type Binding = (&'static [Key], Action, &'static str);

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
    (DIGITS, Action::ChooseEmotion, "fade to an emotion"),
    (
        &[Char('0')],
        Action::OwnEmotion,
        "back to the scene's own expression",
    ),
    (&[Char('n')], Action::NextPose, "next .weights pose"),
    (&[Char('N')], Action::PreviousPose, "previous .weights pose"),
    (&[Char(' ')], Action::PauseOrPlay, "pause or play"),
    (&[Char(',')], Action::FrameBack, "a frame back"),
    (&[Char('.')], Action::FrameForward, "a frame forward"),
    (&[Named(Home)], Action::Rewind, "back to the start"),
    (
        &[Named(Left)],
        Action::SelectPrevious,
        "previous joint angle or target",
    ),
    (
        &[Named(Right)],
        Action::SelectNext,
        "next joint angle or target",
    ),
    (&[Named(Down)], Action::Decrease, "lower the selected value"),
    (&[Named(Up)], Action::Increase, "raise the selected value"),
    (
        &[Char('m')],
        Action::SwitchTool,
        "pins pose the face, or sculpt it",
    ),
    (&[Char('i')], Action::SetKeys, "key each held channel"),
    (&[Char('I')], Action::KeyView, "key the camera at this view"),
    (&[Named(PageUp)], Action::PreviousKey, "to the previous key"),
    (&[Named(PageDown)], Action::NextKey, "to the next key"),
    (
        &[Char('v')],
        Action::NextEase,
        "next ease for the selected keys",
    ),
    (&[Control('a')], Action::SelectAllKeys, "select all keys"),
    (
        &[Named(Escape)],
        Action::Deselect,
        "select no keys or fault, and end a drag of keys",
    ),
    (&[Control('c')], Action::CopyKeys, "copy the selected keys"),
    (&[Control('x')], Action::CutKeys, "cut the selected keys"),
    (
        &[Control('v')],
        Action::PasteKeys,
        "paste keys at the playhead",
    ),
    (
        &[Named(Delete), Named(Backspace)],
        Action::Delete,
        "remove the selected pin or keys",
    ),
    (&[Char('[')], Action::RangeStart, "loop from the playhead"),
    (&[Char(']')], Action::RangeEnd, "loop up to the playhead"),
    (&[Char('l')], Action::ClearRange, "clear the looped range"),
    (
        &[Char('a')],
        Action::FitTimeline,
        "fit the timeline to the scene",
    ),
    (
        &[Char('t')],
        Action::ResizeTimeline,
        "a tall timeline, or a short one",
    ),
    (
        &[Char('T')],
        Action::HideTimeline,
        "hide or show the timeline",
    ),
    (&[Char('r')], Action::ResetPosing, "reset all posing"),
    (&[Control('z')], Action::Undo, "undo"),
    (&[Control('y'), Control('Z')], Action::Redo, "redo"),
    (
        &[Control('s')],
        Action::NameAndSave,
        "name and save the pose or the sculpt",
    ),
    (&[Char('w')], Action::Wireframe, "wireframe"),
    (&[Char('k')], Action::Skeleton, "skeleton"),
    (&[Char('s')], Action::NextShading, "next shading"),
    (
        &[Char('c')],
        Action::SwitchProcessor,
        "blend on the CPU or the GPU",
    ),
    (
        &[Char('x')],
        Action::ShowConflicts,
        "show where shapes conflict",
    ),
    (&[Char('e')], Action::FollowCursor, "eyes follow the cursor"),
    (
        &[Char('R')],
        Action::Record,
        "start or end recording live input",
    ),
    (&[Char('f')], Action::Reframe, "frame the scene again"),
    (&[Char('p')], Action::CapturePpm, "save the picture as PPM"),
    (&[Char('P')], Action::CapturePng, "save the picture as PNG"),
    (&[Named(Tab)], Action::Panel, "hide or show the panel"),
    (
        &[Char('h'), Char('?')],
        Action::KeyList,
        "hide or show this list",
    ),
    (&[Char('q')], Action::Quit, "quit"),
];

/// A heading, and under it each gesture with what it does.
pub const MOUSE: [(&str, [(&str, &str); 6]); 2] = [
    (
        "In the picture",
        [
            ("drag", "orbit"),
            ("right drag", "pan (or shift drag)"),
            ("wheel", "zoom"),
            ("click", "pin a vertex, pick its joint"),
            ("drag a pin", "move it"),
            ("drop a file", "play it"),
        ],
    ),
    (
        "In the timeline",
        [
            ("drag", "scrub"),
            ("right drag", "pan (or shift wheel)"),
            ("wheel", "zoom"),
            ("shift drag", "select keys; on the ruler, loop"),
            ("drag a key", "move it in time and value"),
            ("drag a take", "move it, or trim it by an end"),
        ],
    ),
];

pub fn action_of(key: Key) -> Option<Action> {
    let (_, action, _) = BINDINGS.iter().find(|(keys, ..)| keys.contains(&key))?;
    Some(*action)
}

/// The keys of each action, and what it does.
pub fn described() -> impl Iterator<Item = (String, &'static str)> {
    BINDINGS
        .iter()
        .map(|&(keys, _, description)| (label(keys), description))
}

/// A line for each action.
pub fn key_list() -> String {
    let mut lines = described().map(|(label, description)| format!("{label:>22}  {description}"));
    lines.join("\n")
}

fn label(keys: &[Key]) -> String {
    if keys == DIGITS {
        return "1 to 9".to_owned();
    }
    keys.iter().join(" or ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_key() {
        let manual = include_str!("../../docs/window.md");
        for (keys, ..) in BINDINGS {
            for name in label(keys).split(" or ") {
                assert!(
                    manual.contains(&format!("`{name}`")),
                    "docs/window.md lacks {name}"
                );
            }
        }
    }
}
