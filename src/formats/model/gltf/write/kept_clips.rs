//! Keeps an original's own animations valid when a mesh gains targets or is left out.

use itertools::Itertools;
use serde_json::Value;

use super::accessors::Format;
use super::json::{self, as_index, entry, items, list, visit};
use super::references::POINTER_PATH;
use super::writer::Writer;
use crate::error::Result;

/// Which of a node's weights a channel sets.
#[derive(PartialEq)]
enum Weights {
    All,
    One,
}

impl Writer<'_> {
    /// A key holds a weight for every target, so the added ones get theirs at rest.
    pub fn extend_kept_clips(
        &mut self,
        node: usize,
        kept_count: usize,
        added: &[f32],
    ) -> Result<()> {
        if added.is_empty() || kept_count == 0 {
            return Ok(());
        }
        let mesh = as_index(&self.document.json["nodes"][node]["mesh"]);
        for index in 0..self.document.count("animations") {
            let mut animation = self.document.item("animations", index).take();
            let sets_all =
                |channel: &Value| weights_set_by(channel, node, mesh) == Some(Weights::All);
            for channel in items(&animation["channels"])
                .iter()
                .positions(sets_all)
                .collect_vec()
            {
                let old = as_index(&animation["channels"][channel]["sampler"]);
                let Some(mut sampler) = old.and_then(|old| animation["samplers"].get(old)).cloned()
                else {
                    continue;
                };
                let (numbers, _) = self.read(&sampler["output"])?;
                let is_spline = sampler["interpolation"] == "CUBICSPLINE";
                let extended = with_added_weights(&numbers, kept_count, added, is_spline);
                json::set(
                    &mut sampler,
                    "output",
                    self.document.add_numbers(&extended, Format::floats(1)),
                );
                // Other channels may share the old sampler.
                let samplers = list(entry(&mut animation, "samplers"));
                samplers.push(sampler);
                animation["channels"][channel]["sampler"] = (samplers.len() - 1).into();
            }
            drop_unused_samplers(&mut animation);
            *self.document.item("animations", index) = animation;
        }
        Ok(())
    }

    pub fn drop_kept_weights_of(&mut self, node: usize) {
        let root = &mut self.document.json;
        visit(root, "animations/*", &mut |animation| {
            json::retain(animation, "channels", |channel| {
                weights_set_by(channel, node, None).is_none()
            });
            drop_unused_samplers(animation);
        });
        json::retain(root, "animations", |animation| {
            animation.get("channels").is_some()
        });
    }
}

/// `mesh` is the node's, which a pointer may name in its place.
fn weights_set_by(channel: &Value, node: usize, mesh: Option<usize>) -> Option<Weights> {
    let Some(pointer) = channel.pointer(POINTER_PATH).and_then(Value::as_str) else {
        let target = &channel["target"];
        return (target["path"] == "weights" && as_index(&target["node"]) == Some(node))
            .then_some(Weights::All);
    };
    let of_mesh = mesh.and_then(|mesh| pointer.strip_prefix(&format!("/meshes/{mesh}/weights")));
    let rest = of_mesh.or(pointer.strip_prefix(&format!("/nodes/{node}/weights")))?;
    Some(if rest.is_empty() {
        Weights::All
    } else {
        Weights::One
    })
}

/// A spline's key is a row of incoming slopes, a row of values and a row of outgoing slopes.
fn with_added_weights(
    numbers: &[f32],
    kept_count: usize,
    added: &[f32],
    is_spline: bool,
) -> Vec<f32> {
    let mut extended = Vec::new();
    for (index, row) in numbers.chunks(kept_count).enumerate() {
        let is_slope = is_spline && index % 3 != 1;
        extended.extend(row);
        extended.extend(
            added
                .iter()
                .map(|&weight| if is_slope { 0.0 } else { weight }),
        );
    }
    extended
}

fn drop_unused_samplers(animation: &mut Value) {
    let channels = items(&animation["channels"]).iter();
    let used = channels
        .filter_map(|channel| as_index(&channel["sampler"]))
        .sorted()
        .dedup()
        .collect_vec();
    json::retain_indices(animation, "samplers", |index| {
        used.binary_search(&index).is_ok()
    });
    visit(animation, "channels/*/sampler", &mut |sampler| {
        if let Some(old) = as_index(sampler) {
            *sampler = used.partition_point(|&index| index < old).into();
        }
    });
}
