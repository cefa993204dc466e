//! Questions for the X server that miniquad does not ask. Each opens a short connection of its own.

use std::error::Error;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use glam::UVec2;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, Screen, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Server {
    connection: RustConnection,
    screen: Screen,
}

impl Server {
    fn connect() -> Result<Self> {
        let (connection, number) = x11rb::connect(None)?;
        let screen = connection.setup().roots[number].clone();
        Ok(Self { connection, screen })
    }

    fn atom(&self, name: &str) -> Result<Atom> {
        let request = self.connection.intern_atom(false, name.as_bytes())?;
        Ok(request.reply()?.atom)
    }

    /// X11 delivers a selection's data to a property of a window, which need not be shown.
    fn hidden_window(&self) -> Result<Window> {
        let window = self.connection.generate_id()?;
        let [x, y] = [0, 0];
        let [width, height, border] = [1, 1, 0];
        self.connection.create_window(
            x11rb::COPY_DEPTH_FROM_PARENT,
            window,
            self.screen.root,
            x,
            y,
            width,
            height,
            border,
            WindowClass::INPUT_ONLY,
            x11rb::COPY_FROM_PARENT,
            &CreateWindowAux::new(),
        )?;
        Ok(window)
    }

    /// Waits for the owner of a selection to hand it over.
    fn wait_for_selection(&self) -> Result<()> {
        const TIMEOUT: Duration = Duration::from_secs(1);
        let start = Instant::now();
        while start.elapsed() < TIMEOUT {
            match self.connection.poll_for_event()? {
                Some(Event::SelectionNotify(_)) => return Ok(()),
                Some(_) => {}
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        }
        Err("the program that dropped it does not answer".into())
    }
}

/// The largest window, in pixels, that fits in the work area once `decorations` (the title bar and
/// borders) are added. Without a window manager, it is the whole screen.
pub fn room_for_a_window(decorations: UVec2) -> Result<UVec2> {
    let server = Server::connect()?;
    let name = server.atom("_NET_WORKAREA")?;
    let area = server
        .connection
        .get_property(false, server.screen.root, name, AtomEnum::CARDINAL, 0, 4)?
        .reply()?;
    let numbers: Vec<u32> = area.value32().into_iter().flatten().collect();
    Ok(match numbers[..] {
        [_left, _top, width, height] => UVec2::new(width, height).saturating_sub(decorations),
        _ => UVec2::new(
            server.screen.width_in_pixels.into(),
            server.screen.height_in_pixels.into(),
        ),
    })
}

/// The paths that have just been dropped. Under XDND, X11's drag-and-drop protocol, the drag source
/// still offers them as a selection.
pub fn dropped_paths() -> Result<Vec<PathBuf>> {
    /// The most that is read of a property, in words of four bytes.
    const MAX_WORDS: u32 = 1 << 20;
    let server = Server::connect()?;
    let connection = &server.connection;
    let selection = server.atom("XdndSelection")?;
    let receiver = server.hidden_window()?;
    connection.convert_selection(
        receiver,
        selection,
        server.atom("text/uri-list")?,
        selection,
        x11rb::CURRENT_TIME,
    )?;
    connection.flush()?;
    server.wait_for_selection()?;
    let list = connection
        .get_property(false, receiver, selection, AtomEnum::ANY, 0, MAX_WORDS)?
        .reply()?;
    let uris = String::from_utf8_lossy(&list.value);
    Ok(uris.lines().filter_map(path_of_uri).collect())
}

/// `file:///a%20b` and `file://host/a%20b` are both `/a b`.
fn path_of_uri(uri: &str) -> Option<PathBuf> {
    let host_and_path = uri.strip_prefix("file://")?;
    let path = &host_and_path[host_and_path.find('/')?..];
    Some(OsString::from_vec(percent_encoding::percent_decode_str(path).collect()).into())
}
