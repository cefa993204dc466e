//! Writes the file's one animation, with a key on every frame for whatever moves.

use gltf::json::animation::{Channel, Interpolation, Property, Sampler, Target};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Animation, Index, Node};

use super::writer::Writer;
use crate::model::NamedShape;

impl Writer<'_> {
    /// Adds a channel that gives a property of a node one of `values` in each frame.
    pub fn animate<const N: usize>(
        &mut self,
        node: Index<Node>,
        property: Property,
        values: &[[f32; N]],
    ) {
        let times = match self.times {
            Some(times) => times,
            None => self.add_times(&self.baked.times),
        };
        self.times = Some(times);
        let sampler = Sampler {
            input: times,
            output: self.add_floats(values),
            interpolation: Valid(Interpolation::Linear),
            extensions: None,
            extras: None,
        };
        self.channels.push(Channel {
            sampler: Index::push(&mut self.samplers, sampler),
            target: Target {
                node,
                path: Valid(property),
                extensions: None,
                extras: None,
            },
            extensions: None,
            extras: None,
        });
    }

    /// Adds a channel for the weights of a mesh's shapes, unless they all stay at rest.
    pub fn animate_weights(&mut self, node: Index<Node>, shapes: &[NamedShape]) {
        let mut weights = Vec::new();
        let mut is_any_moving = false;
        for frame in 0..self.baked.times.len() {
            for shape in shapes {
                let weight = self.baked.weights[&shape.name][frame];
                is_any_moving |= weight != shape.rest_weight;
                weights.push([weight]);
            }
        }
        if is_any_moving {
            self.animate(node, Property::MorphTargetWeights, &weights);
        }
    }

    /// glTF does not allow an animation that has no channels.
    pub fn finish_animation(&mut self) {
        if self.channels.is_empty() {
            return;
        }
        self.json.push(Animation {
            name: Some("play".into()),
            channels: std::mem::take(&mut self.channels),
            samplers: std::mem::take(&mut self.samplers),
            extensions: None,
            extras: None,
        });
    }
}
