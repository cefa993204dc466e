//! Finds shapes that are missing, and names that are nearly right.
//!
//! A shape is wanted if it is in a set that the rig follows or is expected to have, or if the rig has
//! its partner. One that is wanted and not there may be hiding under a misspelt name.

use std::collections::HashSet;

use super::fault::Size;
use super::finding::{Cure, Finding, Patient};
use super::shape_sets::{ShapeSet, Slot};
use super::spelling::{StandardName, Style, for_the_other_side, slips, with_sides_exchanged};
use crate::facs::{self, Arkit, FaultKind, Reading, Region, ShapeName, Side};
use crate::scene::Scene;

/// If this fraction of a set's names are in one style, the others are mistakes.
const CLEAR_STYLE: f32 = 0.85;

pub struct NameCheck<'a> {
    scene: &'a Scene,
    /// The name that each target should have, apart from the borrowed ones.
    pub mended_names: Vec<String>,
    readings: Vec<Reading>,
    pub findings: Vec<Finding>,
}

impl<'a> NameCheck<'a> {
    pub fn run(scene: &'a Scene, expected: &[ShapeSet]) -> Self {
        let own_count = scene.rig.first_borrowed_target();
        let mut check = Self {
            scene,
            mended_names: scene.rig.targets.keys().take(own_count).cloned().collect(),
            readings: scene.face.readings[..own_count].to_vec(),
            findings: Vec::new(),
        };
        for set in ShapeSet::ALL {
            let is_expected = expected.contains(&set);
            // Rigs that are named by action units each have their own choice of them.
            if is_expected || set != ShapeSet::Facs && set.is_followed_by(&check.readings) {
                check.complete_set(set, is_expected);
            }
        }
        check.complete_pairs();
        check
    }

    fn complete_set(&mut self, set: ShapeSet, is_expected: bool) {
        let slots = set.slots();
        let style = self.unify_style(set, slots);
        for slot in slots {
            // Apple added the tongue later, and many rigs and trackers do without it.
            let is_optional = !is_expected && slot.reading.arkit_shapes() == [Arkit::TongueOut];
            let is_own = |own: &Reading| set == ShapeSet::Facs || set.has_named(own);
            if self
                .readings
                .iter()
                .any(|own| is_own(own) && set.fills(own, slot))
            {
                continue;
            }
            let name = style.spell(standard_name(slot));
            if self.claim_misspelling(&name, &format!("one of {}", set.title())) || is_optional {
                continue;
            }
            let mut reason = format!("It is one of {}.", set.title());
            if set == ShapeSet::Facs {
                reason += " Shapes that only approximate it do not count.";
            }
            self.add_missing(name, &reason, self.stand_in(set, slot));
        }
    }

    /// Mends the few names of a set that are not in the style of the rest, and returns that style.
    fn unify_style(&mut self, set: ShapeSet, slots: &[Slot]) -> Style {
        let mut members = Vec::new();
        for slot in slots.iter().filter(|_| set != ShapeSet::Facs) {
            let is_it = |own: &Reading| {
                set.has_named(own) && set.fills(own, slot) && own.side == slot.reading.side
            };
            let targets =
                Vec::from_iter((0..self.readings.len()).filter(|&own| is_it(&self.readings[own])));
            if let [target] = targets[..] {
                members.push((target, standard_name(slot)));
            }
        }
        let name_of =
            |&(target, standard): &(usize, _)| (self.mended_names[target].as_str(), standard);
        let (style, fraction) = Style::commonest(&Vec::from_iter(members.iter().map(name_of)));
        for (target, standard) in members {
            let meant = style.spell(standard);
            // A direction may be written as a side is.
            let as_a_side = StandardName {
                half: self.readings[target].side,
                ..standard
            };
            // Oculus's vowels have two spellings, which differ in more than their case.
            let is_variant =
                set == ShapeSet::Visemes && !self.mended_names[target].eq_ignore_ascii_case(&meant);
            let is_in_style =
                [&meant, &style.spell(as_a_side)].contains(&&self.mended_names[target]);
            if fraction >= CLEAR_STYLE && !is_in_style && !is_variant {
                self.add_misspelt(target, meant, "as the rig's other names are written");
            }
        }
        style
    }

    /// A cure for a missing shape, from one of the rig's that does the same under another name.
    fn stand_in(&self, set: ShapeSet, slot: &Slot) -> Cure {
        let find = |side: Option<Side>| {
            let mut all = self.readings.iter();
            all.position(|own| set.means_the_same(own, slot) && own.side == side)
        };
        let side = slot.reading.side;
        let whole = find(side).map(|target| Cure::Copy(target, None));
        let half = find(None).map(|target| Cure::Copy(target, side));
        whole.or(half).unwrap_or(Cure::Replace)
    }

