//! Says what borrowing did to a head, and what it left out.

use glam::Vec3;
use itertools::Itertools;

use crate::borrow::{Doubt, FacePart, Fit};
use crate::error::Error;
use crate::rig::Rig;

/// What every command tells the user.
pub fn warnings(rig: &Rig, fit: &Fit) -> Vec<Error> {
    let doubts = fit.doubts.iter().map(|&doubt| doubt_warning(doubt));
    doubts.chain(two_faces_warning(rig, fit)).collect()
}

/// What `check` lists. That includes the warnings.
pub fn notes(rig: &Rig, fit: &Fit) -> Vec<String> {
    let mut notes = Vec::new();
    let supplied = &fit.meshes[rig.meshes.len()..];
    if !supplied.is_empty() {
        let names = supplied.iter().map(|mesh| &mesh.name).join(", ");
        notes.push(format!("these meshes were supplied: {names}"));
    }
    if fit.cut.lips {
        notes.push("the lips were sealed, and have been cut apart".to_owned());
    } else if fit.sealed.lips && !fit.doubts.contains(&Doubt::NoLipLine) {
        let effect = "AU19, AU22 and AU25 to AU27 stretch them and cannot part them";
        notes.push(format!("the lips are sealed, so {effect}"));
    }
    if fit.cut.lids {
        notes.push("the eyes were carved or painted, and lids have been cut round them".to_owned());
    } else if fit.sealed.lids {
        let effect = "AU43, AU45, AU46 and gaze cannot work, and AU5 and AU7 only stretch the skin";
        notes.push(format!("the lids are sealed, so {effect}"));
    }
    notes.extend(
        warnings(rig, fit)
            .iter()
            .map(|warning| warning.message().to_owned()),
    );
    notes
}

fn doubt_warning(doubt: Doubt) -> Error {
    let reason = match doubt {
        Doubt::NoLipLine => "no clear line was found between the lips",
        Doubt::Folds(_) => "its skin would fold over",
        Doubt::Tears(_) => "its skin would tear",
    };
    let part = match doubt.part() {
        FacePart::Mouth => "the mouth",
        FacePart::Lids => "the area round the eyes",
    };
    Error::new(format!(
        "no shapes were borrowed for {part}, because {reason}"
    ))
    .help("to borrow them anyway, click \"Mark the face\" on the window's View tab")
}

fn two_faces_warning(rig: &Rig, fit: &Fit) -> Option<Error> {
    let [driven, still] = fit.two_faces?;
    let name = &rig.meshes[driven.mesh].name;
    let which = if driven.mesh == still.mesh {
        format!(
            "the {} one in `{name}`",
            side_word(driven.nose - still.nose)
        )
    } else {
        format!("`{name}`, and not `{}`", rig.meshes[still.mesh].name)
    };
    let message =
        format!("this scene has more than one face, and borrowed shapes drive only {which}");
    Some(Error::new(message).help("export each head to a .glb of its own, and play those together"))
}

/// Where something is that lies at `offset` from another, as the camera sees the two.
fn side_word(offset: Vec3) -> &'static str {
    let axis = offset.abs().max_position();
    let [lower, higher] = [["left", "right"], ["lower", "upper"], ["rear", "front"]][axis];
    if offset[axis] < 0.0 { lower } else { higher }
}
