//! A glTF's nodes as joints, with its meshes hung on them.

use std::collections::HashMap;
use std::path::Path;

use glam::{Mat4, Quat, Vec3};
use gltf::json::scene::Node;

use super::buffers::{Fetch, File, MESHOPT};
use super::{animations, item, materials, meshes, within};
use crate::curve::euler_degrees;
use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::source::ModelSource;
use crate::limits;
use crate::model::{Joint, Model, Transform, UniqueNames};

/// A model in the making.
pub struct Reader<'a> {
    pub file: &'a File,
    pub model: Model,
    /// By node, for those in the scene.
    pub joint_of: HashMap<usize, usize>,
    /// Each joint's matrix in the scene, at rest.
    pub world: Vec<Mat4>,
    /// By node: its position in the model's meshes.
    pub mesh_of: HashMap<usize, usize>,
    pub mesh_names: UniqueNames,
    /// Vertices times attributes and targets so far. Nodes can reuse a mesh, so a small file can ask for a lot.
    pub elements: usize,
}

pub fn read(source: &ModelSource) -> Result<Model> {
    let bytes = files::read(source.path, limits::FILE_BYTES)?;
    let mut fetch = |name: &str| source.read_named(name);
    read_model(source.path, bytes, &mut fetch).map_err(|error| error.in_file(source.path))
}

fn read_model(path: &Path, bytes: Vec<u8>, fetch: Fetch<'_>) -> Result<Model> {
    let file = File::open(path, bytes, fetch)?;
    check_support(&file)?;
    let (model, joint_of, world, mesh_of, mesh_names) = Default::default();
    let mut reader = Reader {
        file: &file,
        model,
        joint_of,
        world,
        mesh_of,
        mesh_names,
        elements: 0,
    };
    let nodes = reader.add_joints()?;
    let materials = materials::read(&file, &mut reader.model, fetch)?;
    for node in nodes
        .into_iter()
        .filter(|&node| file.json.nodes[node].mesh.is_some())
    {
        meshes::add(&mut reader, node, &materials, &files::stem(path))
            .map_err(within("nodes", node))?;
    }
    for (index, animation) in file.json.animations.iter().enumerate() {
        let clip =
            animations::read(&mut reader, animation, index).map_err(within("animations", index))?;
        reader.model.clips.push(clip);
    }
    if reader.model.meshes.is_empty() {
        return Err(Error::new("this glTF's scene has no triangles"));
    }
    reader.model.warnings = reader
        .model
        .warnings
        .into_iter()
        .map(|warning| warning.in_file(path))
        .collect();
    Ok(reader.model)
}

/// Extensions that only change the look can be done without.
fn check_support(file: &File) -> Result<()> {
    if !file.json.asset.version.starts_with("2.") {
        return Err(Error::new(format!(
            "this is glTF {}, and only 2.0 is read",
            file.json.asset.version
        )));
    }
    let is_harmless = |name: &str| {
        name == "KHR_mesh_quantization"
            || MESHOPT.contains(&name)
            || ["_texture", "_material", "_lights"]
                .iter()
                .any(|kind| name.contains(kind))
    };
    match file
        .json
        .extensions_required
        .iter()
        .find(|name| !is_harmless(name))
    {
        Some(name) => Err(Error::new(format!(
            "this file needs {name}, which cannot be decoded here"
        ))
        .help("export it again without that extension")),
        None => Ok(()),
    }
}

impl Reader<'_> {
    /// Walks the scene depth first, and gives its nodes in the order of their joints.
    fn add_joints(&mut self) -> Result<Vec<usize>> {
        let json = &self.file.json;
        limits::JOINTS.check(json.nodes.len())?;
        let children = |node: &Node| {
            node.children
                .iter()
                .flatten()
                .map(|child| child.value())
                .collect::<Vec<_>>()
        };
        let roots: Vec<usize> = if json.scenes.is_empty() {
            let inner: std::collections::HashSet<_> =
                json.nodes.iter().flat_map(children).collect();
            (0..json.nodes.len())
                .filter(|node| !inner.contains(node))
                .collect()
        } else {
            item(
                &json.scenes,
                "scenes",
                json.scene.map_or(0, |scene| scene.value()),
            )?
            .nodes
            .iter()
            .map(|node| node.value())
            .collect()
        };
        let mut pending: Vec<_> = roots.into_iter().rev().map(|node| (node, None)).collect();
        let mut order = Vec::new();
        while let Some((index, parent)) = pending.pop() {
            let node = item(&json.nodes, "nodes", index)?;
            if self.joint_of.insert(index, order.len()).is_some() {
                return Err(Error::new(format!(
                    "nodes[{index}] has two parents, or is its own ancestor"
                )));
            }
            let name = node
                .name
                .clone()
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("node{index}"));
            let joint = Joint {
                rest: transform(node).map_err(within("nodes", index))?,
                freedom_count: 9,
                ..Joint::fixed(name, parent)
            };
            self.world.push(
                parent.map_or(Mat4::IDENTITY, |parent| self.world[parent]) * joint.rest.matrix(),
            );
            self.model.joints.push(joint);
            pending.extend(
                children(node)
                    .into_iter()
                    .rev()
                    .map(|child| (child, Some(order.len()))),
            );
            order.push(index);
        }
        Ok(order)
    }
}

fn transform(node: &Node) -> Result<Transform> {
    let (scale, rotation, translation) = match node.matrix {
        Some(matrix) => Mat4::from_cols_array(&matrix).to_scale_rotation_translation(),
        None => (
            node.scale.map_or(Vec3::ONE, Vec3::from),
            Quat::from_array(node.rotation.unwrap_or_default().0),
            node.translation.unwrap_or_default().into(),
        ),
    };
    // A matrix that scales to nothing has no rotation.
    let rotation = glam::Vec4::from(rotation)
        .try_normalize()
        .map_or(Quat::IDENTITY, Quat::from_vec4);
    let angles = euler_degrees(rotation.as_dquat()).as_vec3();
    let mut numbers = [angles, translation, scale]
        .into_iter()
        .flat_map(|vector| vector.to_array());
    if !numbers.all(limits::is_usable) {
        return Err(Error::new("its transform is not finite"));
    }
    Ok(Transform {
        angles,
        translation,
        scale,
    })
}
