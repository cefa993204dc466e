//! Puts lists of numbers into a glTF's buffer, and describes them with views and accessors.

use gltf::json::accessor::{ComponentType, Type};
use gltf::json::buffer::Target;
use serde_json::{Value, json};

use super::document::{ALIGNMENT, Document};
use crate::model::IndexedDelta;

/// How an accessor's elements are stored.
#[derive(Clone, Copy)]
pub struct Format {
    pub component: ComponentType,
    /// Whether integers stand for fractions of their type's maximum.
    pub is_normalized: bool,
    /// How many numbers each element has.
    pub width: usize,
}

impl Format {
    pub fn of(component: ComponentType, width: usize) -> Self {
        Self {
            component,
            is_normalized: false,
            width,
        }
    }

    pub fn floats(width: usize) -> Self {
        Self::of(ComponentType::F32, width)
    }

    /// The smallest type that can index this many vertices. A type's maximum is not a valid index.
    fn indices(vertex_count: usize) -> Self {
        let is_short = vertex_count <= u16::MAX.into();
        Self::of(
            if is_short {
                ComponentType::U16
            } else {
                ComponentType::U32
            },
            1,
        )
    }

    /// The number that is stored for a value.
    fn quantize(self, value: f32) -> f32 {
        let greatest: f32 = match self.component {
            ComponentType::I8 if self.is_normalized => i8::MAX.into(),
            ComponentType::U8 if self.is_normalized => u8::MAX.into(),
            ComponentType::I16 if self.is_normalized => i16::MAX.into(),
            ComponentType::U16 if self.is_normalized => u16::MAX.into(),
            ComponentType::F32 => return value,
            _ => 1.0,
        };
        (value * greatest).round()
    }

    /// Each element is padded to `stride` bytes.
    fn encode(self, values: &[f32], stride: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(values.len() / self.width * stride);
        for element in values.chunks(self.width) {
            let end = bytes.len() + stride;
            for &value in element {
                let word = match self.component {
                    ComponentType::F32 => value.to_le_bytes(),
                    _ => (self.quantize(value) as i32).to_le_bytes(),
                };
                bytes.extend(&word[..self.component.size()]);
            }
            bytes.resize(end, 0);
        }
        bytes
    }

    fn element_size(self) -> usize {
        self.width * self.component.size()
    }

    fn accessor(self, count: usize) -> Value {
        let element_type = match self.width {
            1 => Type::Scalar,
            2 => Type::Vec2,
            3 => Type::Vec3,
            4 => Type::Vec4,
            _ => Type::Mat4,
        };
        let mut accessor = json!({ "componentType": self.component.as_gl_enum(), "type": element_type, "count": count });
        if self.is_normalized {
            accessor["normalized"] = true.into();
        }
        accessor
    }

    /// Notes the least and the greatest value of each component.
    fn set_range(self, accessor: &mut Value, values: &[f32]) {
        for (key, choose) in [("min", f32::min as fn(f32, f32) -> f32), ("max", f32::max)] {
            let extreme = |part: usize| {
                let column = values.iter().skip(part).step_by(self.width).copied();
                let stored = self.quantize(column.reduce(choose).unwrap_or_default());
                match self.component {
                    ComponentType::F32 => Value::from(stored),
                    _ => Value::from(stored as i32),
                }
            };
            accessor[key] = (0..self.width).map(extreme).collect();
        }
    }
}

impl Document {
    /// Adds data that is not a vertex attribute, such as keys and matrices.
    pub fn add_numbers(&mut self, values: &[f32], format: Format) -> usize {
        let mut accessor = format.accessor(values.len() / format.width);
        accessor["bufferView"] = self.add_packed_view(values, format).into();
        self.push("accessors", accessor)
    }

    /// glTF requires the least and the greatest of an animation's times.
    pub fn add_times(&mut self, times: &[f32]) -> usize {
        let accessor = self.add_numbers(times, Format::floats(1));
        Format::floats(1).set_range(self.item("accessors", accessor), times);
        accessor
    }

    pub fn add_attribute(&mut self, values: &[f32], format: Format) -> usize {
        let stride = format.element_size().next_multiple_of(ALIGNMENT);
        let view = self.add_view(&format.encode(values, stride));
        self.item("bufferViews", view)["target"] = json!(Target::ArrayBuffer);
        if stride != format.element_size() {
            self.item("bufferViews", view)["byteStride"] = stride.into();
        }
        let mut accessor = format.accessor(values.len() / format.width);
        accessor["bufferView"] = view.into();
        format.set_range(&mut accessor, values);
        self.push("accessors", accessor)
    }

    pub fn add_indices(&mut self, triangles: &[[u32; 3]], vertex_count: usize) -> usize {
        let format = Format::indices(vertex_count);
        let indices = triangles.as_flattened().iter().map(|&index| index as f32);
        let view = self.add_packed_view(&Vec::from_iter(indices), format);
        self.item("bufferViews", view)["target"] = json!(Target::ElementArrayBuffer);
        let mut accessor = format.accessor(3 * triangles.len());
        accessor["bufferView"] = view.into();
        self.push("accessors", accessor)
    }

    /// Adds a sparse accessor, which is zero wherever there is no delta. `deltas` are in order.
    pub fn add_deltas(&mut self, deltas: &[IndexedDelta], vertex_count: usize) -> usize {
        let mut indices = Vec::from_iter(deltas.iter().map(|entry| entry.index as f32));
        let mut values = Vec::from_iter(deltas.iter().flat_map(|entry| entry.delta.to_array()));
        // Some importers want at least one entry.
        if deltas.is_empty() {
            indices.push(0.0);
            values.extend([0.0; 3]);
        }

        let (format, index_format) = (Format::floats(3), Format::indices(vertex_count));
        let mut accessor = format.accessor(vertex_count);
        accessor["sparse"] = json!({
            "count": indices.len(),
            "indices": {
                "bufferView": self.add_packed_view(&indices, index_format),
                "componentType": index_format.component.as_gl_enum(),
            },
            "values": { "bufferView": self.add_packed_view(&values, format) },
        });
        // The range has to take in the zeros that are not stored.
        if indices.len() < vertex_count {
            values.extend([0.0; 3]);
        }
        format.set_range(&mut accessor, &values);
        self.push("accessors", accessor)
    }

    fn add_packed_view(&mut self, values: &[f32], format: Format) -> usize {
        self.add_view(&format.encode(values, format.element_size()))
    }
}
