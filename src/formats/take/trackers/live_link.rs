//! The columns of Epic's Live Link Face: ARKit's shapes, and the angles of the head and the eyes.
//! Only the angles are renamed, so this also reads any table that names its channels itself.

use crate::formats::take::sheet::{DEGREES_PER_RADIAN, Table};
use crate::model::Column;

/// The app's header has each of these pairs the wrong way round: the first column of a pair moves
/// with the left of the face.
const SWAPPED_PAIRS: [[&str; 2]; 2] = [["jawright", "jawleft"], ["mouthright", "mouthleft"]];

pub fn add_columns(table: &mut Table) {
    for [right, left] in SWAPPED_PAIRS {
        if table.has("blendshapecount")
            && let Some(first) = table.find(right)
            && table.find(left) == Some(first + 1)
        {
            table.headings.swap(first, first + 1);
        }
    }
    for column in 0..table.headings.len() {
        if !table.headings[column].is_used {
            add_column(table, column);
        }
    }
}

fn add_column(table: &mut Table, column: usize) {
    let name = table.headings[column].name.clone();
    let [(channel, factor), ref implied @ ..] = angle_channels(&name)[..] else {
        return table.add_column(column, &name, 1.0);
    };
    // Tools that have no angles write zeros, which must not override the `eyeLook*` shapes.
    let keys = table.keys(column, factor);
    if matches!(&keys, Ok(keys) if keys.iter().all(|key| key.value == 0.0)) {
        return;
    }
    table.take.columns.push(Column::new(channel, keys));
    for &(channel, factor) in implied {
        let keys = table.keys(column, factor);
        table.take.implied_columns.push(Column::new(channel, keys));
    }
}

/// The channels that one of the app's angles adds to, each with its factor. The list is empty for
/// any other name. Letter case is ignored, and so is a prefix that ends in a dot.
///
/// An eye's angle adds first to the gaze, and second to the difference between the eyes.
pub fn angle_channels(name: &str) -> Vec<(&'static str, f64)> {
    // The eyes' angles run the other way from the head's, and each eye gives half of the gaze.
    const EYE: f64 = -DEGREES_PER_RADIAN / 2.0;
    let name = name.to_ascii_lowercase();
    // In real takes `LeftEyeYaw` moves with the `eyeLook*Right` shapes, so it is the right eye.
    let apart = if name.contains("lefteye") { EYE } else { -EYE };
    match name.rsplit('.').next().unwrap_or_default() {
        "headyaw" => vec![("head_yaw", DEGREES_PER_RADIAN)],
        "headpitch" => vec![("head_pitch", DEGREES_PER_RADIAN)],
        "headroll" => vec![("head_roll", DEGREES_PER_RADIAN)],
        "lefteyeyaw" | "righteyeyaw" => vec![("gaze_yaw", EYE), ("gaze_vergence", apart)],
        "lefteyepitch" | "righteyepitch" => vec![("gaze_pitch", EYE), ("gaze_skew", apart)],
        _ => Vec::new(),
    }
}
