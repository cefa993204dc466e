//! The regions of the face, by which a take is divided: brows from one, and the mouth from another.

use super::shape_name::ShapeName;
use super::units::Unit;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FaceRegion {
    Brows,
    /// The lids.
    Eyes,
    /// The eyeballs, with their pupils.
    Gaze,
    Nose,
    Cheeks,
    /// With the jaw, the chin and the tongue.
    Mouth,
    /// The turns of the head and the neck.
    Head,
}

/// The stems of the words that riggers use for each region. The first row that fits is used, so
/// `eyeBrowUp` is of the brows.
#[rustfmt::skip]
const WORDS: [(FaceRegion, &str); 6] = [
    (FaceRegion::Brows, "brow|brw|forehead"),
    (FaceRegion::Gaze, "look|gaze|pupil|iris|eyeball"),
    (FaceRegion::Cheeks, "cheek"),
    (FaceRegion::Eyes, "eye|lid|lash"),
    (FaceRegion::Nose, "nose|nostril"),
    (FaceRegion::Mouth, "mouth|mth|lip|jaw|chin|tongue|teeth|masseter|caninus|viseme"),
];

impl FaceRegion {
    pub const ALL: [Self; 7] = [
        Self::Brows,
        Self::Eyes,
        Self::Gaze,
        Self::Nose,
        Self::Cheeks,
        Self::Mouth,
        Self::Head,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Brows => "brows",
            Self::Eyes => "eyes",
            Self::Gaze => "gaze",
            Self::Nose => "nose",
            Self::Cheeks => "cheeks",
            Self::Mouth => "mouth",
            Self::Head => "head",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let is_named = |region: &Self| region.name().eq_ignore_ascii_case(name);
        Self::ALL.into_iter().find(is_named)
    }

    pub fn of_unit(unit: Unit) -> Self {
        match unit.number() {
            1..=4 => Self::Brows,
            5 | 7 | 43..=46 => Self::Eyes,
            6 | 33..=35 => Self::Cheeks,
            9 | 38 | 39 => Self::Nose,
            51..=56 => Self::Head,
            61.. => Self::Gaze,
            _ => Self::Mouth,
        }
    }

    /// The region that a word in the name of a shape or a joint points to.
    pub fn by_words(name: &ShapeName) -> Option<Self> {
        let row = WORDS.iter().find(|(_, words)| name.has(words));
        row.map(|&(region, _)| region)
    }
}
