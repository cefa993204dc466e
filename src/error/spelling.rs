//! Finds the name that was probably meant, for "did you mean ...?".

/// Low enough for two slips in a five-letter word.
const MIN_SIMILARITY: f64 = 0.55;
/// Added to a name's similarity if what was typed is the start of it.
const PREFIX_BONUS: f64 = 0.3;
const SHORTEST_PREFIX: usize = 3;
/// Edit distance takes quadratic time, so only this many letters are compared.
const MAX_LETTERS: usize = 120;

/// The known name most like `typed`, in any letter case. Of equally good ones, the first.
pub fn closest<'a>(typed: &str, known: &[&'a str]) -> Option<&'a str> {
    let typed: String = typed
        .chars()
        .take(MAX_LETTERS)
        .flat_map(char::to_lowercase)
        .collect();
    let mut best_name = None;
    let mut best_score = 0.0;
    for &name in known {
        let score = similarity(&typed, &name.to_lowercase());
        if score >= MIN_SIMILARITY && score > best_score {
            best_name = Some(name);
            best_score = score;
        }
    }
    best_name
}

fn similarity(typed: &str, name: &str) -> f64 {
    let score = strsim::normalized_damerau_levenshtein(typed, name);
    if typed.len() >= SHORTEST_PREFIX && name.starts_with(typed) {
        score + PREFIX_BONUS
    } else {
        score
    }
}
