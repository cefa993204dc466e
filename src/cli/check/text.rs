//! Lays the report of `player check` out for a terminal, as sections that each have a heading and
//! indented lines.

use indexmap::IndexMap;
use itertools::{Itertools, chain};

use super::report::{ConflictReport, EmotionReport, Report, UnitReport, UnitSource};
use crate::console::as_line;
use crate::model::Credits;
use crate::scene::Control;

const LINE_WIDTH: usize = 100;
const MAX_CONFLICTS: usize = 12;
/// Two targets whose agreement is nearer to 0 than this pull neither together nor oppositely.
const CLEAR_AGREEMENT: f32 = 0.3;

pub fn as_text(report: &Report) -> String {
    let conventions = report.conventions.iter();
    let conventions = conventions.map(|(name, count)| format!("{name} ({count})"));
    let has_targets = |unit: &&UnitReport| !unit.targets.is_empty();
    let (units, missing): (Vec<_>, Vec<_>) = report.action_units.iter().partition(has_targets);
    let has_borrowed = report.borrow.fit.is_some();
    let units = units.iter().map(|unit| unit_line(unit, has_borrowed));
    let missing = missing.iter().map(|unit| &unit.unit);
    let emotions = report.emotions.iter().map(emotion_line);
    let controls = Control::ALL.map(Control::name);
    let sections = [
        meshes(report),
        name_list("Targets", &report.targets),
        name_list("Naming conventions that the targets follow", conventions),
        name_list("Identity shapes", &report.identity_shapes),
        name_list("Joints, turned by NAME_rx, _ry and _rz", &report.joints),
        name_list("Animations", &report.animations),
        name_list("Channels for the gaze and the head", controls),
        borrowing(report),
        section("Action units, and their targets", units.len(), units),
        name_list("Action units with no target", missing),
        section("Emotions", emotions.len(), emotions),
        conflicts(&report.conflicts),
        faults(report),
        repairs(&report.repairs),
    ];
    chain(report.credits.iter().map(credits), sections)
        .filter(|section| !section.is_empty())
        .join("\n\n")
}

fn credits(credits: &Credits) -> String {
    let [title, author, licence] =
        [&credits.title, &credits.author, &credits.licence].map(|text| match text.as_str() {
            "" => "not stated".to_owned(),
            _ => text.replace(char::is_control, " "),
        });
    format!("Title: {title}\nAuthor: {author}\nLicence: {licence}")
}

fn meshes(report: &Report) -> String {
    let mut lines = Vec::new();
    for mesh in &report.meshes {
        let materials = mesh.materials.join(", ");
        lines.push(format!(
            "{}: {} vertices, {} triangles, {} targets; materials {materials}",
            mesh.name, mesh.vertices, mesh.triangles, mesh.targets
        ));
    }
    for eye in &report.eyes {
        let [x, y, z] = eye.pivot;
        lines.push(format!(
            "The {} eye is in the mesh {}, and turns about the point [{x:.3}, {y:.3}, {z:.3}].",
            eye.side, eye.mesh
        ));
    }
    section("Meshes", report.meshes.len(), lines)
}

/// This section is empty if there is nothing to say about borrowing.
fn borrowing(report: &Report) -> String {
    let mut lines = Vec::new();
    if let Some(fit) = report.borrow.fit {
        lines.push(match fit.likeness {
            Some(likeness) => format!(
                "The face is {:.0}% like a known one in shape.",
                100.0 * likeness
            ),
            None => "The face was located by your landmarks.".to_owned(),
        });
        let distance = fit.mean_distance_mm;
        lines.push(format!(
            "Once fitted, the bundled head's skin is {distance:.1} mm from this one's on average."
        ));
    }
    lines.extend(report.borrow.notes.clone());
    if lines.is_empty() {
        return String::new();
    }
    indented("Borrowing from the bundled head".to_owned(), lines)
}

fn unit_line(unit: &UnitReport, shows_source: bool) -> String {
    let source = match unit.source.filter(|_| shows_source) {
        Some(UnitSource::Named) => "named       ",
        Some(UnitSource::Recognised) => "recognised  ",
        Some(UnitSource::Borrowed) => "borrowed    ",
        None => "",
    };
    let targets = as_sum(&unit.targets);
    format!("{:<5}{:<24}{source}{targets}", unit.unit, unit.name)
}

