//! Makes meshes that go with a head.

use glam::{Affine3A, Mat4};

use crate::borrow::survey::Head;
use crate::model::{Binding, Surface, UniqueNames};
use crate::rig::{Geometry, Material, Mesh};
use crate::shared::Shared;

/// A mesh that turns with the head. The surface is in the scene's space, and `meshes` are those
/// that the rig has so far.
pub fn part(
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

/// The bone that carries the nose.
fn head_bone(head: &Head, meshes: &[Mesh]) -> u32 {
    let nose = head.node_near(head.nose_tip);
    for (mesh, nodes) in meshes.iter().zip(&head.figure.node_of) {
        if let Some(vertex) = nodes.iter().position(|&node| node == nose) {
            return mesh.binding.main_bone(vertex);
        }
    }
    meshes[head.skin().mesh].binding.main_bone(0)
}

/// The faces and colours of a mesh, in another place.
pub fn moved_copy(geometry: &Geometry, transform: Affine3A) -> Surface {
    let mut surface = geometry.to_surface(geometry.points().to_vec(), Vec::new(), Vec::new());
    surface.transform(Mat4::from(transform));
    surface
}
