//! Lays the report of `player check` out for a terminal.
//! Each line is begun with its line break, so that the report does not end with one.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexMap;

use super::report::{BorrowReport, ConflictReport, Report, UnitReport, UnitSource};
use crate::model::Credits;
use crate::scene::Control;

const LINE_WIDTH: usize = 100;
const MAX_CONFLICTS: usize = 12;
/// Two targets whose agreement is nearer to 0 than this neither double nor cancel.
const CLEAR_AGREEMENT: f32 = 0.3;

impl Display for Report {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for Credits {
            title,
            author,
            licence,
        } in &self.credits
        {
            for (label, text) in [("Title", title), ("Author", author), ("Licence", licence)] {
                let text = if text.is_empty() {
                    "not stated".to_owned()
                } else {
                    text.replace(char::is_control, " ")
                };
                writeln!(out, "{label}: {text}")?;
            }
            writeln!(out)?;
        }
        self.write_meshes(out)?;
        write_list(out, "Targets", &self.targets)?;
        let conventions: Vec<String> = self
            .conventions
            .iter()
            .map(|(name, count)| format!("{name} ({count})"))
            .collect();
        write_list(out, "Naming conventions", &conventions)?;
        write_list(out, "Identity shapes", &self.identity_shapes)?;
        write_list(out, "Joints, each with _rx, _ry and _rz", &self.joints)?;
        write_list(out, "Animations", &self.animations)?;
        write_list(out, "Gaze and head", &Control::ALL.map(Control::name))?;
        self.write_borrowing(out)?;
        self.write_units(out)?;
        self.write_emotions(out)?;
        self.write_conflicts(out)
    }
}

impl Report {
    fn write_meshes(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "Meshes ({})", self.meshes.len())?;
        for mesh in &self.meshes {
            write!(
                out,
                "\n  {}: {} vertices, {} triangles, {} targets; materials {}",
                mesh.name,
                mesh.vertices,
                mesh.triangles,
                mesh.targets,
                mesh.materials.join(", ")
            )?;
        }
        for eye in &self.eyes {
            let [x, y, z] = eye.pivot;
            write!(
                out,
                "\n  {} eye: in {}, turning about [{x:.3}, {y:.3}, {z:.3}]",
                eye.side, eye.mesh
            )?;
        }
        Ok(())
    }

    fn write_borrowing(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let BorrowReport { fit, notes } = &self.borrow;
        if fit.is_some() || !notes.is_empty() {
            write!(out, "\n\nBorrowing from the bundled head")?;
        }
        if let Some(fit) = fit {
            write!(
                out,
                "\n  fit: the skins are {:.1} mm apart on average",
                fit.mean_distance_mm
            )?;
            match fit.likeness {
                Some(likeness) => write!(out, ", and the faces {:.0}% alike", 100.0 * likeness)?,
                None => write!(out, ", with your landmarks")?,
            }
        }
        for note in notes {
            write!(out, "\n  {note}")?;
        }
        Ok(())
    }

    fn write_units(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (missing, shown): (Vec<&UnitReport>, Vec<&UnitReport>) = self
            .action_units
            .iter()
            .partition(|unit| unit.targets.is_empty());
        write_heading(out, "Action units", shown.len())?;
        for unit in shown {
            let source = match unit.source {
                _ if self.borrow.fit.is_none() => "",
                Some(UnitSource::Named) => "named       ",
                Some(UnitSource::Recognised) => "recognised  ",
                Some(UnitSource::Borrowed) => "borrowed    ",
                None => "",
            };
            write!(
                out,
                "\n  {:<5}{:<24}{source}{}",
                unit.unit,
                unit.name,
                as_sum(&unit.targets)
            )?;
        }
        let missing: Vec<&String> = missing.iter().map(|unit| &unit.unit).collect();
        write_list(out, "Action units with no target", &missing)
    }

    fn write_emotions(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write_heading(out, "Emotions", self.emotions.len())?;
        for emotion in &self.emotions {
            write!(out, "\n  {:<9} {}", emotion.name, as_sum(&emotion.channels))?;
            if !emotion.missing.is_empty() {
                write!(out, "  (without {})", emotion.missing.join(", "))?;
            }
        }
        Ok(())
    }

    fn write_conflicts(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write_heading(out, "Conflicts, worst first", self.conflicts.len())?;
        for conflict in self.conflicts.iter().take(MAX_CONFLICTS) {
            write_conflict(out, conflict)?;
        }
        if self.conflicts.len() > MAX_CONFLICTS {
            write!(out, "\n  --json lists them all")?;
        }
        Ok(())
    }
}

fn write_conflict(out: &mut Formatter<'_>, conflict: &ConflictReport) -> fmt::Result {
    let ConflictReport {
        a,
        b,
        agreement,
        flipped,
        overstretched,
        ..
    } = conflict;
    let percent = 100.0 * conflict.overlap;
    let effect = if *agreement >= CLEAR_AGREEMENT {
        "double"
    } else if *agreement <= -CLEAR_AGREEMENT {
        "cancel"
    } else {
        "cross"
    };
    write!(
        out,
        "\n  {a} + {b}: overlap {percent:.0}%, {effect} ({agreement:+.2}), "
    )?;
    write!(out, "{flipped} triangles flip, {overstretched} overstretch")?;
    if conflict.cured {
        write!(out, "; cured")?;
    }
    Ok(())
}

fn write_heading(out: &mut Formatter<'_>, heading: &str, count: usize) -> fmt::Result {
    write!(out, "\n\n{heading} ({count})")
}

/// A heading, and under it names that are wrapped into lines. An empty list is left out.
fn write_list(out: &mut Formatter<'_>, heading: &str, names: &[impl Display]) -> fmt::Result {
    if names.is_empty() {
        return Ok(());
    }
    write_heading(out, heading, names.len())?;
    // The heading's line counts as full.
    let mut line_length = LINE_WIDTH;
    for name in names {
        let entry = format!("  {name}");
        if line_length + entry.len() > LINE_WIDTH {
            writeln!(out)?;
            line_length = 0;
        }
        out.write_str(&entry)?;
        line_length += entry.len();
    }
    Ok(())
}

/// Writes gains as a sum, such as `a + 0.5 b`.
fn as_sum(gains: &IndexMap<String, f32>) -> String {
    let mut terms = Vec::new();
    for (name, &gain) in gains {
        if gain == 1.0 {
            terms.push(name.clone());
        } else {
            terms.push(format!("{gain} {name}"));
        }
    }
    terms.join(" + ")
}
