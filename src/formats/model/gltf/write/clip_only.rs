//! Reduces the document to what its clip needs: the tree of nodes, the skins that make some of them
//! bones, and a stand-in for each mesh whose weights are keyed.
//!
//! glTF lets a clip key weights only on a node whose mesh has morph targets. A stand-in has the
//! mesh's name and its targets' names, and one point for each primitive, so that an engine
//! builds the same objects from it as from the character.

use gltf::json::animation::Property;
use gltf::json::mesh::Mode;
use itertools::Itertools;
use serde_json::{Value, json};

use super::accessors::Format;
use super::document::Document;
use super::export::Mesh;
use super::json::{as_index, items};
use super::writer::Writer;
use crate::error::{Error, Result};

impl Writer<'_> {
    pub fn leave_only_what_the_clip_needs(&mut self) -> Result<()> {
        if self.channels.is_empty() {
            let error =
                Error::new("nothing moves in this scene, so there is no animation to export");
            return Err(error.help("give a take or a sound after the scene"));
        }
        for index in 0..self.document.count("skins") {
            self.read_skin(index)?;
        }
        for skin in self.skins.values_mut() {
            skin.has_new_joints = true;
        }

        let whole = std::mem::replace(&mut self.document, Document::empty()).json;
        let lists: [(&str, &[&str]); 3] = [
            ("scenes", &["name", "nodes"]),
            (
                "nodes",
                &[
                    "name",
                    "children",
                    "matrix",
                    "translation",
                    "rotation",
                    "scale",
                ],
            ),
            ("skins", &["name", "skeleton"]),
        ];
        for (list_name, keys) in lists {
            for item in items(&whole[list_name]) {
                self.document.push(list_name, with_only(item, keys));
            }
        }
        self.document.json["scene"] = as_index(&whole["scene"]).unwrap_or(0).into();
        if let Some(notice) = whole["asset"].get("copyright") {
            self.document.json["asset"]["copyright"] = notice.clone();
        }

        let is_keyed = |mesh: &&Mesh| {
            let mut channels = self
                .channels
                .iter()
                .filter(|own| own.node == self.node_indices[mesh.node]);
            channels.any(|channel| channel.property == Property::MorphTargetWeights)
        };
        let keyed = self.export.meshes.iter().filter(is_keyed).collect_vec();
        self.warnings.extend(self.added_targets_warning(&keyed));
        for mesh in keyed {
            self.add_stand_in(mesh, &whole);
        }
        Ok(())
    }

    fn add_stand_in(&mut self, mesh: &Mesh, whole: &Value) {
        let node = self.node_indices[mesh.node];
        let original = &whole["meshes"][as_index(&whole["nodes"][node]["mesh"]).unwrap_or(0)];
        let point =
            json!({ "POSITION": self.document.add_attribute(&[0.0; 3], Format::floats(3)) });
        let primitive = json!({ "attributes": point, "mode": Mode::Points, "targets": vec![&point; mesh.targets.len()] });

        let mut stand_in = with_only(original, &["name", "weights"]);
        stand_in["primitives"] = vec![primitive; items(&original["primitives"]).len()].into();
        let names = mesh.targets.iter().map(|target| &target.label.name);
        stand_in["extras"] = json!({ "targetNames": names.collect_vec() });
        let index = self.document.push("meshes", stand_in);
        self.document.item("nodes", node)["mesh"] = index.into();
    }

    /// A pipeline that has only the original cannot play the targets that the scene added to it.
    fn added_targets_warning(&self, keyed: &[&Mesh]) -> Option<Error> {
        const SHOWN_COUNT: usize = 4;
        let targets = keyed.iter().flat_map(|mesh| &mesh.targets);
        let added = targets.filter(|target| {
            target.kept.is_none() && target.weights.iter().any(|&weight| weight != 0.0)
        });
        let names = added
            .map(|target| &target.label.name)
            .unique()
            .collect_vec();
        if self.originals.is_empty() || names.is_empty() {
            return None;
        }
        let mut list = names
            .iter()
            .take(SHOWN_COUNT)
            .map(|name| format!("`{name}`"))
            .join(", ");
        if names.len() > SHOWN_COUNT {
            list += &format!(" and {} more", names.len() - SHOWN_COUNT);
        }
        let warning = Error::new(format!(
            "the clip keys targets that the model's own file lacks: {list}"
        ));
        Some(warning.help("play it on an export of the same scene, or leave borrowed shapes out with --borrow none"))
    }
}

fn with_only(object: &Value, keys: &[&str]) -> Value {
    let present = keys
        .iter()
        .filter_map(|&key| Some((key, object.get(key)?.clone())));
    present.collect()
}
