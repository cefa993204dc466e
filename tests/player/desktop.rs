//! The real window on a private Xvfb, driven with xdotool and seen through the server's frame buffer.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use glam::{DVec2, DVec3};
use image::{Rgb, RgbImage, imageops};

use crate::support::{Folder, differing, finished};

/// The part of the default window that the panel and the timeline leave.
pub const PICTURE: (u32, u32) = (684, 664);

/// Pixels by which the left corner of a mouth is dragged for a smile.
pub const UP_AND_OUT: DVec2 = DVec2::new(14.0, -20.0);

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Desktop<'a> {
    folder: &'a Folder,
    pub display: String,
    player: Option<Process>,
    _server: Process,
}

/// Polls, so that a slow machine only makes a test slow.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    let mut pause = Duration::from_millis(5);
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(pause);
        pause = (pause * 3 / 2).min(Duration::from_millis(100));
    }
}

fn above_messages(picture: &RgbImage) -> RgbImage {
    imageops::crop_imm(picture, 0, 0, PICTURE.0, 580).to_image()
}

impl<'a> Desktop<'a> {
    pub fn new(folder: &'a Folder) -> Self {
        folder.write(".desktop/log", "");
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -noreset -nocursor -nolisten tcp -screen 0 1024x768x24 -fbdir".split(' '))
            .arg(folder.path(".desktop"));
        let mut server = Process(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { folder, display: format!(":{number}"), player: None, _server: server }
    }

    pub fn play(folder: &'a Folder, arguments: &str) -> Self {
        let mut desktop = Self::new(folder);
        let log = File::create(folder.path(".desktop/log")).unwrap();
        desktop.player =
            Some(Process(folder.command(arguments).env("DISPLAY", &desktop.display).stderr(log).spawn().unwrap()));
        eventually("the window draws", || desktop.screen().get_pixel(1020, 700).0 != [0; 3]);
        desktop.input("mousemove 5 300");
        desktop
    }

    pub fn input(&self, commands: &str) {
        finished(Command::new("xdotool").args(commands.split(' ')).env("DISPLAY", &self.display), 0);
    }

    pub fn log(&self) -> String {
        self.folder.read(".desktop/log")
    }

    pub fn process_id(&self) -> u32 {
        self.player.as_ref().unwrap().0.id()
    }

    /// Xvfb keeps its screen as an XWD file, which ends with the pixels as BGRX.
    pub fn screen(&self) -> RgbImage {
        let file = std::fs::read(self.folder.path(".desktop/Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - 1024 * 768 * 4..].as_chunks::<4>().0;
        RgbImage::from_fn(1024, 768, |x, y| {
            let [blue, green, red, _] = pixels[(y * 1024 + x) as usize];
            Rgb([red, green, blue])
        })
    }

    /// The raw bytes of one row of the screen: cheap enough to poll without slowing the window.
    #[allow(dead_code, reason = "the benchmark uses it")]
    pub fn middle_row(&self) -> Vec<u8> {
        let (mut file, mut row) = (File::open(self.folder.path(".desktop/Xvfb_screen0")).unwrap(), vec![0; 1024 * 4]);
        file.seek(SeekFrom::End(-384 * 1024 * 4)).and_then(|_| file.read_exact(&mut row)).unwrap();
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
        let expected = above_messages(&self.folder.render(&format!("{arguments} --size {}x{}", PICTURE.0, PICTURE.1)));
        eventually(&format!("the window shows `{arguments}`"), || {
            keep_going();
            differing(&self.face(), &expected) < 150
        });
    }

    /// Clicks to pin a vertex, then drags the pin.
    pub fn pin_and_drag(&self, from: DVec2, to: DVec2) {
        let [from, half, to] =
            [from, from.midpoint(to), to].map(|place| format!("mousemove {} {}", place.x.round(), place.y.round()));
        self.input(&format!("{from} click 1 {from} mousedown 1 {half} {to} mouseup 1"));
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

/// A camera that looks along -Z, so that a test can work out where a point shows.
pub struct FrontCamera(pub DVec3);

impl FrontCamera {
    pub fn section(&self) -> String {
        let DVec3 { x, y, z } = self.0;
        format!("[camera]\neye = [{x}, {y}, {z}]\ntarget = [{x}, {y}, 0]\nfov = 30\n")
    }

    pub fn place(&self, point: DVec3) -> DVec2 {
        let (offset, half) = (point - self.0, DVec2::new(PICTURE.0.into(), PICTURE.1.into()) / 2.0);
        half + DVec2::new(offset.x, -offset.y) / -offset.z / 15_f64.to_radians().tan() * half.y
    }
}

/// The vertex, at rest, that a target moves furthest.
pub fn most_moved(rest: &[DVec3], moved: &[DVec3]) -> usize {
    (0..moved.len()).max_by(|&a, &b| rest[a].distance(moved[a]).total_cmp(&rest[b].distance(moved[b]))).unwrap()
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
