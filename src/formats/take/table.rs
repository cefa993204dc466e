//! Tables with a row for each frame: plain ones, and those of Live Link Face, Audio2Face, OpenFace and py-feat.

use super::sheet::{Row, Sheet};
use super::time::DEFAULT_FPS;
use super::time::{self, Clock};
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::facs::{Side, Unit};
use crate::limits;
use crate::model::{Column, Take};

const DEGREES: f64 = 180.0 / std::f64::consts::PI;

/// Columns that say whether a row holds a face: 0 means that it was lost.
const FOUND_FLAGS: [&str; 2] = ["success", "blendshapecount"];
/// Columns that are about the recording and not the face.
const BOOKKEEPING: [&str; 7] = [
    "",
    "unnamed0",
    "index",
    "faceid",
    "confidence",
    "neutral",
    "input",
];

struct Table<'a> {
    sheet: Sheet<'a>,
    names: Vec<String>,
    /// The names with only their letters and digits, in lower case.
    plain: Vec<String>,
    /// The rows that hold the face, each with its time.
    frames: Vec<(f64, Row)>,
    is_taken: Vec<bool>,
}

fn plain(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .collect::<String>()
        .to_ascii_lowercase()
}

pub fn read(mut sheet: Sheet<'_>, fps: Option<f64>) -> Result<Take> {
    let (header, rows) = split_header(&mut sheet)?;
    let mut take = Take {
        has_header: header.is_some(),
        ..Take::default()
    };
    let names: Vec<String> = match &header {
        Some(header) => (0..header.width())
            .map(|column| header.cell(column).trim_start_matches('\'').to_owned())
            .collect(),
        None => vec![String::new(); rows[0].width()],
    };
    if let Some(row) = rows
        .iter()
        .find(|row| row.width() > names.len() || (header.is_none() && row.width() < names.len()))
    {
        let error = sheet.error(
            row,
            format!(
                "this row has {} values, and the first has {}",
                row.width(),
                names.len()
            ),
        );
        return Err(error.help("between commas, write decimals with a point"));
    }
    let plain: Vec<_> = names.iter().map(|name| plain(name)).collect();
    let clock = plain
        .iter()
        .enumerate()
        .filter_map(|(column, name)| Some((Clock::named(name)?, column)))
        .min();
    let times = time::times(&sheet, &rows, clock, fps, &mut take.warnings)?;
    // The last frame lasts as long as the others do.
    let (first, last) = (times[0], times[times.len() - 1]);
    take.duration = last
        + if last > first {
            (last - first) / (times.len() - 1) as f64
        } else {
            fps.unwrap_or(DEFAULT_FPS).recip()
        };

    let is_known = |(name, plain): (&String, &String)| {
        Clock::named(plain).is_some()
            || FOUND_FLAGS.contains(&&**plain)
            || (name.is_ascii() && BOOKKEEPING.contains(&&**plain))
    };
    let is_taken = names
        .iter()
        .zip(&plain)
        .map(|pair| take.has_header && is_known(pair))
        .collect();
    let mut table = Table {
        sheet,
        names,
        plain,
        frames: times.into_iter().zip(rows).collect(),
        is_taken,
    };
    table.keep_one_face()?;
    let has = |name: &str| table.plain.iter().any(|own| own == name);
    // `AU12_R` can also be a right side, but then there is a left.
    let has_sides = table
        .names
        .iter()
        .any(|name| matches!(Unit::from_channel_name(name), Some((_, Some(Side::Left)))));
    if !has_sides
        && table
            .names
            .iter()
            .any(|name| open_face_unit(name).is_some())
    {
        table.open_face(&mut take)?;
    } else if has("facescore") || (has("au01") && (has("happiness") || has("yaw"))) {
        table.py_feat(&mut take);
    } else {
        table.general(&mut take);
    }
    take.ignored = table
        .names
        .into_iter()
        .zip(table.is_taken)
        .filter_map(|(name, is_taken)| (!is_taken).then_some(name))
        .collect();
    Ok(take)
}

