//! A pose written as one string: FACS notation such as `1+4+15B`, a channel's name, or `neutral`.

use super::channels::{ChannelWeight, ChannelWeights, Channels};
use crate::error::Result;
use crate::facs;

pub fn parse_pose(channels: &Channels, text: &str) -> Result<ChannelWeights> {
    let notation_error = match facs::parse_notation(text) {
        Ok(actions) => {
            let weights = actions.iter().map(|action| ChannelWeight {
                channel: channels.unit(action.unit, action.side),
                weight: action.amount,
            });
            return Ok(weights.collect());
        }
        Err(error) => error,
    };
    match channels.find(text) {
        Ok(channel) => Ok(vec![ChannelWeight::full(channel)]),
        Err(_) if means_neutral(text) => Ok(ChannelWeights::new()),
        Err(_) if looks_like_notation(text) => Err(notation_error),
        Err(unknown_channel) => Err(unknown_channel),
    }
}

/// FACS scores a neutral face as 0.
fn means_neutral(text: &str) -> bool {
    matches!(text.trim(), "neutral" | "rest" | "0" | "")
}

fn looks_like_notation(text: &str) -> bool {
    let after_side = text.trim_start_matches(['L', 'R']);
    text.contains('+') || after_side.starts_with(|letter: char| letter.is_ascii_digit())
}
