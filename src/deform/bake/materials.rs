//! Converts a rig's materials for export: whole, or as their differences from their file's.

use glam::Vec3;
use indexmap::IndexSet;

use super::images::ImageSource;
use crate::formats::model::gltf::write::{MaterialChanges, MaterialChoice};
use crate::model::{self, Alpha, Sampling};
use crate::rig::{Geometry, Material, Texture};
use crate::shared::Shared;

/// An eyeball is wet, and so glossy.
const EYE_ROUGHNESS: f32 = 0.1;

#[derive(Default)]
pub struct MaterialConverter {
    /// The images that the materials so far refer to, in the order of first use.
    pub images: IndexSet<ImageSource>,
}

impl MaterialConverter {
    pub fn whole(&mut self, source: &Material, geometry: &Geometry) -> model::Material<usize> {
        let mut material = source.convert_maps(|texture| Some(self.index_of(texture)));
        material.color = Some(source.color_on(geometry));
        if source.is_solid() {
            material.alpha = Alpha::Ignore;
        } else if source.opacity < 1.0 {
            material.alpha = Alpha::Blend;
        }
        material
    }

    /// The material of an eyeball whose iris is painted.
    pub fn with_iris(
        &mut self,
        source: &Material,
        geometry: &Geometry,
        eye: usize,
    ) -> model::Material<usize> {
        model::Material {
            color: None,
            texture: Some(self.images.insert_full(ImageSource::Iris { eye }).0),
            sampling: Sampling::default(),
            roughness: EYE_ROUGHNESS,
            ..self.whole(&source.convert_maps(|_| None), geometry)
        }
    }

    /// A map that `player` only cannot draw is not a change, and stays in the file.
    pub fn against(
        &mut self,
        loaded: &Material,
        shown: &Material,
        geometry: &Geometry,
    ) -> MaterialChoice {
        let has_maps = !geometry.uvs.is_empty();
        let loaded = loaded.convert_maps(|map| has_maps.then(|| map.clone()));
        let mut new_map = |old: &Option<_>, new: &Option<Shared<Texture>>| {
            new.as_ref()
                .filter(|_| old != new)
                .map(|map| self.index_of(map))
        };
        let mut changes = MaterialChanges {
            color: if_changed(
                loaded.color.unwrap_or(Vec3::ONE),
                shown.color.unwrap_or(Vec3::ONE),
            ),
            opacity: if_changed(loaded.opacity, shown.opacity),
            texture: new_map(&loaded.texture, &shown.texture),
            normal_map: new_map(&loaded.normal_map, &shown.normal_map),
            normal_strength: if_changed(loaded.normal_strength, shown.normal_strength),
            roughness: if_changed(loaded.roughness, shown.roughness),
            roughness_map: None,
            uv_transform: shown
                .sampling
                .has_transform()
                .then_some([shown.sampling.scale, shown.sampling.offset]),
        };
        if loaded.roughness_map != shown.roughness_map {
            let (new, in_file) = (shown.roughness_map.clone(), loaded.roughness_map);
            changes.roughness_map = Some(
                self.images
                    .insert_full(ImageSource::Roughness { new, in_file })
                    .0,
            );
        }
        if changes == MaterialChanges::default() {
            return MaterialChoice::Kept;
        }
        MaterialChoice::Changed {
            changes,
            is_unlit: shown.is_unlit,
        }
    }

    fn index_of(&mut self, texture: &Shared<Texture>) -> usize {
        self.images
            .insert_full(ImageSource::Texture(texture.clone()))
            .0
    }
}

fn if_changed<T: PartialEq>(old: T, new: T) -> Option<T> {
    (old != new).then_some(new)
}
