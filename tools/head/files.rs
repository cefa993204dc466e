//! Turns the character into the files of data/.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use image::RgbImage;

use crate::hair;
use crate::material::{FRECKLES, Material, STRANDS};
use crate::mesh::Mesh;
use crate::rig::Part;
use crate::skin::freckles;

pub enum Contents {
    Text(String),
    Picture(RgbImage),
}

const MATERIALS: &str = "head.mtl";

/// Every file, by its path inside the folder.
pub fn all(parts: &[Part]) -> BTreeMap<PathBuf, Contents> {
    let mut files = BTreeMap::from([(MATERIALS.into(), Contents::Text(materials(parts)))]);
    files.insert(FRECKLES.into(), Contents::Picture(freckles::picture()));
    files.insert(STRANDS.into(), Contents::Picture(hair::strands()));
    for part in parts {
        files.insert(
            format!("{}.obj", part.name).into(),
            Contents::Text(base(&part.mesh)),
        );
        let folder = if part.name == "head" {
            "shapes"
        } else {
            part.name
        };
        for target in &part.targets {
            let moved = part
                .mesh
                .positions
                .iter()
                .zip(&target.displacements)
                .map(|(p, by)| p + by);
            let text = moved
                .map(|p| format!("v {}\n", numbers(&p.to_array())))
                .collect();
            files.insert(
                format!("{folder}/{}.obj", target.name).into(),
                Contents::Text(text),
            );
        }
    }
    files
}

fn materials(parts: &[Part]) -> String {
    let used: BTreeSet<Material> = parts
        .iter()
        .flat_map(|part| &part.mesh.faces)
        .map(|face| face.material)
        .collect();
    let entry = |material: Material| {
        let color = numbers(&material.color().to_array());
        let texture = material
            .texture()
            .map_or(String::new(), |file| format!("map_Kd {file}\n"));
        format!(
            "newmtl {}\nKd {color}\nPr {}\n{texture}",
            material.name(),
            material.roughness()
        )
    };
    used.into_iter().map(entry).collect::<Vec<_>>().join("\n")
}

fn base(mesh: &Mesh) -> String {
    let mut lines = vec![format!("mtllib {MATERIALS}")];
    for (i, position) in mesh.positions.iter().enumerate() {
        let color = mesh.colors.get(i).map_or(String::new(), |color| {
            format!(" {}", numbers(&color.to_array()))
        });
        lines.push(format!("v {}{color}", numbers(&position.to_array())));
    }
    lines.extend(
        mesh.uvs
            .iter()
            .map(|uv| format!("vt {}", numbers(&uv.to_array()))),
    );

    let mut faces: Vec<_> = mesh.faces.iter().collect();
    faces.sort_by_key(|face| face.material);
    let corner = |i: &usize| {
        if mesh.uvs.is_empty() {
            format!(" {}", i + 1)
        } else {
            format!(" {0}/{0}", i + 1)
        }
    };
    for group in faces.chunk_by(|a, b| a.material == b.material) {
        lines.push(format!("usemtl {}", group[0].material.name()));
        lines.extend(
            group
                .iter()
                .map(|face| format!("f{}", face.corners.iter().map(corner).collect::<String>())),
        );
    }
    lines.join("\n") + "\n"
}

/// To three decimals, with no trailing zeros and no negative zero.
fn numbers(values: &[f32]) -> String {
    values
        .iter()
        .map(|value| ((value * 1000.0).round() / 1000.0 + 0.0).to_string())
        .collect::<Vec<_>>()
        .join(" ")
}