fn emotion_line(emotion: &EmotionReport) -> String {
    let mut line = format!("{:<9} {}", emotion.name, as_sum(&emotion.channels));
    if !emotion.missing.is_empty() {
        line += &format!("  (this rig lacks {})", emotion.missing.join(", "));
    }
    line
}

fn conflicts(conflicts: &[ConflictReport]) -> String {
    const LEGEND: [&str; 2] = [
        "Overlap is how much two targets move the same skin.",
        "Agreement compares their directions there, from -1 (opposite) to +1 (the same).",
    ];
    let mut lines = Vec::new();
    if !conflicts.is_empty() {
        lines.extend(LEGEND.map(String::from));
    }
    lines.extend(
        conflicts
            .iter()
            .take(MAX_CONFLICTS)
            .flat_map(explain_conflict),
    );
    if conflicts.len() > MAX_CONFLICTS {
        lines.push("--json lists the others too.".to_owned());
    }
    let heading = "Conflicts: pairs of targets that mix badly, worst first";
    section(heading, conflicts.len(), lines)
}

fn explain_conflict(conflict: &ConflictReport) -> Vec<String> {
    let ConflictReport {
        a, b, agreement, ..
    } = conflict;
    let overlap = 100.0 * conflict.overlap;
    let direction = if *agreement >= CLEAR_AGREEMENT {
        "Both pull the same way, so together they can go too far."
    } else if *agreement <= -CLEAR_AGREEMENT {
        "They pull opposite ways, so each works against the other."
    } else {
        "They pull the same skin in different directions."
    };
    let mut lines = vec![
        format!("{a} + {b}: overlap {overlap:.0}%, agreement {agreement:+.2}"),
        direction.to_owned(),
    ];
    let flipped = (conflict.flipped, "turned over");
    let stretched = (conflict.overstretched, "stretched to over twice as long");
    for (count, damage) in [flipped, stretched] {
        let triangles = match count {
            0 => continue,
            1 => "1 triangle is".to_owned(),
            _ => format!("{count} triangles are"),
        };
        lines.push(format!("With both at full weight, {triangles} {damage}."));
    }
    if conflict.cured {
        lines.push("The scene already has a rule for this pair.".to_owned());
    }
    for detail in &mut lines[1..] {
        detail.insert_str(0, "  ");
    }
    lines
}

/// The faults come last, where a terminal leaves them in view.
fn faults(report: &Report) -> String {
    let mut lines = Vec::new();
    for fault in &report.faults {
        lines.push(format!("{} ({})", fault.kind.title(), fault.kind.key()));
        lines.extend([&fault.message, &fault.advice].map(|text| format!("  {text}")));
        lines.extend(fault.repairs.iter().map(|line| format!("  Repair: {line}")));
    }
    lines.extend(report.unchecked.clone());
    section("Faults", report.faults.len(), lines)
}

/// This section is TOML, and can be pasted as it is.
fn repairs(lines: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let heading = "# For input.toml, which `player init` writes if there is none.\n\
        # Each line replaces any there that has the same name.\n[repair]";
    chain([heading.to_owned()], lines.iter().map(|line| as_line(line))).join("\n")
}

fn section(heading: &str, count: usize, lines: impl IntoIterator<Item = String>) -> String {
    indented(format!("{heading} ({count})"), lines)
}

/// A line break in a name must not start a line of the report.
fn indented(heading: String, lines: impl IntoIterator<Item = String>) -> String {
    let lines = lines.into_iter().map(|line| as_line(&line));
    chain([heading], lines).join("\n  ")
}

/// A section of names that are wrapped into lines. It is empty if there are none.
fn name_list(heading: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names = Vec::from_iter(names);
    if names.is_empty() {
        return String::new();
    }
    let mut lines: Vec<String> = Vec::new();
    for name in names.iter().map(AsRef::as_ref) {
        match lines.last_mut() {
            // The line's indent and the gap before the name each take two columns.
            Some(line) if line.len() + name.len() + 4 <= LINE_WIDTH => {
                *line += &format!("  {name}")
            }
            _ => lines.push(name.to_owned()),
        }
    }
    section(heading, names.len(), lines)
}

/// Writes gains as a sum, such as `a + 0.5 b`.
fn as_sum(gains: &IndexMap<String, f32>) -> String {
    let term = |(name, &gain): (&String, &f32)| match gain {
        1.0 => name.clone(),
        _ => format!("{gain} {name}"),
    };
    gains.iter().map(term).join(" + ")
}
