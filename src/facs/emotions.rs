//! The seven built-in emotions. Their action units are the EMFACS prototypes (Friesen and Ekman).

pub struct BuiltInEmotion {
    pub name: &'static str,
    /// Its action units in FACS notation, such as `6+12`. FACS coders call this a score.
    pub score: &'static str,
    other_names: &'static [&'static str],
}

pub const EMOTIONS: [BuiltInEmotion; 7] = [
    emotion("happy", "6+12", &["happiness", "joy", "joyful"]),
    emotion("sad", "1+4+15", &["sadness", "sorrow"]),
    emotion("surprise", "1+2+5+26", &["surprised"]),
    emotion("fear", "1+2+4+5+7+20+26", &["afraid", "fearful", "scared"]),
    emotion("anger", "4+5+7+23", &["angry"]),
    emotion("disgust", "9+15+16", &["disgusted"]),
    emotion("contempt", "R12+R14", &["contemptuous"]),
];

const fn emotion(
    name: &'static str,
    score: &'static str,
    other_names: &'static [&'static str],
) -> BuiltInEmotion {
    BuiltInEmotion {
        name,
        score,
        other_names,
    }
}

/// The index in [`EMOTIONS`] of an emotion, by any of its names in any letter case.
pub fn emotion_named(name: &str) -> Option<usize> {
    let is_name = |known: &&str| known.eq_ignore_ascii_case(name);
    EMOTIONS
        .iter()
        .position(|emotion| is_name(&emotion.name) || emotion.other_names.iter().any(is_name))
}

/// The index in [`EMOTIONS`] of the nearest to one of Audio2Face's emotions. These are not among the
/// other names, so that a scene can define them as emotions of its own.
pub fn nearest_emotion(name: &str) -> Option<usize> {
    match name {
        "amazement" => emotion_named("surprise"),
        "grief" => emotion_named("sad"),
        _ => None,
    }
}
