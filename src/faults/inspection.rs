//! What the checks share: the rig's own shapes as motions, each with its meaning and its partner.

use std::collections::HashMap;

use glam::Vec3;
use itertools::Itertools;
use rayon::prelude::*;

use super::finding::{Cure, Finding, Patient};
use super::reference::Reference;
use crate::anatomy::{Anatomy, FittedFace, Motion, RegionMap};
use crate::config::EVERY_TARGET;
use crate::facs::{self, FaceRegion, FaultKind, Reading, Side};
use crate::scene::Scene;

pub struct Inspection<'a> {
    pub scene: &'a Scene,
    pub anatomy: Anatomy,
    /// One for each target that is not borrowed, in the rig's order.
    pub shapes: Vec<Shape>,
    /// Each node's area if it is outer skin, and otherwise 0. Without a face, every node counts.
    pub skin_areas: Vec<f32>,
    pub regions: Option<RegionMap>,
}

pub struct Shape {
    pub name: String,
    /// The name that it should have. What follows goes by this name.
    pub mended_name: String,
    pub reading: Reading,
    pub reference: Option<Reference>,
    /// The shape for the other side.
    pub partner: Option<usize>,
    /// With that of its followers, such as the teeth's shape of the same name.
    pub motion: Motion,
    pub role: Role,
    /// Whether a fault has been found in its motion. Any further one might only follow from that.
    pub is_faulty: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The shape is meant to look right alone.
    Plain,
    /// A corrective or an in-between, which only ever shows with other shapes.
    Derived,
    /// A follower, or an avatar's expression. It is made of shapes that are checked themselves.
    Secondary,
}

impl Shape {
    /// The region that the name says the shape is for, if it says so for certain.
    pub fn region(&self) -> Option<FaceRegion> {
        self.reference.as_ref()?;
        if self.reading.viseme().is_some() {
            return Some(FaceRegion::Mouth);
        }
        let units = self.reading.meanings().into_iter().map(|own| own.unit);
        units.map(FaceRegion::of_unit).all_equal_value().ok()
    }
}

impl<'a> Inspection<'a> {
    /// `mended_names` has a name for each target that is not borrowed.
    pub fn new(scene: &'a Scene, anatomy: Anatomy, mended_names: Vec<String>) -> Self {
        let readings = facs::read_names(&mended_names);
        let named = mended_names.into_par_iter().zip(readings).enumerate();
        let shapes = named.map(|(target, (mended_name, reading))| Shape {
            name: scene.rig.targets.keys()[target].clone(),
            mended_name,
            reference: Reference::new(&anatomy, &reading),
            reading,
            partner: None,
            motion: motion_with_followers(scene, &anatomy, target),
            role: role_of(scene, target),
            is_faulty: false,
        });
        let mut shapes: Vec<Shape> = shapes.collect();
        pair_up(&mut shapes);
        let mut skin_areas = anatomy.areas.clone();
        if let Some(face) = anatomy.face() {
            for (area, &is_outer) in skin_areas.iter_mut().zip(&face.is_outer_skin) {
                *area *= f32::from(is_outer);
            }
        }
        Self {
            scene,
            regions: anatomy.face().map(|face| RegionMap::new(&face.head)),
            anatomy,
            shapes,
            skin_areas,
        }
    }

    pub fn face(&self) -> Option<&FittedFace> {
        self.anatomy.face()
    }

    /// The shapes that are meant to look right alone, and have shown no fault so far.
    pub fn sound_shapes(&self) -> Vec<usize> {
        let all = 0..self.shapes.len();
        all.filter(|&shape| self.is_sound(shape)).collect()
    }

    pub fn is_sound(&self, shape: usize) -> bool {
        self.shapes[shape].role == Role::Plain && !self.shapes[shape].is_faulty
    }

    /// Each pair of sound shapes for the two sides, as the left and the right.
    pub fn sound_pairs(&self) -> Vec<[usize; 2]> {
        let pair_of = |left: usize| {
            let Shape {
                reading, partner, ..
            } = &self.shapes[left];
            let right = partner.filter(|&right| self.is_sound(right))?;
            (reading.name.side == Some(Side::Left)).then_some([left, right])
        };
        self.sound_shapes()
            .into_iter()
            .filter_map(pair_of)
            .collect()
    }

    /// Exchanges what two shapes are taken to be, as exchanging their names would.
    pub fn exchange_names(&mut self, pair: [usize; 2]) {
        if let Ok([first, second]) = self.shapes.get_disjoint_mut(pair) {
            std::mem::swap(&mut first.mended_name, &mut second.mended_name);
            std::mem::swap(&mut first.reading, &mut second.reading);
            std::mem::swap(&mut first.reference, &mut second.reference);
        }
        pair_up(&mut self.shapes);
    }

