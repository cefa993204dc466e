//! Gives the triangles of a primitive, whether it stores them as a list, a strip or a fan.

use gltf::json::mesh::{Mode, Primitive};

use super::file::File;
use super::lookup::valid;
use crate::error::{Error, Result};

/// A primitive of points or lines has no triangles.
pub fn triangles_of(
    file: &File,
    primitive: &Primitive,
    vertex_count: usize,
) -> Result<Vec<[u32; 3]>> {
    let indices = indices_of(file, primitive, vertex_count)?;
    let mut triangles = Vec::new();
    match valid(&primitive.mode, "mode")? {
        Mode::Triangles => triangles.extend_from_slice(indices.as_chunks().0),
        Mode::TriangleStrip => {
            for (position, &[a, b, c]) in indices.array_windows().enumerate() {
                // Every other triangle of a strip is wound backwards.
                let is_even = position % 2 == 0;
                triangles.push(if is_even { [a, b, c] } else { [a, c, b] });
            }
            // A corner is repeated to join one strip to the next. Those triangles draw nothing, but
            // their edges would tie far parts of the mesh together.
            triangles.retain(|&[a, b, c]| a != b && b != c && a != c);
        }
        Mode::TriangleFan => {
            for &[_, b, c] in indices.array_windows() {
                triangles.push([b, c, indices[0]]);
            }
        }
        Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => {}
    }
    Ok(triangles)
}

/// A primitive without indices uses its vertices in order.
fn indices_of(file: &File, primitive: &Primitive, vertex_count: usize) -> Result<Vec<u32>> {
    let Some(accessor) = primitive.indices else {
        return Ok((0..vertex_count as u32).collect());
    };
    let floats = file.floats::<1>(accessor)?;
    let indices: Vec<u32> = floats.into_iter().map(|[index]| index as u32).collect();
    if let Some(index) = indices.iter().find(|&&index| index >= vertex_count as u32) {
        let message = format!("its indices use vertex {index}, and there are {vertex_count}");
        return Err(Error::new(message));
    }
    Ok(indices)
}
