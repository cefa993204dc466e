//! Works out how a rig spells its names, so that a missing or misspelt one can be named to match.

use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::{Itertools, iproduct};

use crate::facs::{ShapeName, Side};

/// The ways to write the two sides, as the left and the right.
const SIDE_WORDS: [[&str; 2]; 5] = [
    ["Left", "Right"],
    ["left", "right"],
    ["LEFT", "RIGHT"],
    ["L", "R"],
    ["l", "r"],
];
const SIDE_ENDINGS: [[&str; 2]; 7] = [
    ["Left", "Right"],
    ["_L", "_R"],
    [".L", ".R"],
    ["_l", "_r"],
    ["_Left", "_Right"],
    ["_left", "_right"],
    ["left", "right"],
];
const CASES: [fn(&str) -> String; 4] = [
    str::to_owned,
    |name| name.to_upper_camel_case(),
    |name| name.to_snake_case(),
    str::to_lowercase,
];

/// A way to spell the standard names.
#[derive(Default)]
pub struct Style {
    prefix: String,
    case: usize,
    side_ending: usize,
}

/// A standard name. `half` is its side, unless that is a direction, as in `jawLeft`.
#[derive(Clone, Copy)]
pub struct StandardName<'a> {
    pub name: &'a str,
    pub half: Option<Side>,
}

impl Style {
    /// The style that the most names are in, and the fraction of them that are. Each pair is one
    /// of the rig's names and the standard one that it stands for.
    pub fn commonest(pairs: &[(&str, StandardName)]) -> (Self, f32) {
        let mut best = (Self::default(), 0);
        for (case, side_ending) in iproduct!(0..CASES.len(), 0..SIDE_ENDINGS.len()) {
            let bare = Self {
                prefix: String::new(),
                case,
                side_ending,
            };
            let prefixes = pairs
                .iter()
                .filter_map(|&(own, standard)| own.strip_suffix(&bare.spell(standard)));
            let counted = prefixes.sorted().dedup_with_count();
            if let Some((count, prefix)) = counted.max().filter(|&(count, _)| count > best.1) {
                let prefix = prefix.to_owned();
                best = (Self { prefix, ..bare }, count);
            }
        }
        (best.0, best.1 as f32 / pairs.len().max(1) as f32)
    }

    pub fn spell(&self, StandardName { name, half }: StandardName) -> String {
        let (mut stem, mut ending) = (name, "");
        if let Some(side) = half {
            stem = name
                .strip_suffix(SIDE_ENDINGS[0][side as usize])
                .unwrap_or(name);
            ending = SIDE_ENDINGS[self.side_ending][side as usize];
        }
        format!("{}{}{ending}", self.prefix, CASES[self.case](stem))
    }
}

/// The name of a one-sided shape's partner, spelled as its own is.
pub fn for_the_other_side(written: &str) -> Option<String> {
    let name = ShapeName::new(written);
    let side = name.side?;
    for words in SIDE_WORDS {
        let (own, other) = (words[side as usize], words[side.opposite() as usize]);
        for (at, _) in written.rmatch_indices(own) {
            let changed = [&written[..at], other, &written[at + own.len()..]].concat();
            let read = ShapeName::new(&changed);
            if read.side == Some(side.opposite()) && read.words() == name.words() {
                return Some(changed);
            }
        }
    }
    None
}

/// The name with each L for an R and each R for an L, for rigs that have `LLbrowUp` and `RRbrowUp`.
/// A name with neither letter becomes empty.
pub fn with_sides_exchanged(written: &str) -> String {
    let exchange = |letter| match letter {
        'L' => 'R',
        'R' => 'L',
        other => other,
    };
    let letters = written.chars().filter(|_| written.contains(['L', 'R']));
    letters.map(exchange).collect()
}

/// How many letters are wrong in `typed`, if they are few enough to be a slip.
pub fn slips(typed: &str, meant: &str) -> Option<usize> {
    /// A shorter name than this may have one slip, and a longer one two.
    const LONG: usize = 9;
    let most = if meant.len() < LONG { 1 } else { 2 };
    if typed.len().abs_diff(meant.len()) > most {
        return None;
    }
    let distance = strsim::osa_distance(&typed.to_lowercase(), &meant.to_lowercase());
    (distance <= most).then_some(distance.max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_other_side_is_spelled_alike() {
        for (name, other) in [
            ("mouthRollLeft", "mouthRollRight"),
            ("Lip_Roll_R", "Lip_Roll_L"),
            ("l_lid_low", "r_lid_low"),
            ("AU12L", "AU12R"),
        ] {
            assert_eq!(for_the_other_side(name).as_deref(), Some(other));
        }
        assert_eq!(for_the_other_side("jawOpen"), None);
    }

    #[test]
    fn a_style_is_learned_from_the_names_that_are_there() {
        let standard = |name, half| StandardName { name, half };
        let (style, fraction) = Style::commonest(&[
            ("Face.JawOpen", standard("jawOpen", None)),
            ("Face.EyeWide_L", standard("eyeWideLeft", Some(Side::Left))),
        ]);
        let spelled = style.spell(standard("mouthSmileRight", Some(Side::Right)));
        assert_eq!((spelled.as_str(), fraction), ("Face.MouthSmile_R", 1.0));
    }
}
