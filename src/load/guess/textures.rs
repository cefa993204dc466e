//! Guesses which image beside a mesh is its colour texture, from the files' names.
//!
//! The word lists here are stems, separated by `|`, as [`ShapeName::has`] takes them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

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

/// The colour images that the meshes of one folder choose among.
pub struct ImageChoice {
    images: Vec<Image>,
    /// The indices of the images that have each distinctive word in their names.
    by_word: HashMap<String, Vec<usize>>,
    /// For each pair of `SHARED_TEXTURES`, the index of the first image that has its words.
    first_shared: [Option<usize>; SHARED_TEXTURES.len()],
}

impl ImageChoice {
    pub fn new(files: &dyn Files, folder: &Path) -> Self {
        let images = color_images(files, folder);
        let mut by_word: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, image) in images.iter().enumerate() {
            for word in image.name.words() {
                by_word.entry(word.clone()).or_default().push(index);
            }
        }
        by_word.retain(|word, _| is_distinctive(word, &images));
        let first_with = |(_, words)| images.iter().position(|image| image.name.has(words));
        Self {
            first_shared: SHARED_TEXTURES.map(first_with),
            images,
            by_word,
        }
    }

    /// The image whose name is most like the mesh's; the first of them, if several are equally so.
    /// `is_only_surface` says that the scene has no other mesh or material that an image could be
    /// for.
    pub fn best_for(&self, mesh_file: &Path, is_only_surface: bool) -> Option<PathBuf> {
        let mesh_name = ShapeName::new(&files::stem(mesh_file));
        let shared_word_counts = self.shared_word_counts(&mesh_name);
        let has_a_hint = |index: usize| {
            let name = &self.images[index].name;
            let is_the_obvious_one =
                is_only_surface && self.images.len() == 1 && name.has(COLOR_MAP_WORDS);
            is_the_obvious_one || is_for_the_same_part(&mesh_name, name)
        };
        // One shared word outweighs any hint.
        let most_alike = shared_word_counts
            .into_iter()
            .max_set_by_key(|&(_, count)| count);
        let best = if most_alike.is_empty() {
            let only = (self.images.len() == 1).then_some(0);
            let indices = self.first_shared.into_iter().flatten().chain(only);
            indices.filter(|&index| has_a_hint(index)).min()
        } else {
            let indices = most_alike.into_iter().map(|(index, _)| index);
            indices.min_by_key(|&index| (!has_a_hint(index), index))
        };
        best.map(|index| self.images[index].path.clone())
    }

    /// For each image that has any, how many of its distinctive words the mesh's name has.
    fn shared_word_counts(&self, mesh_name: &ShapeName) -> HashMap<usize, usize> {
        // A word that a name has is some part of one of the name's own.
        let parts = mesh_name.words().iter().flat_map(|word| substrings(word));
        let known = parts.filter_map(|part| self.by_word.get_key_value(part));
        let shared = known
            .filter(|(word, _)| mesh_name.has(word))
            .unique_by(|&(word, _)| word);
        shared.flat_map(|(_, images)| images).copied().counts()
    }
}

fn substrings(word: &str) -> impl Iterator<Item = &str> {
    let spans = (0..=word.len()).tuple_combinations();
    spans.filter_map(|(start, end)| word.get(start..end))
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

/// A word that is in every image's name, such as the character's name, does not tell them apart.
fn is_distinctive(word: &str, images: &[Image]) -> bool {
    let is_in_every_name = images.len() > 1 && images.iter().all(|image| image.name.has(word));
    word.len() >= MIN_WORD_LENGTH && !is_in_every_name
}
