//! Reads one datagram of live capture. Its first byte tells which protocol it is in, so that any
//! port can take all of them.

use super::event::Event;
use super::{live_link, osc};

/// Returns `None` for a malformed datagram.
pub fn read(datagram: &[u8]) -> Option<Vec<Event>> {
    // An OSC message starts with its address, and a bundle with `#bundle`.
    let events = match datagram.first()? {
        b'/' | b'#' => osc::read(datagram)?,
        _ => live_link::read(datagram)?,
    };
    events.iter().all(Event::is_usable).then_some(events)
}

#[cfg(test)]
mod tests {
    use glam::Quat;
    use rosc::{OscMessage, OscPacket, OscType};

    use super::*;

    fn osc_message(address: &str, name: &str, numbers: &[f32]) -> Vec<u8> {
        let mut args = vec![OscType::from(name)];
        args.extend(numbers.iter().copied().map(OscType::from));
        let message = OscMessage {
            addr: address.into(),
            args,
        };
        rosc::encoder::encode(&OscPacket::Message(message)).unwrap()
    }

    fn value_of(name: &str, events: &[Event]) -> f32 {
        for event in events {
            if let Event::Value(reading) = event
                && reading.key.name == name
            {
                return reading.value;
            }
        }
        panic!("no value for {name}");
    }

    #[test]
    fn a_live_link_datagram_is_read_whole_or_not_at_all() {
        let mut datagram = vec![6, 0, 0, 0, 1, b'd', 0, 0, 0, 1, b's'];
        datagram.extend([0; 16]);
        let length_with_no_face = datagram.len();
        datagram.push(61);
        for index in 0..61 {
            datagram.extend((index as f32 / 100.0).to_be_bytes());
        }

        let events = read(&datagram).unwrap();
        assert_eq!(value_of("jawOpen", &events), 0.17);
        assert!((value_of("head_yaw", &events) - 29.79).abs() < 0.01);
        for length in 0..datagram.len() {
            let expected = (length == length_with_no_face).then(Vec::new);
            assert_eq!(read(&datagram[..length]), expected, "{length} bytes");
        }
    }

    #[test]
    fn osc_sets_channels_and_refuses_what_is_not_finite() {
        let set_sad = |numbers: &[f32]| read(&osc_message("/player/set", "sad", numbers));
        let event = Event::Set {
            channel: "sad".into(),
            value: 0.5,
        };
        assert_eq!(set_sad(&[0.5]), Some(vec![event]));
        assert_eq!(set_sad(&[f32::NAN]), None);
        assert_eq!(set_sad(&[]), None);
    }

    #[test]
    fn a_malformed_vmc_message_is_ignored() {
        let events = read(&osc_message("/VMC/Ext/Blend/Val", "Joy", &[]));
        assert_eq!(events, Some(Vec::new()));
    }

    #[test]
    fn a_unity_head_turned_to_its_right_has_negative_yaw() {
        let [x, y, z, w] = Quat::from_rotation_y(0.5).to_array();
        let message = osc_message("/VMC/Ext/Bone/Pos", "Head", &[0.0, 0.0, 0.0, x, y, z, w]);
        assert!((value_of("head_yaw", &read(&message).unwrap()) + 28.65).abs() < 0.01);
    }
}
