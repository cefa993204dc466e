//! Takes a quick look at an OBJ, in which only a few hundred of its numbers are parsed.

use super::statements::statements;
use crate::error::Result;
use crate::files::Text;
use crate::model::{HELPER_MATERIAL, MeshSummary};

pub fn summarize(text: &Text) -> Result<MeshSummary> {
    let mut summary = MeshSummary::default();
    let mut point_lines = Vec::new();
    for statement in statements(&text.content) {
        let arguments = statement.arguments;
        match statement.keyword {
            "v" => point_lines.push(statement),
            "f" => summary.has_faces = true,
            "vt" => summary.has_uvs = true,
            "vn" => summary.has_normals = true,
            "mtllib" => summary.material_libraries.push(arguments.to_owned()),
            "usemtl" => {
                summary.material_names.insert(arguments.to_owned());
            }
            "g" if statement.starts_helper_geometry() => {
                summary.material_names.insert(HELPER_MATERIAL.to_owned());
            }
            _ => {}
        }
    }
    summary.point_count = point_lines.len();
    summary.has_colors = point_lines.first().is_some_and(|line| line.has_color());
    let stride = MeshSummary::sample_stride(point_lines.len());
    for line in point_lines.iter().step_by(stride) {
        summary.sample_points.push(line.vector(text)?);
    }
    Ok(summary)
}
