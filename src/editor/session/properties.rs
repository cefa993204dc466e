//! A seeded property: any run of edits, from the window and from a text editor in turns, leaves a
//! file that loads to the curves that the window shows, and that has all of its comments.

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::key_set::{KeyEdit, KeySet};
use super::live::LiveState;
use super::state::Session;
use crate::curve::{Ease, EasedKey};
use crate::editor::request::ShellRequest;
use crate::files::{Memory, Text};
use crate::load::{LoadedScene, Loader, Request, Subject};
use crate::motion::Overrides;
use crate::render::StyleFlags;

const CHANNELS: [&str; 6] = ["a", "b", "AU4", "head_yaw", "camera_zoom", "gaze_yaw"];

/// The ways in which people write `[play]`. Each comment is a word in angle brackets.
const LAYOUTS: [&str; 6] = [
    "# <none>\n",
    "[play] # <heading>\n# <above>\na = 0.5 # <number>\n\n# <wave>\nb = { wave = 'sine', period = 2 } # <beside>\n# <last>\n",
    "[play]\na   = { keys = [[0,0],[1,'C'],[2.50,1.0]], ease='spline' }   # <tight>\n'au:AU4' = { keys = [ [0, 0, 'step'], [1, 1], [1, 0.5] ] } # <jump>\n",
    "[play]\na = { keys = [ # <opening>\n    [0, 0], # <first>\n    # <own line>\n    [1, # <within>\n 1], [2, 0.5], # <pair>\n    [3, 0] # <no comma>\n], extrapolate = 'cycle' } # <closing>\n",
    "# <table>\n[play.a] # <name>\nease = 'smooth' # <ease>\nkeys = [\n  [0, 1],\n  [2, 0], # <end>\n  # <after>\n]\n[play.b]\nwave = 'noise' # <noise>\nperiod = 1\n",
    "play.a.keys = [[0, 0], [2, 1]] # <dotted>\nplay.a.ease = 'step'\nplay.head_yaw = 5 # <five>\n",
];
const RIG: &str =
    "\n# <rig>\n[[mesh]]\nfile = 'head.obj' # <file>\ntargets = ['a.obj', 'b.obj']\n# <foot>\n";

#[derive(Debug, Clone)]
enum Step {
    Key {
        channel: &'static str,
        frame: u8,
        value: f32,
    },
    /// Selects the keys whose numbers, counted through all the lines, have their bits set.
    Select(u16),
    Move {
        frames: i8,
        value: f64,
    },
    Ease(Ease),
    Delete,
    CopyTo {
        frame: u8,
    },
    Undo,
    Redo,
    /// Another program adds a comment above this line. The window may have loaded that or not.
    TypeComment {
        line: usize,
        is_loaded: bool,
    },
}

fn any_step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => (select(&CHANNELS[..]), 0..90_u8, 0.3..1_f32).prop_map(|(channel, frame, value)| Step::Key { channel, frame, value }),
        3 => any::<u16>().prop_map(Step::Select),
        2 => (-40..40_i8, 0.0..0.5).prop_map(|(frames, value)| Step::Move { frames, value }),
        1 => select(&Ease::ALL[..]).prop_map(Step::Ease),
        2 => Just(Step::Delete),
        1 => (0..90_u8).prop_map(|frame| Step::CopyTo { frame }),
        1 => Just(Step::Undo),
        1 => Just(Step::Redo),
        1 => (0..30_usize, any::<bool>()).prop_map(|(line, is_loaded)| Step::TypeComment { line, is_loaded }),
    ]
}

fn load(file: &str) -> LoadedScene {
    let files = Memory::new([
        ("input.toml", file),
        ("head.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\n"),
        ("take.csv", "time,camera_zoom\n0,1.5\n2,1.5\n"),
        ("b.obj", "v 0 0 1\nv 1 0 0\nv 0 1 0\n"),
    ]);
    let loaded =
        Loader::new(Arc::new(files)).load(&Request::of(Subject::File("input.toml".into())));
    loaded.unwrap_or_else(|error| panic!("{error}\n{file}"))
}

/// A window, with a string for its disk.
struct Window {
    session: Session,
    file: String,
    /// Whether another program has changed the file since the window read it.
    is_behind: bool,
    typed_count: usize,
}

impl Window {
    fn open(file: String) -> Self {
        Self {
            session: Session::new(load(&file), Overrides::default(), StyleFlags::default()),
            file,
            is_behind: false,
            typed_count: 0,
        }
    }

