//! Works out how a target moves the vertices once its line of `[repair]` has been applied.

use std::collections::HashMap;

use glam::Vec3;
use itertools::Itertools;

use super::masks::{self, Mask};
use crate::anatomy::{Anatomy, FittedFace};
use crate::borrow::UserLandmarks;
use crate::config::{CarriedPart, Names, RepairSpec, Spanned};
use crate::error::{Error, Result};
use crate::load::borrow::source_head;
use crate::load::rig::find_target;
use crate::memo::Memo;
use crate::rig::{Deltas, Mesh, Rig};
use crate::shared::Shared;

/// For each mesh, how far each of its vertices moves.
type Moves = Vec<Vec<Vec3>>;

/// The target or the copy of it that a mesh has, and its deltas there if it moves the mesh.
pub type NewDeltas = (usize, Option<Shared<Deltas>>);

pub struct Reshaper<'a> {
    pub rig: &'a Rig,
    pub landmarks: &'a UserLandmarks,
    /// It takes a while to work out, and only some keys need it.
    pub anatomy: &'a Memo<Result<Anatomy>>,
}

impl Reshaper<'_> {
    /// The target's new deltas on each mesh. The targets that it starts from are repaired already.
    pub fn deltas(&self, target: usize, line: &RepairSpec) -> Result<Vec<NewDeltas>> {
        let mut moves = self.start(target, line)?;
        if let Some(side) = line.side {
            multiply(&mut moves, masks::half(self.rig, side), |fraction| fraction);
        }
        if let Some(names) = &line.only {
            multiply(&mut moves, self.parts(names)?, |fraction| fraction);
        }
        if let Some(names) = &line.except {
            multiply(&mut moves, self.parts(names)?, |fraction| 1.0 - fraction);
        }
        for ball in &line.erase {
            let outside = masks::outside_ball(self.rig, ball)?;
            multiply(&mut moves, outside, |fraction| fraction);
        }
        for ball in &line.smooth {
            self.smooth(masks::outside_ball(self.rig, ball)?, &mut moves)?;
        }
        for part in &line.carry {
            part.check(|&part| self.carry(part, &mut moves))?;
        }
        for delta in moves.iter_mut().flatten() {
            *delta *= line.scale.unwrap_or(1.0);
        }
        let copies = self.rig.with_copies(target);
        let on_mesh = |(mesh, moves): (&Mesh, _)| {
            let mut own = mesh.targets.iter().map(|own| own.target);
            let target = own.find(|own| copies.contains(own)).unwrap_or(target);
            (target, deltas_on(mesh, target, moves))
        };
        Ok(self.rig.meshes.iter().zip(moves).map(on_mesh).collect())
    }

    fn start(&self, target: usize, line: &RepairSpec) -> Result<Moves> {
        if let Some(name) = &line.mirror {
            let anatomy = self.anatomy()?;
            let offsets = anatomy.to_nodes(&self.sum(&[(find_target(self.rig, name)?, 1.0)]));
            return Ok(anatomy.to_vertices(&anatomy.mirrored(&offsets)));
        }
        if let Some(names) = &line.borrow {
            return names.check(|_| self.borrowed(&names.gains()));
        }
        let Some(sources) = &line.from else {
            return Ok(self.sum(&[(target, 1.0)]));
        };
        let mut terms = Vec::new();
        for (name, gain) in sources.gains() {
            terms.push((find_target(self.rig, &name)?, gain));
        }
        Ok(self.sum(&terms))
    }

    /// Each term is a target and its gain.
    fn sum(&self, terms: &[(usize, f32)]) -> Moves {
        let sum_on = |mesh: &Mesh| {
            let mut sums = vec![Vec3::ZERO; mesh.geometry.positions.len()];
            for &(target, gain) in terms {
                let copies = self.rig.with_copies(target).into_iter();
                let on_mesh = copies.flat_map(|copy| mesh.deltas_of(copy));
                for delta in on_mesh.flat_map(|deltas| &deltas.list) {
                    sums[delta.vertex as usize] += gain * delta.position;
                }
            }
            sums
        };
        self.rig.meshes.iter().map(sum_on).collect()
    }

    fn borrowed(&self, terms: &[(Spanned<String>, f32)]) -> Result<Moves> {
        let (anatomy, face) = self.face()?;
        let mut offsets = vec![Vec3::ZERO; anatomy.node_count()];
        for (name, gain) in terms {
            let Some(shape) = face.reference_named(name) else {
                let known = face.references.iter().map(|shape| &shape.name);
                return Err(name.unknown("shape of the bundled head", known));
            };
            shape.motion.add_to(&mut offsets, *gain);
        }
        Ok(anatomy.to_vertices(&offsets))
    }

    fn parts(&self, names: &Spanned<Names>) -> Result<Mask> {
        names.check(|_| masks::named_parts(self.rig, &names.names(), || Ok(self.face()?.0)))
    }

    fn carry(&self, part: CarriedPart, moves: &mut Moves) -> Result<()> {
        let (anatomy, face) = self.face()?;
        let offsets = anatomy.to_nodes(moves);
        let carried = match part {
            CarriedPart::Lashes => face.with_the_skin(&offsets),
            CarriedPart::Teeth => face.with_the_jaw(&offsets),
        };
        if carried.is_empty() {
            return Err(Error::new("no such part was found on this face"));
        }
        set_nodes(anatomy, carried, moves);
        Ok(())
    }

    fn smooth(&self, outside: Mask, moves: &mut Moves) -> Result<()> {
        let anatomy = self.anatomy()?;
        let vertices = anatomy
            .welded()
            .node_of
            .iter()
            .flatten()
            .zip(outside.into_iter().flatten());
        let inside = vertices
            .filter(|&(_, fraction)| fraction == 0.0)
            .map(|(&node, _)| node);
        let filled = anatomy.filled_in(anatomy.to_nodes(moves), &inside.unique().collect_vec());
        set_nodes(anatomy, filled, moves);
        Ok(())
    }

    fn anatomy(&self) -> Result<&Anatomy> {
        let find = || Anatomy::new(self.rig, self.landmarks, source_head);
        self.anatomy.get(find).as_ref().map_err(Error::clone)
    }

    fn face(&self) -> Result<(&Anatomy, &FittedFace)> {
        let anatomy = self.anatomy()?;
        let no_face = || {
            Error::new("this needs a face, and none was found on this model")
                .help("mark it: click \"Mark the face\" on the window's View tab")
        };
        Ok((anatomy, anatomy.face().ok_or_else(no_face)?))
    }
}

