//! Chooses between the rig's own shapes and the borrowed ones, and makes targets of the choice.

use glam::Vec3;
use indexmap::IndexMap;

use super::wish::Wish;
use crate::borrow::{BorrowedShape, Fit};
use crate::facs::{Reading, Side, Unit, au};
use crate::load::unit_links;
use crate::rig::{Deltas, Eye, Mesh, MeshTarget, Rig};
use crate::scene::{Borrowing, Face, FitQuality, Link};
use crate::shared::Shared;

/// What takes the place of a rig's meshes and targets.
#[derive(Clone)]
pub struct Completion {
    pub meshes: Vec<Mesh>,
    pub targets: IndexMap<String, f32>,
    /// In addition to its own.
    pub eyes: Vec<Eye>,
    pub borrowing: Borrowing,
}

struct Completer<'a> {
    rig: &'a Rig,
    /// What the rig's names alone give.
    face: &'a Face,
    wish: &'a Wish,
    fit: &'a Fit,
    /// From units to the indices of the fit's shapes.
    donor_links: Vec<Link>,
    done: Completion,
}

pub fn complete(rig: &Rig, face: &Face, wish: &Wish, fit: &Fit) -> Completion {
    let readings: Vec<Reading> = fit
        .shapes
        .iter()
        .map(|shape| shape.reading.clone())
        .collect();
    let mut completer = Completer {
        rig,
        face,
        wish,
        fit,
        donor_links: unit_links::from_names(&readings),
        done: Completion {
            meshes: fit.meshes.clone(),
            targets: rig.targets.clone(),
            eyes: fit.eyes.clone(),
            borrowing: Borrowing {
                fit: Some(FitQuality {
                    likeness: fit.likeness,
                    mean_distance_mm: fit.mean_distance,
                }),
                notes: notes(rig, fit),
                ..Borrowing::default()
            },
        },
    };
    completer.link_units();
    completer.add_targets();
    completer.done
}

