//! The real window on a private Xvfb, driven with xdotool and seen through the server's frame
//! buffer.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::net::UdpSocket;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use glam::{DVec2, DVec3, UVec2};
use image::{Rgb, RgbImage, imageops};

use crate::driver::{Expected, first_note, without_notes};
use crate::support::{Folder, differing, finished};

/// The part of the default window that the panel and the timeline leave.
pub const PICTURE: (u32, u32) = (684, 664);

/// Pixels by which the left corner of a mouth is dragged for a smile.
pub const UP_AND_OUT: DVec2 = DVec2::new(14.0, -20.0);

pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Desktop<'a> {
    pub folder: &'a Folder,
    pub display: String,
    /// Of the screen, in pixels.
    size: UVec2,
    player: Option<Process>,
    /// How the player must draw.
    expected: Option<Expected>,
    _server: Process,
}

/// Pictures that differ in fewer pixels show the same thing.
pub const SAME: usize = 150;
pub const PANEL_BACKGROUND: Rgb<u8> = Rgb([30, 32, 37]);

/// Polls, so that a slow machine only makes a test slow.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    let mut pause = Duration::from_millis(5);
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "never happened: {what}"
        );
        std::thread::sleep(pause);
        pause = (pause * 3 / 2).min(Duration::from_millis(100));
    }
}

pub fn above_messages(picture: &RgbImage) -> RgbImage {
    imageops::crop_imm(picture, 0, 0, PICTURE.0, 580).to_image()
}

impl<'a> Desktop<'a> {
    /// A screen that the default window fills.
    pub fn new(folder: &'a Folder) -> Self {
        Self::with_size(folder, UVec2::new(1024, 768))
    }

    pub fn with_size(folder: &'a Folder, size: UVec2) -> Self {
        folder.write(".desktop/log", "");
        let mut server = Command::new("Xvfb");
        server
            .args(
                format!(
                    "-displayfd 1 -noreset -nocursor -nolisten tcp -screen 0 {}x{}x24 -fbdir",
                    size.x, size.y
                )
                .split(' '),
            )
            .arg(folder.path(".desktop"));
        let mut server = Process(
            server
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self {
            folder,
            display: format!(":{number}"),
            size,
            player: None,
            expected: None,
            _server: server,
        }
    }

    pub fn play(folder: &'a Folder, arguments: &str) -> Self {
        let mut desktop = Self::new(folder);
        desktop.start(&mut folder.command(arguments));
        desktop
    }

    /// Runs the player on this display, and waits for its window.
    pub fn start(&mut self, player: &mut Command) {
        self.spawn(player.env("DISPLAY", &self.display));
        self.wait_for_panel();
        self.input("mousemove 5 300");
    }

    pub fn spawn(&mut self, player: &mut Command) {
        let log = File::create(self.folder.path(".desktop/log")).unwrap();
        self.expected = Expected::of(player);
        self.player = Some(Process(player.stderr(log).spawn().unwrap()));
    }

    pub fn wait_for_panel(&mut self) {
        eventually("the window draws", || {
            assert!(
                self.exit_status().is_none(),
                "the player has ended:\n{}",
                self.log()
            );
            self.screen()
                .pixels()
                .any(|pixel| *pixel == PANEL_BACKGROUND)
        });
        if self.expected.is_some() {
            eventually("the player says how it draws", || {
                first_note(&self.whole_log()).is_some()
            });
        }
    }

    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.player.as_mut().unwrap().0.try_wait().unwrap()
    }

    /// Sends input, and waits until the screen has changed.
    #[track_caller]
    pub fn input_and_see_change(&self, commands: &str) {
        let before = self.screen();
        self.input(commands);
        eventually(&format!("`{commands}` changes the screen"), || {
            self.screen() != before
        });
    }

    /// Sends input, and waits until it has made the window show what `render` gives for these
    /// arguments.
    #[track_caller]
    pub fn input_and_see(&self, commands: &str, arguments: &str) {
        let expected = self.rendered(arguments);
        assert!(
            differing(&self.face(), &expected) > 2 * SAME,
            "before `{commands}`, the window shows `{arguments}` already"
        );
        self.input(commands);
        self.wait_for_face(arguments, &expected, || {});
    }

    #[track_caller]
    pub fn says(&self, text: &str) {
        eventually(&format!("the terminal says `{text}`"), || {
            self.log().contains(text)
        });
    }

    pub fn count_pixels(&self, color: Rgb<u8>) -> usize {
        self.screen()
            .pixels()
            .filter(|pixel| **pixel == color)
            .count()
    }

    /// What `render` gives for these arguments, as the window would show it.
    pub fn rendered(&self, arguments: &str) -> RgbImage {
        above_messages(
            &self
                .folder
                .render(&format!("{arguments} --size {}x{}", PICTURE.0, PICTURE.1)),
        )
    }

    pub fn input(&self, commands: &str) {
        finished(
            Command::new("xdotool")
                .args(commands.split(' '))
                .env("DISPLAY", &self.display),
            0,
        );
    }

    pub fn log(&self) -> String {
        without_notes(&self.whole_log())
    }

    pub fn whole_log(&self) -> String {
        self.folder.read(".desktop/log")
    }

    pub fn process_id(&self) -> u32 {
        self.player.as_ref().unwrap().0.id()
    }

