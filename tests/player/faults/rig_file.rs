//! A rig as a `.glb` whose morph targets a test can change.

use glam::Vec3;
use serde_json::{Value, json};

pub struct Vertex {
    pub position: Vec3,
    /// The names of its mesh and its material, in lower case.
    pub part: String,
    mesh: usize,
}

/// Lengths are in centimetres, from the point between the eyes.
#[derive(Clone)]
pub struct RigFile<'a> {
    original: &'a Original,
    /// Each target's name, and a delta for each vertex.
    pub targets: Vec<(String, Vec<Vec3>)>,
    pub default_weight: f32,
}

/// The file as it was read. The primitives of each of its meshes share their vertices.
pub struct Original {
    json: Value,
    binary: Vec<u8>,
    /// The vertices of the meshes that have targets.
    vertices: Vec<Vertex>,
    targets: Vec<(String, Vec<Vec3>)>,
    units_per_cm: f32,
}

impl Original {
    pub fn read(bytes: &[u8]) -> Self {
        let glb = gltf::Glb::from_slice(bytes).unwrap();
        let mut file = Self {
            json: serde_json::from_slice(&glb.json).unwrap(),
            binary: glb.bin.unwrap().into_owned(),
            vertices: Vec::new(),
            targets: Vec::new(),
            units_per_cm: 1.0,
        };
        for mesh in gltf::Gltf::from_slice(bytes).unwrap().meshes() {
            file.add_mesh(&mesh);
        }
        for (_, deltas) in &mut file.targets {
            deltas.resize(file.vertices.len(), Vec3::ZERO);
        }
        let rig = file.edit();
        let [left, right] = ["eyeBlinkLeft", "eyeBlinkRight"].map(|name| rig.middle_of(name));
        file.units_per_cm = left.distance(right) / 6.4;
        for vertex in &mut file.vertices {
            vertex.position = (vertex.position - left.midpoint(right)) / file.units_per_cm;
        }
        for delta in file.targets.iter_mut().flat_map(|(_, deltas)| deltas) {
            *delta /= file.units_per_cm;
        }
        file
    }

    fn add_mesh(&mut self, mesh: &gltf::Mesh) {
        let Some(names) = self.json["meshes"][mesh.index()]["extras"]["targetNames"].as_array()
        else {
            return;
        };
        let first = self.vertices.len();
        let primitives = Vec::from_iter(mesh.primitives());
        let reader = primitives[0].reader(|_| Some(&self.binary));
        self.vertices
            .extend(reader.read_positions().unwrap().map(|position| Vertex {
                position: position.into(),
                part: String::new(),
                mesh: mesh.index(),
            }));
        for primitive in &primitives {
            let names = [mesh.name(), primitive.material().name()].map(Option::unwrap_or_default);
            for index in primitive
                .reader(|_| Some(&self.binary))
                .read_indices()
                .unwrap()
                .into_u32()
            {
                self.vertices[first + index as usize].part = names.join(" ").to_lowercase();
            }
        }
        for (name, (deltas, _, _)) in names.iter().zip(reader.read_morph_targets()) {
            let name = name.as_str().unwrap();
            if !self.targets.iter().any(|(own, _)| own == name) {
                self.targets.push((name.to_owned(), Vec::new()));
            }
            let (_, all) = self
                .targets
                .iter_mut()
                .find(|(own, _)| own == name)
                .unwrap();
            all.resize(first, Vec3::ZERO);
            all.extend(deltas.unwrap().map(Vec3::from));
        }
    }

    pub fn edit(&self) -> RigFile<'_> {
        RigFile {
            original: self,
            targets: self.targets.clone(),
            default_weight: 0.0,
        }
    }
}

impl<'a> RigFile<'a> {
    pub fn vertices(&self) -> &'a [Vertex] {
        &self.original.vertices
    }

    /// The index of the target that has one of ARKit's names, however the rig writes its sides.
    pub fn find(&self, name: &str) -> usize {
        let short = name.replace("Left", "_L").replace("Right", "_R");
        let found = self
            .targets
            .iter()
            .position(|(own, _)| *own == name || *own == short);
        found.unwrap_or_else(|| panic!("the rig has no {name}"))
    }

    /// The mean position of the vertices that a target moves most.
    pub fn middle_of(&self, name: &str) -> Vec3 {
        let deltas = &self.targets[self.find(name)].1;
        let weights = deltas.iter().map(|delta| delta.length_squared().powi(2));
        let weighted = self.vertices().iter().zip(weights.clone());
        weighted
            .map(|(vertex, weight)| vertex.position * weight)
            .sum::<Vec3>()
            / weights.sum::<f32>()
    }

    /// Gives each vertex a new delta, and returns the target's name as the rig has it.
    pub fn change(&mut self, name: &str, new_delta: impl Fn(&Vertex, Vec3) -> Vec3) -> String {
        let (target, vertices) = (self.find(name), self.vertices());
        for (vertex, delta) in vertices.iter().zip(&mut self.targets[target].1) {
            *delta = new_delta(vertex, *delta);
        }
        self.targets[target].0.clone()
    }

    pub fn to_glb(&self) -> Vec<u8> {
        let (mut json, mut binary) = (self.original.json.clone(), self.original.binary.clone());
        json.as_object_mut().unwrap().remove("animations");
        let mut first = 0;
        for run in self.vertices().chunk_by(|a, b| a.mesh == b.mesh) {
            let mut targets = Vec::new();
            for (_, deltas) in &self.targets {
                let start = binary.len();
                for delta in &deltas[first..first + run.len()] {
                    binary.extend(
                        (delta * self.original.units_per_cm)
                            .to_array()
                            .map(f32::to_le_bytes)
                            .concat(),
                    );
                }
                let view = push(
                    &mut json["bufferViews"],
                    json!({ "buffer": 0, "byteOffset": start, "byteLength": 12 * run.len() }),
                );
                let accessor = json!({ "bufferView": view, "componentType": 5126, "count": run.len(), "type": "VEC3" });
                targets.push(json!({ "POSITION": push(&mut json["accessors"], accessor) }));
            }
            let mesh = &mut json["meshes"][run[0].mesh];
            for primitive in mesh["primitives"].as_array_mut().unwrap() {
                primitive["targets"] = json!(targets);
            }
            mesh["weights"] = json!(vec![self.default_weight; targets.len()]);
            mesh["extras"]["targetNames"] =
                self.targets.iter().map(|(name, _)| name.as_str()).collect();
            first += run.len();
        }
        json["buffers"][0]["byteLength"] = json!(binary.len());
        let glb = gltf::Glb {
            header: gltf::binary::Header {
                magic: *b"glTF",
                version: 2,
                length: 0,
            },
            json: json.to_string().into_bytes().into(),
            bin: Some(binary.into()),
        };
        glb.to_vec().unwrap()
    }
}

fn push(list: &mut Value, item: Value) -> usize {
    let list = list.as_array_mut().unwrap();
    list.push(item);
    list.len() - 1
}
