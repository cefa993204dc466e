//! Loads the bundled head as the donor, once for the whole run.

use std::path::Path;
use std::sync::OnceLock;

use crate::borrow::Donor;
use crate::config::Document;
use crate::error::{Error, Result};
use crate::files::{Recorder, Text};
use crate::load::assets::{Assets, Caches, Root};
use crate::load::{demo, rig};

/// Correctives are left out, and so are the normals, which each head works out for itself.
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

pub fn donor() -> Result<&'static Donor> {
    static DONOR: OnceLock<Donor> = OnceLock::new();
    if let Some(donor) = DONOR.get() {
        return Ok(donor);
    }
    let donor = load()?;
    Ok(DONOR.get_or_init(|| donor))
}

fn load() -> Result<Donor> {
    let files = demo::files();
    let document = Document::parse(Text::new("the bundled head", SCENE))?;
    let roots = [Root {
        file: document.text.clone(),
        folder: Path::new(demo::FOLDER).join("data"),
    }];
    let assets = Assets {
        files: &Recorder::new(&files),
        caches: &Caches::default(),
        roots: &roots,
    };
    let loaded = rig::load(&document, &assets, &mut Vec::new())?;
    Donor::new(&loaded.rig).ok_or_else(|| Error::new("the built-in demo is damaged"))
}
