//! Writes the export's clip, with a key on every frame for whatever moves. It is the file's first
//! animation, and an original's own follow it.

use gltf::json::animation::Property;
use serde_json::json;

use super::accessors::Format;
use super::json::{self, entry, list};
use super::writer::{Channel, Writer};
use crate::error::Error;
use crate::formats::model::gltf::conventions::AnimationExtras;

impl Writer<'_> {
    pub fn add_clip(&mut self, name: &str) {
        let count_before = self.document.count("animations");
        json::retain(&mut self.document.json, "animations", |own| {
            own["name"] != name
        });
        let kept_count = self.document.count("animations");
        if kept_count < count_before {
            let warning = Error::new(format!(
                "the clip replaces the model's own animation `{name}`"
            ));
            self.warnings
                .push(warning.help("to keep both, give another name with --clip-name"));
        }
        // glTF allows no animation without a channel, and without this one another would be first.
        if self.channels.is_empty() && kept_count > 0 {
            self.channels.extend(self.still_channel());
        }
        if self.channels.is_empty() {
            return;
        }

        let times = self.document.add_times(&self.export.times);
        let (mut channels, mut samplers) = (Vec::new(), Vec::new());
        for Channel {
            node,
            property,
            values,
        } in &self.channels
        {
            let width = match property {
                Property::MorphTargetWeights => 1,
                Property::Translation | Property::Scale => 3,
                Property::Rotation => 4,
            };
            let output = self.document.add_numbers(values, Format::floats(width));
            channels.push(
                json!({ "sampler": samplers.len(), "target": { "node": node, "path": property } }),
            );
            samplers.push(json!({ "input": times, "output": output, "interpolation": "LINEAR" }));
        }
        let mut clip = json!({ "name": name, "channels": channels, "samplers": samplers });
        if kept_count > 0 {
            clip["extras"] = json!(AnimationExtras { plays_alone: true });
        }
        list(entry(&mut self.document.json, "animations")).insert(0, clip);
    }

    /// A channel that holds a node where it is. A node with a matrix or a skin is not to be animated.
    fn still_channel(&self) -> Option<Channel> {
        let can_be_keyed = |&(_, &index): &(_, &usize)| {
            let written = &self.document.json["nodes"][index];
            written.get("matrix").is_none() && written.get("skin").is_none()
        };
        let (node, &index) = self
            .export
            .nodes
            .iter()
            .zip(&self.node_indices)
            .find(can_be_keyed)?;
        Some(Channel {
            node: index,
            property: Property::Translation,
            values: node
                .rest
                .translation
                .to_array()
                .repeat(self.export.times.len()),
        })
    }
}
