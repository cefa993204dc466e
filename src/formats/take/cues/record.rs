//! Finds the time and the mouth shape among the fields of a record: the columns of a table, or the
//! keys of a JSON object. Azure's events have no file format, so each script names them its own way.

use super::list::MILLISECOND;
use super::mouth_shapes::ShapeSet;
use crate::facs;
use crate::formats::take::sheet::normalise_name;

/// The names below are normalised, and the likeliest comes first. Azure's JavaScript library puts
/// `priv` before its own.
const VISEME_NAMES: [&str; 4] = ["visemeid", "privvisemeid", "viseme", "visemes"];
/// A number under one of these names may be anything, and not only a viseme.
const VAGUE_SHAPE_NAMES: [&str; 6] = ["value", "shape", "mouthshape", "phoneme", "phone", "id"];
const OFFSET_NAMES: [&str; 3] = ["audiooffset", "privaudiooffset", "offset"];
const START_NAMES: [&str; 6] = ["time", "timestamp", "t", "start", "starttime", "begin"];
const END_NAMES: [&str; 2] = ["end", "endtime"];
/// What a time's name may end in, with the seconds in that unit.
const UNIT_ENDINGS: [(&str, Option<f64>); 7] = [
    ("", None),
    ("ms", Some(MILLISECOND)),
    ("milliseconds", Some(MILLISECOND)),
    ("s", Some(1.0)),
    ("sec", Some(1.0)),
    ("seconds", Some(1.0)),
    ("ticks", None),
];

/// Where the parts of a cue are, as indices into a record's fields.
pub struct CueFields {
    pub start: usize,
    pub end: Option<usize>,
    pub shape: usize,
    /// The seconds in one unit of time, if the time's name says so.
    pub unit: Option<f64>,
    /// Whether the names say that a number is a viseme, and not a weight or a count.
    takes_numbers: bool,
}

impl CueFields {
    /// Returns `None` if a part is missing, or if the record holds the weights of shapes as well.
    pub fn find(written_names: &[&str]) -> Option<Self> {
        let names = Vec::from_iter(written_names.iter().map(|name| normalise_name(name)));
        let position = |wanted: &&str| names.iter().position(|name| name == wanted);
        let viseme = VISEME_NAMES.iter().find_map(position);
        let shape = viseme.or_else(|| VAGUE_SHAPE_NAMES.iter().find_map(position))?;
        let offset = find_time(&names, &OFFSET_NAMES);
        let (start, unit) = offset.or_else(|| find_time(&names, &START_NAMES))?;

        let readings = facs::read_names(written_names);
        let has_weights = readings.iter().any(|name| !name.meanings().is_empty());
        (!has_weights).then_some(Self {
            start,
            end: find_time(&names, &END_NAMES).map(|(end, _)| end),
            shape,
            unit,
            takes_numbers: viseme.is_some() || offset.is_some(),
        })
    }

    /// Whether `name`, from the field for the shape, is a mouth shape in any set.
    pub fn is_a_shape(&self, name: &str) -> bool {
        let is_allowed = |set: &ShapeSet| self.takes_numbers || *set != ShapeSet::Azure;
        let mut sets = ShapeSet::ALL.into_iter().filter(is_allowed);
        sets.any(|set| set.viseme(name).is_some())
    }
}

/// The field that is named for one of `stems`, and the unit that its name gives.
fn find_time(names: &[String], stems: &[&str]) -> Option<(usize, Option<f64>)> {
    for stem in stems {
        for (ending, unit) in UNIT_ENDINGS {
            let is_named = |name: &String| name.strip_prefix(stem) == Some(ending);
            if let Some(field) = names.iter().position(is_named) {
                return Some((field, unit));
            }
        }
    }
    None
}
