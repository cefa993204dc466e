//! Gives materials a person's colours and a pose's expressions, for export. An exported colour factor
//! cannot exceed 1, so the texture itself is tinted.

use std::collections::HashMap;

use glam::Vec3;

use crate::motion::posed_material;
use crate::rig::{Material, Mesh, Texture};
use crate::scene::{Person, Scene};
use crate::shared::Shared;

pub struct TextureTint<'a> {
    scene: &'a Scene,
    person: &'a Person,
    /// The weights of the targets whose changes to materials are shown.
    weights: Option<&'a [f32]>,
    /// The tinted textures so far, keyed by the original and the bits of its tint.
    textures: HashMap<(Shared<Texture>, [u32; 3]), Shared<Texture>>,
}

impl<'a> TextureTint<'a> {
    pub fn new(scene: &'a Scene, person: &'a Person) -> Self {
        Self {
            scene,
            person,
            weights: None,
            textures: HashMap::new(),
        }
    }

    /// Also shows what expressions do to the materials. `values` are those of a pose.
    pub fn showing(self, values: &'a [f32]) -> Self {
        Self {
            weights: Some(values),
            ..self
        }
    }

    /// The mesh's materials, in the person's colours.
    pub fn materials_of(&mut self, mesh: &Mesh) -> Vec<Material> {
        let mut materials = mesh.materials.clone();
        for material in &mut materials {
            if let Some(weights) = self.weights {
                *material = posed_material(material, &self.scene.rig, weights).into_owned();
            }
            material.changes.clear();
            let tint = self.scene.identities.tint(self.person, &material.name);
            if tint == Vec3::ONE {
                continue;
            }
            if let Some(texture) = &mut material.texture {
                let key = (texture.clone(), tint.to_array().map(f32::to_bits));
                let entry = self.textures.entry(key);
                *texture = entry.or_insert_with(|| tinted(texture, tint)).clone();
            } else {
                material.color = Some((material.color_on(&mesh.geometry) * tint).min(Vec3::ONE));
            }
        }
        materials
    }
}

fn tinted(texture: &Texture, tint: Vec3) -> Shared<Texture> {
    let mut pixels = texture.pixels.clone();
    for pixel in pixels.pixels_mut() {
        for (level, factor) in pixel.0.iter_mut().zip(tint.to_array()) {
            *level = (f32::from(*level) * factor).round() as u8;
        }
    }
    Shared::new(Texture {
        name: texture.name.clone(),
        pixels,
        has_alpha: texture.has_alpha,
        encoded: None,
    })
}
