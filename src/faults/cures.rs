//! Turns the findings' cures into lines for `[repair]`. A target has one line, however many faults
//! it has, and that line takes in whatever the scene's own line for it does already.

use indexmap::IndexMap;

use super::finding::{Cure, Finding, Patient};
use super::inspection::Inspection;
use super::reference::Reference;
use super::spelling::for_the_other_side;
use crate::config::{EVERY_TARGET, Either, Exactly, Names, RepairSpec, Spanned, to_thousandths};
use crate::facs;

pub struct Prescription<'a> {
    inspection: &'a Inspection<'a>,
    /// The names of the shapes that are to be made anew, and so cannot be mirrored.
    replaced: Vec<String>,
    /// The lines, by the names that their targets will have.
    lines: IndexMap<String, RepairSpec>,
}

impl<'a> Prescription<'a> {
    pub fn new(inspection: &'a Inspection, findings: &[Finding]) -> Self {
        let cures = findings.iter().flat_map(|finding| &finding.cures);
        let mut prescription = Self {
            inspection,
            replaced: Vec::new(),
            lines: IndexMap::new(),
        };
        for (patient, _) in cures
            .clone()
            .filter(|(_, cure)| matches!(cure, Cure::Replace))
        {
            prescription.replaced.push(prescription.name_of(patient));
        }
        let mut scaled = Vec::new();
        for (patient, cure) in cures {
            // A blink of both eyes is found open twice, and must be scaled only once.
            if matches!(cure, Cure::Scale(_)) {
                if scaled.contains(&patient) {
                    continue;
                }
                scaled.push(patient);
            }
            let name = prescription.name_of(patient);
            let line = prescription.lines.get(&name).cloned();
            let line = line.unwrap_or_else(|| prescription.written_line(patient));
            if let Some(line) = prescription.with_cure(line, patient, cure) {
                prescription.lines.insert(name, line);
            }
        }
        prescription.cancel_lines_of_old_names();
        prescription
    }

    /// A renamed target's line moves to its new name. An empty line takes the old one's place.
    fn cancel_lines_of_old_names(&mut self) {
        for shape in &self.inspection.shapes {
            let has_a_line = self
                .inspection
                .scene
                .repairs
                .contains_key(&Spanned::from(shape.name.clone()));
            if has_a_line
                && shape.name != shape.mended_name
                && self.lines.contains_key(&shape.mended_name)
            {
                self.lines.entry(shape.name.clone()).or_default();
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        self.lines
            .iter()
            .map(|(name, line)| line.line(name))
            .collect()
    }

    /// Returns `None` if nothing can be done for the patient.
    pub fn line_for(&self, patient: &Patient) -> Option<String> {
        let name = self.name_of(patient);
        Some(self.lines.get(&name)?.line(&name))
    }

    fn name_of(&self, patient: &Patient) -> String {
        match patient {
            &Patient::Shape(shape) => self.inspection.shapes[shape].mended_name.clone(),
            Patient::Missing(name) => name.clone(),
            Patient::EveryTarget => EVERY_TARGET.to_owned(),
        }
    }

    fn written_line(&self, patient: &Patient) -> RepairSpec {
        let name = match patient {
            &Patient::Shape(shape) => self.inspection.shapes[shape].name.clone(),
            _ => self.name_of(patient),
        };
        let written = self.inspection.scene.repairs.get(&Spanned::from(name));
        written.cloned().unwrap_or_default()
    }

    fn with_cure(
        &self,
        mut line: RepairSpec,
        patient: &Patient,
        cure: &Cure,
    ) -> Option<RepairSpec> {
        let shapes = &self.inspection.shapes;
        match *cure {
            Cure::Rename => {
                let &Patient::Shape(shape) = patient else {
                    return None;
                };
                // A target that its own line makes has no other name to lose.
                if shape < self.inspection.scene.rig.own_target_count || line.source_count() == 0 {
                    line.was.get_or_insert(shapes[shape].name.clone().into());
                }
            }
            Cure::Replace => return self.replacement(line, patient),
            Cure::Copy(shape, side) => {
                let name = Names::One(shapes[shape].mended_name.clone());
                if *patient != Patient::Shape(shape) {
                    line.from = Some(Either::Short(name).into());
                }
                line.side = side;
            }
            Cure::Scale(factor) => {
                let product = line.scale.unwrap_or(1.0) * factor;
                line.scale = Some(to_thousandths(product.into()) as f32);
            }
            Cure::Erase(ball) => line.erase.push(Exactly(ball).into()),
            Cure::Smooth(ball) => line.smooth.push(Exactly(ball).into()),
            Cure::Except(region) => {
                let mut names = line.except.map(|names| names.names()).unwrap_or_default();
                names.push(region.name().to_owned().into());
                line.except = Some(Names::Many(names).into());
            }
            Cure::Carry(part) => line.carry.push(part.into()),
            Cure::RestAtZero => line.rest = Some(0.0),
        }
        Some(line)
    }

    fn replacement(&self, old: RepairSpec, patient: &Patient) -> Option<RepairSpec> {
        let mut line = RepairSpec {
            was: old.was,
            rest: old.rest,
            accept: old.accept,
            ..RepairSpec::default()
        };
        if let Some(partner) = self.partner_to_mirror(patient) {
            line.mirror = Some(partner.into());
            return Some(line);
        }
        let Reference { terms, half, .. } = match patient {
            &Patient::Shape(shape) => self.inspection.shapes[shape].reference.clone()?,
            _ => Reference::new(
                &self.inspection.anatomy,
                &facs::read_names([self.name_of(patient)])[0],
            )?,
        };
        let shapes = match &terms[..] {
            [(name, 1.0)] => Either::Short(Names::One(name.clone())),
            _ => Either::Long(
                terms
                    .into_iter()
                    .map(|(name, gain)| (name.into(), gain))
                    .collect(),
            ),
        };
        (line.borrow, line.side) = (Some(shapes.into()), half);
        Some(line)
    }

    /// The partner's name, unless that is to be made anew itself, or is made from the patient.
    fn partner_to_mirror(&self, patient: &Patient) -> Option<String> {
        let (shapes, name) = (&self.inspection.shapes, self.name_of(patient));
        let partner = match patient {
            &Patient::Shape(shape) => shapes[shape].partner?,
            _ => {
                let wanted = for_the_other_side(&name)?;
                shapes
                    .iter()
                    .position(|shape| shape.mended_name == wanted)?
            }
        };
        let mirrors_patient = self
            .written_line(&Patient::Shape(partner))
            .mirror
            .is_some_and(|own| own.value == name);
        let partner = &shapes[partner].mended_name;
        (!self.replaced.contains(partner) && !mirrors_patient).then(|| partner.clone())
    }
}
