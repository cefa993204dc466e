//! Turns findings into the faults that users see. Like findings become one fault, so that a mistake
//! which was made all over a rig is reported once.

use indexmap::IndexMap;
use itertools::Itertools;

use super::cures::Prescription;
use super::fault::{Fault, Size, Spot};
use super::finding::{Finding, quoted_list};
use super::inspection::Inspection;
use crate::facs::{FaultKind, ShapeName};

/// More findings than this of one kind have one cause, if it is a kind that can be made wholesale.
const MAX_SEPARATE: usize = 3;
/// A fainter spot than this is not marked.
const MIN_HEAT: f32 = 0.05;

pub fn faults(
    inspection: &Inspection,
    findings: Vec<Finding>,
    prescription: &Prescription,
) -> Vec<Fault> {
    let counts = findings.iter().counts_by(|finding| finding.kind);
    let mut groups: IndexMap<_, Vec<Finding>> = IndexMap::new();
    for finding in findings.into_iter().sorted_by_key(|finding| finding.kind) {
        let is_wholesale = can_be_wholesale(finding.kind) && counts[&finding.kind] > MAX_SEPARATE;
        // The two sides of a pair are one fault too.
        let names = finding
            .targets
            .iter()
            .map(|name| ShapeName::new(name).pair_key());
        let key = (finding.kind, (!is_wholesale).then(|| names.collect_vec()));
        groups.entry(key).or_default().push(finding);
    }
    let merged = groups.into_values().filter_map(merge);
    merged
        .map(|finding| fault(inspection, finding, prescription))
        .collect()
}

fn can_be_wholesale(kind: FaultKind) -> bool {
    use FaultKind::*;
    matches!(
        kind,
        Missing | Empty | Duplicate | Swapped | LeftBehind | FlippedTriangles
    )
}

/// The largest finding stands for them all.
fn merge(mut findings: Vec<Finding>) -> Option<Finding> {
    findings.sort_by(|a, b| b.size.number().total_cmp(&a.size.number()));
    let mut findings = findings.into_iter();
    let mut merged = findings.next()?;
    let own_names = quoted_list(&merged.targets);
    let mut others = Vec::new();
    for finding in findings {
        others.push(quoted_list(&finding.targets));
        merged.targets.extend(finding.targets);
        merged.cures.extend(finding.cures);
    }
    merged.targets = merged.targets.into_iter().unique().collect();
    if merged.kind == FaultKind::Missing {
        merged.size = Size::Count(merged.targets.len());
    }
    others.retain(|names| *names != own_names);
    if !others.is_empty() {
        let separator = if own_names.contains(" and ") {
            "; "
        } else {
            ", "
        };
        merged.message += &format!(" The same goes for {}.", others.join(separator));
    }
    Some(merged)
}

fn fault(inspection: &Inspection, finding: Finding, prescription: &Prescription) -> Fault {
    let scene = inspection.scene;
    let lines = finding
        .cures
        .iter()
        .filter_map(|(patient, _)| prescription.line_for(patient));
    // Targets that rest at another weight than 0 would hide the fault.
    let resting = scene
        .rig
        .targets
        .values()
        .positions(|&weight| weight != 0.0);
    let pose = resting.map(|target| (target, 0.0)).chain(finding.pose);
    Fault {
        kind: finding.kind,
        targets: finding.targets,
        size: finding.size,
        message: finding.message,
        advice: finding.advice,
        repairs: lines.unique().collect(),
        pose: pose
            .map(|(target, weight)| (scene.channels.key(target), weight))
            .collect(),
        spots: spots(inspection, &finding.nodes),
    }
}

fn spots(inspection: &Inspection, nodes: &[(u32, f32)]) -> Vec<Spot> {
    let hottest = nodes
        .iter()
        .map(|&(_, heat)| heat)
        .fold(f32::MIN_POSITIVE, f32::max);
    let mut by_node = vec![0.0; inspection.anatomy.node_count()];
    for &(node, heat) in nodes {
        by_node[node as usize] = heat / hottest;
    }
    let mut spots = Vec::new();
    for (mesh, node_of) in inspection.anatomy.welded().node_of.iter().enumerate() {
        for (vertex, &node) in (0..).zip(node_of) {
            let heat = by_node[node as usize];
            spots.extend((heat >= MIN_HEAT).then_some(Spot { mesh, vertex, heat }));
        }
    }
    spots
}
