//! Chooses the scale of a `.glb` export, and says when that leaves a face far from a head's size.

use crate::error::Error;
use crate::facs::{Reading, Side};
use crate::load::PlacedModel;
use crate::model::LengthUnit;
use crate::rig::Rig;

/// An adult's pupils are this far apart, and the face is this wide, in metres.
const EYE_DISTANCE: f32 = 0.063;
const FACE_WIDTH: f32 = 0.14;
/// A model with no known face may be a head or a whole body, so this is between the two.
const FIGURE_SIZE: f32 = 0.6;
/// A length is far from the usual one if it is this many times as large or as small.
const FAR_RATIO: f32 = 3.5;

/// The length of the scene's unit in metres. A scene draws its models' numbers as they are, so one
/// scale serves them all: that of the first model whose unit is known.
pub fn metres_per_unit(models: &[PlacedModel], warnings: &mut Vec<Error>) -> f32 {
    let mut known = models
        .iter()
        .filter_map(|model| Some((model, unit_of(model)?)));
    let Some((first, unit)) = known.next() else {
        return 1.0;
    };
    let name = first.path.display();
    if !first.accepts.unit && first.unit.is_some_and(|stated| stated != unit) {
        warnings.push(Error::new(format!(
            "`unit` does not scale the export, since `{name}` has a unit of its own"
        )));
    } else if let Some((other, _)) = known.find(|(model, own)| model.accepts.unit && *own != unit) {
        let (other, symbol) = (other.path.display(), unit.symbol());
        let warning = Error::new(format!(
            "`{other}` is exported as if its unit were \"{symbol}\", like that of `{name}`"
        ));
        warnings.push(warning.help("an export keeps the proportions that the scene shows"));
    }
    unit.metres()
}

/// A model whose format has a unit is in metres once it is loaded.
fn unit_of(model: &PlacedModel) -> Option<LengthUnit> {
    if model.accepts.unit {
        model.unit
    } else {
        Some(LengthUnit::Metre)
    }
}

/// A note if the export is far from life size and `unit` could mend that.
pub fn size_note(rig: &Rig, models: &[PlacedModel], metres_per_unit: f32) -> Option<String> {
    let deciding = models.iter().find(|model| unit_of(model).is_some());
    if deciding.is_some_and(|model| !model.accepts.unit) {
        return None;
    }
    let (what, length, usual) = measure(rig);
    let misfit = |metres: f32| (length * metres / usual).ln().abs();
    if length <= 0.0 || misfit(metres_per_unit) < FAR_RATIO.ln() {
        return None;
    }
    let metres = length * metres_per_unit;
    let decimals = (2.0 - metres.log10().floor()).max(0.0) as usize;
    let by_misfit =
        |a: &LengthUnit, b: &LengthUnit| misfit(a.metres()).total_cmp(&misfit(b.metres()));
    let symbol = LengthUnit::ALL.into_iter().min_by(by_misfit)?.symbol();
    Some(format!(
        "note: in the export {what} {metres:.decimals$} m, which is far from a head's size; \
         `unit` in input.toml says what 1 is in the model's file, and the nearest is unit = \"{symbol}\""
    ))
}

/// The best measure of the rig's size: its name, its length, and its usual length in metres.
fn measure(rig: &Rig) -> (&'static str, f32, f32) {
    let center = |side| Some(rig.eyes.iter().find(|eye| eye.side == side)?.center);
    if let (Some(left), Some(right)) = (center(Side::Left), center(Side::Right)) {
        return (
            "the distance between the eyes is",
            left.distance(right),
            EYE_DISTANCE,
        );
    }
    let face = rig.moving_region();
    if rig.readings().iter().any(Reading::is_facial) && !face.is_empty() {
        return ("the face's size is", face.size().max_element(), FACE_WIDTH);
    }
    (
        "the model's size is",
        rig.bounds().size().max_element(),
        FIGURE_SIZE,
    )
}
