//! Finds what a shape should look like, by its name: the bundled head's shape of the same meaning,
//! as that would be on this face.

use glam::Vec3;
use itertools::iproduct;

use crate::anatomy::{Anatomy, Motion, ReferenceShape};
use crate::config::to_thousandths;
use crate::facs::{Reading, Side, Unit};
use crate::rig::ease;

/// One half of a two-sided shape fades out within this distance of the midline.
const HALF_BAND: f32 = 1.2;

#[derive(Clone)]
pub struct Reference {
    /// The bundled head's shapes that add up to it, with their gains.
    pub terms: Vec<(String, f32)>,
    /// The half of their sum that is kept, if only one is.
    pub half: Option<Side>,
    pub motion: Motion,
}

impl Reference {
    /// Returns `None` if the rig has no face, or the name does not say for certain what it does.
    pub fn new<'a>(anatomy: &'a Anatomy, reading: &Reading) -> Option<Self> {
        let all = anatomy.face()?.references.iter();
        let with_gain = |shape: &'a ReferenceShape| (shape, gain_of(&shape.reading, reading));
        let mut shapes = Vec::from_iter(all.map(with_gain).filter(|&(_, gain)| gain > 0.0));
        let mut half = reading.side;
        if half.is_some() && shapes.iter().any(|(shape, _)| shape.reading.side == half) {
            shapes.retain(|(shape, _)| shape.reading.side == half);
            half = None;
        }
        let mut offsets = vec![Vec3::ZERO; anatomy.node_count()];
        for (shape, gain) in &shapes {
            shape.motion.add_to(&mut offsets, *gain);
        }
        if let Some(side) = half {
            for (offset, point) in offsets.iter_mut().zip(&anatomy.welded().positions) {
                *offset *= ease(-HALF_BAND, HALF_BAND, side.sign() * point.x);
            }
        }
        (!shapes.is_empty()).then(|| Self {
            terms: shapes
                .iter()
                .map(|(shape, gain)| (shape.name.clone(), *gain))
                .collect(),
            half,
            motion: Motion::new(offsets),
        })
    }
}

/// How much of one of the bundled head's shapes goes into the shape that is named `own`.
fn gain_of(bundled: &Reading, own: &Reading) -> f32 {
    let Some(viseme) = own.viseme() else {
        return mean_the_same(own, bundled).into();
    };
    let mut meanings = bundled.meanings();
    meanings.retain(|meaning| !meaning.certainty.is_approximate());
    let parts =
        iproduct!(viseme.units(), &meanings).filter(|(part, meaning)| part.unit == meaning.unit);
    to_thousandths(
        parts
            .map(|(part, meaning)| part.gain * meaning.gain)
            .sum::<f32>()
            .into(),
    ) as f32
}

fn mean_the_same(own: &Reading, bundled: &Reading) -> bool {
    if let Some(look) = own.look() {
        return bundled.look() == Some(look);
    }
    let shapes = own.arkit_shapes();
    if !shapes.is_empty() {
        let is_certain = |&shape| own.certainty_of_being(shape).is_some();
        let bundled = bundled.arkit_shapes();
        return bundled
            .iter()
            .any(|shape| shapes.contains(shape) && is_certain(shape));
    }
    let is_one_sided_enough = |unit: &Unit| own.side.is_some() || !unit.needs_a_side();
    let Some(unit) = main_unit(own).filter(is_one_sided_enough) else {
        return false;
    };
    let meanings = bundled.meanings();
    let mut certain = meanings
        .iter()
        .filter(|own| !own.certainty.is_approximate());
    certain.any(|meaning| meaning.unit == unit)
}

fn main_unit(reading: &Reading) -> Option<Unit> {
    let first = *reading.meanings().first()?;
    (!reading.is_a_guess() && !first.certainty.is_approximate()).then_some(first.unit)
}
