//! Writes surfaces as the objects of one OBJ, each with one `v` line for each of its points.

use std::io::{self, Write};

use crate::model::{Corner, Surface};

pub struct NamedSurface<'a> {
    pub name: &'a str,
    pub surface: Surface,
}

/// The numbers of an object's first `v`, `vt` and `vn` lines. OBJ counts through the whole file.
struct FirstNumbers {
    point: u32,
    uv: u32,
    normal: u32,
}

/// `library` is the name of the MTL, if there is one.
pub fn write<'a>(
    out: &mut dyn Write,
    library: Option<&str>,
    objects: impl IntoIterator<Item = NamedSurface<'a>>,
) -> io::Result<()> {
    if let Some(library) = library {
        writeln!(out, "mtllib {library}")?;
    }
    let mut first = FirstNumbers {
        point: 1,
        uv: 1,
        normal: 1,
    };
    for NamedSurface { name, surface } in objects {
        writeln!(out, "o {}", as_name(name))?;
        write_vertices(out, &surface)?;
        for group in &surface.groups {
            let material = group.material.as_deref().unwrap_or(name);
            writeln!(out, "usemtl {}", as_name(material))?;
            for face in group.faces.clone() {
                write_face(out, &surface.faces[face], &first)?;
            }
        }
        first.point += surface.points.len() as u32;
        first.uv += surface.uvs.len() as u32;
        first.normal += surface.normals.len() as u32;
    }
    Ok(())
}

/// A name as an OBJ or an MTL can hold it. Neither has escapes, so `_` takes the place of whatever
/// a reader could take for the end of the line, and of a last backslash, which would join the next.
pub fn as_name(name: &str) -> String {
    let ends_a_line = |letter: char| letter.is_control() || "\u{2028}\u{2029}".contains(letter);
    let name = name.trim().replace(ends_a_line, "_");
    match name.strip_suffix('\\') {
        Some(start) => format!("{start}_"),
        None => name,
    }
}

fn write_vertices(out: &mut dyn Write, surface: &Surface) -> io::Result<()> {
    for (index, point) in surface.points.iter().enumerate() {
        write!(out, "v {} {} {}", point.x, point.y, point.z)?;
        if let Some(color) = surface.colors.get(index) {
            write!(out, " {:.4} {:.4} {:.4}", color.x, color.y, color.z)?;
        }
        writeln!(out)?;
    }
    for uv in &surface.uvs {
        writeln!(out, "vt {:.6} {:.6}", uv.x, 1.0 - uv.y)?;
    }
    for normal in &surface.normals {
        writeln!(out, "vn {:.6} {:.6} {:.6}", normal.x, normal.y, normal.z)?;
    }
    Ok(())
}

fn write_face(out: &mut dyn Write, corners: &[Corner], first: &FirstNumbers) -> io::Result<()> {
    write!(out, "f")?;
    for corner in corners {
        write!(out, " {}", first.point + corner.point)?;
        let uv = corner.uv.map(|uv| first.uv + uv);
        let normal = corner.normal.map(|normal| first.normal + normal);
        match (uv, normal) {
            (Some(uv), Some(normal)) => write!(out, "/{uv}/{normal}")?,
            (Some(uv), None) => write!(out, "/{uv}")?,
            (None, Some(normal)) => write!(out, "//{normal}")?,
            (None, None) => {}
        }
    }
    writeln!(out)
}