    /// Xvfb keeps its screen as an XWD file, which ends with the pixels as BGRX.
    pub fn screen(&self) -> RgbImage {
        let file = std::fs::read(self.folder.path(".desktop/Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - 4 * self.size.element_product() as usize..]
            .as_chunks::<4>()
            .0;
        RgbImage::from_fn(self.size.x, self.size.y, |x, y| {
            let [blue, green, red, _] = pixels[(y * self.size.x + x) as usize];
            Rgb([red, green, blue])
        })
    }

    /// The raw bytes of one row of the screen: cheap enough to poll without slowing the window.
    #[allow(dead_code, reason = "the benchmark uses it")]
    pub fn middle_row(&self) -> Vec<u8> {
        let row_bytes = 4 * self.size.x;
        let lower_half_bytes = i64::from(row_bytes * (self.size.y / 2));
        let mut file = File::open(self.folder.path(".desktop/Xvfb_screen0")).unwrap();
        file.seek(SeekFrom::End(-lower_half_bytes)).unwrap();
        let mut row = vec![0; row_bytes as usize];
        file.read_exact(&mut row).unwrap();
        row
    }

    /// The picture, apart from where messages appear.
    pub fn face(&self) -> RgbImage {
        above_messages(&self.screen())
    }

    /// Waits until the window shows what `render` gives for these arguments.
    #[track_caller]
    pub fn shows(&self, arguments: &str) {
        self.shows_while(arguments, || {});
    }

    #[track_caller]
    pub fn shows_while(&self, arguments: &str, keep_going: impl Fn()) {
        self.wait_for_face(arguments, &self.rendered(arguments), keep_going);
    }

    #[track_caller]
    pub fn wait_for_face(&self, what: &str, expected: &RgbImage, keep_going: impl Fn()) {
        eventually(&format!("the window shows `{what}`"), || {
            keep_going();
            differing(&self.face(), expected) < SAME
        });
    }

    /// Clicks to pin a vertex, then drags the pin.
    pub fn pin_and_drag(&self, from: DVec2, to: DVec2) {
        let [from, half, to] = [from, from.midpoint(to), to]
            .map(|place| format!("mousemove {} {}", place.x.round(), place.y.round()));
        self.input(&format!(
            "{from} click 1 {from} mousedown 1 {half} {to} mouseup 1"
        ));
    }

    /// Drags with the main button. The pauses let a frame see the press before the move.
    pub fn drag(&self, [from_x, from_y]: [u32; 2], [to_x, to_y]: [u32; 2]) {
        self.input(&format!(
            "mousemove {from_x} {from_y} mousedown 1 sleep 0.2 mousemove {to_x} {to_y} mouseup 1"
        ));
    }

    /// Waits until input.toml has this text in it.
    #[track_caller]
    pub fn saves(&self, text: &str) {
        let path = self.folder.path("input.toml");
        eventually(&format!("input.toml has `{text}`"), || {
            std::fs::read_to_string(&path).is_ok_and(|file| file.contains(text))
        });
    }

    pub fn panel_has_amber_text(&self) -> bool {
        self.screen()
            .enumerate_pixels()
            .any(|(x, _, pixel)| x > PICTURE.0 && pixel[0] > 200 && pixel[2] < 70)
    }

    /// Agrees to a scene file being made, and waits until the terminal says `answer`.
    pub fn accept_offer(&self, answer: &str) {
        // Again and again, since a button can be clicked only once the panel has grown to hold it.
        eventually("the save", || {
            self.input("mousemove 730 752 click 1");
            self.log().contains(answer)
        });
    }

    /// Types a name into the panel, and waits for the save.
    pub fn save_as(&self, name: &str) {
        self.type_name(name);
        eventually("the save", || {
            self.log().contains(&format!("{name}`")) || self.log().contains(&format!("{name}.obj"))
        });
    }

    pub fn type_name(&self, name: &str) {
        self.input("key ctrl+s");
        self.input(&format!("type {name}"));
        self.input("key Return");
    }
}

/// The check comes last, so that it sees any error that the driver raised while the test ran.
impl Drop for Desktop<'_> {
    fn drop(&mut self) {
        if let Some(expected) = &self.expected
            && !std::thread::panicking()
        {
            expected.check(&self.whole_log());
        }
    }
}

/// A camera that looks along -Z, so that a test can work out where a point shows.
pub struct FrontCamera(pub DVec3);

impl FrontCamera {
    pub fn section(&self) -> String {
        let DVec3 { x, y, z } = self.0;
        format!("[camera]\neye = [{x}, {y}, {z}]\ntarget = [{x}, {y}, 0]\nfov = 30\n")
    }

    pub fn place(&self, point: DVec3) -> DVec2 {
        let offset = point - self.0;
        let half = DVec2::new(PICTURE.0.into(), PICTURE.1.into()) / 2.0;
        half + DVec2::new(offset.x, -offset.y) / -offset.z / 15_f64.to_radians().tan() * half.y
    }
}

/// The vertex, at rest, that a target moves furthest.
pub fn most_moved(rest: &[DVec3], moved: &[DVec3]) -> usize {
    (0..moved.len())
        .max_by(|&a, &b| {
            rest[a]
                .distance(moved[a])
                .total_cmp(&rest[b].distance(moved[b]))
        })
        .unwrap()
}

/// The terms of a saved emotion, largest first.
pub fn saved_terms(folder: &Folder, name: &str) -> Vec<(String, f64)> {
    let file: toml::Table = folder.read("input.toml").parse().unwrap();
    let mut terms: Vec<_> = file["emotions"][name]
        .as_table()
        .unwrap()
        .iter()
        .map(|(name, value)| (name.clone(), value.as_float().unwrap()))
        .collect();
    terms.sort_by(|a, b| b.1.total_cmp(&a.1));
    terms
}

/// Connects to the loopback port that the player says it has.
pub fn sender(desktop: &Desktop) -> UdpSocket {
    let log = desktop.log();
    let (_, rest) = log.split_once("listening on ").unwrap();
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.connect(rest.lines().next().unwrap()).unwrap();
    assert!(socket.peer_addr().unwrap().ip().is_loopback());
    socket
}
