//! The steps from a scene's frames to an export: plan the joints, make the tree, then place and
//! convert each mesh.

use std::cmp::Reverse;

use glam::Mat4;
use itertools::Itertools;

use super::frames::Frames;
use super::joint_plan::{JointPlan, plan_joints};
use super::materials::MaterialConverter;
use super::meshes::MeshConverter;
use super::originals::{OriginalMesh, Originals};
use super::placement::Placer;
use super::texture_tint::TextureTint;
use super::tree::Tree;
use crate::error::{Error, Result};
use crate::formats::model::gltf::write::{Export, Mesh, Original};
use crate::load::PlacedModel;
use crate::model::{Credits, FileSpace, Layout, Transform};
use crate::rig::Material;

/// `metres_per_unit` is the length of the scene's unit.
pub fn bake(
    frames: &Frames,
    models: &[PlacedModel],
    metres_per_unit: f32,
    warnings: &mut Vec<Error>,
) -> Result<Export> {
    let scene = frames.scene;
    let originals = Originals::new(&scene.rig, models);
    // The first original keeps its extensions, and that of VRM 0.x says that the front is at -Z.
    let axes = originals.models.first().map(|(_, layout)| layout.axes);
    let space = FileSpace {
        axes: axes.unwrap_or_default(),
        ..FileSpace::default()
    };
    let to_export = Mat4::from_mat3(space.to_file() * metres_per_unit);
    let plan = plan_joints(frames, &originals);
    warnings.extend(shear_warning(frames, &plan));
    let tree = Tree::new(frames, &originals, &plan, to_export);
    let mut placer = Placer::new(tree, &scene.rig.skeleton);

    let held = frames.weights.iter().map(|weights| held_weight(weights));
    let held_weights = held.map(Option::unwrap_or_default).collect_vec();
    warnings.extend(still_materials_warning(frames));
    let mut converter = MeshConverter {
        frames,
        texture_tint: TextureTint::new(scene, &frames.person).showing(&held_weights),
        materials: MaterialConverter::default(),
    };
    let meshes = convert_meshes(&originals, &mut placer, &mut converter);

    let images = converter.materials.images.iter();
    let original_of = |&(model, layout): &(&PlacedModel, &Layout)| Original {
        path: model.path.clone(),
        fingerprint: layout.fingerprint,
    };
    Ok(Export {
        originals: originals.models.iter().map(original_of).collect(),
        nodes: placer.tree.nodes,
        meshes,
        images: images
            .map(|image| image.encode(&scene.rig, &frames.person))
            .try_collect()?,
        copyrights: copyrights(models),
        times: frames.times.clone(),
    })
}

fn convert_meshes(
    originals: &Originals,
    placer: &mut Placer,
    converter: &mut MeshConverter,
) -> Vec<Mesh> {
    let rig = &converter.frames.scene.rig;
    let mut meshes = Vec::new();
    let (mut new, mut kept) = (Vec::new(), Vec::new());
    for (index, (mesh, original)) in rig.meshes.iter().zip(&originals.meshes).enumerate() {
        match original {
            Some(original) => kept.push((index, original)),
            None if mesh.materials.iter().any(Material::is_visible) => new.push(index),
            None => {}
        }
    }

    for instances in kept.chunk_by(|(_, a), (_, b)| a.joint == b.joint) {
        let convert = |&(index, original): &(usize, &OriginalMesh)| {
            converter.convert(
                index,
                Some(original),
                placer.place_kept(&rig.meshes[index], original),
            )
        };
        let mut converted = instances.iter().map(convert).collect_vec();
        let (first, original) = instances[0];
        // Instances share their vertices, so any that the scene changes must each become a mesh.
        if original.is_instanced && converted.iter().any(Mesh::changes_vertices) {
            converted[0].hide();
            new.extend(instances.iter().map(|&(index, _)| index));
        } else if rig.meshes[first].name != original.loaded.name && !original.is_instanced {
            placer.rename(converted[0].node, &rig.meshes[first].name);
        }
        meshes.push(converted.swap_remove(0));
    }

    // The mesh with the most bones, such as a body, decides the space that the others are bound in.
    new.sort_by_cached_key(|&index| Reverse(rig.meshes[index].binding.bones().len()));
    let placements = new
        .into_iter()
        .map(|index| (index, placer.place_new(&rig.meshes[index])));
    for (index, placement) in placements.sorted_by_key(|&(index, _)| index) {
        meshes.push(converter.convert(index, None, placement));
    }
    meshes
}

/// The weight of a channel that has the same one in every frame.
fn held_weight(weights: &[f32]) -> Option<f32> {
    weights.iter().copied().all_equal_value().ok()
}

/// A warning if expressions change a material during the animation, which an export cannot hold.
fn still_materials_warning(frames: &Frames) -> Option<Error> {
    let rig = &frames.scene.rig;
    let is_animated = |name: &&String| {
        let target = rig.targets.get_index_of(*name);
        target.is_some_and(|target| held_weight(&frames.weights[target]).is_none())
    };
    let materials = rig.meshes.iter().flat_map(|mesh| &mesh.materials);
    let changes = materials.flat_map(|material| &material.changes);
    let names = changes
        .map(|change| &change.expression)
        .unique()
        .filter(is_animated);
    let names = names.map(|name| format!("`{name}`")).join(", ");
    let warning = Error::new(format!(
        "the exported materials are not animated by {names}"
    ));
    (!names.is_empty()).then(|| warning.help("`player render` shows them"))
}

/// A warning if a node would have to shear to turn as it does in the scene.
fn shear_warning(frames: &Frames, plan: &[JointPlan]) -> Option<Error> {
    let shears = |&joint: &usize| {
        let mut matrices = frames.aimed_matrices[joint].iter().copied();
        plan[joint] != JointPlan::InParent && !matrices.all(Transform::can_hold)
    };
    let name = &frames.scene.rig.skeleton.joints[(0..plan.len()).find(shears)?].name;
    let warning = Error::new(format!(
        "`{name}` turns only roughly as in the scene, since a node above it is scaled unevenly"
    ));
    Some(warning.help("apply that node's scale in a modelling program"))
}

/// A glTF's own notice comes with its JSON, and so do the credits of the first if it is a VRM.
fn copyrights(models: &[PlacedModel]) -> Vec<String> {
    let later_gltfs = models.iter().filter(|model| model.layout.is_some()).skip(1);
    let credits = later_gltfs.filter_map(|model| model.credits.as_ref());
    let as_line = |own: &Credits| {
        [&own.title, &own.author, &own.licence]
            .into_iter()
            .filter(|part| !part.is_empty())
            .join(", ")
    };
    let notices = models.iter().filter_map(|model| model.copyright.clone());
    notices
        .chain(credits.map(as_line))
        .filter(|notice| !notice.is_empty())
        .collect()
}
