//! Cartoon eyes: flat shapes that a shader paints on a mesh, in place of modelled eyes.
//!
//! A lid or a brow is four numbers, measured in half-widths of the eye. Action units blend those
//! numbers between key shapes, as they blend targets.

use glam::{Vec2, Vec3, Vec4};

use crate::facs::{Unit, au};

#[derive(Debug)]
pub struct Toon {
    /// The mesh that the eyes are painted on.
    pub mesh: usize,
    /// If this is set, the eyes are painted on only that material of the mesh.
    pub material: Option<String>,
    /// Whether the eyes are on a flat card of their own, which is drawn without lighting.
    pub is_alone: bool,
    /// A texture coordinate times the scale, plus the offset, is a point of the eyes' layout.
    pub uv_scale: Vec2,
    pub uv_offset: Vec2,
    /// The colours are sRGB. Ink is for the lid lines and the pupils.
    pub iris: Vec3,
    pub ink: Vec3,
    pub brow: Vec3,
    /// The heights of the inner corner, the outer corner, the upper lid and the lower lid.
    /// The first three shapes are the stages of a blink: open, half shut and closed.
    pub lids: Vec<KeyShape>,
    /// The heights of the inner and the outer end, the arch, and the shift inward.
    /// The first shape is the one at rest.
    pub brows: Vec<KeyShape>,
}

#[derive(Debug, Clone, Copy)]
pub struct KeyShape {
    pub name: &'static str,
    /// The unit that blends towards this shape.
    pub unit: Option<Unit>,
    pub numbers: Vec4,
}

impl Toon {
    pub fn is_painted_on(&self, mesh: usize, material_name: &str) -> bool {
        self.mesh == mesh
            && self
                .material
                .as_deref()
                .is_none_or(|name| name == material_name)
    }

    pub fn half_shut_lid(&self) -> Vec4 {
        self.lids[1].numbers
    }

    pub fn closed_lid(&self) -> Vec4 {
        self.lids[2].numbers
    }

    /// The action units that move the eyes.
    pub fn units(&self) -> Vec<Unit> {
        let key_shapes = self.lids.iter().chain(&self.brows);
        key_shapes
            .filter_map(|shape| shape.unit)
            .chain(au::CLOSING)
            .collect()
    }
}
