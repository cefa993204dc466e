//! Puts lists of numbers into a glTF's buffer, and describes them with views and accessors.

use bytemuck::Pod;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType, Type, sparse};
use gltf::json::buffer::{Target, View};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index};

use super::writer::Writer;
use crate::model::IndexedDelta;

/// Every view starts on a multiple of this many bytes.
const ALIGNMENT: usize = 4;

impl Writer<'_> {
    /// `target` says which kind of GPU buffer the data is for, if any.
    pub fn add_view<T: Pod>(&mut self, items: &[T], target: Option<Target>) -> Index<View> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let offset = self.binary.len();
        self.binary.extend(bytes);
        let padded_length = self.binary.len().next_multiple_of(ALIGNMENT);
        self.binary.resize(padded_length, 0);
        self.json.push(View {
            buffer: Index::new(0),
            byte_offset: Some(offset.into()),
            byte_length: bytes.len().into(),
            target: target.map(Valid),
            byte_stride: None,
            name: None,
            extensions: None,
            extras: None,
        })
    }

    /// Adds data that is not a vertex attribute, such as keys and matrices.
    pub fn add_floats<const N: usize>(&mut self, values: &[[f32; N]]) -> Index<Accessor> {
        let accessor = self.float_accessor(values, None);
        self.json.push(accessor)
    }

    /// As [`Self::add_floats`], with the least and greatest values, as glTF requires of times.
    pub fn add_times(&mut self, times: &[f32]) -> Index<Accessor> {
        let (times, _) = times.as_chunks::<1>();
        let mut accessor = self.float_accessor(times, None);
        set_range(&mut accessor, times);
        self.json.push(accessor)
    }

    pub fn add_attribute<const N: usize>(
        &mut self,
        by_vertex: impl Iterator<Item = [f32; N]>,
    ) -> Index<Accessor> {
        let values: Vec<[f32; N]> = by_vertex.collect();
        let mut accessor = self.float_accessor(&values, Some(Target::ArrayBuffer));
        set_range(&mut accessor, &values);
        self.json.push(accessor)
    }

    pub fn add_joint_attribute(&mut self, by_vertex: &[[u16; 4]]) -> Index<Accessor> {
        let mut accessor = empty_accessor(ComponentType::U16, Type::Vec4, by_vertex.len());
        accessor.buffer_view = Some(self.add_view(by_vertex, Some(Target::ArrayBuffer)));
        self.json.push(accessor)
    }

    pub fn add_indices(&mut self, indices: &[u32]) -> Index<Accessor> {
        let mut accessor = empty_accessor(ComponentType::U32, Type::Scalar, indices.len());
        accessor.buffer_view = Some(self.add_view(indices, Some(Target::ElementArrayBuffer)));
        self.json.push(accessor)
    }

    /// Adds a sparse accessor, which is zero wherever there is no delta. `deltas` are in order.
    pub fn add_deltas(&mut self, deltas: &[IndexedDelta], vertex_count: usize) -> Index<Accessor> {
        let mut indices: Vec<u32> = deltas.iter().map(|entry| entry.index).collect();
        let mut values: Vec<[f32; 3]> = deltas.iter().map(|entry| entry.delta.to_array()).collect();
        // Some importers want at least one entry.
        if deltas.is_empty() {
            indices.push(0);
            values.push([0.0; 3]);
        }

        let mut accessor = empty_accessor(ComponentType::F32, Type::Vec3, vertex_count);
        accessor.sparse = Some(sparse::Sparse {
            count: indices.len().into(),
            indices: sparse::Indices {
                buffer_view: self.add_view(&indices, None),
                byte_offset: 0_usize.into(),
                component_type: Valid(IndexComponentType(ComponentType::U32)),
                extensions: None,
                extras: None,
            },
            values: sparse::Values {
                buffer_view: self.add_view(&values, None),
                byte_offset: 0_usize.into(),
                extensions: None,
                extras: None,
            },
            extensions: None,
            extras: None,
        });
        // The range has to take in the zeros that are not stored.
        if values.len() < vertex_count {
            values.push([0.0; 3]);
        }
        set_range(&mut accessor, &values);
        self.json.push(accessor)
    }

    fn float_accessor<const N: usize>(
        &mut self,
        values: &[[f32; N]],
        target: Option<Target>,
    ) -> Accessor {
        let element_type = match N {
            1 => Type::Scalar,
            2 => Type::Vec2,
            3 => Type::Vec3,
            4 => Type::Vec4,
            _ => Type::Mat4,
        };
        let mut accessor = empty_accessor(ComponentType::F32, element_type, values.len());
        accessor.buffer_view = Some(self.add_view(values.as_flattened(), target));
        accessor
    }
}

fn empty_accessor(component: ComponentType, element_type: Type, count: usize) -> Accessor {
    Accessor {
        buffer_view: None,
        byte_offset: None,
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        type_: Valid(element_type),
        normalized: false,
        min: None,
        max: None,
        sparse: None,
        name: None,
        extensions: None,
        extras: None,
    }
}

/// Notes the least and the greatest value of each component.
fn set_range<const N: usize>(accessor: &mut Accessor, values: &[[f32; N]]) {
    let extreme = |choose: fn(f32, f32) -> f32| {
        let fold = |a: [f32; N], b: [f32; N]| std::array::from_fn(|part| choose(a[part], b[part]));
        Some(values.iter().copied().reduce(fold)?.to_vec().into())
    };
    (accessor.min, accessor.max) = (extreme(f32::min), extreme(f32::max));
}
