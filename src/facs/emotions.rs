//! The seven built-in emotions. Their action units are the prototypes of EMFACS (Friesen and
//! Ekman).

pub struct BuiltInEmotion {
    pub name: &'static str,
    /// Its action units in FACS notation, such as `6+12`. Coders call this a score.
    pub score: &'static str,
    other_names: &'static [&'static str],
}

pub const EMOTIONS: [BuiltInEmotion; 7] = [
    BuiltInEmotion {
        name: "happy",
        score: "6+12",
        other_names: &["happiness", "joy", "joyful"],
    },
    BuiltInEmotion {
        name: "sad",
        score: "1+4+15",
        other_names: &["sadness", "sorrow"],
    },
    BuiltInEmotion {
        name: "surprise",
        score: "1+2+5+26",
        other_names: &["surprised"],
    },
    BuiltInEmotion {
        name: "fear",
        score: "1+2+4+5+7+20+26",
        other_names: &["afraid", "fearful", "scared"],
    },
    BuiltInEmotion {
        name: "anger",
        score: "4+5+7+23",
        other_names: &["angry"],
    },
    BuiltInEmotion {
        name: "disgust",
        score: "9+15+16",
        other_names: &["disgusted"],
    },
    BuiltInEmotion {
        name: "contempt",
        score: "R12+R14",
        other_names: &["contemptuous"],
    },
];

/// The position in [`EMOTIONS`] of an emotion, by any of its names in any letter case.
pub fn emotion_named(name: &str) -> Option<usize> {
    EMOTIONS.iter().position(|emotion| emotion.is_called(name))
}

impl BuiltInEmotion {
    fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
            || self
                .other_names
                .iter()
                .any(|other| other.eq_ignore_ascii_case(name))
    }
}
