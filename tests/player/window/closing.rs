//! The window's close button, pressed by the message that a window manager sends for it.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask};

use super::keying::paused;
use crate::desktop::*;
use crate::support::*;

fn click_close_button(desktop: &Desktop) {
    let (server, _) = x11rb::connect(Some(&desktop.display)).unwrap();
    let root = server.setup().roots[0].root;
    let window = server.query_pointer(root).unwrap().reply().unwrap().child;
    let [protocols, delete] = ["WM_PROTOCOLS", "WM_DELETE_WINDOW"].map(|name| {
        let request = server.intern_atom(false, name.as_bytes());
        request.unwrap().reply().unwrap().atom
    });
    let message = ClientMessageEvent::new(32, window, protocols, [delete, 0, 0, 0, 0]);
    let sent = server.send_event(false, window, EventMask::NO_EVENT, message);
    sent.unwrap().check().unwrap();
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_close_button_waits_for_an_answer_about_unsaved_edits() {
    let folder = Folder::new();
    let mut desktop = paused(&folder, "--rest --set AU4L=0.5");
    desktop.type_name("stern");
    eventually("the offer appears", || desktop.panel_has_amber_text());
    click_close_button(&desktop);
    desktop.accept_offer("saved");
    assert!(folder.read("input.toml").contains("stern = "));

    click_close_button(&desktop);
    eventually("the player ends", || desktop.exit_status().is_some());
    assert!(desktop.exit_status().unwrap().success());
}
