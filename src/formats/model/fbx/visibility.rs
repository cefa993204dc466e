//! Finds which of an FBX's meshes are shown. Riggers hide the meshes that they sculpt shapes on.

use super::exporter::Exporter;

pub fn mesh_nodes(scene: &ufbx::Scene) -> impl Iterator<Item = &ufbx::Node> {
    let nodes = scene.nodes.iter().map(|node| &**node);
    nodes.filter(|node| node.mesh.is_some())
}

/// Old versions of 3ds Max mark every mesh as hidden, so the marks count only where some are not.
pub fn shown_mesh_nodes(scene: &ufbx::Scene) -> Vec<&ufbx::Node> {
    let is_shown = shown_nodes(scene);
    let shown = mesh_nodes(scene).filter(|node| is_shown[node.element.typed_id as usize]);
    let mut nodes = Vec::from_iter(shown);
    if nodes.is_empty() {
        nodes.extend(mesh_nodes(scene).filter(|node| node.visible));
    }
    if nodes.is_empty() {
        nodes.extend(mesh_nodes(scene));
    }
    nodes
}

/// For each node, whether it is shown. Its own mark, its display layer or its parent may hide it.
fn shown_nodes(scene: &ufbx::Scene) -> Vec<bool> {
    let mut is_shown = Vec::from_iter(scene.nodes.iter().map(|node| node.visible));
    for layer in scene.display_layers.iter().filter(|layer| !layer.visible) {
        for node in &layer.nodes {
            is_shown[node.element.typed_id as usize] = false;
        }
    }
    if Exporter::of(scene) == Exporter::Blender {
        return is_shown;
    }
    // ufbx lists parents first.
    for (index, node) in scene.nodes.iter().enumerate() {
        let inheritance = node.element.props.find_prop("Visibility Inheritance");
        if let Some(parent) = &node.parent
            && inheritance.is_none_or(|property| property.value_int != 0)
        {
            is_shown[index] &= is_shown[parent.element.typed_id as usize];
        }
    }
    is_shown
}

/// Whether an animation shows or hides a mesh as it plays.
pub fn is_animated(scene: &ufbx::Scene) -> bool {
    let properties = scene.anim_layers.iter().flat_map(|layer| &layer.anim_props);
    let visibilities = properties.filter(|property| property.prop_name == "Visibility");
    let mut curves = visibilities.filter_map(|property| property.anim_value.curves[0].as_ref());
    curves.any(|curve| curve.min_value < curve.max_value)
}
