//! Accessors as plain numbers: strided, sparse, quantized or all three.

use gltf::json::Index;
use gltf::json::accessor::{Accessor, ComponentType};
use gltf::json::buffer::View;

use super::buffers::File;
use super::{item, valid, within};
use crate::error::{Error, Result};
use crate::limits;

/// Where some elements lie, and what they are made of.
struct Run {
    view: Index<View>,
    offset: u64,
    count: usize,
    component: ComponentType,
    is_normalized: bool,
}

impl File {
    /// Every element, each of `N` numbers. Whole numbers up to 2²⁴ are exact.
    pub fn floats<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>> {
        let accessor = item(&self.json.accessors, "accessors", index.value())?;
        self.elements(accessor)
            .map_err(within("accessors", index.value()))
    }

    /// An attribute, which has one element for each of `count` vertices.
    pub fn attribute<const N: usize>(
        &self,
        index: Index<Accessor>,
        count: usize,
    ) -> Result<Vec<[f32; N]>> {
        match item(&self.json.accessors, "accessors", index.value())?
            .count
            .0
        {
            found if found == count as u64 => self.floats(index),
            found => Err(Error::new(format!(
                "accessors[{index}] has {found} elements, for {count} vertices"
            ))),
        }
    }

    pub fn width(&self, index: Index<Accessor>) -> Result<usize> {
        Ok(valid(
            &item(&self.json.accessors, "accessors", index.value())?.type_,
            "type",
        )?
        .multiplicity())
    }

    fn elements<const N: usize>(&self, accessor: &Accessor) -> Result<Vec<[f32; N]>> {
        let width = valid(&accessor.type_, "type")?.multiplicity();
        if width != N {
            return Err(Error::new(format!(
                "its elements have {width} numbers where {N} are needed"
            )));
        }
        let limit = if N == 1 {
            limits::CORNERS
        } else {
            limits::VERTICES
        };
        let count = limit.check(accessor.count.0 as usize)?;
        let component = valid(&accessor.component_type, "componentType")?.0;
        let run = |view, offset, count| Run {
            view,
            offset,
            count,
            component,
            is_normalized: accessor.normalized,
        };
        let mut elements = match accessor.buffer_view {
            Some(view) => {
                self.read(run(view, accessor.byte_offset.unwrap_or_default().0, count))?
            }
            None => vec![[0.0; N]; count],
        };
        if let Some(sparse) = &accessor.sparse {
            let count = limit.check(sparse.count.0 as usize)?;
            let component = valid(&sparse.indices.component_type, "componentType")?.0;
            let places = Run {
                component,
                is_normalized: false,
                ..run(
                    sparse.indices.buffer_view,
                    sparse.indices.byte_offset.0,
                    count,
                )
            };
            let values = self.read(run(
                sparse.values.buffer_view,
                sparse.values.byte_offset.0,
                count,
            ))?;
            for ([place], value) in self.read::<1>(places)?.into_iter().zip(values) {
                let outside = || {
                    Error::new(format!(
                        "sparse index {place} is beyond its {} elements",
                        accessor.count.0
                    ))
                };
                *elements.get_mut(place as usize).ok_or_else(outside)? = value;
            }
        }
        if !elements
            .as_flattened()
            .iter()
            .copied()
            .all(limits::is_usable)
        {
            return Err(Error::new("it holds a number that is not finite"));
        }
        Ok(elements)
    }

    fn read<const N: usize>(
        &self,
        Run {
            view,
            offset,
            count,
            component,
            is_normalized,
        }: Run,
    ) -> Result<Vec<[f32; N]>> {
        let bytes = self.view(view.value())?;
        let size = component.size();
        let stride = self.json.buffer_views[view.value()]
            .byte_stride
            .map_or(0, |stride| stride.0)
            .max(N * size);
        let length = count.checked_sub(1).map_or(0, |last| {
            last.saturating_mul(stride).saturating_add(N * size)
        });
        let end = (offset as usize).saturating_add(length);
        let too_short = || {
            Error::new(format!(
                "{count} elements end at byte {end}, but bufferViews[{view}] has {}",
                bytes.len()
            ))
        };
        let bytes = bytes.get(offset as usize..end).ok_or_else(too_short)?;
        let whole = |value: f32, full: f32| {
            if is_normalized {
                (value / full).max(-1.0)
            } else {
                value
            }
        };
        let number = |bytes: &[u8]| match component {
            ComponentType::I8 => whole((bytes[0] as i8).into(), 127.0),
            ComponentType::U8 => whole(bytes[0].into(), 255.0),
            ComponentType::I16 => whole(i16::from_le_bytes([bytes[0], bytes[1]]).into(), 32767.0),
            ComponentType::U16 => whole(u16::from_le_bytes([bytes[0], bytes[1]]).into(), 65535.0),
            ComponentType::U32 => {
                u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as f32
            }
            ComponentType::F32 => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        };
        Ok(bytes
            .chunks(stride)
            .map(|element| std::array::from_fn(|part| number(&element[part * size..])))
            .collect())
    }
}
