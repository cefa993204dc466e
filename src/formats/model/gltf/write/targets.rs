//! Writes a mesh's morph targets: their deltas, their names and their weights at rest.

use serde_json::{Value, json};

use super::export::{Mesh, Target};
use super::json::{self, entry, items, list, visit};
use super::writer::Writer;
use crate::model::{IndexedDelta, Shape};

const NAMES: &str = "extras/targetNames";

impl Writer<'_> {
    /// A primitive's targets. `shapes` has `None` for each that stays as it is in `kept`.
    pub fn add_shapes(
        &mut self,
        shapes: &[Option<Shape>],
        kept: &Value,
        vertex_count: usize,
    ) -> Vec<Value> {
        let kept_targets = items(&kept["targets"]);
        let is_morphed = |name: &str| kept_targets.iter().any(|target| target.get(name).is_some());
        // Importers expect every target of a primitive to have the same attributes.
        let has_normals = if kept_targets.is_empty() {
            let is_flat = !kept.is_null() && kept["attributes"].get("NORMAL").is_none();
            !is_flat
                && shapes
                    .iter()
                    .flatten()
                    .any(|shape| !shape.normal_deltas.is_empty())
        } else {
            is_morphed("NORMAL")
        };

        let no_shape = Shape::default();
        let mut targets = Vec::new();
        for (index, shape) in shapes.iter().enumerate() {
            if let (None, Some(target)) = (shape, kept_targets.get(index)) {
                targets.push(target.clone());
                continue;
            }
            let shape = shape.as_ref().unwrap_or(&no_shape);
            let mut target =
                json!({ "POSITION": self.add_deltas(&shape.position_deltas, vertex_count) });
            if has_normals {
                target["NORMAL"] = self.add_deltas(&shape.normal_deltas, vertex_count).into();
            }
            if is_morphed("TANGENT") {
                target["TANGENT"] = self.add_deltas(&[], vertex_count).into();
            }
            targets.push(target);
        }
        targets
    }

    fn add_deltas(&mut self, deltas: &[IndexedDelta], vertex_count: usize) -> usize {
        let mut add = || self.document.add_deltas(deltas, vertex_count);
        if deltas.is_empty() {
            *self.zero_deltas.entry(vertex_count).or_insert_with(add)
        } else {
            add()
        }
    }
}

/// Lists the targets' names if any is new. Unity's exporters repeat the list on each primitive.
pub fn name_targets(mesh: &Mesh, written: &mut Value, node: &mut Value) {
    let keeps_name = |target: &Target| {
        target
            .kept
            .as_ref()
            .is_some_and(|kept| kept.name == target.label.name)
    };
    if mesh.targets.iter().all(keeps_name) {
        return;
    }
    let mut rename = |names: &mut Value| {
        let old = std::mem::take(list(names));
        for (index, target) in mesh.targets.iter().enumerate() {
            let kept = old
                .get(index)
                .filter(|name| name.is_string() && keeps_name(target));
            list(names).push(kept.cloned().unwrap_or(target.label.name.as_str().into()));
        }
    };
    rename(entry(written, NAMES));
    visit(written, &format!("primitives/*/{NAMES}"), &mut rename);
    visit(node, NAMES, &mut rename);
}

/// Lists the targets' weights at rest if any is new, and gives those that the node then has.
pub fn set_rest_weights(mesh: &Mesh, written: &mut Value, node: &mut Value) -> Vec<f32> {
    let new_weight = |target: &Target| {
        let weight = target.label.rest_weight;
        target
            .kept
            .as_ref()
            .is_none_or(|kept| kept.rest_weight != weight)
            .then_some(weight)
    };
    let weight_in = |owner: &Value, index: usize| {
        let kept = owner["weights"][index].as_f64().unwrap_or(0.0);
        new_weight(&mesh.targets[index]).map_or(kept, f64::from)
    };
    let indices = 0..mesh.targets.len();
    let has_own_weights = node.get("weights").is_some();
    if mesh
        .targets
        .iter()
        .any(|target| new_weight(target).is_some())
    {
        for owner in [Some(&mut *written), has_own_weights.then_some(&mut *node)]
            .into_iter()
            .flatten()
        {
            let weights = Vec::from_iter(indices.clone().map(|index| weight_in(owner, index)));
            json::set(owner, "weights", weights);
        }
    }
    let owner = if has_own_weights { node } else { written };
    indices
        .map(|index| weight_in(owner, index) as f32)
        .collect()
}
