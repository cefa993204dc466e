//! One table for each naming convention. To add one, write its file and list it here.

mod arkit;
mod audio2face;
mod character_creator;
mod daz;
mod facs;
mod mb_lab;
mod meta;
mod metahuman;
mod mmd;
mod oculus;
mod preston_blair;
mod rocketbox;
mod sranipal;
mod unified;
mod valid;
mod vrm;
mod vroid;

use itertools::chain;

use super::row::{Convention, Sense, Viseme};

/// Where a rig has one shape under the names of two conventions, the earlier one is used.
pub static CONVENTIONS: [&Convention; 17] = [
    &arkit::ARKIT,
    &facs::FACS,
    &character_creator::CHARACTER_CREATOR,
    &daz::DAZ,
    &metahuman::METAHUMAN,
    &meta::META,
    &audio2face::AUDIO2FACE,
    &sranipal::SRANIPAL,
    &unified::UNIFIED,
    &mb_lab::MB_LAB,
    &rocketbox::ROCKETBOX,
    &valid::VALID,
    &vroid::VROID,
    &vrm::VRM,
    &mmd::MMD,
    &oculus::OCULUS,
    &preston_blair::PRESTON_BLAIR,
];

/// The viseme for one of Preston Blair's mouth shapes or of Oculus's, by its name.
pub fn viseme_named(name: &str) -> Option<Viseme> {
    let name = name.strip_prefix("viseme_").unwrap_or(name);
    let mut rows = chain(preston_blair::PRESTON_BLAIR.rows, oculus::OCULUS.rows);
    let row = rows.find(|row| row.pattern.eq_ignore_ascii_case(name))?;
    match row.sense {
        Sense::Viseme(viseme) => Some(viseme),
        _ => None,
    }
}
