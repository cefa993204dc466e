//! Builds every mesh of the character, and gives targets to those that deform.

use crate::identity::{self, Tissue};
use crate::rig::{Part, RiggedMesh};
use crate::sculpt::Sculpt;
use crate::shapes::RigPoint;
use crate::side::Side;
use crate::{brows, collar, eyeballs, hair, lashes, mouth, skin};

/// The parts of the character. Each becomes the OBJ file of its name.
pub fn parts() -> Vec<Part> {
    let sculpt = Sculpt::new();
    let skin = rigged_skin(&sculpt);
    let lashes = lashes::rigged_mesh();
    let hair = hair::build(&sculpt);
    let head = Part::rigged("head", &skin);
    let brows = Part::attached("brows", brows::mesh(&sculpt), &head);

    let varied =
        |part, tissue_of: &dyn Fn(usize) -> Tissue| identity::add_shapes(part, tissue_of, &sculpt);
    vec![
        varied(head, &|vertex| Tissue::Skin(skin.points[vertex])),
        varied(brows, &|vertex| Tissue::Brow {
            above_middle: brows::above_middle(vertex),
        }),
        varied(Part::rigged("lashes", &lashes), &|vertex| {
            Tissue::Lash(lashes.points[vertex])
        }),
        varied(Part::rigged("mouth", &mouth::rigged_mesh()), &|_| {
            Tissue::Other
        }),
        varied(Part::rigid("eye_left", eyeballs::mesh(Side::Left)), &|_| {
            Tissue::Other
        }),
        varied(
            Part::rigid("eye_right", eyeballs::mesh(Side::Right)),
            &|_| Tissue::Other,
        ),
        varied(Part::rigid("hair", hair.mesh), &|vertex| Tissue::Hair {
            piece: hair.pieces[vertex],
            anchor: hair.anchors[vertex],
        }),
        varied(Part::rigid("collar", collar::mesh()), &|_| Tissue::Other),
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