/// The header is the widest row of words above the numbers, if it spans them. Anything else up there is a title.
fn split_header(sheet: &mut Sheet<'_>) -> Result<(Option<Row>, Vec<Row>)> {
    // Targets may be named 0, 1, 2, so a header can be mostly numbers.
    let is_data = |row: &Row| {
        row.numbers_less_words() > 0
            && !row
                .cells
                .iter()
                .any(|cell| Clock::named(&plain(cell)).is_some())
    };
    let first = sheet.rows.iter().position(is_data).ok_or_else(|| {
        sheet
            .error(
                &sheet.rows[sheet.rows.len() - 1],
                "this is not a track: it has no rows of numbers",
            )
            .help("docs/tracks.md lists the formats")
    })?;
    let rows = sheet.rows.split_off(first);
    let widest = std::mem::take(&mut sheet.rows)
        .into_iter()
        .rev()
        .max_by_key(Row::width);
    Ok((
        widest.filter(|header| 2 * header.width() > rows[0].width()),
        rows,
    ))
}

/// `AU12_r` is an intensity and `AU12_c` a presence.
fn open_face_unit(name: &str) -> Option<(Unit, bool)> {
    let (unit, kind) = name.split_once(['_', ' '])?;
    let is_intensity = kind.eq_ignore_ascii_case("r");
    (is_intensity || kind.eq_ignore_ascii_case("c"))
        .then_some((Unit::from_channel_name(unit)?.0, is_intensity))
}

/// The channel and the factor for one of Live Link Face's angles, which are radians.
/// Its eye angles run the other way from its head's. Each eye gives half of the gaze.
pub fn arkit_angle(name: &str) -> Option<(&'static str, f64)> {
    match name.rsplit('.').next()?.to_ascii_lowercase().as_str() {
        "headyaw" => Some(("head_yaw", DEGREES)),
        "headpitch" => Some(("head_pitch", DEGREES)),
        "headroll" => Some(("head_roll", DEGREES)),
        "lefteyeyaw" | "righteyeyaw" => Some(("gaze_yaw", -DEGREES / 2.0)),
        "lefteyepitch" | "righteyepitch" => Some(("gaze_pitch", -DEGREES / 2.0)),
        _ => None,
    }
}