    fn take(&mut self, step: &Step) {
        let session = &mut self.session;
        let frames = session.clock.frames;
        match *step {
            Step::Key {
                channel,
                frame,
                value,
            } => {
                let scene = session.stage.scene().clone();
                let channel = scene.channels.get(channel).unwrap();
                session.clock.pause_at(f64::from(frame) / frames.fps);
                session.posing.hold(&scene, channel, value);
                session.set_keys();
                assert!(session.posing.current().held.is_empty());
                let mut lines = session
                    .script
                    .lines()
                    .filter(|line| line.channel == channel);
                let ends_a_cycle = lines.any(|line| line.has_cycled_by(session.clock.time));
                assert!(ends_a_cycle || (session.resolved_values()[channel] - value).abs() < 0.03);
            }
            Step::Select(bits) => {
                let number = std::cell::Cell::new(0);
                let is_chosen = || bits >> (number.replace(number.get() + 1) % 16) & 1 == 1;
                session.select_keys(KeySet::matching(&session.script, |_, _| is_chosen()));
            }
            Step::Move {
                frames: count,
                value,
            } => {
                let edit = session
                    .tools
                    .selected_keys
                    .changed(&session.script, |_, key| {
                        let time = frames.written(key.time + f64::from(count) / frames.fps);
                        Some(EasedKey {
                            time,
                            value: key.value + value,
                            ..key
                        })
                    });
                assert_is_written(session, edit);
            }
            Step::Delete => {
                let edit = session
                    .tools
                    .selected_keys
                    .changed(&session.script, |_, _| None);
                assert_is_written(session, edit);
            }
            Step::Ease(ease) => {
                session.ease_keys(ease);
                let expected = Some(ease).filter(|_| !session.tools.selected_keys.is_empty());
                assert_eq!(session.selected_ease(), expected);
            }
            Step::CopyTo { frame } => {
                session.copy_keys();
                session.clock.pause_at(f64::from(frame) / frames.fps);
                session.paste_keys();
            }
            Step::Undo => session.undo(),
            Step::Redo => session.redo(),
            Step::TypeComment { line, is_loaded } => return self.type_comment(line, is_loaded),
        }
        self.serve_requests();
    }

    fn type_comment(&mut self, line: usize, is_loaded: bool) {
        self.typed_count += 1;
        let comment = format!("# <typed {}>\n", self.typed_count);
        let mut lines = Vec::from_iter(self.file.split_inclusive('\n'));
        lines.insert(line % lines.len(), &comment);
        self.file = lines.concat();
        self.is_behind = true;
        if is_loaded {
            self.reload();
        }
    }

    fn serve_requests(&mut self) {
        while let Some(request) = self.session.next_request() {
            if let ShellRequest::SaveScript = request {
                let on_disk = Text::new("input.toml", &self.file);
                let merged = self.session.script.unsaved_change().made_to(&on_disk);
                assert!(merged.is_ok() || self.is_behind);
                self.file = merged.clone().unwrap_or(on_disk.content);
                let is_refused = merged.is_err();
                self.session.finish_script_save(merged);
                if is_refused {
                    self.reload();
                }
            }
        }
    }

    fn reload(&mut self) {
        self.session
            .replace_scene(load(&self.file), LiveState::default());
        self.is_behind = false;
    }

    fn assert_file_is_what_is_shown(&self) {
        let loaded = load(&self.file);
        let [saved, shown] =
            [&loaded.scene.timeline.play, &**self.session.script.play()].map(|play| {
                BTreeMap::from_iter(play.curves.iter().map(|line| (line.channel, &line.curve)))
            });
        assert_eq!(saved, shown, "{}", self.file);
    }
}

/// Makes an edit, and checks that the text has just the keys that the edit has.
fn assert_is_written(session: &mut Session, edit: KeyEdit) {
    let all_keys = |session: &Session| {
        BTreeMap::from_iter(
            session
                .script
                .lines()
                .map(|line| (line.name.to_owned(), line.keys())),
        )
    };
    let mut expected = all_keys(session);
    for line in &edit.lines {
        expected.insert(line.name.clone(), line.keys.clone());
        if line.keys.is_empty() {
            expected.remove(&line.name);
        }
    }
    session.edit_keys(edit);
    assert_eq!(
        all_keys(session),
        expected,
        "{}",
        session.script.text().content
    );
}

