//! `[eyes]`, checked and with its defaults filled in.

use crate::config::{Document, LookAt};
use crate::curve::Random;
use crate::error::Result;

#[derive(Debug)]
pub struct Idle {
    pub blinks: Option<Blinks>,
    /// Degrees to each side.
    pub saccade_range: Option<f64>,
    pub sway_range: Option<f64>,
    pub look_at: Option<LookAt>,
    pub lids_follow: bool,
    pub random: Random,
}

#[derive(Debug, Clone, Copy)]
pub struct Blinks {
    /// Seconds from one to the next, on average.
    pub interval: f64,
    pub is_regular: bool,
}

impl Blinks {
    /// Seconds. A blink and a moment with the eyes open fit in it.
    pub const SHORTEST_INTERVAL: f64 = 0.4;
}

impl Idle {
    pub fn new(document: &Document) -> Result<Self> {
        /// A minute, at rest (Bentivoglio et al. 1997).
        const USUAL_RATE: f64 = 17.0;
        let spec = &document.config.eyes;
        let (interval, written) = match (&spec.blink_rate, &spec.blink_interval) {
            (Some(_), Some(both)) => {
                return Err(
                    document.error_at(both, "give `blink_rate` or `blink_interval`, not both")
                );
            }
            (Some(rate), None) => (60.0 / rate.0, Some(rate)),
            (None, Some(interval)) => (interval.0, Some(interval)),
            (None, None) => (60.0 / USUAL_RATE, None),
        };
        if let Some(written) = written.filter(|_| interval < Blinks::SHORTEST_INTERVAL) {
            return Err(document.error_at(
                written,
                format!("blinks come at least {} s apart", Blinks::SHORTEST_INTERVAL),
            ));
        }
        Ok(Self {
            blinks: spec.blink.unwrap_or(written.is_some()).then_some(Blinks {
                interval,
                is_regular: spec.blink_interval.is_some(),
            }),
            saccade_range: spec
                .saccades
                .then(|| spec.saccade_range.map_or(8.0, |range| range.0.min(45.0))),
            sway_range: spec
                .sway
                .then(|| spec.sway_range.map_or(2.5, |range| range.0)),
            look_at: spec.look_at,
            lids_follow: spec.lids_follow.unwrap_or(true),
            random: Random(spec.seed),
        })
    }

    /// Seconds that show what it does; 0 if it does nothing.
    pub fn length(&self) -> f64 {
        const A_WHILE: f64 = 8.0;
        if self.blinks.is_some() || self.saccade_range.or(self.sway_range).is_some() {
            A_WHILE
        } else {
            0.0
        }
    }
}
