//! Has tobj read the faces of an OBJ, without letting it lose the file's own numbering.
//!
//! tobj is given a stand-in for the file, in which each `v`, `vt` and `vn` line holds its own
//! index in place of its value: `v 0 0 0`, `v 1 0 0`, and so on. However tobj then reorders the
//! vertices, each one's first coordinate tells which line it came from.

use std::fmt::Write;
use std::io::Read;
use std::path::Path;

use indexmap::IndexSet;
use itertools::Itertools;

use super::statements::Statement;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Corner, HELPER_MATERIAL, Surface};

/// tobj looks each corner up in a table for its object, which is slow once it outgrows the
/// processor's cache. So the stand-in starts a new object after this many faces.
const FACES_PER_OBJECT: usize = 4096;

#[derive(Default)]
pub struct FaceReader<'a> {
    stand_in: String,
    /// The offsets in the stand-in of the `#` lines that may become `o` lines. None comes before a
    /// vertex, since tobj needs all of an object's vertices by the object's end.
    object_breaks: Vec<usize>,
    point_count: usize,
    normal_count: usize,
    uv_count: usize,
    corner_count: usize,
    /// The stand-in names each material by its index in this set.
    material_names: IndexSet<&'a str>,
    /// The name on the last `usemtl` line.
    written_material: &'a str,
    is_in_helper: bool,
    /// One for each face.
    given_attributes: Vec<GivenAttributes>,
    /// Whether any index is relative or huge. Such an index has to be checked before tobj sees it,
    /// because tobj's arithmetic overflows if it is out of range.
    pub needs_checking: bool,
}

/// Whether all of a face's corners have UV and normal indices. tobj invents missing ones.
#[derive(Clone, Copy)]
struct GivenAttributes {
    uvs: bool,
    normals: bool,
}

impl<'a> FaceReader<'a> {
    /// Takes the file's next statement.
    pub fn add(&mut self, statement: Statement<'a>) -> Result<()> {
        if matches!(statement.keyword, "v" | "vn" | "vt") {
            self.object_breaks.clear();
        }
        match statement.keyword {
            "v" => {
                add_line(&mut self.stand_in, "v", self.point_count, " 0 0");
                self.point_count += 1;
            }
            "vn" => {
                add_line(&mut self.stand_in, "vn", self.normal_count, " 0 0");
                self.normal_count += 1;
            }
            "vt" => {
                add_line(&mut self.stand_in, "vt", self.uv_count, " 0");
                self.uv_count = limits::VERTICES.check(self.uv_count + 1)?;
            }
            "usemtl" => {
                self.written_material = statement.arguments;
                self.choose_material();
            }
            "g" if statement.starts_helper_geometry() != self.is_in_helper => {
                self.is_in_helper = !self.is_in_helper;
                self.choose_material();
            }
            "f" => self.add_face(statement)?,
            _ => {}
        }
        Ok(())
    }

    fn choose_material(&mut self) {
        let name = if self.is_in_helper {
            HELPER_MATERIAL
        } else {
            self.written_material
        };
        let (number, _) = self.material_names.insert_full(name);
        add_line(&mut self.stand_in, "usemtl", number, "");
    }

    fn add_face(&mut self, statement: Statement) -> Result<()> {
        let mut count = 0;
        let mut given = GivenAttributes {
            uvs: true,
            normals: true,
        };
        self.stand_in.push('f');
        for corner in statement.words() {
            // A corner is `v`, `v/vt`, `v//vn` or `v/vt/vn`.
            let mut indices = corner.split('/').skip(1);
            given.uvs &= indices.next().is_some_and(|uv| !uv.is_empty());
            given.normals &= indices.next().is_some_and(|normal| !normal.is_empty());
            self.needs_checking |= corner.split('/').any(is_relative_or_huge);
            self.stand_in.push(' ');
            self.stand_in.push_str(corner);
            count += 1;
        }
        self.stand_in.push('\n');

        if count < 3 {
            let error = Error::new(format!("a face needs three corners, and this has {count}"));
            return Err(error.help("the file may be cut short"));
        }
        limits::POLYGON_CORNERS.check(count)?;
        self.corner_count = limits::CORNERS.check(self.corner_count + count)?;
        self.given_attributes.push(given);
        if self.given_attributes.len().is_multiple_of(FACES_PER_OBJECT) {
            self.object_breaks.push(self.stand_in.len());
            self.stand_in.push_str("#\n");
        }
        Ok(())
    }

    /// Fills in the surface's faces and groups.
    pub fn read_into(&mut self, surface: &mut Surface) -> Result<(), tobj::LoadError> {
        for &offset in &self.object_breaks {
            self.stand_in.replace_range(offset..=offset, "o");
        }
        let mut file = b"mtllib numbered\n".chain(self.stand_in.as_bytes());
        let load_materials = |_: &Path| self.numbered_materials();
        let (models, _) = tobj::load_obj_buf(&mut file, &Default::default(), load_materials)?;
        let meshes = models
            .iter()
            .map(|model| &model.mesh)
            .filter(|mesh| !mesh.indices.is_empty());
        for (material_id, group) in &meshes.chunk_by(|mesh| mesh.material_id) {
            for mesh in group {
                self.add_faces(mesh, surface);
            }
            let name = material_id.map(|number| self.material_names[number]);
            surface.end_group(name.filter(|name| !name.is_empty()));
        }
        Ok(())
    }

    /// Stands in for the MTL files, so that a material's name survives even if those are missing.
    fn numbered_materials(&self) -> tobj::MTLLoadResult {
        let count = self.material_names.len();
        let by_name = (0..count).map(|number| (number.to_string(), number));
        Ok((vec![tobj::Material::default(); count], by_name.collect()))
    }

    fn add_faces(&self, mesh: &tobj::Mesh, surface: &mut Surface) {
        // tobj lists no corner counts for a mesh that is all triangles.
        let mut corner_counts = mesh.face_arities.iter();
        let mut start = 0;
        while start < mesh.indices.len() {
            let end = start + corner_counts.next().map_or(3, |&count| count as usize);
            let given = self.given_attributes[surface.faces.len()];
            let corners = (start..end).map(|corner| original_corner(mesh, corner, given));
            surface.faces.push(corners);
            start = end;
        }
    }
}

fn is_relative_or_huge(index: &str) -> bool {
    const MAX_DIGITS: usize = 9;
    index.starts_with('-') || index.len() > MAX_DIGITS
}

fn add_line(stand_in: &mut String, keyword: &str, number: usize, padding: &str) {
    // Writing to a string cannot fail.
    let _ = writeln!(stand_in, "{keyword} {number}{padding}");
}

/// Reads a corner's indices back out of the stand-in's coordinates.
fn original_corner(mesh: &tobj::Mesh, corner: usize, given: GivenAttributes) -> Corner {
    let normal = mesh.normal_indices.get(corner).filter(|_| given.normals);
    let uv = mesh.texcoord_indices.get(corner).filter(|_| given.uvs);
    Corner {
        point: mesh.positions[3 * mesh.indices[corner] as usize] as u32,
        normal: normal.map(|&index| mesh.normals[3 * index as usize] as u32),
        uv: uv.map(|&index| mesh.texcoords[2 * index as usize] as u32),
    }
}
