//! Lays the character out as the files of data/: an OBJ for each part and each of its targets, one
//! material library, and two textures.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use image::RgbImage;

use crate::material::{FRECKLES_FILE, HAIR_FILE};
use crate::obj::{self, MTL_FILE};
use crate::rig::Part;
use crate::{hair, skin};

/// What one generated file holds.
pub enum Contents {
    Text(String),
    Image(RgbImage),
}

impl Contents {
    /// Creates or overwrites the file at `path`, and makes its folder if need be.
    pub fn write(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        match self {
            Contents::Text(text) => fs::write(path, text)?,
            Contents::Image(image) => image.save(path)?,
        }
        Ok(())
    }
}

/// The repository's data/.
pub fn data_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data")
}

/// Every file of the character, by its path inside the output folder.
pub fn generate(parts: &[Part]) -> BTreeMap<PathBuf, Contents> {
    let mut files = BTreeMap::new();
    files.insert(MTL_FILE.into(), Contents::Text(obj::mtl_text(parts)));
    files.insert(
        FRECKLES_FILE.into(),
        Contents::Image(skin::freckle_texture()),
    );
    files.insert(HAIR_FILE.into(), Contents::Image(hair::strand_texture()));

    for part in parts {
        let base_path = format!("{}.obj", part.name);
        let base_text = obj::base_text(&part.mesh);
        files.insert(base_path.into(), Contents::Text(base_text));

        for target in &part.targets {
            let target_path = format!("{}/{}.obj", target_folder(part), target.name);
            let target_text = obj::target_text(&part.mesh, target);
            files.insert(target_path.into(), Contents::Text(target_text));
        }
    }
    files
}

/// The head's own targets are the ones that users look for, so their folder has the plain name.
fn target_folder(part: &Part) -> &'static str {
    match part.name {
        "head" => "shapes",
        name => name,
    }
}
