//! What a shape's name says about it: its side, and the action units that it shows.

use heck::ToSnakeCase;

use super::{Side, Unit};

/// Numbers of action units, each with a weight.
type Gains = &'static [(u32, f32)];

/// One of ARKit's shapes, without its side.
#[derive(Debug, PartialEq)]
pub struct Arkit {
    pub name: &'static str,
    /// The units that this shape shows, with its weight at their full strength. The first is the one it stands for.
    pub shows: Gains,
    /// Units that ARKit has no shape for, which this one helps to approximate.
    pub approximates: Gains,
}

const fn shape(name: &'static str, shows: Gains) -> Arkit {
    Arkit {
        name,
        shows,
        approximates: &[],
    }
}

/// A relaxed jaw drop (AU26) as a share of the full stretch (AU27).
const JAW_DROP: f32 = 0.45;

/// After ICT-FaceKit's and py-feat's tables. The approximations are this project's own.
const ARKIT: [Arkit; 32] = [
    shape("browInnerUp", &[(1, 1.0)]),
    shape("browOuterUp", &[(2, 1.0)]),
    shape("browDown", &[(4, 1.0)]),
    shape("eyeWide", &[(5, 1.0)]),
    shape("cheekSquint", &[(6, 1.0)]),
    shape("eyeSquint", &[(7, 1.0)]),
    shape("eyeBlink", &[(45, 1.0), (43, 1.0)]),
    shape("eyeLookUp", &[]),
    shape("eyeLookDown", &[]),
    shape("eyeLookIn", &[]),
    shape("eyeLookOut", &[]),
    shape("noseSneer", &[(9, 1.0)]),
    Arkit {
        approximates: &[(25, 0.15), (11, 0.35)],
        ..shape("mouthUpperUp", &[(10, 1.0)])
    },
    shape("mouthSmile", &[(12, 1.0)]),
    shape("mouthDimple", &[(14, 1.0)]),
    shape("mouthFrown", &[(15, 1.0)]),
    Arkit {
        approximates: &[(25, 0.35)],
        ..shape("mouthLowerDown", &[(16, 1.0)])
    },
    shape("mouthShrugLower", &[(17, 1.0)]),
    shape("mouthShrugUpper", &[]),
    Arkit {
        approximates: &[(23, 0.3)],
        ..shape("mouthPucker", &[(18, 1.0)])
    },
    shape("mouthStretch", &[(20, 1.0)]),
    shape("mouthFunnel", &[(22, 1.0)]),
    Arkit {
        approximates: &[(23, 0.6)],
        ..shape("mouthPress", &[(24, 1.0)])
    },
    Arkit {
        approximates: &[(23, 0.25)],
        ..shape("mouthRollLower", &[(28, 1.0)])
    },
    Arkit {
        approximates: &[(23, 0.25)],
        ..shape("mouthRollUpper", &[(28, 1.0)])
    },
    shape("mouthClose", &[]),
    shape("jawOpen", &[(27, 1.0), (26, JAW_DROP)]),
    shape("jawForward", &[(29, 1.0)]),
    shape("cheekPuff", &[(34, 1.0), (33, 0.6)]),
    shape("tongueOut", &[(19, 1.0)]),
    // jawLeft, mouthRight and so on: the side is a direction.
    shape("jaw", &[(30, 1.0)]),
    shape("mouth", &[]),
];

