//! Guesses which image beside a mesh is its colour texture, from the files' names.
//!
//! The word lists here are stems, separated by `|`, as [`ShapeName::has`] takes them.

use std::path::{Path, PathBuf};

use crate::facs::ShapeName;
use crate::files::{self, Files};

const IMAGE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "bmp", "tga"];
const TEXTURE_FOLDER_WORDS: &str = "tex|map|image";
const COLOR_MAP_WORDS: &str = "diff|albedo|color|colour|tex|skin";
const OTHER_MAP_WORDS: &str =
    "normal|nrm|nor|spec|bump|rough|gloss|disp|height|metal|ao|occlusion|mask|alpha";

/// Meshes such as teeth and gums often share a texture that is named after neither. Each pair holds
/// the words to look for in a mesh's name, and those to look for in the image's.
const SHARED_TEXTURES: [(&str, &str); 3] = [
    ("teeth|tooth|gum|tongue|mouth", "mouth|teeth"),
    ("eye|tear|iris|sclera", "eye"),
    ("head|face|skin", "head|face|skin"),
];

/// Shorter words, such as `01`, match by chance.
const MIN_WORD_LENGTH: usize = 3;

struct Image {
    path: PathBuf,
    name: ShapeName,
}

/// The image whose name is most like the mesh's; the first of them, if several are equally so.
/// `is_only_surface` says that the scene has no other mesh or material that an image could be for.
pub fn guess(files: &dyn Files, mesh_file: &Path, is_only_surface: bool) -> Option<PathBuf> {
    let images = color_images(files, mesh_file.parent()?);
    let mesh_name = ShapeName::new(&files::stem(mesh_file));
    let mut best = None;
    let mut best_score = 0;
    for image in &images {
        let is_the_obvious_one =
            is_only_surface && images.len() == 1 && image.name.has(COLOR_MAP_WORDS);
        let has_a_hint = is_the_obvious_one || is_for_the_same_part(&mesh_name, &image.name);
        // One shared word outweighs any hint.
        let score =
            2 * shared_word_count(&mesh_name, &image.name, &images) + usize::from(has_a_hint);
        if score > best_score {
            best = Some(image.path.clone());
            best_score = score;
        }
    }
    best
}

/// The images in a folder and in its texture folders, without normal maps and the like.
fn color_images(files: &dyn Files, folder: &Path) -> Vec<Image> {
    let mut paths = files.list(folder);
    for entry in paths.clone() {
        if ShapeName::new(&files::name(&entry)).has(TEXTURE_FOLDER_WORDS) {
            paths.extend(files.list(&entry));
        }
    }
    let mut images = Vec::new();
    for path in paths {
        let name = ShapeName::new(&files::stem(&path));
        if IMAGE_EXTENSIONS.contains(&files::extension(&path).as_str())
            && !name.has(OTHER_MAP_WORDS)
        {
            images.push(Image { path, name });
        }
    }
    images
}

fn is_for_the_same_part(mesh_name: &ShapeName, image_name: &ShapeName) -> bool {
    SHARED_TEXTURES
        .iter()
        .any(|(mesh_words, image_words)| mesh_name.has(mesh_words) && image_name.has(image_words))
}

fn shared_word_count(mesh_name: &ShapeName, image_name: &ShapeName, images: &[Image]) -> usize {
    image_name
        .words()
        .iter()
        .filter(|word| is_distinctive(word, images) && mesh_name.has(word))
        .count()
}

/// A word that is in every image's name, such as the character's name, does not tell them apart.
fn is_distinctive(word: &str, images: &[Image]) -> bool {
    let is_in_every_name = images.len() > 1 && images.iter().all(|image| image.name.has(word));
    word.len() >= MIN_WORD_LENGTH && !is_in_every_name
}
