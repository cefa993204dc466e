//! Reads accessors as plain floats, whether they are strided, sparse, quantized or all three.
//!
//! Indices come out as floats too. That loses nothing, as the limits keep them below 2²⁴.

use gltf::json::Index;
use gltf::json::accessor::sparse::Sparse;
use gltf::json::accessor::{Accessor, ComponentType};
use gltf::json::buffer::View;
use gltf::json::validation::USize64;

use super::file::File;
use super::lookup::{error_in, look_up, valid};
use crate::error::{Error, Result};
use crate::limits::{self, Limit};

/// How one number is stored.
#[derive(Clone, Copy)]
struct NumberFormat {
    component: ComponentType,
    /// Whether integers stand for fractions of their type's maximum.
    is_normalized: bool,
}

impl File {
    pub fn accessor(&self, index: Index<Accessor>) -> Result<&Accessor> {
        look_up(&self.json.accessors, "accessors", index.value())
    }

    /// How many elements an accessor has.
    pub fn count(&self, index: Index<Accessor>) -> Result<usize> {
        Ok(self.accessor(index)?.count.0 as usize)
    }

    /// How many numbers each element has.
    pub fn element_width(&self, index: Index<Accessor>) -> Result<usize> {
        Ok(valid(&self.accessor(index)?.type_, "type")?.multiplicity())
    }

    pub fn component_type(&self, index: Index<Accessor>) -> Result<ComponentType> {
        Ok(valid(&self.accessor(index)?.component_type, "componentType")?.0)
    }

    /// Every element of an accessor, each of `N` numbers.
    pub fn floats<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>> {
        let in_this_accessor = error_in("accessors", index.value());
        self.elements(index).map_err(in_this_accessor)
    }

    /// As [`Self::floats`], for an accessor that must have one element for each vertex.
    pub fn attribute<const N: usize>(
        &self,
        index: Index<Accessor>,
        vertex_count: usize,
    ) -> Result<Vec<[f32; N]>> {
        let count = self.count(index)?;
        if count != vertex_count {
            let message =
                format!("accessors[{index}] has {count} elements, for {vertex_count} vertices");
            return Err(Error::new(message));
        }
        self.floats(index)
    }

    fn elements<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>> {
        let accessor = self.accessor(index)?;
        let width = self.element_width(index)?;
        if width != N {
            let message = format!("its elements have {width} numbers where {N} are needed");
            return Err(Error::new(message));
        }
        let count = limit_for_width(N).check(accessor.count.0 as usize)?;
        let number = NumberFormat {
            component: self.component_type(index)?,
            is_normalized: accessor.normalized,
        };
        let offset = accessor.byte_offset.unwrap_or_default();
        let mut elements = match (self.decoded.get(&index.value()), accessor.buffer_view) {
            (Some(decoded), _) => number.normalise(&decoded.numbers, count)?,
            (None, Some(view)) => self.read(view, offset, count, number)?,
            (None, None) => vec![[0.0; N]; count],
        };
        if let Some(sparse) = &accessor.sparse {
            self.apply_sparse(sparse, number, &mut elements)?;
        }
        let numbers = elements.as_flattened();
        if !numbers.iter().copied().all(limits::is_usable) {
            return Err(Error::new("it holds a number that is not finite"));
        }
        Ok(elements)
    }

    /// Replaces the elements that a sparse accessor lists.
    fn apply_sparse<const N: usize>(
        &self,
        sparse: &Sparse,
        number: NumberFormat,
        elements: &mut [[f32; N]],
    ) -> Result<()> {
        let (indices, values) = (&sparse.indices, &sparse.values);
        let count = limit_for_width(N).check(sparse.count.0 as usize)?;
        let index_format = NumberFormat {
            component: valid(&indices.component_type, "componentType")?.0,
            is_normalized: false,
        };
        let values = self.read(values.buffer_view, values.byte_offset, count, number)?;
        let indices = self.read(
            indices.buffer_view,
            indices.byte_offset,
            count,
            index_format,
        )?;
        let length = elements.len();
        for ([index], value) in indices.into_iter().zip(values) {
            if index as usize >= length {
                let message = format!("sparse index {index} is beyond its {length} elements");
                return Err(Error::new(message));
            }
            elements[index as usize] = value;
        }
        Ok(())
    }

    /// Reads `count` elements from a buffer view, starting `offset` bytes into it.
    fn read<const N: usize>(
        &self,
        view: Index<View>,
        offset: USize64,
        count: usize,
        number: NumberFormat,
    ) -> Result<Vec<[f32; N]>> {
        let view_bytes = self.view(view.value())?;
        let number_size = number.component.size();
        let element_size = N * number_size;
        let declared_stride = self.json.buffer_views[view.value()].byte_stride;
        let stride = declared_stride.unwrap_or_default().0.max(element_size);

        // The last element need not be padded out to a whole stride.
        let length = match count.checked_sub(1) {
            Some(last) => last.saturating_mul(stride).saturating_add(element_size),
            None => 0,
        };
        let start = offset.0 as usize;
        let end = start.saturating_add(length);
        let Some(bytes) = view_bytes.get(start..end) else {
            return Err(Error::new(format!(
                "{count} elements end at byte {end}, but bufferViews[{view}] has {}",
                view_bytes.len()
            )));
        };

        let read_element = |element: &[u8]| {
            std::array::from_fn(|part| number.read(&element[part * number_size..]))
        };
        Ok(bytes.chunks(stride).map(read_element).collect())
    }
}

impl NumberFormat {
    /// The number at the start of `bytes`.
    fn read(self, bytes: &[u8]) -> f32 {
        let two = || [bytes[0], bytes[1]];
        let four = || [bytes[0], bytes[1], bytes[2], bytes[3]];
        match self.component {
            ComponentType::I8 => self.dequantize(bytes[0] as i8, i8::MAX),
            ComponentType::U8 => self.dequantize(bytes[0], u8::MAX),
            ComponentType::I16 => self.dequantize(i16::from_le_bytes(two()), i16::MAX),
            ComponentType::U16 => self.dequantize(u16::from_le_bytes(two()), u16::MAX),
            ComponentType::U32 => u32::from_le_bytes(four()) as f32,
            ComponentType::F32 => f32::from_le_bytes(four()),
        }
    }

    /// Makes `count` elements of the numbers that Draco has decoded.
    fn normalise<const N: usize>(self, numbers: &[f32], count: usize) -> Result<Vec<[f32; N]>> {
        if numbers.len() != N * count {
            return Err(Error::new("its compressed data is of another type"));
        }
        let greatest: f32 = match self.component {
            ComponentType::I8 => i8::MAX.into(),
            ComponentType::U8 => u8::MAX.into(),
            ComponentType::I16 => i16::MAX.into(),
            ComponentType::U16 => u16::MAX.into(),
            _ => 1.0,
        };
        let convert = |element: &[f32; N]| element.map(|number| self.dequantize(number, greatest));
        Ok(numbers.as_chunks().0.iter().map(convert).collect())
    }

    fn dequantize<T: Into<f32>>(self, value: T, greatest: T) -> f32 {
        if self.is_normalized {
            (value.into() / greatest.into()).max(-1.0)
        } else {
            value.into()
        }
    }
}

/// A scalar accessor may be an index buffer, which can be longer than the vertex count.
fn limit_for_width(width: usize) -> Limit {
    if width == 1 {
        limits::CORNERS
    } else {
        limits::VERTICES
    }
}
