//! `input.txt`, the scene file of Texas A&M's CSCE 450: `TEXTURE`, `MESH`, `DELTA` and `EMOTION` lines.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::{self, Text};

pub const FILE_NAME: &str = "input.txt";

/// Names are slices of the file's text, so that an error can point at them.
#[derive(Default)]
pub struct CourseScene<'a> {
    pub meshes: Vec<MeshLine<'a>>,
    pub deltas: Vec<Delta<'a>>,
    pub emotions: Vec<EmotionLine<'a>>,
    pub warnings: Vec<Error>,
}

pub struct MeshLine<'a> {
    pub file: &'a str,
    pub texture: Option<&'a str>,
}

pub struct EmotionLine<'a> {
    pub name: &'a str,
    pub delta_ids: Vec<i32>,
}

pub fn has_its_extension(path: &Path) -> bool {
    files::extension(path) == "txt"
}

pub struct Delta<'a> {
    /// The number of an action unit; a negative one is a plain shape.
    pub id: i32,
    pub base: &'a str,
    pub target: &'a str,
}

fn lines(text: &Text) -> impl Iterator<Item = Vec<&str>> {
    let words = text.content.lines().map(|line| {
        line.split_whitespace()
            .take_while(|word| !word.starts_with('#'))
            .collect::<Vec<_>>()
    });
    words.filter(|words| !words.is_empty())
}

/// Tells such a file from a table of weights, which may be a `.txt` too.
pub fn is_scene(text: &Text) -> bool {
    lines(text).any(|words| words[0].eq_ignore_ascii_case("MESH"))
}

pub fn read(text: &Text) -> Result<CourseScene<'_>> {
    let mut scene = CourseScene::default();
    let id = |word: &str| {
        word.parse().map_err(|_| {
            text.error_on(
                word,
                format!("expected the whole number of a DELTA, found `{word}`"),
            )
        })
    };
    let mut used = Vec::new();
    for words in lines(text) {
        let malformed =
            |form: &str| Err(text.error_on(words[0], format!("this line should read `{form}`")));
        match (words[0].to_ascii_uppercase().as_str(), &words[1..]) {
            // Each mesh names its texture again.
            ("TEXTURE", _) => {}
            ("MESH", [mesh]) => scene.meshes.push(MeshLine {
                file: mesh,
                texture: None,
            }),
            ("MESH", [mesh, texture]) => scene.meshes.push(MeshLine {
                file: mesh,
                texture: Some(texture),
            }),
            ("MESH", _) => return malformed("MESH mesh.obj texture"),
            ("DELTA", [number, base, target]) => scene.deltas.push(Delta {
                id: id(number)?,
                base,
                target,
            }),
            ("DELTA", _) => return malformed("DELTA id base.obj target.obj"),
            ("EMOTION", [name, ids @ ..]) => {
                scene.emotions.push(EmotionLine {
                    name,
                    delta_ids: ids.iter().map(|word| id(word)).collect::<Result<_>>()?,
                });
                used.extend(ids.iter().copied());
            }
            ("EMOTION", _) => return malformed("EMOTION name id ..."),
            _ => scene.warnings.push(text.place_on(
                words[0],
                Error::unknown("keyword", words[0], ["TEXTURE", "MESH", "DELTA", "EMOTION"]),
            )),
        }
    }
    if let Some(word) = used.into_iter().find(|word| {
        !scene
            .deltas
            .iter()
            .any(|delta| word.parse() == Ok(delta.id))
    }) {
        return Err(text.error_on(word, format!("there is no DELTA {word}")));
    }
    match scene.deltas.iter().find(|delta| {
        !scene
            .meshes
            .iter()
            .any(|mesh| mesh.file.eq_ignore_ascii_case(delta.base))
    }) {
        Some(delta) => Err(text.place_on(
            delta.base,
            Error::unknown(
                "MESH",
                delta.base,
                scene.meshes.iter().map(|mesh| mesh.file),
            ),
        )),
        None => Ok(scene),
    }
}
