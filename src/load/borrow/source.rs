//! Loads the bundled head as the source of borrowed shapes, once for the whole run.

use std::path::Path;
use std::sync::OnceLock;

use crate::borrow::SourceHead;
use crate::config::Document;
use crate::error::{Error, Result};
use crate::files::{Recorder, Text};
use crate::load::assets::{Assets, Caches, Root};
use crate::load::{demo, rig};

/// Correctives are left out. So are normal deltas, which are recomputed for the borrowing head.
const SCENE: &str = r#"
[[mesh]]
file = "head.obj"
targets = ["shapes/*.obj", "extra/head/AU*.obj"]
normals = "base"

[[mesh]]
file = "mouth.obj"
targets = ["mouth/*.obj"]
normals = "base"

[[mesh]]
file = "eye_left.obj"

[[mesh]]
file = "eye_right.obj"
"#;

pub fn source_head() -> Result<&'static SourceHead> {
    static SOURCE: OnceLock<SourceHead> = OnceLock::new();
    if let Some(source) = SOURCE.get() {
        return Ok(source);
    }
    let source = load()?;
    Ok(SOURCE.get_or_init(|| source))
}

fn load() -> Result<SourceHead> {
    let files = demo::files();
    let document = Document::parse(Text::new("the bundled head", SCENE))?;
    let roots = [Root {
        file: document.text.clone(),
        folder: Path::new(demo::FOLDER).join("data"),
    }];
    let assets = Assets {
        files: &Recorder::new(&*files),
        caches: &Caches::default(),
        roots: &roots,
    };
    let loaded = rig::load(&document, &assets, &mut Vec::new())?;
    SourceHead::new(&loaded.rig).ok_or_else(|| Error::new("the built-in demo is damaged"))
}
