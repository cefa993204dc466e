//! What the steps of writing a glTF share: the export, the document so far, and its originals.

use std::collections::HashMap;

use glam::Mat4;
use gltf::json::Index;
use gltf::json::animation::Property;
use serde_json::{Value, json};

use super::accessors::Format;
use super::document::Document;
use super::export::Export;
use super::json::as_index;
use crate::error::{Error, Result};
use crate::formats::media::picture;
use crate::formats::model::gltf::read::File;
use crate::model::{EncodedImage, Material};

pub struct Writer<'a> {
    pub export: &'a Export,
    pub document: Document,
    pub originals: Vec<OpenOriginal>,
    /// For each of the export's nodes, its index in the document.
    pub node_indices: Vec<usize>,
    /// The skins that have been read or added, by their indices in the document.
    pub skins: HashMap<usize, Skin>,
    /// What each added material was made from, and its index in the document.
    pub added_materials: Vec<(&'a Material<usize>, usize)>,
    /// The document's materials that have had their changes.
    pub changed_materials: Vec<usize>,
    /// The document's index of each of the export's images that is in it.
    pub image_indices: HashMap<usize, usize>,
    /// An accessor of zero deltas for each count of vertices that has needed one.
    pub zero_deltas: HashMap<usize, usize>,
    pub channels: Vec<Channel>,
    pub warnings: Vec<Error>,
}

/// An original, and where its lists start in the document's.
pub struct OpenOriginal {
    pub file: File,
    pub first_node: usize,
    pub first_accessor: usize,
}

#[derive(Default)]
pub struct Skin {
    /// Each joint's node in the document, and its inverse bind matrix.
    pub joints: Vec<(usize, Mat4)>,
    pub has_new_joints: bool,
}

/// One property of one of the document's nodes, in each frame of the clip.
pub struct Channel {
    pub node: usize,
    pub property: Property,
    pub values: Vec<f32>,
}

impl<'a> Writer<'a> {
    pub fn new(export: &'a Export) -> Self {
        Self {
            export,
            document: Document::empty(),
            originals: Vec::new(),
            node_indices: Vec::new(),
            skins: HashMap::new(),
            added_materials: Vec::new(),
            changed_materials: Vec::new(),
            image_indices: HashMap::new(),
            zero_deltas: HashMap::new(),
            channels: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Adds a texture that shows one of the export's images.
    pub fn add_texture(&mut self, image: usize, sampler: Option<usize>) -> usize {
        let source = *self.image_indices.entry(image).or_insert_with(|| {
            let EncodedImage { name, bytes, .. } = &self.export.images[image];
            let view = self.document.add_view(bytes);
            let image =
                json!({ "name": name, "bufferView": view, "mimeType": picture::media_type(bytes) });
            self.document.push("images", image)
        });
        let mut texture = json!({ "source": source });
        if let Some(sampler) = sampler {
            texture["sampler"] = sampler.into();
        }
        self.document.push("textures", texture)
    }

    /// The numbers in an accessor that came from an original, and how they are stored there.
    pub fn read(&self, accessor: &Value) -> Result<(Vec<f32>, Format)> {
        let (file, index) = self.locate(accessor)?;
        let width = file.element_width(index)?;
        let numbers = match width {
            1 => file.floats::<1>(index)?.into_flattened(),
            2 => file.floats::<2>(index)?.into_flattened(),
            3 => file.floats::<3>(index)?.into_flattened(),
            4 => file.floats::<4>(index)?.into_flattened(),
            _ => file.floats::<16>(index)?.into_flattened(),
        };
        let written = file.accessor(index)?;
        let format = Format {
            component: file.component_type(index)?,
            is_normalized: written.normalized,
            width,
        };
        Ok((numbers, format))
    }

    /// How many elements an accessor that came from an original has.
    pub fn count_of(&self, accessor: &Value) -> Result<usize> {
        let (file, index) = self.locate(accessor)?;
        file.count(index)
    }

    fn locate(&self, accessor: &Value) -> Result<(&File, Index<gltf::json::Accessor>)> {
        for original in self.originals.iter().rev() {
            if let Some(own) =
                as_index(accessor).and_then(|all| all.checked_sub(original.first_accessor))
            {
                return Ok((&original.file, Index::new(own as u32)));
            }
        }
        Err(Error::new(format!("there is no accessors[{accessor}]")))
    }
}
