//! Gives a node its mesh: a new one, or the one that it has with the export's changes.

use gltf::json::animation::Property;
use serde_json::{Value, json};

use super::export::{Mesh, Primitive};
use super::json::{self, as_index, items};
use super::targets::{name_targets, set_rest_weights};
use super::vertices::Attributes;
use super::vrm;
use super::writer::{Channel, Writer};
use crate::error::{Error, Result};
use crate::formats::model::gltf::read::{DRACO, INSTANCING};

/// What has been written of a set of vertices, for the primitives that share it.
#[derive(Clone)]
struct WrittenVertices {
    attributes: Attributes,
    targets: Vec<Value>,
}

impl<'a> Writer<'a> {
    pub fn add_mesh(&mut self, mesh: &'a Mesh) -> Result<()> {
        let node = self.node_indices[mesh.node];
        let kept_index = as_index(&self.document.json["nodes"][node]["mesh"]);
        let mut written = match kept_index {
            Some(index) => self.document.json["meshes"][index].clone(),
            None => json!({ "name": mesh.name }),
        };
        let primitives = self.add_primitives(mesh, items(&written["primitives"]))?;
        if primitives.is_empty() {
            self.take_mesh_from(node);
            return Ok(());
        }
        json::set(&mut written, "primitives", primitives);
        name_targets(mesh, &mut written, self.document.item("nodes", node));
        let rest_weights = set_rest_weights(mesh, &mut written, self.document.item("nodes", node));
        self.store_mesh(written, node, kept_index);

        let kept_count = mesh
            .targets
            .iter()
            .filter(|target| target.kept.is_some())
            .count();
        self.extend_kept_clips(node, kept_count, &rest_weights[kept_count..])?;
        self.animate_weights(mesh, &rest_weights);
        Ok(())
    }

    fn add_primitives(&mut self, mesh: &'a Mesh, kept: &[Value]) -> Result<Vec<Value>> {
        let mut slots = Vec::new();
        if !mesh.joints.is_empty() {
            slots = self.bind(self.node_indices[mesh.node], &mesh.joints)?;
        }
        let mut sets = vec![None; mesh.vertex_sets.len()];
        let mut primitives = Vec::new();
        for (index, original) in kept.iter().enumerate() {
            let count_before = primitives.len();
            for primitive in mesh.primitives.iter().filter(|own| own.kept == Some(index)) {
                primitives.push(self.add_primitive(mesh, primitive, original, &slots, &mut sets)?);
            }
            if primitives.len() == count_before && !mesh.hidden_primitives.contains(&index) {
                primitives.push(self.with_every_target(original, mesh)?);
            }
        }
        for primitive in mesh.primitives.iter().filter(|own| own.kept.is_none()) {
            primitives.push(self.add_primitive(
                mesh,
                primitive,
                &Value::Null,
                &slots,
                &mut sets,
            )?);
        }
        Ok(primitives)
    }

    /// `kept` is null for a new primitive.
    fn add_primitive(
        &mut self,
        mesh: &Mesh,
        primitive: &'a Primitive,
        kept: &Value,
        slots: &[usize],
        sets: &mut [Option<WrittenVertices>],
    ) -> Result<Value> {
        let set = &mesh.vertex_sets[primitive.vertex_set];
        let mut written = kept.clone();
        // Draco packs the attributes and the triangles together, so none can change alone.
        let is_changed = set.changes_attributes() || primitive.has_new_triangles;
        let unpacks =
            is_changed && json::remove(&mut written, &format!("extensions/{DRACO}")).is_some();
        if unpacks {
            let name = &mesh.name;
            self.warnings.push(Error::new(format!("the vertices that the scene changes in `{name}` are exported without its Draco compression")));
        }

        let vertices = match &mut sets[primitive.vertex_set] {
            Some(vertices) => vertices,
            unwritten => {
                let attributes = kept["attributes"].as_object().cloned().unwrap_or_default();
                unwritten.insert(WrittenVertices {
                    attributes: self.add_vertices(set, &attributes, slots, unpacks)?,
                    targets: self.add_shapes(&set.shapes, kept, set.count),
                })
            }
        };
        if is_changed {
            json::set(&mut written, "attributes", vertices.attributes.clone());
        }
        if set.shapes.iter().any(Option::is_some) {
            json::set(&mut written, "targets", vertices.targets.clone());
        }
        if unpacks || primitive.has_new_triangles {
            json::set(
                &mut written,
                "indices",
                self.document.add_indices(&primitive.triangles, set.count),
            );
            json::remove(&mut written, "mode");
        }
        if let Some(material) = self.material_for(&primitive.material, as_index(&kept["material"]))
        {
            json::set(&mut written, "material", material);
        }
        Ok(written)
    }

    /// Points and lines are not drawn, but every primitive of a mesh must have as many targets.
    fn with_every_target(&mut self, kept: &Value, mesh: &Mesh) -> Result<Value> {
        let mut written = kept.clone();
        if items(&kept["targets"]).len() < mesh.targets.len()
            && let Some(positions) = kept["attributes"].get("POSITION")
        {
            let shapes = Vec::from_iter(mesh.targets.iter().map(|_| None));
            written["targets"] = self
                .add_shapes(&shapes, kept, self.count_of(positions)?)
                .into();
        }
        Ok(written)
    }

    /// A mesh that other nodes show too stays as it is for them.
    fn store_mesh(&mut self, written: Value, node: usize, kept_index: Option<usize>) {
        let document = &mut self.document;
        if let Some(index) = kept_index {
            if document.json["meshes"][index] == written {
                return;
            }
            let nodes = items(&document.json["nodes"]).iter();
            if nodes
                .filter(|node| as_index(&node["mesh"]) == kept_index)
                .count()
                == 1
            {
                *document.item("meshes", index) = written;
                return;
            }
        }
        let index = document.push("meshes", written);
        json::set(document.item("nodes", node), "mesh", index);
        if let Some(original) = kept_index {
            vrm::share_binds(&mut document.json, original, index);
        }
    }

    /// The node stays, and whatever refers to its mesh goes.
    fn take_mesh_from(&mut self, node: usize) {
        self.drop_kept_weights_of(node);
        vrm::drop_binds_to(&mut self.document.json, node);
        for path in [
            "mesh",
            "skin",
            "weights",
            &format!("extensions/{INSTANCING}"),
        ] {
            json::remove(self.document.item("nodes", node), path);
        }
    }

    /// Adds a channel for the weights of a mesh's targets, unless they all stay at rest.
    fn animate_weights(&mut self, mesh: &Mesh, rest_weights: &[f32]) {
        let mut with_rests = mesh.targets.iter().zip(rest_weights);
        if with_rests.all(|(target, rest)| target.weights.iter().all(|weight| weight == rest)) {
            return;
        }
        let weights_at =
            |frame: usize| mesh.targets.iter().map(move |target| target.weights[frame]);
        self.channels.push(Channel {
            node: self.node_indices[mesh.node],
            property: Property::MorphTargetWeights,
            values: (0..self.export.times.len()).flat_map(weights_at).collect(),
        });
    }
}
