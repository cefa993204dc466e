//! Finds the time and the mouth shape among the fields of a record: the columns of a table, or the
//! keys of a JSON object. Azure's events have no file format, so each script names them its own way.

use super::list::MILLISECOND;
use super::mouth_shapes::ShapeSet;
use crate::facs;
use crate::formats::take::sheet::{DEFAULT_FPS, normalise_name};

/// The names below are normalised, and the likeliest comes first. Azure's JavaScript library puts
/// `priv` before its own.
const VISEME_NAMES: [&str; 4] = ["visemeid", "privvisemeid", "viseme", "visemes"];
/// A number under one of these names may be anything, and not only a viseme.
const VAGUE_SHAPE_NAMES: [&str; 7] = [
    "value",
    "shape",
    "mouth",
    "mouthshape",
    "phoneme",
    "phone",
    "id",
];
const OFFSET_NAMES: [&str; 3] = ["audiooffset", "privaudiooffset", "offset"];
const START_NAMES: [&str; 6] = ["time", "timestamp", "t", "start", "starttime", "begin"];
const FRAME_NAMES: [&str; 2] = ["frame", "startframe"];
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

/// The types of Amazon Polly's speech marks that are not mouth shapes.
pub const OTHER_MARKS: [&str; 3] = ["word", "sentence", "ssml"];

/// Where the parts of a cue are, as indices into a record's fields.
pub struct CueFields {
    pub start: usize,
    pub end: Option<usize>,
    pub shape: usize,
    /// Polly's marks have a type, since words and sentences are among them.
    pub mark_type: Option<usize>,
    /// The seconds in one unit of time, if the time's name says so.
    named_unit: Option<f64>,
    counts_frames: bool,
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
        let time = offset.or_else(|| find_time(&names, &START_NAMES));
        let (start, named_unit) = time.or_else(|| find_time(&names, &FRAME_NAMES))?;
        let end = match time {
            Some(_) => find_time(&names, &END_NAMES).map(|(end, _)| end),
            None => position(&"endframe"),
        };

        let readings = facs::read_names(written_names);
        let has_weights = readings.iter().any(|name| !name.meanings().is_empty());
        (!has_weights).then_some(Self {
            start,
            end,
            shape,
            mark_type: position(&"type"),
            named_unit,
            counts_frames: time.is_none(),
            takes_numbers: viseme.is_some() || offset.is_some(),
        })
    }

    /// The seconds in one unit of time, if the names tell. `fps` is the rate of any frame numbers.
    pub fn unit(&self, fps: Option<f64>) -> Option<f64> {
        let frame = fps.unwrap_or(DEFAULT_FPS).recip();
        self.counts_frames.then_some(frame).or(self.named_unit)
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
