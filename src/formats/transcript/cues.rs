//! Reads the cues of SRT, WebVTT, SBV, ASS, SSA, TTML, LRC and tab-separated files. The format is
//! told from the content.

use itertools::Itertools;
use roxmltree::{Document, Node};

use crate::error::{Error, Result};
use crate::files::Text;

/// Text that is shown from `start` to `end`, in seconds. It still has its tags.
pub struct Cue {
    pub start: f64,
    pub end: f64,
    pub text: String,
}

/// The cues in the order in which they are spoken, or `None` if the text is not subtitles.
pub fn read(text: &Text) -> Result<Option<Vec<Cue>>> {
    let content = text.content.trim();
    let is_xml = ["<?xml", "<tt ", "<tt>", "<tt:", "<transcript", "<timedtext"];
    if is_xml.iter().any(|start| content.starts_with(start)) {
        return read_xml(text);
    }
    let readers = [read_substation, read_timed_blocks, read_rows, read_lyrics];
    let mut attempts = readers.into_iter().map(|read| read(content));
    Ok(attempts.find(|cues| !cues.is_empty()))
}

/// Seconds, from `1:02:03.5` or `02:03,500`.
fn clock(text: &str) -> Option<f64> {
    let text = text.trim();
    let is_clock = |letter: char| letter.is_ascii_digit() || ":.,".contains(letter);
    if !text.contains(':') || !text.chars().all(is_clock) {
        return None;
    }
    let add =
        |sum: f64, field: &str| Some(60.0 * sum + field.replace(',', ".").parse::<f64>().ok()?);
    text.split(':').try_fold(0.0, add)
}

fn in_order(mut cues: Vec<Cue>) -> Vec<Cue> {
    cues.sort_by(|a, b| a.start.total_cmp(&b.start));
    cues
}

/// SRT, WebVTT and SBV, in which a line of times begins each cue.
fn read_timed_blocks(content: &str) -> Vec<Cue> {
    let is_vtt = content.starts_with("WEBVTT");
    let lines = Vec::from_iter(content.lines().map(str::trim));
    let mut cues: Vec<Cue> = Vec::new();
    let mut is_in_comment = false;
    for (index, line) in lines.iter().enumerate() {
        if let Some(cue) = timing(line) {
            cues.push(cue);
            is_in_comment = false;
            continue;
        }
        let begins_block = index == 0 || lines[index - 1].is_empty();
        if begins_block {
            let keyword = line.split_whitespace().next();
            is_in_comment = is_vtt && matches!(keyword, Some("NOTE" | "STYLE" | "REGION"));
        }
        let next = lines.get(index + 1);
        let is_identifier = next.is_some_and(|next| timing(next).is_some())
            && (line.parse::<u32>().is_ok() || (is_vtt && begins_block));
        if let Some(cue) = cues.last_mut()
            && !is_in_comment
            && !is_identifier
        {
            cue.text.extend([line, "\n"]);
        }
    }
    cues
}

/// A line of times, with any words that follow them, as in Whisper's `[00:00.000 --> 00:02.000] Hi`.
fn timing(line: &str) -> Option<Cue> {
    let line = line.strip_prefix('[').unwrap_or(line);
    let (start, rest) = match line.split_once("-->") {
        Some((start, rest)) => (start, rest.trim_start()),
        None => line
            .split_once(',')
            .filter(|(start, _)| start.contains('.'))?,
    };
    let (end, rest) = rest.split_once([' ', '\t', ']']).unwrap_or((rest, ""));
    // Such as `align:start`, or SRT's `X1:40`.
    let is_setting = |word: &&str| word.trim_end_matches(':').contains(':');
    let mut words = rest.split_whitespace().skip_while(is_setting);
    Some(Cue {
        start: clock(start)?,
        end: clock(end)?,
        text: words.join(" ") + "\n",
    })
}

/// Rows of a start, an end and words, as in Audacity's labels and Whisper's TSV.
fn read_rows(content: &str) -> Vec<Cue> {
    let row = |line: &str| {
        let (start, end, text) = line.splitn(3, '\t').collect_tuple()?;
        Some(Cue {
            start: start.parse().ok()?,
            end: end.parse().ok()?,
            text: text.to_owned(),
        })
    };
    let lines = Vec::from_iter(content.lines().filter(|line| !line.trim().is_empty()));
    let cues = Vec::from_iter(lines.iter().copied().filter_map(row));
    // One line may be a header.
    if cues.len() + 1 < lines.len() {
        return Vec::new();
    }
    cues
}

