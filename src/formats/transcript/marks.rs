//! Takes out of a transcript what is written but not said: tags, notes on sounds, and the names of
//! speakers.

/// This stands for words that may or may not be spoken. Lip sync goes by the sound there.
pub const UNSURE: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Words in parentheses are mostly spoken.
    Prose,
    /// Words in parentheses mostly describe a sound.
    Subtitles,
}

/// A bracket that is not closed within this many bytes is only a sign.
const MAX_NOTE_BYTES: usize = 400;
/// The most words in a speaker's name, or in a note that is known by one of its words.
const MAX_LABEL_WORDS: usize = 4;
/// Words that describe a sound or a manner, without their endings.
const SOUND_WORDS: &str = "applaud applause bark beat beep breath cheer chuckl clap clear cough \
    crosstalk cri cry exhal gasp giggl groan grunt hum humm inaudible indistinct inhal instrumental \
    laugh laughter mumbl music noise paus scoff scream shout sigh silence sing sniff sniffl sob \
    sobb unintelligible whisper yawn";
/// Words that people say before a colon, and that are nobody's name.
const OPENERS: &str = "answer example first listen look note now number one please problem \
    question remember second step third tip two warning";

pub fn remove(text: &str, style: Style) -> String {
    let text = text
        .replace(r"\N", "\n")
        .replace(r"\n", "\n")
        .replace(r"\h", " ");
    let text = replace_between(&text, "<!--", "-->", |_| Some(""));
    // A ruby annotation spells out the word before it.
    let text = replace_between(&text, "<rt>", "</rt>", |_| Some(""));
    let text = replace_between(&text, "<", ">", replacement_of_tag);
    let mut text = html_escape::decode_html_entities(&text).into_owned();
    text = replace_between(&text, "{", "}", |inside| {
        (style == Style::Subtitles || inside.starts_with('\\')).then_some("")
    });
    for (open, close) in [("[", "]"), ("［", "］"), ("【", "】")] {
        text = replace_between(&text, open, close, |_| Some(" "));
    }
    let unsure = format!(" {UNSURE} ");
    for (open, close) in [("(", ")"), ("（", "）")] {
        text = replace_between(&text, open, close, |inside| match style {
            _ if describes_a_sound(inside) => Some(" "),
            Style::Subtitles => Some(&unsure),
            Style::Prose => None,
        });
    }
    // Asterisks also give emphasis, and lyrics also stand between notes.
    text = replace_between(&text, "*", "*", |inside| {
        describes_a_sound(inside).then_some(" ")
    });
    for note in ["♪", "♫"] {
        text = replace_between(&text, note, note, |inside| {
            let names_music = inside.to_lowercase().contains("music");
            (names_music && describes_a_sound(inside)).then_some(" ")
        });
    }
    let lines = Vec::from_iter(text.lines().map(without_speaker));
    lines.join("\n")
}

/// Replaces each stretch from `open` to `close` for which `replacement` gives some text.
fn replace_between<'a>(
    mut text: &str,
    open: &str,
    close: &str,
    replacement: impl Fn(&str) -> Option<&'a str>,
) -> String {
    let mut result = String::new();
    while let Some((before, rest)) = text.split_once(open) {
        result.push_str(before);
        let near = &rest[..rest.floor_char_boundary(MAX_NOTE_BYTES)];
        let inside = near.split_once(close).map(|(inside, _)| inside);
        if let Some(inside) = inside
            && let Some(new) = replacement(inside)
        {
            result.push_str(new);
            text = &rest[inside.len() + close.len()..];
        } else {
            result.push_str(open);
            text = rest;
        }
    }
    result + text
}

/// `None` for what is no tag, as in "a < b and b > c".
fn replacement_of_tag(inside: &str) -> Option<&'static str> {
    let name = inside.trim_start_matches(['/', '?']);
    let is_time = name.starts_with(|first: char| first.is_ascii_digit()) && name.contains(':');
    if inside.contains('<')
        || !(is_time || name.starts_with(|first: char| first.is_ascii_alphabetic()))
    {
        return None;
    }
    let name = name.split([' ', '/']).next()?.to_lowercase();
    // Other tags may lie within a word, as those of karaoke do.
    let parts_words = ["br", "break", "p", "s", "div", "v"].contains(&name.as_str());
    Some(if parts_words { "\n" } else { "" })
}

fn describes_a_sound(note: &str) -> bool {
    let note = note.to_lowercase();
    let words = note.split(|letter: char| !letter.is_alphabetic());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let is_sound_word = |word: &&str| {
        let mut endings = SOUND_WORDS
            .split(' ')
            .filter_map(|stem| word.strip_prefix(stem));
        endings.any(|ending| ["", "e", "s", "es", "ing"].contains(&ending))
    };
    // "(I sing too)" and "(to be clear)" are spoken.
    let is_of_speech =
        |word: &&str| ["i", "you", "we", "my", "me", "it", "is", "to"].contains(word);
    words.len() <= MAX_LABEL_WORDS
        && words.iter().any(is_sound_word)
        && !words.iter().any(is_of_speech)
}

/// Takes a label such as "- MARY:" or "Speaker 2:" from the start of a line.
fn without_speaker(line: &str) -> String {
    let line = line.trim_start_matches(|sign: char| sign.is_whitespace() || "->–—".contains(sign));
    let Some((label, said)) = line.split_once([':', '：']) else {
        return line.to_owned();
    };
    let words = Vec::from_iter(
        label
            .split_whitespace()
            .filter(|word| !word.contains(UNSURE)),
    );
    let is_capitalised = |word: &&str| !word.starts_with(char::is_lowercase);
    let is_opener = |word: &&str| {
        OPENERS
            .split(' ')
            .any(|opener| word.eq_ignore_ascii_case(opener))
    };
    let is_name = (1..=MAX_LABEL_WORDS).contains(&words.len())
        && words.iter().all(is_capitalised)
        && !words.iter().any(is_opener)
        && !label.contains([',', '!', '?', '，', '。', '、'])
        && !(label.ends_with(char::is_numeric) && said.starts_with(char::is_numeric));
    if !is_name {
        return line.to_owned();
    }
    let is_in_capitals =
        |text: &str| text.contains(char::is_uppercase) && !text.contains(char::is_lowercase);
    if (is_in_capitals(label) && !is_in_capitals(said)) || words[0] == "Speaker" {
        return said.to_owned();
    }
    format!("{UNSURE} {said}")
}
