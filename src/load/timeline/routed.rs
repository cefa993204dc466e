//! Finds the channels that a take's columns drive, and makes a curve for each.

use itertools::Itertools;

use super::columns::NamedColumns;
use crate::config::{NonNegative, TrackSpec};
use crate::curve::{Curve, Key, Keys, moving_average};
use crate::error::{Error, Result};
use crate::model::Take;
use crate::scene::{
    ChannelCurve, ChannelKind, Channels, Face, LayerKind, Mix, Router, Routing, Rules, Scale,
};

/// A weight above this is more likely a percentage than an exaggeration.
const MAX_LIKELY_WEIGHT: f64 = 5.0;

/// The default has no columns.
#[derive(Default)]
pub struct RoutedColumns<'a> {
    pub named: NamedColumns<'a>,
    pub routing: Routing,
    pub kind: LayerKind,
    /// The names of the columns that drive nothing. A sound has none, as the user named none.
    pub unused_columns: Vec<String>,
}

impl<'a> RoutedColumns<'a> {
    /// It is an error if no column drives anything, unless there is a sound to play.
    pub fn new(
        take: &'a Take,
        spec: &TrackSpec,
        face: &Face,
        channels: &Channels,
        rules: &Rules,
        warnings: &mut Vec<Error>,
    ) -> Result<Self> {
        let mut named = NamedColumns::new(take, spec, channels, face)?;
        let mut kind = LayerKind::Performance;
        if named.are_baked(channels, rules) {
            kind = LayerKind::Baked;
            for name in &mut named.names {
                name.is_exact = true;
            }
        }
        let routing = Router::new(face, channels).route_all(&named.names);
        let unused = routing.unused.iter().filter(|_| take.sound.is_none());
        let unused = unused.map(|&source| named.names[source].name.clone());
        let mut routed = Self {
            unused_columns: unused.filter(|name| !name.is_empty()).collect(),
            named,
            routing,
            kind,
        };
        warnings.extend(routed.unused_warning(take)?);
        if spec.gain.is_some() {
            routed.notice_percentages();
        }
        Ok(routed)
    }

    fn unused_warning(&self, take: &Take) -> Result<Option<Error>> {
        let drives_nothing = self.routing.mixes.is_empty();
        if take.sound.is_some() {
            // The user did not name a sound's columns, so unused ones are no mistake.
            let warning =
                Error::new("this rig has no shapes for its mouth, so the sound only plays");
            let warning = warning.help("borrow them, with [borrow] or --borrow missing");
            return Ok(drives_nothing.then_some(warning));
        }
        let unused = abridged(self.unused_columns.iter().chain(&take.ignored));
        if drives_nothing {
            let error = Error::new(format!(
                "none of this track's columns drives anything here: {unused}"
            ));
            return Err(error
                .help("name columns after channels, or map them with `rename` under [[track]]"));
        }
        let message = format!("these columns drive nothing on this rig: {unused}");
        Ok((!unused.is_empty()).then(|| Error::new(message)))
    }

    /// In a take of percentages, which `gain` then scales down, it is 100 that `neutral` and `gains`
    /// must take for a full weight.
    fn notice_percentages(&mut self) {
        let feeds = self.routing.mixes.iter_mut().flat_map(|mix| &mut mix.feeds);
        let weights =
            Vec::from_iter(feeds.filter(|feed| matches!(feed.scale, Scale::Weight { .. })));
        let is_large = |source: usize| {
            let mut keys = self.named.columns[source].keys.iter().flatten();
            keys.any(|key| key.value > MAX_LIKELY_WEIGHT)
        };
        if weights.iter().any(|feed| is_large(feed.source)) {
            for feed in weights {
                feed.scale = Scale::Weight { full: 100.0 };
            }
        }
    }

    /// Each column is smoothed first, if the config asks for that.
    pub fn curves(
        &self,
        spec: &TrackSpec,
        channels: &Channels,
        warnings: &mut Vec<Error>,
    ) -> Result<Vec<ChannelCurve>> {
        let window_seconds = spec.smooth.map_or(0.0, |NonNegative(seconds)| seconds);
        let mut lines = Vec::new();
        for &Mix { channel, ref feeds } in &self.routing.mixes {
            let mut curves = Vec::new();
            for feed in feeds {
                let column = self.named.columns[feed.source];
                let keys = column.keys.as_ref().map_err(Error::clone)?;
                let mut keys = moving_average(keys, window_seconds);
                for key in &mut keys {
                    key.value = feed.value(key.value);
                }
                curves.push(Keys::new(keys, column.ease));
                let raw_keys = column.keys.iter().flatten();
                let gain = f64::from(feed.factor) * spec.gain.unwrap_or(1.0);
                if looks_like_percentages(raw_keys, gain, channels[channel].kind) {
                    let warning = Error::new("this track has weights far above 1");
                    warnings.push(
                        warning.help("if they are percentages, set `gain = 0.01` under [[track]]"),
                    );
                }
            }
            let curve = curves.into_iter().reduce(Keys::max).map(Curve::Keys);
            lines.extend(curve.map(|curve| ChannelCurve { channel, curve }));
        }
        Ok(lines)
    }
}

fn looks_like_percentages<'a>(
    mut keys: impl Iterator<Item = &'a Key>,
    gain: f64,
    kind: ChannelKind,
) -> bool {
    let is_a_weight = matches!(
        kind,
        ChannelKind::Target | ChannelKind::Unit { .. } | ChannelKind::Emotion(_)
    );
    is_a_weight && keys.any(|key| key.value * gain > MAX_LIKELY_WEIGHT)
}

/// A list for a message. A numbered family, such as `x_0` to `x_67`, is named once as `x_*`.
fn abridged<'a>(names: impl Iterator<Item = &'a String>) -> String {
    /// This is enough for all of ARKit's shapes, on a rig that has none of them.
    const MAX_LISTED: usize = 64;
    let family_of = |name: &String| {
        let is_an_index = |at: usize, part: &str| at > 0 && part.parse::<u32>().is_ok();
        let parts = name.split('_').enumerate();
        let mut starred = parts.map(|(at, part)| if is_an_index(at, part) { "*" } else { part });
        starred.join("_")
    };
    let mut families = names
        .filter(|name| !name.is_empty())
        .map(family_of)
        .unique();
    let list = families.by_ref().take(MAX_LISTED).join(", ");
    match families.count() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
