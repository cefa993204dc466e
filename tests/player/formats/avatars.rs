//! The small skinned figure from which the tests of avatars build their files.

use glam::{DQuat, DVec3};
use serde_json::{Value, json};

use super::gltf::Square;
use crate::support::*;

mod appearance;
mod expressions;
mod eyes;
mod jaw;
mod neck;

/// A glTF of rectangles that face +Z, each a mesh of its own.
struct Figure {
    file: Square,
    /// Each joint's origin in the scene.
    origins: Vec<[f32; 3]>,
}

impl Figure {
    /// Each joint has a name, a parent and an origin in the scene. They are the first nodes.
    fn new(joints: &[(&str, Option<usize>, [f32; 3])]) -> Self {
        let mut nodes = Vec::new();
        for (index, &(name, parent, origin)) in joints.iter().enumerate() {
            let from = parent.map_or([0.0; 3], |parent| joints[parent].2);
            let translation = [0, 1, 2].map(|axis| origin[axis] - from[axis]);
            let children =
                Vec::from_iter((0..joints.len()).filter(|&child| joints[child].1 == Some(index)));
            nodes.push(json!({ "name": name, "translation": translation, "children": children }));
        }
        let mut file = Square::new();
        file.json["nodes"] = json!(nodes);
        for list in ["meshes", "materials", "skins"] {
            file.json[list] = json!([]);
        }
        let origins = joints.iter().map(|joint| joint.2).collect();
        Self { file, origins }
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.file.json[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    /// Adds a square, and gives its mesh's index. Each target moves all of it.
    fn square(
        &mut self,
        center: [f32; 3],
        half_size: f32,
        joint: Option<usize>,
        targets: &[(&str, [f32; 3])],
    ) -> usize {
        let corners = Square::corners(0.0)
            .map(|corner| [0, 1, 2].map(|axis| center[axis] + half_size * corner[axis]));
        let uvs = Square::corners(0.0).map(|[x, y, _]| [0.5 + x / 2.0, 0.5 - y / 2.0]);
        let attributes =
            json!({ "POSITION": self.file.add(&corners), "TEXCOORD_0": self.file.add(&uvs) });
        let mut primitive = json!({ "attributes": attributes });
        let deltas = Vec::from_iter(
            targets
                .iter()
                .map(|(_, delta)| json!({ "POSITION": self.file.add(&[*delta; 6]) })),
        );
        if !deltas.is_empty() {
            primitive["targets"] = json!(deltas);
        }
        let mut node = json!({});
        if let Some(joint) = joint {
            primitive["attributes"]["JOINTS_0"] = json!(self.file.add(&[[0.0; 4]; 6]));
            primitive["attributes"]["WEIGHTS_0"] = json!(self.file.add(&[[1.0, 0.0, 0.0, 0.0]; 6]));
            let [x, y, z] = self.origins[joint];
            let inverse_bind =
                glam::Mat4::from_translation(-glam::vec3(x, y, z)).to_cols_array_2d();
            let accessor = self.file.add(&inverse_bind);
            self.file.json["accessors"][accessor]["type"] = json!("MAT4");
            self.file.json["accessors"][accessor]["count"] = json!(1);
            node["skin"] = json!(self.push(
                "skins",
                json!({ "joints": [joint], "inverseBindMatrices": accessor })
            ));
        }
        let names = Vec::from_iter(targets.iter().map(|(name, _)| *name));
        let mesh = self.push(
            "meshes",
            json!({ "name": "a", "primitives": [primitive], "extras": { "targetNames": names } }),
        );
        node["mesh"] = json!(mesh);
        self.push("nodes", node);
        mesh
    }

    /// Adds a square with a material of its own.
    fn layer(
        &mut self,
        center: [f32; 3],
        half_size: f32,
        joint: Option<usize>,
        material: Value,
    ) -> &mut Value {
        let mesh = self.square(center, half_size, joint, &[]);
        let material = self.push("materials", material);
        let primitive = &mut self.file.json["meshes"][mesh]["primitives"][0];
        primitive["material"] = json!(material);
        primitive
    }

    fn save_as(mut self, extension_name: &str, extension: Value) -> Folder {
        self.file.json["extensions"] = json!({ extension_name: extension });
        self.file.save()
    }

    fn save(mut self) -> Folder {
        self.file.save()
    }
}

/// The first corner of a square, by the order in which the squares were added.
fn corner(folder: &Folder, square: usize, arguments: &str) -> DVec3 {
    folder.points(arguments)[6 * square]
}

/// Asserts that some settings turn a square of `a.gltf` about a point.
#[track_caller]
fn assert_turns(folder: &Folder, square: usize, settings: &str, pivot: [f32; 3], rotation: DQuat) {
    let pivot = DVec3::from(pivot.map(f64::from));
    let expected = pivot + rotation * (corner(folder, square, "a.gltf --rest") - pivot);
    let actual = corner(folder, square, &format!("a.gltf {settings}"));
    assert!(
        actual.abs_diff_eq(expected, 1e-4),
        "{settings}: {actual} is not {expected}"
    );
}

fn yaw(degrees: f64) -> DQuat {
    DQuat::from_rotation_y(degrees.to_radians())
}

/// Positive is downward, as a jaw opens.
fn nod(degrees: f64) -> DQuat {
    DQuat::from_rotation_x(degrees.to_radians())
}

fn movement(folder: &Folder, settings: &str) -> [f64; 3] {
    (corner(folder, 0, &format!("a.gltf {settings}")) - corner(folder, 0, "a.gltf")).to_array()
}