    fn complete_pairs(&mut self) {
        let mut lone = self.lone_halves();
        // Of a right name and its misspelt partner, the right one must be asked first.
        lone.sort_by_key(|&target| !is_known(&self.readings[target]));
        for target in lone {
            let own = self.mended_names[target].clone();
            let Some(name) = for_the_other_side(&own) else {
                continue;
            };
            let is_reported = |finding: &Finding| {
                finding.kind == FaultKind::Missing && finding.targets.contains(&name)
            };
            if self.mended_names.contains(&name) || self.findings.iter().any(is_reported) {
                continue;
            }
            if !self.claim_misspelling(&name, &format!("the partner of `{own}`")) {
                self.add_missing(
                    name,
                    &format!("Its partner `{own}` is there."),
                    Cure::Replace,
                );
            }
        }
    }

    /// The one-sided shapes that have no partner. On a rig that has no pairs at all, a side in an
    /// unknown name may mean anything.
    fn lone_halves(&self) -> Vec<usize> {
        let names = self.readings.iter().map(|own| &own.name);
        let present: HashSet<_> = names.map(|name| (name.pair_key(), name.side)).collect();
        let is_paired = |own: &Reading| {
            let other_side = own.name.side.map(Side::opposite);
            present.contains(&(own.name.pair_key(), other_side))
        };
        let sided =
            (0..self.readings.len()).filter(|&own| self.readings[own].name.pair_side().is_some());
        let (paired, mut lone): (Vec<_>, Vec<_>) =
            sided.partition(|&own| is_paired(&self.readings[own]));
        lone.retain(|&target| {
            let own = &self.readings[target];
            // An expression such as a wink or a smirk is one-sided on purpose.
            let is_whole = own.viseme().is_some() || own.name.has("wink|smirk|contempt");
            let turns_a_bone = own
                .meanings()
                .iter()
                .any(|own| own.unit.region() == Region::Aim);
            let follows = self
                .scene
                .face
                .followers
                .iter()
                .any(|own| own.target == target);
            let reflected = with_sides_exchanged(&self.mended_names[target]);
            !is_whole
                && !follows
                && !turns_a_bone
                && !self.mended_names.contains(&reflected)
                && self.scene.rig.expression(target).is_none()
                && (is_known(own) || !paired.is_empty())
        });
        lone
    }

    /// Looks for a target whose name is a slip for `meant`. Returns whether there is one.
    fn claim_misspelling(&mut self, meant: &str, reason: &str) -> bool {
        let meant_side = ShapeName::new(meant).side;
        let unknown = (0..self.readings.len()).filter(|&target| {
            let own = &self.readings[target];
            !is_known(own) && (own.name.side.is_none() || own.name.side == meant_side)
        });
        let near = unknown.filter_map(|own| Some((slips(&self.mended_names[own], meant)?, own)));
        let Some((_, target)) = near.min() else {
            return false;
        };
        self.add_misspelt(target, meant.to_owned(), reason);
        true
    }

    fn add_misspelt(&mut self, target: usize, meant: String, reason: &str) {
        let own = self.mended_names[target].clone();
        let size = Size::Count(strsim::osa_distance(&own, &meant));
        let message = format!("`{own}` should probably be `{meant}`, {reason}.");
        let advice = "Rename it: trackers and engines look for the exact name.";
        self.findings.push(Finding {
            targets: vec![own, meant.clone()],
            cures: vec![(Patient::Shape(target), Cure::Rename)],
            pose: vec![(target, 1.0)],
            ..Finding::new(FaultKind::Misspelt, size, message, advice)
        });
        self.mended_names[target] = meant;
        self.readings[target] = facs::read_names(&self.mended_names).swap_remove(target);
    }

    fn add_missing(&mut self, name: String, reason: &str, cure: Cure) {
        let message = format!("The rig has no `{name}`. {reason}");
        let advice = match cure {
            Cure::Copy(target, _) => format!("Make it from `{}`.", self.mended_names[target]),
            _ => "Sculpt it, or export it again.".to_owned(),
        };
        self.findings.push(Finding {
            targets: vec![name.clone()],
            cures: vec![(Patient::Missing(name), cure)],
            ..Finding::new(FaultKind::Missing, Size::Count(1), message, advice)
        });
    }
}

/// Whether a name was found in a table, or has a unit's number.
fn is_known(reading: &Reading) -> bool {
    reading.convention().is_some() && !reading.is_a_guess()
}

fn standard_name(Slot { name, reading }: &Slot) -> StandardName<'_> {
    let half = reading.side.filter(|_| !reading.is_a_direction());
    StandardName { name, half }
}
