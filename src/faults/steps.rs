//! The order of the checks. One cause has many effects, as an empty blink is also unlike its partner
//! and does not shut. So causes are looked for first, and a faulty shape is spared the later checks.

use rayon::prelude::*;

use super::cures::Prescription;
use super::fault::Findings;
use super::finding::{Cure, Finding, Patient};
use super::flips::OpenSkin;
use super::inspection::{Inspection, is_accepted};
use super::left_behind::left_behind;
use super::lids::{EyeView, open_blinks};
use super::names::NameCheck;
use super::shape_sets::ShapeSet;
use super::teeth::MouthView;
use super::{copies, leaks, meaning, sides, stray, summary, takes};
use crate::anatomy::Anatomy;
use crate::error::Result;
use crate::facs::Side;
use crate::load::source_head;
use crate::scene::Scene;

type Check<'a> = &'a dyn Fn(&mut Inspection) -> Vec<Finding>;

/// Borrowed shapes are not checked, and do not count as the rig's.
pub fn find(scene: &Scene, expected: &[ShapeSet]) -> Result<Findings> {
    let names = NameCheck::run(scene, expected);
    if names.mended_names.is_empty()
        && expected.is_empty()
        && scene.timeline.takes().next().is_none()
    {
        return Ok(Findings::default());
    }
    let anatomy = Anatomy::new(&scene.rig, &scene.landmarks, source_head)?;
    let mut inspection = Inspection::new(scene, anatomy, names.mended_names);
    let mut findings = Vec::new();
    keep(names.findings, &mut inspection, &mut findings);
    let eyes = eye_views(&inspection);
    let checks: [Check; 10] = [
        &|own| Vec::from_iter(copies::default_weights(own)),
        &|own| copies::empty_shapes(own),
        &|own| copies::duplicates(own),
        &sides::swapped_pairs,
        &meaning::exchanged_names,
        &|own| faults_of_single_shapes(own, &eyes),
        &|own| open_blinks(own, &eyes),
        &|own| sides::unequal_pairs(own),
        &|own| takes::unused_columns(own.scene),
        &|own| Vec::from_iter(takes::undriven_shapes(own)),
    ];
    for check in checks {
        keep(check(&mut inspection), &mut inspection, &mut findings);
    }
    let prescription = Prescription::new(&inspection, &findings);
    Ok(Findings {
        repairs: prescription.lines(),
        notes: Vec::from_iter(unchecked_note(&inspection)),
        faults: summary::faults(&inspection, findings, &prescription),
    })
}

/// Adds the new findings that the scene does not accept, and marks the shapes that they blame.
fn keep(new: Vec<Finding>, inspection: &mut Inspection, kept: &mut Vec<Finding>) {
    for finding in new {
        let mut targets = finding.targets.iter();
        if targets.any(|name| is_accepted(inspection.scene, finding.kind, name)) {
            continue;
        }
        for (patient, cure) in &finding.cures {
            if let &Patient::Shape(shape) = patient {
                inspection.shapes[shape].is_faulty |= !matches!(cure, Cure::Rename);
            }
        }
        kept.push(finding);
    }
}

/// The first fault of each shape, among those that show in one shape alone.
fn faults_of_single_shapes(inspection: &Inspection, eyes: &[EyeView]) -> Vec<Finding> {
    let face = inspection.face();
    let mouth = face.and_then(|face| MouthView::new(inspection, face));
    let skin = face.map(|face| OpenSkin::new(inspection, face));
    let first_fault = |shape: usize| {
        let offsets = inspection.offsets(shape);
        let checks: [&dyn Fn() -> Option<Finding>; 8] = [
            &|| stray::stray_motion(inspection, shape, &offsets),
            &|| meaning::wrong_motion(inspection, shape),
            &|| leaks::leaked_motion(inspection, shape),
            &|| leaks::dragged_part(inspection, shape, &offsets),
            &|| {
                eyes.iter()
                    .find_map(|eye| eye.lid_through_eyeball(inspection, shape, &offsets))
            },
            &|| left_behind(inspection, face?, shape, &offsets),
            &|| mouth.as_ref()?.teeth_through_lips(shape, &offsets),
            &|| skin.as_ref()?.flipped_triangles(shape, &offsets),
        ];
        let name = &inspection.shapes[shape].name;
        let mut found = checks.into_iter().filter_map(|check| check());
        found.find(|finding| !is_accepted(inspection.scene, finding.kind, name))
    };
    let mut shapes = inspection.sound_shapes();
    shapes.retain(|&shape| !inspection.shapes[shape].motion.0.is_empty());
    shapes.into_par_iter().filter_map(first_fault).collect()
}

fn eye_views(inspection: &Inspection) -> Vec<EyeView> {
    let view = |side| EyeView::new(inspection, inspection.face()?, side);
    Side::BOTH.into_iter().filter_map(view).collect()
}

fn unchecked_note(inspection: &Inspection) -> Option<String> {
    if inspection.shapes.is_empty() {
        return None;
    }
    let Some(face) = inspection.face() else {
        let note = "No face was found, so the shapes were compared only with each other. \
            To check them as a face's, click \"Mark the face\" on the window's View tab.";
        return Some(note.to_owned());
    };
    let has_no_eyeballs = face.head.eyes.left.eyeball_shells().is_empty() || face.has_flat_eyes();
    has_no_eyeballs
        .then(|| "No round eyeballs were found, so the lids were not checked.".to_owned())
}