/// Plain names that riggers use, as word stems in any order. The first row that fits wins.
const PLAIN: [(&[&str], Gains); 39] = [
    (&["inner", "brow", "rais|up"], &[(1, 1.0)]),
    (&["outer", "brow", "rais|up"], &[(2, 1.0)]),
    (&["brow", "rais|up"], &[(2, 1.0), (1, 0.6)]),
    (
        &["brow", "lower|down|narrow|furrow|squeez|frown"],
        &[(4, 1.0)],
    ),
    (&["upper", "lid|eye", "rais|open"], &[(5, 1.0)]),
    (&["eye", "wide"], &[(5, 1.0)]),
    (&["cheek", "rais|up|squint"], &[(6, 1.0)]),
    (&["lid", "tight"], &[(7, 1.0)]),
    (&["squint"], &[(7, 1.0)]),
    (&["eye|lid", "clos|shut"], &[(45, 1.0), (43, 1.0)]),
    (&["blink"], &[(45, 1.0), (43, 1.0)]),
    (&["nose", "wrinkl|scrunch"], &[(9, 1.0)]),
    (&["sneer"], &[(9, 1.0)]),
    (&["upper", "lip", "rais"], &[(10, 1.0)]),
    (&["nasolabial"], &[(11, 1.0)]),
    (&["corner", "pull|up"], &[(12, 1.0)]),
    (&["dimpl"], &[(14, 1.0)]),
    (&["corner", "depress|down"], &[(15, 1.0)]),
    (&["lower", "lip", "depress|down"], &[(16, 1.0)]),
    (&["chin", "rais|up"], &[(17, 1.0)]),
    (&["pucker|kiss"], &[(18, 1.0)]),
    (&["tongue", "out|show"], &[(19, 1.0)]),
    (&["lip", "stretch"], &[(20, 1.0)]),
    (&["funnel"], &[(22, 1.0)]),
    (&["lip", "tight"], &[(23, 1.0)]),
    (&["lip", "press"], &[(24, 1.0)]),
    (&["lip", "part"], &[(25, 1.0)]),
    (&["jaw", "drop"], &[(26, 1.0)]),
    (&["jaw", "open"], &[(27, 1.0), (26, JAW_DROP)]),
    (&["lip", "suck|roll"], &[(28, 1.0)]),
    (&["jaw", "thrust|forward"], &[(29, 1.0)]),
    (&["puff"], &[(34, 1.0), (33, 0.6)]),
    (&["suck"], &[(35, 1.0)]),
    (&["nostril", "dilat|flar"], &[(38, 1.0)]),
    // Whole expressions, which stand in for a unit only where the rig has nothing more exact.
    (&["smile", "open"], &[]),
    (&["smile"], &[(12, 1.0)]),
    (&["frown"], &[(15, 1.0)]),
    (&["sad"], &[(15, 1.0)]),
    (&["mouth", "open"], &[(27, 1.0), (26, JAW_DROP)]),
];

/// A shape's name as lower-case words, with the word for its side taken out.
#[derive(Debug, Clone, PartialEq)]
pub struct ShapeName {
    words: Vec<String>,
    pub side: Option<Side>,
}

/// A unit that a shape shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Meaning {
    pub unit: Unit,
    pub gain: f32,
    pub certainty: Certainty,
}

/// How a meaning was found, surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Numbered,
    Arkit,
    /// By this row of the table of plain names, and then by the fewest words.
    Plain {
        row: usize,
        words: usize,
    },
    Approximate,
}

impl ShapeName {
    pub fn new(name: &str) -> Self {
        let mut words: Vec<String> = Vec::new();
        for word in name.to_snake_case().split('_') {
            let runs = word
                .as_bytes()
                .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            words.extend(runs.map(|run| String::from_utf8_lossy(run).into_owned()));
        }
        let side_of = |word: &str| match word {
            "l" | "left" | "lf" => Some(Side::Left),
            "r" | "right" | "rt" => Some(Side::Right),
            _ => None,
        };
        let mut side = words
            .iter()
            .rposition(|word| side_of(word).is_some())
            .and_then(|at| side_of(&words.remove(at)));
        // Names in one letter case have no word breaks: `eyeblinkleft`.
        if let (None, Some(last)) = (side, words.last_mut()) {
            side = Side::BOTH
                .into_iter()
                .find(|side| last.ends_with(side.name()));
            last.truncate(last.len() - side.map_or(0, |side| side.name().len()));
        }
        Self { words, side }
    }