    pub fn offsets(&self, shape: usize) -> Vec<Vec3> {
        self.shapes[shape].motion.dense(self.anatomy.node_count())
    }

    /// Whether a fair part of a motion is of the outer skin, and not of the eyeballs or the tongue.
    pub fn is_of_the_skin(&self, motion: &Motion) -> bool {
        const MIN_FRACTION: f32 = 0.2;
        motion.length(&self.skin_areas) >= MIN_FRACTION * motion.length(&self.anatomy.areas)
    }

    /// Names a shape in a finding and poses it. The cure, if there is one, is for that shape.
    pub fn blame(&self, shape: usize, mut finding: Finding, cure: Option<Cure>) -> Finding {
        finding.targets.push(self.shapes[shape].name.clone());
        if finding.pose.is_empty() {
            finding.pose.push((shape, 1.0));
        }
        finding
            .cures
            .extend(cure.map(|cure| (Patient::Shape(shape), cure)));
        finding
    }

    /// Where a point is, in words such as "the left cheek".
    pub fn place_of(&self, point: Vec3) -> String {
        /// Nearer to the midline than this, a point is on neither side.
        const MIDDLE: f32 = 1.0;
        /// The neck starts this far below the chin.
        const CHIN_TO_NECK: f32 = 2.0;
        /// The top of the head starts this far above the brows.
        const BROW_TO_TOP: f32 = 3.0;
        /// Further from the midline than this, a point of the lower face is beside the mouth.
        const MOUTH_HALF_WIDTH: f32 = 3.5;
        /// Further from the midline than this, a point off the face is on the side of the head.
        const BACK_HALF_WIDTH: f32 = 5.0;
        let side = match point.x.abs() < MIDDLE {
            true => "",
            false => &format!("{} ", Side::of(point.x).name()),
        };
        let Some((map, face)) = self.regions.as_ref().zip(self.face()) else {
            return format!(
                "the {}",
                if side.is_empty() {
                    "middle"
                } else {
                    side.trim()
                }
            );
        };
        match map.region_at(point) {
            _ if point.y < face.head.chin.y - CHIN_TO_NECK => "the neck or body".to_owned(),
            Some(FaceRegion::Brows) => format!("the {side}brow or forehead"),
            Some(FaceRegion::Eyes) => format!("the {side}eye"),
            Some(FaceRegion::Nose) => "the nose".to_owned(),
            Some(FaceRegion::Cheeks) => format!("the {side}cheek"),
            Some(_) if point.x.abs() > MOUTH_HALF_WIDTH => format!("the {side}cheek or jaw"),
            Some(_) => "the mouth or jaw".to_owned(),
            None if point.y > face.head.brow_y + BROW_TO_TOP => "the top of the head".to_owned(),
            None if point.x.abs() > BACK_HALF_WIDTH => format!("the {side}side of the head"),
            None => "the back of the head".to_owned(),
        }
    }
}

/// Whether the scene says that a fault of this kind is intended in a target.
pub fn is_accepted(scene: &Scene, kind: FaultKind, target: &str) -> bool {
    let mut lines = scene.repairs.iter();
    lines.any(|(name, line)| {
        [target, EVERY_TARGET].contains(&name.as_str()) && line.accept.contains(&kind)
    })
}

fn motion_with_followers(scene: &Scene, anatomy: &Anatomy, target: usize) -> Motion {
    let followers = scene
        .face
        .followers
        .iter()
        .filter(|own| own.leader == target);
    let mut targets = Vec::from_iter(followers.map(|follower| follower.target));
    targets.push(target);
    anatomy.motion_of(&scene.rig, &targets)
}

fn role_of(scene: &Scene, target: usize) -> Role {
    let follows = scene.face.followers.iter().any(|own| own.target == target);
    if follows || scene.rig.expression(target).is_some() {
        Role::Secondary
    } else if scene.rules.derive(target) {
        Role::Derived
    } else {
        Role::Plain
    }
}

/// Two shapes are partners if their names differ only in their sides.
fn pair_up(shapes: &mut [Shape]) {
    let mut by_name = HashMap::new();
    for (index, shape) in shapes.iter().enumerate() {
        let name = &shape.reading.name;
        by_name.entry((name.pair_key(), name.side)).or_insert(index);
    }
    for shape in shapes {
        let name = &shape.reading.name;
        let partner = |side: Side| by_name.get(&(name.pair_key(), Some(side.opposite())));
        shape.partner = name.pair_side().and_then(partner).copied();
    }
}
