//! Live capture moves the window, and a recording of it survives whatever ends the program.

use std::net::UdpSocket;
use std::process::Command;

use glam::Quat;
use rosc::{OscMessage, OscPacket, OscType};

use crate::desktop::*;
use crate::support::*;

fn send(socket: &UdpSocket, address: &str, args: Vec<OscType>) {
    let message = OscPacket::Message(OscMessage {
        addr: address.into(),
        args,
    });
    socket
        .send(&rosc::encoder::encode(&message).unwrap())
        .unwrap();
}

fn send_shape(socket: &UdpSocket, name: &str, weight: f32) {
    send(
        socket,
        "/VMC/Ext/Blend/Val",
        vec![name.into(), weight.into()],
    );
    send(socket, "/VMC/Ext/Blend/Apply", Vec::new());
}

/// In Unity's axes, a turn to the character's left is negative.
fn send_bone(socket: &UdpSocket, name: &str, degrees_left: f32) {
    let numbers = [0.0; 3]
        .into_iter()
        .chain(Quat::from_rotation_y(-degrees_left.to_radians()).to_array());
    send(
        socket,
        "/VMC/Ext/Bone/Pos",
        [name.into()]
            .into_iter()
            .chain(numbers.map(OscType::from))
            .collect(),
    );
}

fn play_live(folder: &Folder) -> (Desktop<'_>, UdpSocket) {
    let mut desktop = Desktop::new(folder);
    desktop.start(&mut folder.heeding_signals(&folder.command("--listen 0")));
    let socket = sender(&desktop);
    (desktop, socket)
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn osc_moves_the_window_eases_back_and_records() {
    let folder = Folder::head("");
    let (desktop, socket) = play_live(&folder);
    socket.send(b"\x06junk").unwrap();
    desktop.says("1 malformed");
    desktop.input("key R");
    desktop.says("recording");

    send(&socket, "/player/set", vec!["sad".into(), 1.0_f32.into()]);
    desktop.shows("--set sad=1");
    send(&socket, "/player/reset", Vec::new());
    desktop.shows_while("--set jawOpen=0.8", || send_shape(&socket, "JawOpen", 0.8));
    desktop.shows("");

    desktop.input("key R");
    desktop.says("saved player-0001.csv");
    let weights = folder.weights("player-0001.csv --fps 100");
    assert!(weights["mouthFrownLeft"].contains(&1.0) && weights["jawOpen"].contains(&0.8));
    let (frown, jaw) = (&weights["mouthFrownLeft"], &weights["jawOpen"]);
    assert!(
        frown
            .iter()
            .zip(jaw)
            .all(|(&frown, &jaw)| frown == 0.0 || jaw == 0.0)
            && jaw[jaw.len() - 1] < 0.1
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn vmc_bones_need_no_apply_and_eyes_return_to_centre() {
    let folder = Folder::head("[view]\nshading = 'classic'");
    let (desktop, socket) = play_live(&folder);
    for gaze in [25.0, 0.0] {
        desktop.shows_while(&format!("--set head_yaw=10 --set gaze_yaw={gaze}"), || {
            send_bone(&socket, "Head", 10.0);
            send_bone(&socket, "LeftEye", gaze);
            send_bone(&socket, "RightEye", gaze);
        });
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_recording_survives_a_kill_an_interrupt_and_a_quit() {
    for ending in ["KILL", "INT", "quit"] {
        let folder = Folder::strip(&["early", "late"], "");
        let (mut desktop, socket) = play_live(&folder);
        desktop.input("key R");
        desktop.says("recording");
        // `late` adds a column to a file that has rows already.
        for (name, weight) in [("early", 0.75), ("late", 0.5)] {
            eventually("rows reach the disk", || {
                send_shape(&socket, name, weight);
                folder
                    .read("player-0001.csv")
                    .matches(&format!(",{weight}\n"))
                    .count()
                    > 8
            });
        }
        if ending == "quit" {
            desktop.input("key q");
        } else {
            finished(
                Command::new("sh")
                    .args(["-c", &format!("kill -{ending} {}", desktop.process_id())]),
                0,
            );
        }
        eventually("the player ends", || desktop.exit_status().is_some());
        let weights = folder.weights("player-0001.csv --fps 200");
        assert!(
            weights["early"].contains(&0.75)
                && weights["late"].contains(&0.5)
                && weights["late"][0] == 0.0,
            "{ending}"
        );
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_flood_of_names_gets_one_short_warning() {
    let folder = Folder::head("");
    let (desktop, socket) = play_live(&folder);
    send(&socket, "/player/set", vec!["hapy".into(), 1.0_f32.into()]);
    desktop.says("did you mean `happy`");

    // Each datagram is a bundle, so that the socket's buffer loses none of the names.
    for bundle in 0..5 {
        let message = |index: u32| {
            OscPacket::Message(OscMessage {
                addr: "/player/set".into(),
                args: vec![format!("junk{bundle}x{index}").into(), 1.0_f32.into()],
            })
        };
        let packet = OscPacket::Bundle(rosc::OscBundle {
            timetag: (0, 1).into(),
            content: (0..400).map(message).collect(),
        });
        socket
            .send(&rosc::encoder::encode(&packet).unwrap())
            .unwrap();
    }
    desktop.says("too many names");
    socket.send(b"\x06junk").unwrap();
    desktop.says("1 malformed");
    let said = desktop.log();
    assert_eq!(said.matches("junk0x0").count(), 1, "{said}");
    assert!(said.len() < 2000, "{said}");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn one_button_takes_the_live_face_as_rest() {
    let folder = Folder::head("");
    let (desktop, socket) = play_live(&folder);
    let send_jaw = |weight: f32| send_shape(&socket, "JawOpen", weight);
    desktop.shows_while("--set jawOpen=0.5", || send_jaw(0.5));
    eventually("the face is saved", || {
        send_jaw(0.5);
        desktop.input("mousemove 440 676 click 1");
        folder
            .read("input.toml")
            .contains("[live]\nneutral = { JawOpen = 0.5 }")
    });
    desktop.shows_while("", || send_jaw(0.5));
    desktop.shows_while("--set jawOpen=0.6", || send_jaw(0.8));
}