    /// Whether any word starts with one of `stems`, which are separated by `|`.
    pub fn has(&self, stems: &str) -> bool {
        let starts = |word: &str| stems.split('|').any(|stem| word.starts_with(stem));
        self.words
            .iter()
            .any(|word| starts(word) || word.strip_prefix("eye").is_some_and(starts))
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Whether the name ends in one of `nouns`, apart from numbers and the words that riggers tag things with.
    pub fn is_about(&self, nouns: &[&str]) -> bool {
        const TAGS: [&str; 11] = [
            "jnt", "joint", "bone", "bind", "def", "geo", "mesh", "grp", "pose", "face", "shape",
        ];
        let mut telling = self
            .words
            .iter()
            .filter(|word| !TAGS.contains(&word.as_str()) && word.parse::<u32>().is_err());
        telling
            .next_back()
            .is_some_and(|last| nouns.contains(&last.as_str()))
    }

    /// The name without its side, in one word: equal for the two halves of a pair.
    pub fn sideless(&self) -> String {
        self.words.concat()
    }

    /// The ARKit shape that this name ends in, after any exporter's prefix.
    pub fn arkit(&self) -> Option<&'static Arkit> {
        let endings = (0..self.words.len()).map(|skip| self.words[skip..].concat());
        let mut found = endings.filter_map(|ending| {
            ARKIT
                .iter()
                .find(|shape| shape.name.eq_ignore_ascii_case(&ending))
        });
        found.find(|shape| self.side.is_some() || !matches!(shape.name, "jaw" | "mouth"))
    }

    /// ARKit's `mouthClose` only undoes an open jaw. Alone, it pushes the lips through each other.
    pub fn needs_an_open_jaw(&self) -> bool {
        self.arkit().is_some_and(|shape| shape.name == "mouthClose")
    }

    pub fn meanings(&self) -> Vec<Meaning> {
        let listed = |units: Gains, certainty| {
            units.iter().map(move |&(number, gain)| Meaning {
                unit: Unit::known(number),
                gain,
                certainty,
            })
        };
        if let Some(unit) = self.numbered_unit() {
            return vec![Meaning {
                unit,
                gain: 1.0,
                certainty: Certainty::Numbered,
            }];
        }
        if let Some(shape) = self.arkit() {
            return listed(shape.shows, Certainty::Arkit)
                .chain(listed(shape.approximates, Certainty::Approximate))
                .collect();
        }
        let row = PLAIN
            .iter()
            .position(|(stems, _)| stems.iter().all(|stems| self.has(stems)));
        let plain = row.map(|row| {
            listed(
                PLAIN[row].1,
                Certainty::Plain {
                    row,
                    words: self.words.len(),
                },
            )
        });
        plain.into_iter().flatten().collect()
    }

    fn numbered_unit(&self) -> Option<Unit> {
        let pair = self.words.windows(2).find(|pair| pair[0] == "au")?;
        Unit::new(pair[1].parse().ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str) -> (Option<u32>, Option<Side>) {
        let name = ShapeName::new(name);
        (
            name.meanings().first().map(|meaning| meaning.unit.number()),
            name.side,
        )
    }

    #[test]
    fn every_spelling_of_a_left_smile_is_au12_left() {
        let names = "mouthSmileLeft MouthSmileLeft mouthSmile_L blendShapes.MouthSmileLeft blendShape1.mouthSmile_L \
                     mouthsmileleft MOUTH_SMILE_LEFT AU12L au_12_left Face_AU12_L Ann_l_smile LeftLipCornerPuller smile.L";
        for name in names.split_whitespace() {
            assert_eq!(read(name), (Some(12), Some(Side::Left)), "{name}");
        }
    }

    #[test]
    fn plain_names_find_their_units_and_others_find_none() {
        for (name, unit) in [
            ("Head_InnerBrowRaise", 1),
            ("EyebrowLower", 4),
            ("LowerLipDepress", 16),
            ("eyes_closed", 45),
        ] {
            assert_eq!(read(name), (Some(unit), None), "{name}");
        }
        for name in ["14", "jaw", "eyeLookUp", "AU3", "beau12", "", "é"] {
            assert_eq!(read(name), (None, None), "{name}");
        }
    }
}
