//! The advice for an unknown name: "did you mean ...?", or else a list of the known names.

/// The lowest similarity, from 0 to 1, of a suggestion. It allows two typos in five letters.
const MIN_SIMILARITY: f64 = 0.55;
/// Added to a name's similarity if what was typed is the start of it.
const PREFIX_BONUS: f64 = 0.3;
const MIN_PREFIX_LENGTH: usize = 3;
/// Edit distance takes quadratic time, so only this many letters are compared.
const MAX_LETTERS: usize = 120;
const MAX_LISTED: usize = 16;

/// Suggests the closest of the known names, or else lists the first few.
pub fn advice(what: &str, typed: &str, known: &[&str]) -> String {
    if let Some(closest) = closest(typed, known) {
        format!("did you mean `{closest}`?")
    } else if known.is_empty() {
        format!("there is no {what} to choose from")
    } else if known.len() > MAX_LISTED {
        format!("choose from {}, ...", known[..MAX_LISTED].join(", "))
    } else {
        format!("choose from {}", known.join(", "))
    }
}

/// The known name most like `typed`, in any letter case. The first of equally good ones wins.
fn closest<'a>(typed: &str, known: &[&'a str]) -> Option<&'a str> {
    let letters = typed.chars().take(MAX_LETTERS);
    let typed: String = letters.flat_map(char::to_lowercase).collect();
    let with_score = |&name: &&'a str| (name, similarity(&typed, &name.to_lowercase()));
    let scored = known.iter().rev().map(with_score);
    let (name, score) = scored.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (score >= MIN_SIMILARITY).then_some(name)
}

fn similarity(typed: &str, name: &str) -> f64 {
    let score = strsim::normalized_damerau_levenshtein(typed, name);
    if typed.len() >= MIN_PREFIX_LENGTH && name.starts_with(typed) {
        score + PREFIX_BONUS
    } else {
        score
    }
}