fn comments(file: &str) -> Vec<&str> {
    let mut words = Vec::from_iter(file.split(['<', '>']).skip(1).step_by(2));
    words.sort_unstable();
    words
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_run_of_edits_leaves_a_file_with_the_same_curves_and_comments(
        layout in select(&LAYOUTS[..]),
        steps in vec(any_step(), 1..20),
    ) {
        let original = format!("{layout}{RIG}");
        let mut window = Window::open(original.clone());
        for step in &steps {
            window.take(step);
            window.assert_file_is_what_is_shown();
            let typed = String::from_iter((1..=window.typed_count).map(|number| format!("<typed {number}>")));
            let expected = format!("{original}{typed}");
            prop_assert_eq!(comments(&window.file), comments(&expected), "{}", window.file);
        }
        if window.typed_count == 0 {
            steps.iter().for_each(|_| window.take(&Step::Undo));
            prop_assert_eq!(window.file, original);
        }
    }
}

#[test]
fn a_key_takes_its_neighbours_layout_and_a_comment_stays_with_its_key() {
    let list = |keys: &str| format!("[play]\na = {{ keys = [\n{keys}] }}\n{RIG}");
    let mut window = Window::open(list(
        "  [0, 'A'], # start\n  [2, 1.0], # peak\n  [3, 0], # end\n",
    ));
    window.take(&Step::Key {
        channel: "a",
        frame: 30,
        value: 0.5,
    });
    assert_eq!(
        window.file,
        list("  [0, 'A'], # start\n  [1, 0.5],\n  [2, 1.0], # peak\n  [3, 0], # end\n")
    );
    window.take(&Step::Select(0b0100));
    window.take(&Step::Move {
        frames: 15,
        value: 0.0,
    });
    window.take(&Step::Select(0b0010));
    window.take(&Step::Delete);
    assert_eq!(
        window.file,
        list("  [0, 'A'], # start\n  [2.5, 1.0], # peak\n  [3, 0], # end\n")
    );
}

#[test]
fn a_key_gets_only_what_the_other_lines_do_not_give() {
    let mut window = Window::open(format!("[play]\nhappy = 0.6\ncamera_zoom = 2\n{RIG}"));
    let scene = window.session.stage.scene().clone();
    for (name, value) in [
        ("AU12L", 0.9),
        ("AU12R", 0.9),
        ("AU6L", 0.1),
        ("camera_zoom", 1.5),
    ] {
        window
            .session
            .posing
            .hold(&scene, scene.channels.get(name).unwrap(), value);
    }
    window.session.clock.pause_at(2.0 / 30.0);
    window.session.set_keys();
    window.serve_requests();
    let expected = "[play]
happy = 0.6
camera_zoom = { keys = [[0, 2], [0.066, 1.5]], ease = \"smooth\" }
AU6L = { keys = [[0.066, -0.5]], ease = \"smooth\" }
AU12 = { keys = [[0.066, 0.3]], ease = \"smooth\" }
";
    assert_eq!(window.file, format!("{expected}{RIG}"));
}

#[test]
fn a_line_that_is_cut_and_pasted_keeps_its_settings() {
    let mut window = Window::open(format!(
        "[play]\na = {{ keys = [[0, 'C'], [1, 0]], ease = 'step', extrapolate = 'cycle' }}\n{RIG}"
    ));
    window.session.select_all_keys();
    window.session.copy_keys();
    window.session.delete_keys();
    window.session.paste_keys();
    window.serve_requests();
    let line = r#"a = { keys = [[0, 0.6], [1, 0]], ease = "step", extrapolate = "cycle" }"#;
    assert_eq!(window.file, format!("[play]\n{line}\n{RIG}"));
}

#[test]
fn a_channel_whose_rest_is_not_zero_is_keyed_over_a_take_that_fades() {
    let mut window = Window::open(format!("[[track]]\nfile = 'take.csv'\nfade = 0.2\n{RIG}"));
    let (channel, value) = ("camera_zoom", 2.0);
    let scene = window.session.stage.scene().clone();
    let id = scene.channels.get(channel).unwrap();
    window.session.clock.pause_at(1.0);
    window.session.posing.hold(&scene, id, value);
    window.session.set_keys();
    assert_eq!(window.session.resolved_values()[id], value);
    window.serve_requests();
    window.reload();
    assert_eq!(window.session.resolved_values()[id], value);
}
