//! Real characters, exported with a take.

use super::{corpus, files};
use crate::export::Glb;
use crate::support::*;

fn exported(folder: &Folder, model: &std::path::Path, flags: &str) -> Glb {
    let take = corpus("tracks/livelink-60fps.csv");
    Glb::export(
        folder,
        &format!("{} {} --to 1 {flags}", model.display(), take.display()),
    )
    .0
}

#[test]
#[ignore = "needs the corpus"]
fn avatars_come_through_whole_and_hardly_grow() {
    let others = [
        "avatars/valid.glb",
        "avatars/vroid.glb",
        "gltf/rpm-brunette-t.glb",
        "gltf/facecap.glb",
    ];
    for path in files("vrm", "vrm").into_iter().chain(others.map(corpus)) {
        let folder = Folder::new();
        let (source, glb) = (Glb::read(&path), exported(&folder, &path, "--borrow none"));
        for key in [
            "asset",
            "scenes",
            "nodes",
            "skins",
            "materials",
            "textures",
            "extensions",
        ] {
            assert_eq!(glb.json[key], source.json[key], "{key} of {path:?}");
        }
        for (own, original) in glb.list("images").iter().zip(source.list("images")) {
            assert!(
                glb.view(&own["bufferView"]) == source.view(&original["bufferView"]),
                "{path:?}"
            );
        }
        let [before, after] =
            [&path, &folder.path("out.glb")].map(|file| file.metadata().unwrap().len());
        assert!(after < before + before / 4, "{path:?}: {before} to {after}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn an_fbx_has_one_skin_and_no_name_twice() {
    for name in ["avatars/mblab.fbx", "avatars/rocketbox.fbx"] {
        let glb = exported(&Folder::new(), &corpus(name), "--borrow none");
        assert_eq!(glb.list("skins").len(), 1, "{name}");
        assert!(glb.has_unique_node_names(), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_scan_whose_lips_were_cut_keeps_its_node_and_opens_its_mouth() {
    let (folder, path) = (Folder::new(), corpus("heads/LeePerrySmith.glb"));
    let scene = format!("{} --set jawOpen=1", path.display());
    let (glb, _) = Glb::export(&folder, &scene);
    assert_eq!(
        glb.names("nodes"),
        ["Camera", "Lamp", "LeePerrySmith", "lining", "teeth"]
    );
    let expected = folder.points(&scene);
    let played = folder.points("out.glb --borrow none");
    assert!(worst_error(&played[..expected.len()], &expected) < 1e-4);
}
