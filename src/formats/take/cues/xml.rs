//! Reads the XML of Rhubarb Lip Sync: `<mouthCue start="0.20" end="0.32">A</mouthCue>`.

use roxmltree::{Document, Node};

use super::list::{CueList, WrittenCue};
use super::mouth_shapes::ShapeSet;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;
use crate::model::Take;

/// A table may start with a bracket too, as in `<time>,<jawOpen>`.
pub fn is_xml(text: &Text) -> bool {
    let content = text.content.trim();
    content.starts_with('<') && (content.ends_with('>') || content.starts_with("<?xml"))
}

pub fn read(text: &Text) -> Result<Take> {
    check_size(&text.content)?;
    let document = Document::parse(&text.content).map_err(|cause| syntax_error(text, &cause))?;
    let nodes = document.descendants();
    let cues = nodes.filter(|node| node.has_tag_name("mouthCue"));
    let cues = cues
        .map(|node| cue_in(text, node))
        .collect::<Result<Vec<_>>>()?;
    if cues.is_empty() {
        let error = Error::new("this XML is not a track: it has no `mouthCue`");
        return Err(error.help("the only XML that is read is that of `rhubarb --exportFormat xml`"));
    }
    let list = CueList {
        text,
        cues,
        sets: &[ShapeSet::Rhubarb],
        unit: Some(1.0),
    };
    list.into_take()
}

/// The parser holds the whole tree and recurses into it, so the limits are checked first.
fn check_size(content: &str) -> Result<()> {
    let (mut depth, mut cue_count) = (0_usize, 0);
    for tag in content.split('<').skip(1) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!']) && !tag.trim_end().ends_with("/>") {
            depth = limits::NESTING.check(depth + 1)?;
        }
        cue_count += usize::from(tag.starts_with("mouthCue "));
    }
    limits::KEYS.check(cue_count)?;
    Ok(())
}

fn syntax_error(text: &Text, cause: &roxmltree::Error) -> Error {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    let mut lines = text.content.lines();
    let line = match cause {
        UnclosedRootNode | UnexpectedEndOfStream => lines.last(),
        _ => lines.nth((cause.pos().row as usize).saturating_sub(1)),
    };
    text.error_on(
        line.unwrap_or_default(),
        format!("this XML is damaged: {cause}"),
    )
}

/// Rhubarb's first versions gave a duration in place of an end.
fn cue_in<'a>(text: &'a Text, node: Node<'a, 'a>) -> Result<WrittenCue<'a>> {
    let place = &text.content[node.range()];
    let seconds = |name: &str| -> Result<Option<f64>> {
        let attribute = node.attributes().find(|attribute| attribute.name() == name);
        let value = attribute.map(|attribute| text.content[attribute.range_value()].trim());
        value.map(|value| text.number(value)).transpose()
    };
    let Some(start) = seconds("start")? else {
        return Err(text.error_on(place, "this cue has no `start`"));
    };
    let end_by_duration = seconds("duration")?.map(|duration| start + duration);
    Ok(WrittenCue {
        start,
        end: seconds("end")?.or(end_by_duration),
        shape: node.text().unwrap_or_default().trim().into(),
        place,
    })
}
