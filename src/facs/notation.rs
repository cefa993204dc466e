//! Reads FACS notation, such as `1+2+5B+26` or `R12A+R14A`.
//!
//! A *score* is a sum of terms. Each has a unit's number, and may have a side and an intensity.

use itertools::Itertools;

use super::side::Side;
use super::units::{Unit, split_after_digits};
use super::unshown::unshown_unit_error;
use crate::error::{Error, Result};

/// One term of a score.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Action {
    pub unit: Unit,
    /// `None` means both sides.
    pub side: Option<Side>,
    /// The unit's intensity, from 0 to 1.
    pub amount: f32,
}

/// The value of an intensity letter, in even steps: A, a trace, is 0.2, and E, the most, is 1.
pub fn intensity(letter: &str) -> Option<f32> {
    const LETTERS: [&str; 5] = ["A", "B", "C", "D", "E"];
    let is_letter = |known: &&str| known.eq_ignore_ascii_case(letter.trim());
    let index = LETTERS.iter().position(is_letter)?;
    Some((index + 1) as f32 / LETTERS.len() as f32)
}

pub fn parse_notation(score: &str) -> Result<Vec<Action>> {
    score.split('+').map(str::trim).map(parse_term).collect()
}

/// The side may come before the number or after it, and `AU` may come before the number.
fn parse_term(term: &str) -> Result<Action> {
    let upper_case = term.to_ascii_uppercase();
    let mut rest = upper_case.as_str();
    let side = take_side(&mut rest);
    rest = rest.strip_prefix("AU").unwrap_or(rest).trim_start();

    let (digits, mut suffix) = split_after_digits(rest);
    let number = digits.parse().map_err(|_| malformed(term))?;
    let side = side.or_else(|| take_side(&mut suffix));
    let amount = match suffix {
        "" => 1.0,
        letter => intensity(letter).ok_or_else(|| malformed(term))?,
    };
    let unit = Unit::new(number).ok_or_else(|| no_such_unit(number))?;
    Ok(Action { unit, side, amount })
}

/// Takes an `L` or an `R` off the front of `text`, if there is one.
fn take_side(text: &mut &str) -> Option<Side> {
    for side in Side::BOTH {
        if let Some(rest) = text.strip_prefix(side.letter()) {
            *text = rest;
            return Some(side);
        }
    }
    None
}

fn malformed(term: &str) -> Error {
    let error = if term.is_empty() {
        Error::new("a term of the FACS score is empty")
    } else {
        Error::new(format!("`{term}` is not FACS notation"))
    };
    error.help(
        "a term is an optional L or R, an action unit's number and an optional A to E, \
         as in 1+2+R12C",
    )
}

fn no_such_unit(number: u32) -> Error {
    if let Some(error) = unshown_unit_error(&number.to_string()) {
        return error;
    }
    let numbers = Unit::all().map(Unit::number).join(" ");
    let error = Error::new(format!("there is no action unit {number}"));
    error.help(format!("the numbers are {numbers}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::facs::au;

    #[test]
    fn sides_and_intensities_are_read() {
        let action = |unit, side, amount| Action { unit, side, amount };
        assert_eq!(
            parse_notation("1 + r12a+AU14L+5D").unwrap(),
            [
                action(au::INNER_BROW_RAISER, None, 1.0),
                action(au::LIP_CORNER_PULLER, Some(Side::Right), 0.2),
                action(au::DIMPLER, Some(Side::Left), 1.0),
                action(au::UPPER_LID_RAISER, None, 0.8)
            ]
        );
    }

    #[test]
    fn malformed_scores_are_refused() {
        for score in [
            "",
            "1++2",
            "12F",
            "3",
            "LR12",
            "R12L",
            "12.5",
            "99999999999",
            "é",
        ] {
            assert!(parse_notation(score).is_err(), "{score}");
        }
    }
}
