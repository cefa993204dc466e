//! What borrowing costs, for ICT-FaceKit's neutral head and for denser copies of it.

use std::collections::HashMap;
use std::fmt::Write;

use facs_player::{Overrides, PosedMesh, Scene};
use glam::Vec3;

use crate::measure::*;
use crate::scenes::ict_folder;
use crate::support::Folder;

pub fn borrow() {
    let folder = Folder::new();
    let file = ict_folder().join("generic_neutral_mesh.obj");
    folder.write("input.toml", format!("[[mesh]]\nfile = {file:?}"));
    let scene = Scene::load(folder.path("input.toml")).unwrap();
    let mut head = scene
        .pose(0.0, &Overrides::rest())
        .unwrap()
        .meshes()
        .remove(0);

    let cost_of = |head: &PosedMesh| {
        folder.write("head.obj", as_obj(head));
        let [with, without] = ["missing", "none"].map(|units| {
            typical_cost(
                &folder,
                &format!("export head.obj --borrow {units} --time 0 -o pose.csv"),
            )
            .milliseconds
        });
        assert!(!folder.check("head.obj")["borrow"]["fit"].is_null());
        with - without
    };
    let first = cost_of(&head);
    print_row(
        "Borrowing shapes, 27,000 vertices",
        "ms",
        first,
        Baseline::new("the goal", 2000.0),
    );
    subdivide(&mut head);
    print_row(
        "The same, four times the vertices",
        "ms",
        cost_of(&head),
        Baseline::new("27,000", first),
    );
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
