//! An MTL's texture statements, such as `map_Kd -s 2 2 1 -clamp on skin colour.png`.

use glam::Vec2;

use crate::formats::model::texture_maps::flip_v;
use crate::limits;
use crate::model::{Sampling, Wrap};

/// The options that take a word, where the rest take numbers.
const WORD_OPTIONS: [&str; 7] = [
    "-clamp",
    "-blendu",
    "-blendv",
    "-cc",
    "-imfchan",
    "-type",
    "-colorspace",
];
/// The options that would change the picture, and are not honoured.
const IGNORED_OPTIONS: [&str; 3] = ["-mm", "-t", "-imfchan"];

/// An image that a material names.
#[derive(Debug, Clone, PartialEq)]
pub struct MapFile {
    pub name: String,
    pub sampling: Sampling,
}

pub struct MapStatement<'a> {
    pub file: &'a str,
    /// Multiplies a normal map's slopes.
    pub strength: f32,
    pub sampling: Sampling,
    pub ignored_options: Vec<&'a str>,
}

impl<'a> MapStatement<'a> {
    /// `arguments` are all that follows the keyword.
    pub fn parse(arguments: &'a str) -> Self {
        let mut statement = Self {
            file: arguments,
            strength: 1.0,
            sampling: Sampling::default(),
            ignored_options: Vec::new(),
        };
        let mut scale = Vec2::ONE;
        let mut offset = Vec2::ZERO;
        while let Some(option) = statement.take_word_if(|word| word.starts_with('-')) {
            if IGNORED_OPTIONS.contains(&option) {
                statement.ignored_options.push(option);
            }
            if WORD_OPTIONS.contains(&option) {
                if statement.take_word_if(|_| true) == Some("on") && option == "-clamp" {
                    statement.sampling.wrap = [Wrap::Clamp; 2];
                }
                continue;
            }
            let numbers = statement.take_numbers();
            match option {
                "-s" => scale = first_two(&numbers, 1.0),
                "-o" => offset = first_two(&numbers, 0.0),
                "-bm" => statement.strength = numbers.first().copied().unwrap_or(1.0),
                _ => {}
            }
        }
        statement.file = statement.file.trim_matches('"');
        statement.sampling.scale = scale;
        statement.sampling.offset = flip_v(offset, scale);
        statement
    }

    /// The last word is the file's name, and is never taken.
    fn take_word_if(&mut self, is_wanted: fn(&str) -> bool) -> Option<&'a str> {
        let (word, rest) = self
            .file
            .split_once([' ', '\t'])
            .filter(|(word, _)| is_wanted(word))?;
        self.file = rest.trim_start();
        Some(word)
    }

    fn take_numbers(&mut self) -> Vec<f32> {
        let is_a_number = |word: &str| word.parse::<f32>().is_ok_and(limits::is_usable);
        std::iter::from_fn(|| self.take_word_if(is_a_number)?.parse().ok()).collect()
    }
}

/// An option may leave its later numbers out.
fn first_two(numbers: &[f32], default: f32) -> Vec2 {
    let number = |index: usize| numbers.get(index).copied().unwrap_or(default);
    Vec2::new(number(0), number(1))
}
