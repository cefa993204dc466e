//! What borrowing costs, for ICT-FaceKit's neutral head for turned and denser copies of it, and
//! for a dense scan.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use facs_player::{Overrides, PosedMesh, Scene};
use glam::{EulerRot, Quat, Vec3};

use crate::measure::*;
use crate::scenes::ict_folder;
use crate::support::Folder;

pub fn borrow() {
    let folder = Folder::new();
    let mut head = first_mesh(&folder, &ict_folder().join("generic_neutral_mesh.obj"));

    let cost_of = |head: &PosedMesh| {
        folder.write("head.obj", as_obj(head));
        let [with, without] = ["missing", "none"].map(|units| {
            typical_cost(
                &folder,
                &format!("export head.obj --borrow {units} --time 0 -o pose.csv"),
            )
        });
        assert!(!folder.check("head.obj")["borrow"]["fit"].is_null());
        Cost {
            milliseconds: with.milliseconds - without.milliseconds,
            ..with
        }
    };
    let first = cost_of(&head).milliseconds;
    print_row(
        "Borrowing shapes, 27,000 vertices",
        "ms",
        first,
        Baseline::new("the goal", 960.0),
    );
    let upright = Baseline::new("upright, 27,000", first);
    print_row(
        "The same, turned",
        "ms",
        cost_of(&turned(&head)).milliseconds,
        upright,
    );
    subdivide(&mut head);
    print_row(
        "The same, four times the vertices",
        "ms",
        cost_of(&head).milliseconds,
        upright,
    );

    let mut scan = first_mesh(
        &folder,
        &ict_folder()
            .with_file_name("wild-heads")
            .join("bust-igea.ply"),
    );
    subdivide(&mut scan);
    let work = format!("A sealed scan of {} triangles", scan.triangles.len());
    let cost = cost_of(&scan);
    print_row(&work, "ms", cost.milliseconds, upright);
    print_row(
        "Its peak memory",
        "MB",
        cost.peak_megabytes,
        Baseline::new("the goal", 1500.0),
    );
}

/// The mesh as its file has it. A written scene borrows nothing.
fn first_mesh(folder: &Folder, file: &Path) -> PosedMesh {
    folder.write("input.toml", format!("[[mesh]]\nfile = {file:?}"));
    let scene = Scene::load(folder.path("input.toml")).unwrap();
    scene
        .pose(0.0, &Overrides::rest())
        .unwrap()
        .meshes()
        .remove(0)
}

fn turned(mesh: &PosedMesh) -> PosedMesh {
    let rotation = Quat::from_euler(EulerRot::XYZ, 1.7, 0.6, -1.0);
    let mut turned = mesh.clone();
    for position in &mut turned.positions {
        *position = (rotation * Vec3::from(*position)).into();
    }
    turned
}

/// Splits each triangle into four.
fn subdivide(mesh: &mut PosedMesh) {
    let mut middles = HashMap::new();
    for [a, b, c] in std::mem::take(&mut mesh.triangles) {
        let [ab, bc, ca] = [[a, b], [b, c], [c, a]].map(|[from, to]| {
            *middles
                .entry((from.min(to), from.max(to)))
                .or_insert_with(|| {
                    let [from, to] =
                        [from, to].map(|vertex| Vec3::from(mesh.positions[vertex as usize]));
                    mesh.positions.push(from.midpoint(to).into());
                    mesh.positions.len() as u32 - 1
                })
        });
        mesh.triangles
            .extend([[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]);
    }
}

fn as_obj(mesh: &PosedMesh) -> String {
    let mut text = String::new();
    for [x, y, z] in &mesh.positions {
        writeln!(text, "v {x} {y} {z}").unwrap();
    }
    for [a, b, c] in &mesh.triangles {
        writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1).unwrap();
    }
    text
}
