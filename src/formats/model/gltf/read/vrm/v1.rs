//! Reads the `VRMC_vrm` extension of VRM 1.0: credits, humanoid bones, gaze and expressions.

use glam::{BVec2, Vec2};
use indexmap::IndexMap;
use serde::Deserialize;

use super::avatar::*;
use crate::model::{Credits, Motion, Override};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Extension {
    meta: Meta,
    humanoid: Humanoid,
    first_person: FirstPerson,
    look_at: WrittenLookAt,
    expressions: Expressions,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Meta {
    name: String,
    authors: Vec<String>,
    license_url: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Humanoid {
    human_bones: IndexMap<String, HumanBone>,
}

#[derive(Deserialize)]
struct HumanBone {
    node: usize,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct FirstPerson {
    mesh_annotations: Vec<MeshAnnotation>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct MeshAnnotation {
    node: Option<usize>,
    r#type: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WrittenLookAt {
    r#type: String,
    range_map_horizontal_inner: RangeMap,
    range_map_horizontal_outer: RangeMap,
    range_map_vertical_up: RangeMap,
    range_map_vertical_down: RangeMap,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expressions {
    preset: IndexMap<String, WrittenExpression>,
    custom: IndexMap<String, WrittenExpression>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WrittenExpression {
    is_binary: bool,
    override_blink: OverrideKind,
    override_look_at: OverrideKind,
    override_mouth: OverrideKind,
    morph_target_binds: Vec<MorphTargetBind>,
    material_color_binds: Vec<ColorBind>,
    texture_transform_binds: Vec<TransformBind>,
}

#[derive(Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum OverrideKind {
    #[default]
    None,
    Block,
    Blend,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ColorBind {
    material: usize,
    r#type: String,
    target_value: [f32; 4],
}

#[derive(Deserialize)]
struct TransformBind {
    material: usize,
    scale: Option<[f32; 2]>,
    offset: Option<[f32; 2]>,
}

impl Extension {
    pub fn avatar(self) -> Avatar {
        let node_of = |name: &str| self.humanoid.human_bones.get(name).map(|bone| bone.node);
        let mut avatar = Avatar {
            bone_nodes: BONES.map(node_of),
            credits: Credits {
                title: self.meta.name,
                author: self.meta.authors.join(", "),
                licence: self.meta.license_url,
            },
            look_at: LookAt {
                uses_expressions: self.look_at.r#type == "expression",
                inner: self.look_at.range_map_horizontal_inner,
                outer: self.look_at.range_map_horizontal_outer,
                up: self.look_at.range_map_vertical_up,
                down: self.look_at.range_map_vertical_down,
            },
            ..Avatar::default()
        };
        for annotation in self.first_person.mesh_annotations {
            if annotation.r#type == "firstPersonOnly" {
                avatar.first_person_nodes.extend(annotation.node);
            }
        }
        let Expressions { preset, custom } = self.expressions;
        for (name, written) in preset.into_iter().chain(custom) {
            let expression = written.expression(name, &mut avatar.ignored);
            avatar.expressions.push(expression);
        }
        avatar
    }
}

impl WrittenExpression {
    fn expression(self, name: String, ignored: &mut Vec<&'static str>) -> AvatarExpression {
        let mut expression = AvatarExpression {
            name,
            is_binary: self.is_binary,
            morphs: self.morph_target_binds,
            ..AvatarExpression::default()
        };
        for (motion, kind) in [
            (Motion::Blink, self.override_blink),
            (Motion::Gaze, self.override_look_at),
            (Motion::Speech, self.override_mouth),
        ] {
            if kind != OverrideKind::None {
                let blocks = kind == OverrideKind::Block;
                expression.overrides.push(Override { motion, blocks });
            }
        }
        let mut add = |material, value| expression.materials.push(MaterialBind { material, value });
        for bind in self.material_color_binds {
            if bind.r#type == "color" {
                let color = bind.target_value.into();
                add(bind.material, MaterialValue::Color(color));
            } else {
                ignored.push(OTHER_MATERIAL_BINDS);
            }
        }
        for bind in self.texture_transform_binds {
            let scale = bind.scale.map_or(Vec2::ONE, Vec2::from);
            let offset = bind.offset.map_or(Vec2::ZERO, Vec2::from);
            let transform = MaterialValue::TextureTransform {
                scale,
                offset,
                axes: BVec2::TRUE,
            };
            add(bind.material, transform);
        }
        expression
    }
}
