//! The rules of the source's layout that docs/architecture.md states.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::repository;

/// A module's path from the crate's root, such as `["load", "rig", "head"]`.
type ModulePath = Vec<String>;

/// Each module's source, without its unit tests.
type Sources = BTreeMap<ModulePath, String>;

/// For each module, the modules in the same folder that it or anything inside it imports from.
type Imports = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

#[test]
fn a_module_imports_only_from_those_above_it_in_lib_rs() {
    let lib = std::fs::read_to_string(repository("src/lib.rs")).unwrap();
    let position = |module: &ModulePath| lib.find(&format!("mod {};", module[0])).unwrap();
    let imports = sibling_imports(&sources());
    assert!(imports[&path("motion")].contains(&path("scene")));
    for (module, imported) in imports.iter().filter(|(module, _)| module.len() == 1) {
        for other in imported {
            assert!(
                position(other) < position(module),
                "{module:?} imports from {other:?}"
            );
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = sibling_imports(&sources());
    assert!(imports[&path("rig::geometry")].contains(&path("rig::bounds")));
    assert_eq!(modules_in_circles(&imports), Vec::<ModulePath>::new());
}

#[test]
fn a_circle_is_found_even_through_a_re_export() {
    for import in [
        "use super::a::A;",
        "use super::{A, Other};",
        "fn f(_: crate::folder::A) {}",
    ] {
        let sources = Sources::from([
            (path("folder"), "pub use a::A;".to_owned()),
            (path("folder::a"), "use super::{b::B};".to_owned()),
            (path("folder::b"), import.to_owned()),
        ]);
        assert!(
            modules_in_circles(&sibling_imports(&sources)).contains(&path("folder::b")),
            "{import}"
        );
    }
}

#[test]
fn rig_scene_and_motion_name_no_file_format() {
    const FORMAT_WORDS: [&str; 14] = [
        "formats", "obj", "mtl", "gltf", "glb", "fbx", "vrm", "ply", "skel", "morph", "anim",
        "csv", "png", "jpeg",
    ];
    let mut checked_count = 0;
    for (module, source) in sources() {
        if !["rig", "scene", "motion"].contains(&module[0].as_str()) {
            continue;
        }
        for word in source
            .to_lowercase()
            .split(|letter: char| !letter.is_alphanumeric())
        {
            assert!(!FORMAT_WORDS.contains(&word), "{module:?} names `{word}`");
        }
        checked_count += 1;
    }
    assert!(checked_count > 30);
}

#[test]
fn the_core_uses_no_file_socket_process_or_clock() {
    const SHELLS: [&str; 6] = ["platform", "system_gl", "console", "viewer", "cli", "bench"];
    /// Modules of `std`, its methods that look at the disk, and other crates' ways to open a path.
    const SYSTEM_CALLS: &str = "fs:: std::fs std::net std::process std::env std::os Instant SystemTime \
        thread::sleep stdin() stdout() stderr() println! .exists() .try_exists() .is_file() .is_dir() \
        .is_symlink() .metadata() .canonicalize() .read_dir() .read_link() path::absolute tempfile \
        image::open ImageReader::open load_obj( load_mtl( load_file( gltf::import Gltf::open \
        Reader::from_path( Writer::from_path( glob::glob";
    let mut calls_in_shells = BTreeSet::new();
    for (module, source) in sources() {
        for call in SYSTEM_CALLS
            .split_whitespace()
            .filter(|call| source.contains(call))
        {
            assert!(
                SHELLS.contains(&module[0].as_str()),
                "{module:?} uses `{call}`"
            );
            calls_in_shells.insert(call);
        }
    }
    // The editor counts as core, since a browser is to share it.
    assert!(sources().contains_key(&path("editor::session")));
    // The search does find them where they are.
    for call in ["std::fs", "std::net", "std::process", "Instant"] {
        assert!(calls_in_shells.contains(call), "{call}");
    }
}

#[test]
fn only_the_native_feature_needs_c_or_an_operating_system() {
    let crates_with = |features: &str| -> BTreeSet<String> {
        let output = std::process::Command::new(env!("CARGO"))
            .args([
                "tree",
                "--locked",
                "--offline",
                "--edges=normal,build",
                "--prefix=none",
            ])
            .args(["--no-default-features", "--features", features])
            .current_dir(repository(""))
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        let lines = String::from_utf8(output.stdout).unwrap();
        lines
            .lines()
            .map(|line| line.split(' ').next().unwrap().to_owned())
            .collect()
    };
    let [bare, panel, native] = ["", "panel", "native"].map(crates_with);
    for name in ["cc", "clap", "notify", "maudio"] {
        assert!(
            native.contains(name) && !panel.contains(name) && !bare.contains(name),
            "{name}"
        );
    }
    assert!(panel.contains("egui") && !bare.contains("egui"));
}

fn path(written: &str) -> ModulePath {
    written.split("::").map(str::to_owned).collect()
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    add_sources(&repository("src"), &[], &mut sources);
    sources.remove(&path("lib"));
    sources.remove(&path("main"));
    sources
}

fn add_sources(folder: &Path, folder_module: &[String], sources: &mut Sources) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let mut module = folder_module.to_vec();
        if name != "mod" {
            module.push(name.to_owned());
        }
        if file.is_dir() {
            add_sources(&file, &module, sources);
        } else if file.extension().is_none_or(|extension| extension != "bin") {
            let text = std::fs::read_to_string(&file).unwrap();
            sources.insert(module, text.split("mod tests {").next().unwrap().to_owned());
        }
    }
}

