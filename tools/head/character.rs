//! Builds every mesh of the character, and gives targets to those that deform.

use crate::rig::{Part, RiggedMesh};
use crate::sculpt::Sculpt;
use crate::shapes::RigPoint;
use crate::side::Side;
use crate::{brows, collar, eyeballs, hair, lashes, mouth, skin};

/// The parts of the character. Each becomes the OBJ file of its name.
pub fn parts() -> Vec<Part> {
    let sculpt = Sculpt::new();
    let head = Part::rigged("head", rigged_skin(&sculpt));
    let brows = Part::attached("brows", brows::mesh(&sculpt), &head);
    vec![
        head,
        brows,
        Part::rigged("lashes", lashes::rigged_mesh()),
        Part::rigged("mouth", mouth::rigged_mesh()),
        Part::rigid("eye_left", eyeballs::mesh(Side::Left)),
        Part::rigid("eye_right", eyeballs::mesh(Side::Right)),
        Part::rigid("hair", hair::mesh(&sculpt)),
        Part::rigid("collar", collar::mesh()),
    ]
}

fn rigged_skin(sculpt: &Sculpt) -> RiggedMesh {
    let skin = skin::build(sculpt);
    let mut points = Vec::new();
    for (&position, &region) in skin.mesh.positions.iter().zip(&skin.regions) {
        let normal = sculpt.normal(position);
        points.push(RigPoint::on_skin(position, normal, region));
    }
    RiggedMesh {
        mesh: skin.mesh,
        points,
    }
}