impl Completer<'_> {
    fn link_units(&mut self) {
        for &unit in &self.wish.units {
            if let Some(links) = self.recognised_links(unit) {
                self.done.borrowing.links.extend(links);
                self.done.borrowing.recognised_units.push(unit);
            } else if !(self.fit.has_sealed_eyes && au::CLOSING.contains(&unit)) {
                self.done.borrowing.borrowed_units.push(unit);
            }
        }
    }

    /// `None` unless the rig has a mix for each of the unit's shapes.
    fn recognised_links(&self, unit: Unit) -> Option<Vec<Link>> {
        let mut links: Vec<Link> = Vec::new();
        for wanted in self.donor_links.iter().filter(|link| link.unit == unit) {
            let mix = self
                .fit
                .mixes
                .iter()
                .find(|mix| mix.shapes.contains(&wanted.target))?;
            if mix.shapes[0] != wanted.target {
                continue;
            }
            // A shape that is a direction, as the jaw's to the left is, has no twin in its mix.
            let direction = wanted.side.filter(|_| mix.shapes.len() == 1);
            links.extend(mix.members.iter().map(|member| Link {
                unit,
                target: member.target,
                gain: member.gain * wanted.gain,
                side: direction.or(member.side),
            }));
        }
        (!links.is_empty()).then_some(links)
    }

    fn add_targets(&mut self) {
        for (index, shape) in self.fit.shapes.iter().enumerate() {
            let borrowed_units = &self.done.borrowing.borrowed_units;
            let links: Vec<Link> = self
                .donor_links
                .iter()
                .filter(|link| link.target == index && borrowed_units.contains(&link.unit))
                .copied()
                .collect();
            let is_arkit =
                !shape.reading.arkit_shapes().is_empty() || shape.reading.look().is_some();
            let completes_the_set =
                self.wish.completes && is_arkit && (self.wish.replaces || !self.has_own(shape));
            if links.is_empty() && !completes_the_set {
                continue;
            }
            if links.is_empty()
                && let Some(deltas) = self.made_of_own_targets(index)
            {
                let target = self.add_target(&shape.name, &deltas);
                self.done.borrowing.arkit_copies.push(target);
                continue;
            }
            let target = self.add_target(&shape.name, &shape.deltas);
            self.done
                .borrowing
                .links
                .extend(links.iter().map(|link| Link { target, ..*link }));
        }
    }

    /// Whether the rig has this one of ARKit's shapes, under its name in any spelling.
    fn has_own(&self, shape: &BorrowedShape) -> bool {
        let is_the_same = |own: &Reading| {
            own.has_the_same_basis_as(&shape.reading) && own.side == shape.reading.side
        };
        self.rig.targets.contains_key(&shape.name) || self.face.readings.iter().any(is_the_same)
    }

    /// One of ARKit's shapes as the rig's own targets make it, where they show the unit that it
    /// stands for. Exports then prefer the rig's own shapes too.
    fn made_of_own_targets(&self, shape: usize) -> Option<Vec<Option<Shared<Deltas>>>> {
        let side = self.fit.shapes[shape].reading.side;
        let unit = self
            .donor_links
            .iter()
            .find(|link| link.target == shape && link.gain == 1.0)?
            .unit;
        let has_other_shapes =
            |link: &Link| link.unit == unit && link.target != shape && link.side == side;
        if self.wish.replaces || self.donor_links.iter().any(has_other_shapes) {
            return None;
        }
        let mut links: Vec<&Link> = if self.wish.units.contains(&unit) {
            let found = self.done.borrowing.links.iter();
            found.filter(|link| link.unit == unit).collect()
        } else {
            self.face.links(unit).collect()
        };
        links.retain(|link| side.is_none_or(|side| link.responds_to(side)));
        if links.is_empty() {
            return None;
        }

        let on_mesh = |mesh| self.sum_of_links(mesh, &links, side).map(Shared::new);
        Some(self.fit.meshes.iter().map(on_mesh).collect())
    }

    /// What the links' targets do to a mesh together. With a `side`, a two-sided target gives only
    /// that half.
    fn sum_of_links(&self, mesh: &Mesh, links: &[&Link], side: Option<Side>) -> Option<Deltas> {
        let midline = self.rig.midline();
        let positions = &mesh.geometry.positions;
        let mut sums = vec![Vec3::ZERO; positions.len()];
        for link in links {
            for (vertex, delta) in mesh.position_deltas(link.target).into_iter().enumerate() {
                let share = match (side, link.side) {
                    (Some(half), None) => midline.fraction(half, positions[vertex].x),
                    _ => 1.0,
                };
                sums[vertex] += delta * link.gain * share;
            }
        }
        Deltas::if_any_move(&mesh.geometry, sums)
    }

    /// It takes the place of any target of the same name.
    fn add_target(&mut self, name: &str, deltas: &[Option<Shared<Deltas>>]) -> usize {
        let entry = self.done.targets.entry(name.to_owned());
        let target = entry.index();
        entry.or_insert(0.0);
        for (mesh, deltas) in self.done.meshes.iter_mut().zip(deltas) {
            let own = mesh.targets.iter_mut().find(|own| own.target == target);
            match (own, deltas.clone()) {
                (Some(own), deltas) => {
                    own.deltas = deltas.unwrap_or_else(|| Shared::new(Deltas::default()))
                }
                (None, Some(deltas)) => mesh.targets.push(MeshTarget { target, deltas }),
                (None, None) => {}
            }
        }
        target
    }
}

fn notes(rig: &Rig, fit: &Fit) -> Vec<String> {
    let mut notes = Vec::new();
    let supplied: Vec<&str> = fit.meshes[rig.meshes.len()..]
        .iter()
        .map(|mesh| mesh.name.as_str())
        .collect();
    if !supplied.is_empty() {
        notes.push(format!(
            "these meshes were supplied: {}",
            supplied.join(", ")
        ));
    }
    if fit.has_sealed_lips {
        notes.push(
            "the lips are sealed, so AU19, AU22 and AU25 to AU27 stretch them and cannot part them"
                .to_owned(),
        );
    } else if fit.had_sealed_lips {
        notes.push("the lips were sealed, and have been cut apart".to_owned());
    }
    if fit.has_sealed_eyes {
        notes.push(
            "the lids are sealed, so AU43, AU45, AU46 and gaze cannot work, \
             and AU5 and AU7 only stretch the skin"
                .to_owned(),
        );
    }
    notes
}