/// A name that is taken from a folder's own mod.rs counts as an import from all of that folder.
fn sibling_imports(sources: &Sources) -> Imports {
    let mut imports = Imports::new();
    for (module, source) in sources {
        for target in paths_named(source, module) {
            let depth = module
                .iter()
                .zip(&target)
                .take_while(|(a, b)| a == b)
                .count();
            if depth == module.len() || depth == target.len() {
                continue;
            }
            let imported = imports.entry(module[..=depth].to_vec()).or_default();
            if sources.contains_key(&target[..=depth]) {
                imported.insert(target[..=depth].to_vec());
            } else {
                let is_sibling = |other: &&ModulePath| {
                    other.len() == depth + 1 && other[..depth] == module[..depth]
                };
                imported.extend(sources.keys().filter(is_sibling).cloned());
            }
        }
    }
    imports
}

/// Every path in the code that starts with `crate` or `super`, made absolute.
fn paths_named(source: &str, module: &[String]) -> Vec<ModulePath> {
    let code_lines: Vec<&str> = source
        .lines()
        .filter_map(|line| line.split("//").next())
        .collect();
    let code = code_lines.join(" ");
    let mut paths = Vec::new();
    for (start, keyword) in code
        .match_indices("crate::")
        .chain(code.match_indices("super::"))
    {
        if code[..start].ends_with("::") {
            continue;
        }
        let mut prefix = if keyword == "crate::" {
            Vec::new()
        } else {
            module.to_vec()
        };
        let mut rest = code[start..]
            .strip_prefix("crate::")
            .unwrap_or(&code[start..]);
        while let Some(after) = rest.strip_prefix("super::") {
            prefix.pop();
            rest = after;
        }
        read_use_tree(&mut rest, prefix, &mut paths);
    }
    paths
}

/// Reads `a::b` or `a::{b, c::d}` from the start of `rest`, and adds each path that it stands for.
fn read_use_tree(rest: &mut &str, mut prefix: ModulePath, paths: &mut Vec<ModulePath>) {
    *rest = rest.trim_start();
    if let Some(inside) = rest.strip_prefix('{') {
        *rest = inside;
        while !rest.trim_start().starts_with('}') {
            read_use_tree(rest, prefix.clone(), paths);
            // Skips any `as NAME`, and the comma.
            *rest = &rest[rest.find([',', '}']).unwrap()..];
            *rest = rest.trim_start_matches(',');
        }
        *rest = &rest.trim_start()[1..];
        return;
    }
    let name_length = rest
        .find(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .unwrap_or(rest.len());
    prefix.push(rest[..name_length].to_owned());
    *rest = &rest[name_length..];
    match rest.strip_prefix("::") {
        Some(after) => {
            *rest = after;
            read_use_tree(rest, prefix, paths);
        }
        None => paths.push(prefix),
    }
}

/// The modules from which a chain of imports leads back to themselves.
fn modules_in_circles(imports: &Imports) -> Vec<ModulePath> {
    imports
        .keys()
        .filter(|module| reachable_from(module, imports).contains(module))
        .cloned()
        .collect()
}

fn reachable_from<'a>(start: &'a ModulePath, imports: &'a Imports) -> BTreeSet<&'a ModulePath> {
    let mut reached = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(module) = pending.pop() {
        for imported in imports.get(module).into_iter().flatten() {
            if reached.insert(imported) {
                pending.push(imported);
            }
        }
    }
    reached
}
