//! Puts eyeballs into empty sockets, and has gaze turn those that nobody has named.

use glam::{Affine3A, Vec3};

use super::part::{moved_copy, part};
use crate::borrow::donor::Donor;
use crate::borrow::survey::{Head, Opening, Socket};
use crate::facs::Side;
use crate::rig::{Eye, Iris, Mesh};

/// Adds any meshes that are needed, and gives the eyes that the rig should now have.
pub fn supply_eyes(donor: &Donor, head: &Head, meshes: &mut Vec<Mesh>) -> Vec<Eye> {
    let mut eyes = Vec::new();
    for side in Side::BOTH {
        match &head.eyes[side].socket {
            Socket::Empty => eyes.push(add_eyeball(donor, head, side, meshes)),
            Socket::Filled(shells) => eyes.extend(own_eyeball(head, side, shells, meshes)),
            Socket::Sealed => {}
        }
    }
    eyes
}

fn add_eyeball(donor: &Donor, head: &Head, side: Side, meshes: &mut Vec<Mesh>) -> Eye {
    let opening = &head.eyes[side];
    let Mesh {
        geometry,
        materials,
        ..
    } = &donor.eyeball;
    let to_scene = head.to_face.inverse()
        * Affine3A::from_translation(opening.center)
        * Affine3A::from_scale(Vec3::splat(
            2.0 * opening.radius / geometry.bounds.size().max_element(),
        ))
        * Affine3A::from_translation(-geometry.bounds.center());
    let name = format!("{}_eyeball", side.name());
    let mesh = part(
        head,
        meshes,
        &name,
        moved_copy(geometry, to_scene),
        materials.clone(),
    );
    let eye = Eye {
        side,
        mesh: meshes.len(),
        has_vertex: vec![true; mesh.geometry.positions.len()],
        center: mesh.geometry.bounds.center(),
        iris: Some(iris_for(opening)),
    };
    meshes.push(mesh);
    eye
}

/// `None` for one that is too flat to turn.
fn own_eyeball(head: &Head, side: Side, shells: &[usize], meshes: &[Mesh]) -> Option<Eye> {
    let opening = &head.eyes[side];
    let figure = &head.figure;
    let first = &figure.shells[*shells.first()?];
    if opening.radius > opening.width()
        || shells
            .iter()
            .any(|&shell| figure.shells[shell].mesh != first.mesh)
    {
        return None;
    }
    let is_in_eye =
        |&node: &u32| figure.shell_of[node as usize].is_some_and(|shell| shells.contains(&shell));
    let has_vertex: Vec<bool> = figure.node_of[first.mesh].iter().map(is_in_eye).collect();
    Some(Eye {
        side,
        mesh: first.mesh,
        center: head.to_face.inverse().transform_point3(opening.center),
        iris: is_plain(&meshes[first.mesh], &has_vertex).then(|| iris_for(opening)),
        has_vertex,
    })
}

/// Whether these vertices are all of one colour.
fn is_plain(mesh: &Mesh, has_vertex: &[bool]) -> bool {
    let geometry = &mesh.geometry;
    let mut colors = Vec::new();
    for (part, material) in geometry.parts.iter().zip(&mesh.materials) {
        let triangles = &geometry.triangles[part.triangles.clone()];
        if triangles
            .iter()
            .any(|triangle| has_vertex[triangle[0] as usize])
        {
            if material.texture.is_some() {
                return false;
            }
            colors.push(material.color);
        }
    }
    geometry.colors.is_empty() && colors.iter().all(|color| *color == colors[0])
}

/// At rest the lids just overlap an iris. One with white all round it stares.
fn iris_for(opening: &Opening) -> Iris {
    let radius = (0.56 * opening.height()).clamp(0.2 * opening.width(), 0.3 * opening.width());
    Iris {
        radius_degrees: (radius / opening.radius).min(0.7).asin().to_degrees(),
        ..Iris::DEFAULT
    }
}
