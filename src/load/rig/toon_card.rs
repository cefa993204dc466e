//! The quad that cartoon eyes are painted on, in a scene with no mesh.

use glam::Vec2;

use crate::model::{Binding, Corner, Surface};
use crate::rig::{Geometry, Material, Mesh, Skeleton};
use crate::shared::Shared;

/// Half of the width and height that cartoon eyes are laid out in. shaders/toon.glsl has the same.
pub const TOON_HALF_SIZE: Vec2 = Vec2::new(3.0, 2.25);

const NAME: &str = "toon_eyes";

pub fn mesh() -> Mesh {
    // Anticlockwise from the bottom left. Texture coordinates run down from the top.
    let uvs = vec![Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO];
    let position_of =
        |uv: &Vec2| (Vec2::new(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y) * TOON_HALF_SIZE).extend(0.0);
    let mut surface = Surface {
        points: uvs.iter().map(position_of).collect(),
        uvs,
        ..Surface::default()
    };
    let corners = (0..4).map(|point| Corner::of_vertex(point, false, true));
    surface.faces.push(corners);
    surface.end_group(None);
    Mesh {
        name: NAME.to_owned(),
        geometry: Shared::new(Geometry::new(surface)),
        targets: Vec::new(),
        identity_shapes: Vec::new(),
        materials: vec![Material::plain(NAME)],
        binding: Binding::Rigid(Skeleton::ROOT as u32),
    }
}
