//! `input.txt`, the scene file of Texas A&M's CSCE 450.
//! Each of its lines is a `TEXTURE`, a `MESH`, a `DELTA` (a target) or an `EMOTION`.
//!
//! Only the first two are the course's own. Students add targets in ways of their own, so any other
//! OBJ that a line names is read as a target, and unknown words are skipped.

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
    /// The `MESH`, `DELTA` and `EMOTION` lines that a `#` switches off.
    pub commented: Vec<CommentedLine<'a>>,
    pub warnings: Vec<Error>,
}

pub struct MeshLine<'a> {
    pub file: &'a str,
    pub texture: Option<&'a str>,
}

pub struct DeltaLine<'a> {
    /// The id is often the number of an action unit. A negative one marks a plain shape.
    pub id: Option<i32>,
    /// An index into `meshes`: the mesh that the line names, or else the last one above the line.
    pub likely_mesh: usize,
    /// Whether the line is a `DELTA` that names its mesh, so that `likely_mesh` is not a guess.
    pub is_certain: bool,
    pub target: &'a str,
}

pub struct EmotionLine<'a> {
    pub name: &'a str,
    /// The rest of the line. A word is a delta's id, a target's name, or something to pass over.
    pub words: Vec<&'a str>,
}

pub struct CommentedLine<'a> {
    /// The line without its `#`.
    pub text: &'a str,
    pub emotion: Option<EmotionLine<'a>>,
}

pub fn has_txt_extension(path: &Path) -> bool {
    files::extension(path) == "txt"
}

/// Tells a scene from a table of weights, which may be a `.txt` too.
pub fn is_scene(text: &Text) -> bool {
    let mut lines = text.content.lines().map(words_of);
    lines.any(|words| starts_with(&words, "MESH"))
}

pub fn read(text: &Text) -> Result<CourseScene<'_>> {
    let lines: Vec<Vec<&str>> = text.content.lines().map(words_of).collect();
    let mut scene = CourseScene::default();
    // A delta may name a mesh that comes later, so the meshes are read first.
    for words in lines.iter().filter(|words| starts_with(words, "MESH")) {
        scene.add_mesh(text, words)?;
    }

    let mut meshes_above: usize = 0;
    for words in lines.iter().filter(|words| !words.is_empty()) {
        meshes_above += usize::from(starts_with(words, "MESH"));
        if let Some(emotion) = emotion_line(words) {
            scene.emotions.push(emotion);
        } else {
            scene.add_deltas(words, meshes_above.saturating_sub(1));
        }
        let is_known = KEYWORDS.iter().any(|keyword| starts_with(words, keyword));
        if !is_known && !words.iter().any(|word| is_an_obj(word)) {
            let warning = Error::unknown("keyword", words[0], KEYWORDS);
            scene.warnings.push(text.place_on(words[0], warning));
        }
    }
    scene.commented = text.content.lines().filter_map(commented_line).collect();
    Ok(scene)
}

fn emotion_line<'a>(words: &[&'a str]) -> Option<EmotionLine<'a>> {
    let [_, name, rest @ ..] = words else {
        return None;
    };
    starts_with(words, "EMOTION").then(|| EmotionLine {
        name,
        words: rest.to_vec(),
    })
}

/// `None` for a line that is no comment, or whose comment is prose.
fn commented_line(line: &str) -> Option<CommentedLine<'_>> {
    let text = line
        .trim()
        .strip_prefix('#')?
        .trim_start_matches('#')
        .trim_start();
    let words = words_of(text);
    let has_a_number = words.iter().any(|word| word.parse::<i32>().is_ok());
    let emotion = emotion_line(&words).filter(|_| words[0] == "EMOTION" || has_a_number);
    let names_a_mesh = (starts_with(&words, "MESH") || starts_with(&words, "DELTA"))
        && words.iter().any(|word| is_an_obj(word));
    (emotion.is_some() || names_a_mesh).then_some(CommentedLine { text, emotion })
}

fn starts_with(words: &[&str], keyword: &str) -> bool {
    matches!(words, [first, ..] if first.eq_ignore_ascii_case(keyword))
}

fn is_an_obj(word: &str) -> bool {
    files::extension(Path::new(word)) == "obj"
}

/// The words of a line, up to any comment.
fn words_of(line: &str) -> Vec<&str> {
    line.split_whitespace()
        .take_while(|word| !word.starts_with('#'))
        .collect()
}

impl<'a> CourseScene<'a> {
    fn add_mesh(&mut self, text: &Text, words: &[&'a str]) -> Result<()> {
        let [_, file, rest @ ..] = words else {
            return Err(text.error_on(words[0], "this line should read `MESH mesh.obj texture`"));
        };
        let is_an_image =
            |word: &&str| word.contains('.') && !is_an_obj(word) && word.parse::<f64>().is_err();
        let texture = rest.iter().copied().find(is_an_image);
        self.meshes.push(MeshLine { file, texture });
        Ok(())
    }

    /// Adds a delta for each OBJ on a line that is not itself one of the meshes.
    fn add_deltas(&mut self, words: &[&'a str], mesh_above: usize) {
        let mesh_named = |word: &str| {
            let mut meshes = self.meshes.iter();
            meshes.position(|mesh| mesh.file.eq_ignore_ascii_case(word))
        };
        let named_mesh = words.iter().find_map(|word| mesh_named(word));
        // On other lines, a number after the file is more likely a weight.
        let id_words = if starts_with(words, "DELTA") {
            words
        } else {
            &words[..words.len().min(2)]
        };
        let id = id_words.iter().find_map(|word| word.parse().ok());
        let is_a_target = |word: &&&str| is_an_obj(word) && mesh_named(word).is_none();
        for &target in words.iter().filter(is_a_target) {
            self.deltas.push(DeltaLine {
                id,
                likely_mesh: named_mesh.unwrap_or(mesh_above),
                is_certain: named_mesh.is_some() && starts_with(words, "DELTA"),
                target,
            });
        }
    }
}