/// Gives some nodes new offsets. The other vertices keep their moves exactly.
fn set_nodes(anatomy: &Anatomy, offsets: Vec<(u32, Vec3)>, moves: &mut Moves) {
    let to_scene = anatomy.to_face.inverse();
    let offsets = HashMap::<u32, Vec3>::from_iter(offsets);
    let nodes = anatomy.welded().node_of.iter().flatten();
    for (delta, node) in moves.iter_mut().flatten().zip(nodes) {
        if let Some(&offset) = offsets.get(node) {
            *delta = to_scene.transform_vector3(offset);
        }
    }
}

fn multiply(moves: &mut Moves, mask: Mask, factor_of: fn(f32) -> f32) {
    for (delta, fraction) in moves.iter_mut().flatten().zip(mask.into_iter().flatten()) {
        *delta *= factor_of(fraction);
    }
}

/// A mesh on which nothing has changed keeps its own deltas, and so the normals of its file.
fn deltas_on(mesh: &Mesh, target: usize, moves: Vec<Vec3>) -> Option<Shared<Deltas>> {
    if let Some(own) = mesh.targets.iter().find(|own| own.target == target)
        && mesh.position_deltas(target) == moves
    {
        return Some(own.deltas.clone());
    }
    let mut deltas = Deltas::if_any_move(&mesh.geometry, moves)?;
    // A mesh whose targets all leave its normals alone has `normals = "base"`.
    let mut others = mesh.targets.iter().flat_map(|own| &own.deltas.list);
    if mesh.delta_count() > 0 && others.all(|delta| delta.normal == Vec3::ZERO) {
        for delta in &mut deltas.list {
            delta.normal = Vec3::ZERO;
        }
    }
    Some(Shared::new(deltas))
}
