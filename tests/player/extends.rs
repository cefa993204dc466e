//! Scenes that extend others.

use serde_json::json;

use crate::support::*;

fn rig() -> Folder {
    let sections = "[play]\njawOpen = 0.5\n[sequence]\nsteps = [{ pose = 'lift' }]\n\
        [emotions]\nwry = { lift = 1, jawOpen = 1 }\nglum = 'lift'\n[material.strip]\nopacity = 0.5";
    Folder::strip(&["jawOpen", "lift"], sections)
}

#[test]
fn tables_merge_and_the_performance_is_replaced_whole() {
    let folder = rig();
    let weights = |child: &str| {
        folder.write(
            "takes/child.toml",
            format!("extends = '../input.toml'\n{child}"),
        );
        let weights = folder.weights("takes/child.toml --time 0");
        [weights["jawOpen"][0], weights["lift"][0]]
    };
    assert_eq!(weights(""), [0.5, 1.0]);
    assert_eq!(weights("[play]\nglum = 0.25"), [0.0, 0.25]);
    assert_eq!(
        weights("[play]\nwry = 1\nglum = 0.25\n[emotions]\nwry = { lift = 0.5 }"),
        [0.0, 0.75]
    );
    folder.write("takes/take.csv", "time,lift\n0,0.125\n1,0.125\n");
    assert_eq!(weights("[[track]]\nfile = 'take.csv'"), [0.0, 0.125]);

    weights("[material.strip]\ncolor = [1, 0, 0]");
    folder.run("export takes/child.toml -o merged.obj");
    let library = folder.read("merged.mtl");
    assert!(
        library.contains("Kd 1 0 0") && library.contains("d 0.5"),
        "{library}"
    );
}

#[test]
fn a_list_of_tables_replaces_the_parents_and_each_file_has_its_own_root() {
    let folder = rig();
    folder.write(
        "other/parts/one.obj",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
    );
    folder.write(
        "base.toml",
        "[[mesh]]\nfile = 'strip.obj'\n[emotions]\nglum = '15'",
    );
    folder.write(
        "other/child.toml",
        "extends = '../base.toml'\nroot = 'parts'\n[[mesh]]\nfile = 'one.obj'",
    );
    folder.write(
        "grandchild.toml",
        "extends = 'other/child.toml'\n[play]\nglum = 1",
    );
    assert_eq!(folder.points("grandchild.toml").len(), 3);
}

#[test]
fn the_parent_may_be_a_folder_a_model_or_the_demo() {
    let folder = rig();
    std::fs::remove_file(folder.path("input.toml")).unwrap();
    let meshes = |parent: &str| {
        folder.write(
            "scenes/child.toml",
            format!("extends = {parent:?}\n[play]\nhead_yaw = 5"),
        );
        folder.check("scenes/child.toml")
    };
    assert_eq!(meshes("..")["meshes"][0]["name"], "strip");
    assert_eq!(meshes("../strip.obj")["targets"], json!([]));
    assert_eq!(meshes("demo")["meshes"][0]["name"], "head");
    let bare = meshes(repository("data/head.obj").to_str().unwrap());
    assert_eq!(crate::borrow::unit(&bare, 12)["source"], "borrowed");
    assert!(!folder.names("").iter().any(|name| name.starts_with(".tmp")));
}

#[test]
fn an_error_points_into_the_file_that_has_it_and_a_loop_is_refused() {
    let folder = rig();
    folder.write(
        "child.toml",
        "extends = 'middle.toml'\n[view]\ncull = false",
    );
    let fails = |middle: &str, parts: &[&str]| {
        folder.write("middle.toml", middle);
        folder.fails("check child.toml", parts);
    };
    fails(
        "extends = 'input.toml'\n\n[play]\nlfit = 1",
        &["middle.toml:4", "lift"],
    );
    fails("extends = 'input.toml'\n[veiw]", &["middle.toml:2", "view"]);
    fails("extends = 'inptu.toml'", &["middle.toml:1", "input.toml"]);
    fails(
        "\nextends = './child.toml'",
        &["middle.toml:2", "cannot extend itself"],
    );
    folder.write("take.csv", "time,lift\n0,1\n");
    fails("extends = 'take.csv'", &["middle.toml:1", "[[track]]"]);
    folder.write("input.toml", "\n\n[[mesh]]\nfile = 'gone.obj'");
    fails("extends = 'input.toml'", &["input.toml:4", "gone.obj"]);
}
