//! Finds a glTF material's colour, normal map and roughness, whether it is metallic-roughness,
//! specular-glossiness, unlit or transmissive.

use glam::{Vec3, Vec4};
use gltf::json::Material;
use gltf::json::texture::Info;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::error::{Error, Result};

const SPECULAR_GLOSSINESS: &str = "KHR_materials_pbrSpecularGlossiness";

/// What is drawn of a material, whichever shading model it was written for.
pub struct Appearance {
    /// The colour is linear, and has alpha.
    pub color: Vec4,
    pub texture: Option<Info>,
    pub normal_map: Option<Info>,
    pub roughness: Option<f32>,
    pub roughness_map: Option<Info>,
    pub is_unlit: bool,
    /// The fraction of the light from behind that passes through.
    pub transmission: f32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SpecularGlossiness {
    diffuse_factor: Option<[f32; 4]>,
    diffuse_texture: Option<Info>,
    glossiness_factor: Option<f32>,
    specular_glossiness_texture: Option<Info>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Transmission {
    #[serde(default)]
    transmission_factor: f32,
    transmission_texture: Option<Info>,
}

impl Appearance {
    pub fn of(material: &Material, warnings: &mut Vec<Error>) -> Result<Self> {
        let pbr = &material.pbr_metallic_roughness;
        let has_extension =
            |name| extension::<IgnoredAny>(material, name).map(|found| found.is_some());
        let mut look = Self {
            color: pbr.base_color_factor.0.into(),
            texture: pbr.base_color_texture.clone(),
            normal_map: normal_map_of(material)?,
            roughness: Some(pbr.roughness_factor.0),
            roughness_map: pbr.metallic_roughness_texture.clone(),
            is_unlit: has_extension("KHR_materials_unlit")?
                || has_extension("VRMC_materials_mtoon")?,
            transmission: 0.0,
        };
        if let Some(older) = extension::<SpecularGlossiness>(material, SPECULAR_GLOSSINESS)? {
            look.color = older.diffuse_factor.map_or(Vec4::ONE, Vec4::from);
            look.texture = older.diffuse_texture;
            look.roughness_map = None;
            // The default is a mirror, but a file that says nothing seldom means one.
            let roughness = 1.0 - older.glossiness_factor.unwrap_or(0.0);
            let has_gloss_map = older.specular_glossiness_texture.is_some();
            look.roughness = (!has_gloss_map).then_some(roughness);
        } else if glows_on_black(material) {
            look.color = Vec3::from(material.emissive_factor.0).extend(look.color.w);
            look.texture = material.emissive_texture.clone();
            look.is_unlit = true;
        }
        if let Some(glass) = extension::<Transmission>(material, "KHR_materials_transmission")? {
            if glass.transmission_texture.is_some() {
                warnings.push(Error::new(
                    "a transmission map (KHR_materials_transmission) is not drawn, \
                     so its material is solid",
                ));
            } else {
                look.transmission = glass.transmission_factor.clamp(0.0, 1.0);
            }
        }
        look.color = look.color.clamp(Vec4::ZERO, Vec4::ONE);
        Ok(look)
    }
}

/// A normal texture has all the properties of any other, though the crate gives it its own type.
fn normal_map_of(material: &Material) -> Result<Option<Info>> {
    let Some(texture) = &material.normal_texture else {
        return Ok(None);
    };
    serde_json::to_string(texture)
        .and_then(|text| serde_json::from_str(&text))
        .map_err(|cause| Error::new(format!("normalTexture: {cause}")))
}

/// Exporters that lack an unlit material write a black one that gives off the colour instead.
pub fn glows_on_black(material: &Material) -> bool {
    let [red, green, blue, _] = material.pbr_metallic_roughness.base_color_factor.0;
    [red, green, blue] == [0.0; 3] && material.emissive_factor.0 != [0.0; 3]
}

fn extension<T: DeserializeOwned>(material: &Material, name: &str) -> Result<Option<T>> {
    let extensions = material.extensions.as_ref();
    let Some(value) = extensions.and_then(|all| all.others.get(name)) else {
        return Ok(None);
    };
    serde_json::from_str(&value.to_string())
        .map(Some)
        .map_err(|cause| Error::new(format!("{name}: {cause}")))
}
