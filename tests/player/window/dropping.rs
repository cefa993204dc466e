//! Files dropped on the window, by the XDND protocol that a file manager speaks.

use std::path::PathBuf;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::reloading::{BLUE, GREEN, RED, background_becomes, quad_scene, write_quad};
use crate::desktop::*;
use crate::support::*;

struct FileManager {
    server: RustConnection,
    window: Window,
    paths: Vec<PathBuf>,
}

impl FileManager {
    fn new(desktop: &Desktop, paths: Vec<PathBuf>) -> Self {
        let (server, _) = x11rb::connect(Some(&desktop.display)).unwrap();
        let window = server.generate_id().unwrap();
        let root = server.setup().roots[0].root;
        server
            .create_window(
                0,
                window,
                root,
                0,
                0,
                1,
                1,
                0,
                WindowClass::INPUT_ONLY,
                0,
                &Default::default(),
            )
            .unwrap();
        Self {
            server,
            window,
            paths,
        }
    }

    fn atom(&self, name: &str) -> Atom {
        self.server
            .intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    }

    fn drop_under_the_pointer(&self) {
        const VERSION: u32 = 5;
        let pointer = self
            .server
            .query_pointer(self.server.setup().roots[0].root)
            .unwrap()
            .reply()
            .unwrap();
        let place = (pointer.root_x as u32) << 16 | pointer.root_y as u32;
        self.server
            .set_selection_owner(self.window, self.atom("XdndSelection"), x11rb::CURRENT_TIME)
            .unwrap();
        let messages = [
            (
                "XdndEnter",
                [
                    self.window,
                    VERSION << 24,
                    self.atom("text/uri-list"),
                    self.atom("UTF8_STRING"),
                    0,
                ],
            ),
            (
                "XdndPosition",
                [self.window, 0, place, 0, self.atom("XdndActionCopy")],
            ),
            ("XdndDrop", [self.window, 0, 0, 0, 0]),
        ];
        for (name, data) in messages {
            let message = ClientMessageEvent::new(32, pointer.child, self.atom(name), data);
            self.server
                .send_event(false, pointer.child, EventMask::NO_EVENT, message)
                .unwrap();
        }
        self.server.flush().unwrap();
    }

    /// Gives URIs whichever form is asked for, as KDE's file manager does.
    fn answer_requests(&self) {
        let uri =
            |path: &PathBuf| format!("file://{}\r\n", path.to_str().unwrap().replace(' ', "%20"));
        let list: String = self.paths.iter().map(uri).collect();
        while let Some(event) = self.server.poll_for_event().unwrap() {
            let Event::SelectionRequest(SelectionRequestEvent {
                time,
                requestor,
                selection,
                target,
                property,
                ..
            }) = event
            else {
                continue;
            };
            self.server
                .change_property8(
                    PropMode::REPLACE,
                    requestor,
                    property,
                    target,
                    list.as_bytes(),
                )
                .unwrap();
            let response_type = SELECTION_NOTIFY_EVENT;
            let answer = SelectionNotifyEvent {
                response_type,
                sequence: 0,
                time,
                requestor,
                selection,
                target,
                property,
            };
            self.server
                .send_event(false, requestor, EventMask::NO_EVENT, answer)
                .unwrap();
            self.server.flush().unwrap();
        }
    }
}

/// Drops a file of the desktop's folder, and waits for the player's answer.
fn drop_file(desktop: &Desktop, name: &str) {
    let said_before = desktop.log().len();
    let manager = FileManager::new(desktop, vec![desktop.folder.path(name)]);
    manager.drop_under_the_pointer();
    eventually("the player answers the drop", || {
        manager.answer_requests();
        desktop.log().len() > said_before
    });
}

/// The window must be playing a quad on red.
pub fn dropped_things_play(desktop: &Desktop) {
    let folder = desktop.folder;
    background_becomes(desktop, RED);
    write_quad(folder, "my face/", GREEN);
    drop_file(desktop, "my face");
    background_becomes(desktop, GREEN);

    folder.write("notes.csv", "neither a model nor a take");
    drop_file(desktop, "notes.csv");
    desktop.says("no numbers");
    folder.write("my face/input.toml", quad_scene(BLUE));
    background_becomes(desktop, BLUE);

    let head = Folder::head("");
    head.run("export -o head.glb");
    std::fs::copy(head.path("head.glb"), folder.path("head.glb")).unwrap();
    drop_file(desktop, "head.glb");
    desktop.input("key space");
    desktop.shows("head.glb");

    folder.write("take.csv", "time,jawOpen\n0,1\n99,1\n");
    drop_file(desktop, "take.csv");
    desktop.input("key space");
    desktop.shows("head.glb take.csv");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_dropped_folder_model_or_take_plays() {
    let folder = Folder::new();
    write_quad(&folder, "", RED);
    dropped_things_play(&Desktop::play(&folder, ""));
}
