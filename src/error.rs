//! Errors and warnings that say where the problem is and what to do about it.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Something wrong with the input or the machine. Displays as a compiler's message does: what, where, what to do.
#[derive(Debug, Clone, PartialEq)]
pub struct Error(Box<Report>);

#[derive(Debug, Clone, PartialEq)]
struct Report {
    message: String,
    path: Option<PathBuf>,
    excerpt: Option<Excerpt>,
    help: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
struct Excerpt {
    /// Counted from 1.
    line: usize,
    text: String,
    /// Bytes of `text` to underline.
    marked: Range<usize>,
}

/// Bytes quoted on each side of a mistake; a minified file is one long line.
const QUOTED_BYTES: usize = 120;

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self(Box::new(Report {
            message: message.to_string(),
            path: None,
            excerpt: None,
            help: Vec::new(),
        }))
    }

    /// Names the file, unless a more exact place is known already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Points at the bytes `span` of the file `path`, unless a place is known already.
    pub(crate) fn at(mut self, path: &Path, content: &str, span: Range<usize>) -> Self {
        if self.0.path.is_some() {
            return self;
        }
        let start = content.floor_char_boundary(span.start);
        let line_start = content[..start]
            .rfind('\n')
            .map_or(0, |newline| newline + 1);
        let line_end = content[start..]
            .find(['\n', '\r'])
            .map_or(content.len(), |length| start + length);
        let from = content.floor_char_boundary(line_start.max(start.saturating_sub(QUOTED_BYTES)));
        let to = content.floor_char_boundary(line_end.min(start + QUOTED_BYTES));
        let end = content.floor_char_boundary(span.end.clamp(start, to));
        self.0.excerpt = Some(Excerpt {
            line: content[..start].matches('\n').count() + 1,
            text: content[from..to].to_owned(),
            marked: start - from..end - from,
        });
        self.in_file(path)
    }

    pub(crate) fn prefixed(mut self, prefix: impl fmt::Display) -> Self {
        self.0.message = format!("{prefix}{}", self.0.message);
        self
    }

    pub(crate) fn help(mut self, help: impl fmt::Display) -> Self {
        self.0.help.push(help.to_string());
        self
    }

    /// An unknown name, with the nearest known one or else the first few.
    pub(crate) fn unknown<S: AsRef<str>>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Self {
        const LISTED: usize = 16;
        let known: Vec<S> = known.into_iter().collect();
        let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
        let error = Self::new(format!("unknown {what} `{name}`"));
        match nearest(name, &known) {
            Some(nearest) => error.help(format!("did you mean `{nearest}`?")),
            None if known.is_empty() => error.help(format!("there is no {what} to choose from")),
            None if known.len() > LISTED => {
                error.help(format!("choose from {}, ...", known[..LISTED].join(", ")))
            }
            None => error.help(format!("choose from {}", known.join(", "))),
        }
    }

    /// The same report under the heading "warning".
    pub(crate) fn as_warning(&self) -> String {
        self.render(Level::WARNING)
    }

    /// What is wrong, without the place or the advice.
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    fn render(&self, level: Level<'_>) -> String {
        let Report {
            message,
            path,
            excerpt,
            help,
        } = &*self.0;
        let path = path
            .as_deref()
            .map(|path| path.strip_prefix(".").unwrap_or(path).to_string_lossy());
        let mut group = Group::with_title(level.primary_title(message));
        match (path, excerpt) {
            (Some(path), Some(Excerpt { line, text, marked })) => {
                let mark = AnnotationKind::Primary.span(marked.clone());
                group = group.element(
                    Snippet::source(text)
                        .line_start(*line)
                        .path(path)
                        .annotation(mark),
                );
            }
            (Some(path), None) => group = group.element(Origin::path(path)),
            (None, _) => {}
        }
        let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(Level::ERROR))
    }
}

impl std::error::Error for Error {}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    /// Low enough for two slips in a five-letter word.
    const LEAST_LIKENESS: f64 = 0.55;
    let name: String = name
        .chars()
        .take(QUOTED_BYTES)
        .flat_map(char::to_lowercase)
        .collect();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let shares_start = name.len().min(candidate.len()) >= 3 && candidate.starts_with(&name);
        strsim::normalized_damerau_levenshtein(&name, &candidate)
            + if shares_start { 0.3 } else { 0.0 }
    };
    let scored = known
        .iter()
        .rev()
        .map(|&candidate| (likeness(candidate), candidate));
    scored
        .filter(|(score, _)| *score >= LEAST_LIKENESS)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_names_file_line_and_cure() {
        let error = Error::unknown("channel", "hapy", ["sad", "happy"]);
        let shown = error
            .at(Path::new("input.toml"), "[play]\r\nhapy = 1\r\n", 8..12)
            .to_string();
        assert!(
            shown.contains("input.toml:2:1") && shown.contains("hapy = 1"),
            "{shown}"
        );
        assert!(shown.contains("did you mean `happy`?"), "{shown}");
    }

    #[test]
    fn any_span_can_be_shown() {
        let content = "é\n\nü€";
        for start in 0..12 {
            for end in 0..12 {
                assert!(
                    Error::new("x")
                        .at(Path::new("a.obj"), content, start..end)
                        .to_string()
                        .contains("a.obj")
                );
            }
        }
    }
}
