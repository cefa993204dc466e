//! Names an FBX's shapes. A deformer's name is dropped from the front of a channel's, as in Maya's
//! `blendShape1.smile`, so that a shape which is on several meshes has one name. Other points are
//! the author's, and stay.

use std::collections::HashSet;

use itertools::Itertools;

use super::exporter::Exporter;
use crate::facs::{self, Reading, ShapeName};

const DEFORMER_WORDS: [&str; 2] = ["blendshape", "morpher"];

pub struct ShapeNames<'a> {
    /// The prefixes that are names of deformers.
    deformers: HashSet<&'a str>,
}

impl<'a> ShapeNames<'a> {
    pub fn of(scene: &'a ufbx::Scene) -> Self {
        let exporter = Exporter::of(scene);
        let channels = scene.blend_channels.iter();
        let stated = channels.filter_map(|channel| stated_deformer(channel, exporter));
        Self {
            deformers: stated.chain(former_deformers(scene)).collect(),
        }
    }

    pub fn name<'b>(&self, channel: &'b ufbx::BlendChannel) -> &'b str {
        match split(channel) {
            Some((prefix, rest)) if self.deformers.contains(prefix) => rest,
            _ => &channel.element.name,
        }
    }
}

/// The name without any prefix, by which scenes for the first release call the shape.
pub fn short_name(channel: &ufbx::BlendChannel) -> &str {
    split(channel).map_or(&*channel.element.name, |(_, rest)| rest)
}

/// A channel's prefix, and the rest of its name. `smile.L`, `smile.Left` and `Key.001` have none.
fn split(channel: &ufbx::BlendChannel) -> Option<(&str, &str)> {
    let (prefix, rest) = channel.element.name.split_once('.')?;
    let is_a_side = matches!(&*rest.to_lowercase(), "left" | "right");
    (rest.len() > 1 && rest.parse::<u32>().is_err() && !is_a_side).then_some((prefix, rest))
}

/// A channel's prefix, if its words or the channel's connections show it to be a deformer's name.
fn stated_deformer(channel: &ufbx::BlendChannel, exporter: Exporter) -> Option<&str> {
    let (prefix, rest) = split(channel)?;
    let lower_case = prefix.to_lowercase();
    let is_usual = DEFORMER_WORDS.iter().any(|word| lower_case.contains(word));
    let mut owners = channel.element.connections_src.iter();
    let mut keyframes = channel.keyframes.iter();
    let is_connected = owners.any(|connection| connection.dst.name == prefix)
        || keyframes.any(|own| own.shape.element.name == rest);
    (is_usual || (is_connected && exporter != Exporter::Blender)).then_some(prefix)
}

/// A file that has been through another program has new deformers, and keeps the old ones' names in
/// its channels'. Each is then on all of a deformer's channels, and the meshes have a shape of the
/// face in common, as `head_bs.jawOpen` and `teeth_bs.jawOpen` do.
fn former_deformers(scene: &ufbx::Scene) -> Vec<&str> {
    let mut candidates = Vec::new();
    for deformer in &scene.blend_deformers {
        let names = Option::<Vec<_>>::from_iter(deformer.channels.iter().map(|own| split(own)));
        let names = names.unwrap_or_default();
        if let Ok(prefix) = names.iter().map(|name| name.0).all_equal_value()
            && ShapeName::new(prefix).side.is_none()
        {
            candidates.extend(names.iter().map(|&(_, rest)| (rest, prefix)));
        }
    }
    let mut by_rest = candidates.into_iter().unique().into_group_map();
    by_rest.retain(|&rest, prefixes| {
        prefixes.len() > 1 && facs::read_names([rest]).iter().any(Reading::is_facial)
    });
    by_rest.into_values().flatten().collect()
}
