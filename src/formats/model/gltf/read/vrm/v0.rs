//! Reads the `VRM` extension of VRM 0.x, whose avatars face -Z and whose weights run to 100.

use glam::{Vec2, Vec4};
use gltf::json::{Node, Root};
use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::avatar::*;
use crate::formats::model::gltf::conventions::from_exact_srgb;
use crate::formats::model::texture_maps::flip_v;
use crate::model::{Axes, Axis, Credits};

const FULL_WEIGHT: f32 = 100.0;

/// Each preset's name here, and in version 1.0.
const PRESETS: [(&str, &str); 17] = [
    ("neutral", "neutral"),
    ("joy", "happy"),
    ("angry", "angry"),
    ("sorrow", "sad"),
    ("fun", "relaxed"),
    ("a", "aa"),
    ("i", "ih"),
    ("u", "ou"),
    ("e", "ee"),
    ("o", "oh"),
    ("blink", "blink"),
    ("blink_l", "blinkLeft"),
    ("blink_r", "blinkRight"),
    ("lookup", "lookUp"),
    ("lookdown", "lookDown"),
    ("lookleft", "lookLeft"),
    ("lookright", "lookRight"),
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Extension {
    meta: Meta,
    humanoid: Humanoid,
    first_person: FirstPerson,
    blend_shape_master: BlendShapeMaster,
    secondary_animation: SecondaryAnimation,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Meta {
    title: Option<String>,
    author: Option<String>,
    license_name: Option<String>,
    other_license_url: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Humanoid {
    human_bones: Vec<HumanBone>,
}

/// Exporters write -1 for an index that they lack.
#[derive(Default, Deserialize)]
#[serde(default)]
struct HumanBone {
    bone: String,
    node: i64,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct FirstPerson {
    look_at_type_name: String,
    look_at_horizontal_outer: RangeMap,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct RangeMap {
    y_range: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct BlendShapeMaster {
    blend_shape_groups: Vec<Group>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Group {
    name: String,
    preset_name: String,
    is_binary: bool,
    binds: Vec<Bind>,
    material_values: Vec<MaterialProperty>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Bind {
    mesh: i64,
    index: i64,
    weight: f32,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct MaterialProperty {
    material_name: String,
    property_name: String,
    target_value: Vec<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct SecondaryAnimation {
    bone_groups: Vec<IgnoredAny>,
}

impl Extension {
    pub fn avatar(self, json: &Root) -> Avatar {
        let node_of = |name: &str| {
            let mut bones = self.humanoid.human_bones.iter();
            usize::try_from(bones.find(|bone| bone.bone == name)?.node).ok()
        };
        let mut avatar = Avatar {
            axes: Axes::new(None, Some(Axis::MinusZ)).unwrap_or_default(),
            bone_nodes: BONES.map(node_of),
            credits: self.meta.credits(),
            ..Avatar::default()
        };
        if self.first_person.look_at_type_name != "BlendShape" {
            let range = self.first_person.look_at_horizontal_outer;
            avatar.eye_degrees = range.y_range.unwrap_or(DEFAULT_EYE_DEGREES);
        }
        for group in self.blend_shape_master.blend_shape_groups {
            let expression = group.expression(json, &mut avatar.ignored);
            avatar.expressions.push(expression);
        }
        if !self.secondary_animation.bone_groups.is_empty() {
            avatar.ignored.push("spring bones");
        }
        avatar
    }
}

impl Meta {
    fn credits(self) -> Credits {
        let licence = match self.license_name.as_deref() {
            None | Some("Other") => self.other_license_url,
            Some(name) => Some(name.replace('_', " ")),
        };
        Credits {
            title: self.title.unwrap_or_default(),
            author: self.author.unwrap_or_default(),
            licence: licence.unwrap_or_default(),
        }
    }
}

impl Group {
    fn expression(self, json: &Root, ignored: &mut Vec<&'static str>) -> AvatarExpression {
        let mut expression = AvatarExpression {
            name: self.name.clone(),
            is_binary: self.is_binary,
            ..AvatarExpression::default()
        };
        let is_its_preset = |(old, _): &(&str, &str)| old.eq_ignore_ascii_case(&self.preset_name);
        if let Some((_, preset)) = PRESETS.into_iter().find(is_its_preset) {
            expression.name = preset.to_owned();
            expression.alias = Some(self.name);
        }
        for bind in self.binds {
            let Ok(index) = usize::try_from(bind.index) else {
                continue;
            };
            // This version binds a mesh, and so every node that shows it.
            let is_bound =
                |node: &Node| node.mesh.map(|mesh| mesh.value() as i64) == Some(bind.mesh);
            for node in json.nodes.iter().positions(is_bound) {
                let weight = bind.weight / FULL_WEIGHT;
                expression.morphs.push(MorphTargetBind {
                    node,
                    index,
                    weight,
                });
            }
        }
        for property in self.material_values {
            match property.bind(json) {
                Some(bind) => expression.materials.push(bind),
                None => ignored.push(OTHER_MATERIAL_BINDS),
            }
        }
        expression
    }
}

impl MaterialProperty {
    /// The values are Unity's: colours are sRGB, and v runs up.
    fn bind(&self, json: &Root) -> Option<MaterialBind> {
        let mut names = json.materials.iter().map(|material| material.name.as_ref());
        let material = names.position(|name| name == Some(&self.material_name))?;
        let numbers = Vec4::from_array(*self.target_value.first_chunk()?);
        let value = match self.property_name.as_str() {
            "_Color" => MaterialValue::Color(from_exact_srgb(numbers.truncate()).extend(numbers.w)),
            "_MainTex_ST" => {
                let scale = Vec2::new(numbers.x, numbers.y);
                let offset = flip_v(Vec2::new(numbers.z, numbers.w), scale);
                MaterialValue::TextureTransform { scale, offset }
            }
            _ => return None,
        };
        Some(MaterialBind { material, value })
    }
}
