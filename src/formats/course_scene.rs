//! `input.txt`, the scene file of Texas A&M's CSCE 450.
//! Each of its lines is a `TEXTURE`, a `MESH`, a `DELTA` (a target) or an `EMOTION`.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::{self, Text};

pub const FILE_NAME: &str = "input.txt";
const KEYWORDS: [&str; 4] = ["TEXTURE", "MESH", "DELTA", "EMOTION"];

/// Names are slices of the file's text, so that an error can point at them.
#[derive(Default)]
pub struct CourseScene<'a> {
    pub meshes: Vec<MeshLine<'a>>,
    pub deltas: Vec<DeltaLine<'a>>,
    pub emotions: Vec<EmotionLine<'a>>,
    pub warnings: Vec<Error>,
}

pub struct MeshLine<'a> {
    pub file: &'a str,
    pub texture: Option<&'a str>,
}

pub struct DeltaLine<'a> {
    /// The number of an action unit. A negative one is a plain shape.
    pub id: i32,
    pub base: &'a str,
    pub target: &'a str,
}

pub struct EmotionLine<'a> {
    pub name: &'a str,
    pub delta_ids: Vec<i32>,
    /// The same, as they are written.
    id_words: Vec<&'a str>,
}

pub fn has_txt_extension(path: &Path) -> bool {
    files::extension(path) == "txt"
}

/// Tells such a file from a table of weights, which may be a `.txt` too.
pub fn is_scene(text: &Text) -> bool {
    text.content.lines().any(|line| {
        words_of(line)
            .first()
            .is_some_and(|keyword| keyword.eq_ignore_ascii_case("MESH"))
    })
}

pub fn read(text: &Text) -> Result<CourseScene<'_>> {
    let mut scene = CourseScene::default();
    for line in text.content.lines() {
        if let [keyword, arguments @ ..] = &words_of(line)[..] {
            scene.add_line(text, keyword, arguments)?;
        }
    }
    scene.check_emotions(text)?;
    scene.check_deltas(text)?;
    Ok(scene)
}

/// Up to any comment.
fn words_of(line: &str) -> Vec<&str> {
    line.split_whitespace()
        .take_while(|word| !word.starts_with('#'))
        .collect()
}

fn read_id(text: &Text, word: &str) -> Result<i32> {
    word.parse().map_err(|_| {
        text.error_on(
            word,
            format!("expected the whole number of a DELTA, found `{word}`"),
        )
    })
}

impl<'a> CourseScene<'a> {
    fn add_line(&mut self, text: &Text, keyword: &str, arguments: &[&'a str]) -> Result<()> {
        let malformed =
            |form: &str| text.error_on(keyword, format!("this line should read `{form}`"));
        match (keyword.to_ascii_uppercase().as_str(), arguments) {
            // Each MESH line names its texture again.
            ("TEXTURE", _) => {}
            ("MESH", [file] | [file, _]) => self.meshes.push(MeshLine {
                file,
                texture: arguments.get(1).copied(),
            }),
            ("MESH", _) => return Err(malformed("MESH mesh.obj texture")),
            ("DELTA", [id, base, target]) => self.deltas.push(DeltaLine {
                id: read_id(text, id)?,
                base,
                target,
            }),
            ("DELTA", _) => return Err(malformed("DELTA id base.obj target.obj")),
            ("EMOTION", [name, id_words @ ..]) => {
                let ids = id_words.iter().map(|word| read_id(text, word));
                self.emotions.push(EmotionLine {
                    name,
                    delta_ids: ids.collect::<Result<_>>()?,
                    id_words: id_words.to_vec(),
                });
            }
            ("EMOTION", _) => return Err(malformed("EMOTION name id ...")),
            _ => {
                let warning = Error::unknown("keyword", keyword, KEYWORDS);
                self.warnings.push(text.place_on(keyword, warning));
            }
        }
        Ok(())
    }

    /// An EMOTION may only use the numbers of DELTA lines.
    fn check_emotions(&self, text: &Text) -> Result<()> {
        for emotion in &self.emotions {
            for (&id, word) in emotion.delta_ids.iter().zip(&emotion.id_words) {
                if !self.deltas.iter().any(|delta| delta.id == id) {
                    return Err(text.error_on(word, format!("there is no DELTA {word}")));
                }
            }
        }
        Ok(())
    }

    /// A DELTA's base has to be on a MESH line.
    fn check_deltas(&self, text: &Text) -> Result<()> {
        let mesh_files: Vec<&str> = self.meshes.iter().map(|mesh| mesh.file).collect();
        for delta in &self.deltas {
            if !mesh_files
                .iter()
                .any(|file| file.eq_ignore_ascii_case(delta.base))
            {
                let error = Error::unknown("MESH", delta.base, mesh_files);
                return Err(text.place_on(delta.base, error));
            }
        }
        Ok(())
    }
}
