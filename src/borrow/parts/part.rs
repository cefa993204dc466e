//! Makes the mesh of a supplied part, with a unique name, and bound to the head's bone.

use glam::{Affine3A, Mat4};

use super::substance::Substance;
use crate::borrow::landmarks::Head;
use crate::model::{Binding, Surface, UniqueNames};
use crate::rig::{Geometry, Material, Mesh};
use crate::shared::Shared;

/// The surface is in the scene's space, and `meshes` are those that the rig has so far.
pub fn new_part(
    head: &Head,
    meshes: &[Mesh],
    name: &str,
    surface: Surface,
    materials: Vec<Material>,
) -> Mesh {
    let mut names = UniqueNames::default();
    for mesh in meshes {
        names.claim(&mesh.name);
    }
    Mesh {
        name: names.claim(name),
        geometry: Shared::new(Geometry::new(surface)),
        targets: Vec::new(),
        identity_shapes: Vec::new(),
        materials,
        binding: Binding::Rigid(head_bone(head, meshes)),
    }
}

/// A part with the polygons, colours and materials of one of the source's meshes. On a statue it
/// has the statue's colour.
pub fn copied_part(
    head: &Head,
    meshes: &[Mesh],
    name: &str,
    of: &Mesh,
    to_scene: Affine3A,
) -> Mesh {
    let points = of.geometry.points().to_vec();
    let mut surface = of.geometry.to_surface(points, Vec::new(), Vec::new());
    let substance = Substance::of(head);
    if substance != Substance::Flesh {
        surface.colors.clear();
    }
    let materials = of.materials.iter().map(|own| substance.material(own));
    surface.transform(Mat4::from(to_scene));
    new_part(head, meshes, name, surface, materials.collect())
}

/// The bone that moves the nose.
fn head_bone(head: &Head, meshes: &[Mesh]) -> u32 {
    let nose = head.node_near(head.nose_tip);
    for (mesh, nodes) in meshes.iter().zip(&head.welded.node_of) {
        if let Some(vertex) = nodes.iter().position(|&node| node == nose) {
            return mesh.binding.main_bone(vertex);
        }
    }
    meshes[head.skin().mesh].binding.main_bone(0)
}