/// ASS and SSA. Their events need not be in order.
fn read_substation(content: &str) -> Vec<Cue> {
    /// The words are the last field, and may hold commas.
    const USUAL_FIELDS: &str = "Layer,Start,End,Style,Name,MarginL,MarginR,MarginV,Effect,Text";
    let mut names = USUAL_FIELDS;
    let mut cues = Vec::new();
    for (key, value) in content.lines().filter_map(|line| line.split_once(':')) {
        if key.trim() == "Format" && value.contains("Start") {
            names = value;
        } else if key.trim() == "Dialogue" {
            cues.extend(substation_event(names, value));
        }
    }
    in_order(cues)
}

fn substation_event(names: &str, values: &str) -> Option<Cue> {
    let field = |wanted: &str| {
        let mut fields = names
            .split(',')
            .zip(values.splitn(names.split(',').count(), ','));
        Some(fields.find(|(name, _)| name.trim() == wanted)?.1)
    };
    // After the tag \p1, the text is the outline of a drawing.
    let text = field("Text").filter(|text| !text.contains(r"\p1"))?;
    Some(Cue {
        start: clock(field("Start")?)?,
        end: clock(field("End")?)?,
        text: text.to_owned(),
    })
}

/// LRC. A line that is sung several times is written once, after all of its times.
fn read_lyrics(content: &str) -> Vec<Cue> {
    /// Keeps a small file from growing huge.
    const MAX_TIMES_OF_A_LINE: usize = 100;
    let mut cues = Vec::new();
    for line in content.lines() {
        let mut rest = line.trim();
        let mut starts = Vec::new();
        while let Some((time, after)) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'))
            && let Some(start) = clock(time)
        {
            starts.push(start);
            rest = after;
        }
        if starts.is_empty() && !rest.is_empty() && !rest.starts_with('[') {
            // Prose with a time here and there.
            return Vec::new();
        }
        cues.extend(
            starts
                .into_iter()
                .take(MAX_TIMES_OF_A_LINE)
                .map(|start| Cue {
                    start,
                    // Lyrics never scroll, so no line may seem to carry on from another.
                    end: f64::NAN,
                    text: rest.to_owned(),
                }),
        );
    }
    in_order(cues)
}

/// TTML and YouTube's own XML. Other XML, such as SSML, is prose with tags in it.
fn read_xml(text: &Text) -> Result<Option<Vec<Cue>>> {
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let document =
        Document::parse_with_options(text.content.trim_start(), options).map_err(|cause| {
            let error = Error::new(format!("these subtitles are not well-formed XML: {cause}"));
            error.in_file(&text.path).help("save them again, or as SRT")
        })?;
    let root = document.root_element();
    if !["tt", "transcript", "timedtext"].contains(&root.tag_name().name()) {
        return Ok(None);
    }
    // A cue cannot hold another, whose words would then be read twice.
    let is_innermost = |node: &Node| !node.descendants().skip(1).any(|inner| is_xml_cue(&inner));
    let paragraphs = root.descendants().filter(is_xml_cue).filter(is_innermost);
    Ok(Some(paragraphs.map(xml_cue).collect()))
}

fn is_xml_cue(node: &Node) -> bool {
    let parent = node.parent_element().map(|parent| parent.tag_name().name());
    matches!(
        (parent, node.tag_name().name()),
        (Some("div" | "body"), "p") | (Some("transcript"), "text")
    )
}

fn xml_cue(paragraph: Node) -> Cue {
    let mut text = String::new();
    for node in paragraph.descendants() {
        let parent = node.parent_element().map(|parent| parent.tag_name().name());
        if node.tag_name().name() == "br" {
            text.push('\n');
        } else if node.is_text() && matches!(parent, Some("p" | "span" | "s" | "text")) {
            text.push_str(node.text().unwrap_or_default());
        }
    }
    let time = |name: &str| {
        let value = paragraph.attribute(name)?;
        clock(value).or_else(|| value.trim_end_matches('s').parse().ok())
    };
    // Times that are counted in frames or ticks are not read. They serve only to find repeats.
    Cue {
        start: time("begin").unwrap_or(f64::NAN),
        end: time("end").unwrap_or(f64::NAN),
        text,
    }
}
