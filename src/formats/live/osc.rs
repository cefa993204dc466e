//! Reads Open Sound Control (OSC), which carries both VMC and this player's `/player/*` messages.

use glam::Quat;
use rosc::{OscMessage, OscPacket, OscType};

use super::event::Event;
use super::vmc;
use crate::{facs, limits};

/// Returns `None` for a malformed datagram.
pub fn read(datagram: &[u8]) -> Option<Vec<Event>> {
    // The decoder recurses into bundles, so too many of them could overflow the stack.
    let bundle_count = memchr::memmem::find_iter(datagram, b"#bundle\0").count();
    limits::NESTING.check(bundle_count).ok()?;

    let (_, packet) = rosc::decoder::decode_udp(datagram).ok()?;
    read_packet(&packet)
}

fn read_packet(packet: &OscPacket) -> Option<Vec<Event>> {
    match packet {
        OscPacket::Message(message) => read_message(message),
        OscPacket::Bundle(bundle) => {
            let lists: Option<Vec<_>> = bundle.content.iter().map(read_packet).collect();
            Some(lists?.concat())
        }
    }
}

/// Every message that is understood has a name and then some numbers.
///
/// VMC asks that unknown and ill-typed messages be ignored. A wrong `/player/*` message counts as
/// malformed instead, so that its author hears of it.
fn read_message(message: &OscMessage) -> Option<Vec<Event>> {
    let name = message.args.first().cloned().and_then(OscType::string);
    let numbers: Option<Vec<f32>> = message.args.iter().skip(1).map(number_of).collect();
    let events = match (message.addr.as_str(), name, numbers.as_deref()) {
        ("/player/set", Some(channel), Some(&[value])) => vec![Event::Set { channel, value }],
        ("/player/unset", Some(channel), Some([])) => vec![Event::Unset { channel }],
        ("/player/reset", ..) => vec![Event::UnsetAll],
        (address, ..) if address.starts_with("/player/") => return None,

        ("/VMC/Ext/Blend/Val", Some(name), Some(&[value])) => vmc::blend_shape(&name, value),
        ("/VMC/Ext/Blend/Apply", ..) => vec![Event::Apply],
        // The first three numbers are the bone's position.
        ("/VMC/Ext/Bone/Pos", Some(name), Some(&[_, _, _, x, y, z, w])) => {
            vmc::bone(&name, Quat::from_xyzw(x, y, z, w))
        }
        _ => Vec::new(),
    };
    Some(events)
}

/// A FACS intensity letter counts as a number.
fn number_of(argument: &OscType) -> Option<f32> {
    match argument {
        OscType::Float(number) => Some(*number),
        OscType::Double(number) => Some(*number as f32),
        OscType::Int(number) => Some(*number as f32),
        OscType::Long(number) => Some(*number as f32),
        OscType::String(letter) => facs::intensity(letter),
        _ => None,
    }
}
