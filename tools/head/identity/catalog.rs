//! The list of identity shapes. input.toml draws a weight from -1 to 1 for most of them.

use glam::Vec3;

use super::spot::{Spot, Tissue};
use super::{face, hair};
use crate::rig::Part;
use crate::sculpt::Sculpt;
use crate::shapes::Group;

struct IdentityShape {
    name: &'static str,
    /// How far a spot moves at weight 1, in centimetres.
    field: fn(&Spot) -> Vec3,
}

const fn named(name: &'static str, field: fn(&Spot) -> Vec3) -> IdentityShape {
    IdentityShape { name, field }
}

const SHAPES: [IdentityShape; 25] = [
    named("masculine", masculine),
    named("age", face::age),
    named("skull_width", face::skull_width),
    named("skull_height", face::skull_height),
    named("face_length", face::length),
    named("jaw_width", face::jaw_width),
    named("chin_size", face::chin_size),
    named("cheek_fullness", face::cheek_fullness),
    named("nose_width", face::nose_width),
    named("nose_length", face::nose_length),
    named("nose_bridge", face::nose_bridge),
    named("mouth_width", face::mouth_width),
    named("lip_fullness", face::lip_fullness),
    named("eye_spacing", face::eye_spacing),
    named("eye_size", face::eye_size),
    named("eye_slant", face::eye_slant),
    named("lid_weight", face::lid_weight),
    named("brow_arch", face::brow_arch),
    named("brow_thickness", face::brow_thickness),
    named("ear_size", face::ear_size),
    named("hair_volume", hair::volume),
    named("hair_curl", hair::curl),
    named("hair_parting", hair::parting),
    named("hair_length", hair::length),
    named("hairline", hair::hairline),
];

fn masculine(spot: &Spot) -> Vec3 {
    face::masculine(spot) + hair::cropped(spot)
}

/// Gives a part each identity shape that moves it. `tissue_of` takes the index of a vertex.
pub fn add_shapes(mut part: Part, tissue_of: &dyn Fn(usize) -> Tissue, sculpt: &Sculpt) -> Part {
    for IdentityShape { name, field } in SHAPES {
        let mut displacements = Vec::new();
        for (vertex, &position) in part.mesh.positions.iter().enumerate() {
            let spot = Spot::on_left(position, tissue_of(vertex), sculpt);
            displacements.push(spot.side.mirror(field(&spot)));
        }
        part.add_target_if_visible(name.into(), Group::Identity, displacements);
    }
    part
}
