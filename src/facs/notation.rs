//! FACS notation: `1+2+5B+26`, `R12A+R14A`.

use super::{Side, Unit};
use crate::error::{Error, Result};

/// One term of a FACS score.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Action {
    pub unit: Unit,
    /// `None` is both.
    pub side: Option<Side>,
    pub amount: f32,
}

/// The value of an intensity letter: A (a trace) is 0.2, E (the most) is 1.
pub fn intensity(letter: &str) -> Option<f32> {
    let level = ["A", "B", "C", "D", "E"]
        .iter()
        .position(|known| known.eq_ignore_ascii_case(letter.trim()))?;
    Some((level + 1) as f32 / 5.0)
}

pub fn parse_notation(score: &str) -> Result<Vec<Action>> {
    score
        .split('+')
        .map(|term| parse_term(term.trim()))
        .collect()
}

fn parse_term(term: &str) -> Result<Action> {
    let malformed = || {
        let error = Error::new(if term.is_empty() {
            "a term of the FACS score is empty".into()
        } else {
            format!("`{term}` is not FACS notation")
        });
        error.help("a term is an optional L or R, an action unit's number and an optional A to E, as in 1+2+R12C")
    };
    let upper = term.to_ascii_uppercase();
    let (side, rest) = take_side(&upper);
    let rest = rest.strip_prefix("AU").unwrap_or(rest).trim_start();
    let (digits, rest) = rest.split_at(
        rest.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(rest.len()),
    );
    let number = digits.parse().map_err(|_| malformed())?;
    let (side, letter) = if side.is_some() {
        (side, rest)
    } else {
        take_side(rest)
    };
    let amount = if letter.is_empty() {
        1.0
    } else {
        intensity(letter).ok_or_else(malformed)?
    };
    let unit = Unit::new(number).ok_or_else(|| {
        let numbers: Vec<_> = Unit::all().map(|unit| unit.number().to_string()).collect();
        Error::new(format!("there is no action unit {number}"))
            .help(format!("the numbers are {}", numbers.join(" ")))
    })?;
    Ok(Action { unit, side, amount })
}

fn take_side(text: &str) -> (Option<Side>, &str) {
    let found = Side::BOTH
        .into_iter()
        .find_map(|side| Some((Some(side), text.strip_prefix(side.letter())?)));
    found.unwrap_or((None, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sides_and_intensities_are_read() {
        let action = |number, side, amount| Action {
            unit: Unit::known(number),
            side,
            amount,
        };
        assert_eq!(
            parse_notation("1 + r12a+AU14L+5D").unwrap(),
            [
                action(1, None, 1.0),
                action(12, Some(Side::Right), 0.2),
                action(14, Some(Side::Left), 1.0),
                action(5, None, 0.8)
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