impl Table<'_> {
    fn find(&self, name: &str) -> Option<usize> {
        self.plain.iter().position(|own| own == name)
    }

    /// Drops rows where the face was lost, and those of any face but the first.
    fn keep_one_face(&mut self) -> Result<()> {
        let flag = FOUND_FLAGS.iter().find_map(|name| self.find(name));
        let face = self
            .find("faceid")
            .map(|column| (column, self.frames[0].1.cell(column).to_owned()));
        let has_many_faces = self.find("facescore").is_some();
        for (time, row) in std::mem::take(&mut self.frames) {
            let is_lost = flag
                .map(|column| self.sheet.number(&row, column))
                .transpose()?
                .flatten()
                == Some(0.0);
            let is_repeat =
                has_many_faces && self.frames.last().is_some_and(|(last, _)| *last == time);
            if !is_lost
                && !is_repeat
                && face
                    .as_ref()
                    .is_none_or(|(column, first)| row.cell(*column) == first)
            {
                self.frames.push((time, row));
            }
        }
        if self.frames.is_empty() {
            Err(Error::new("no face was found in any frame of this track"))
        } else {
            Ok(())
        }
    }

    fn keys(&mut self, column: usize, factor: f64) -> Result<Vec<Key>> {
        self.is_taken[column] = true;
        let key = |(time, row): &(f64, Row)| match self.sheet.number(row, column) {
            Ok(Some(value)) if !limits::is_usable(value) => Some(Err(self.sheet.error(
                row,
                format!("{value:e} is too large to be a channel's value"),
            ))),
            cell => cell.transpose().map(|value| {
                Ok(Key {
                    time: *time,
                    value: value? * factor,
                })
            }),
        };
        self.frames.iter().filter_map(key).collect()
    }

    /// Adds those of (column, channel, factor) that the table has.
    fn rename(&mut self, take: &mut Take, columns: &[(&str, &str, f64)]) {
        for &(name, channel, factor) in columns {
            take.columns.extend(
                self.find(name)
                    .map(|column| Column::new(channel, self.keys(column, factor))),
            );
        }
    }

    fn general(&mut self, take: &mut Take) {
        for column in 0..self.names.len() {
            if self.is_taken[column] {
                continue;
            }
            let angle = arkit_angle(&self.names[column]);
            let keys = self.keys(column, angle.map_or(1.0, |(_, factor)| factor));
            // Tools that have no eye angles write zeros, which must not silence `eyeLook*`.
            if angle.is_none()
                || !keys
                    .as_ref()
                    .is_ok_and(|keys| keys.iter().all(|key| key.value == 0.0))
            {
                take.columns.push(Column::new(
                    angle.map_or(self.names[column].as_str(), |(channel, _)| channel),
                    keys,
                ));
            }
        }
    }

    fn open_face(&mut self, take: &mut Take) -> Result<()> {
        /// Intensities run to 5.
        const FULL: f64 = 5.0;
        let units: Vec<_> = self
            .names
            .iter()
            .enumerate()
            .filter_map(|(column, name)| Some((column, open_face_unit(name)?)))
            .collect();
        let mut intensities = Vec::new();
        for &(column, (unit, is_intensity)) in &units {
            self.is_taken[column] = true;
            if is_intensity {
                intensities.push((unit, self.keys(column, 1.0)?));
            } else if !units.iter().any(|(_, other)| *other == (unit, true)) {
                take.columns
                    .push(Column::new(unit.to_string(), self.keys(column, 1.0)));
            }
        }
        if intensities
            .iter()
            .flat_map(|(_, keys)| keys)
            .any(|key| key.value > 1.0)
        {
            intensities
                .iter_mut()
                .flat_map(|(_, keys)| keys)
                .for_each(|key| key.value /= FULL);
        } else {
            let warning = Error::new(
                "no intensity in this OpenFace file is above 1, so they are taken to run from 0 to 1",
            );
            take.warnings.push(
                warning
                    .in_file(&self.sheet.text.path)
                    .help("if they run to 5, set `gain = 0.2` under [[track]]"),
            );
        }
        take.columns.extend(
            intensities
                .into_iter()
                .map(|(unit, keys)| Column::new(unit.to_string(), Ok(keys))),
        );
        // The camera's axes are right, down and away.
        self.rename(
            take,
            &[
                ("posery", "head_yaw", -DEGREES),
                ("poserx", "head_pitch", -DEGREES),
                ("poserz", "head_roll", -DEGREES),
            ],
        );
        // Gaze is measured against the camera, so the head's share of it is taken out.
        if self.find("gazeanglex").is_some() {
            self.rename(
                take,
                &[
                    ("gazeanglex", "gaze_yaw", DEGREES),
                    ("posery", "gaze_yaw", DEGREES),
                ],
            );
            self.rename(
                take,
                &[
                    ("gazeangley", "gaze_pitch", -DEGREES),
                    ("poserx", "gaze_pitch", DEGREES),
                ],
            );
        }
        Ok(())
    }

    /// Its emotion columns restate its action units, and are left out.
    fn py_feat(&mut self, take: &mut Take) {
        for column in 0..self.names.len() {
            if let Some((unit, None)) = Unit::from_channel_name(&self.names[column]) {
                take.columns
                    .push(Column::new(unit.to_string(), self.keys(column, 1.0)));
            }
        }
        self.rename(
            take,
            &[
                ("yaw", "head_yaw", -1.0),
                ("pitch", "head_pitch", 1.0),
                ("roll", "head_roll", -1.0),
            ],
        );
    }
}
