//! Tests that after any series of edits, a loader that has seen them all gives what a new one does.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::deform;
use crate::load::{self, Loader};
use crate::motion::{self, Overrides};
use crate::platform::Disk;

const SQUARE: &str =
    "mtllib a.mtl\nusemtl skin\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n";
const TENT: &str = "mtllib a.mtl\nusemtl skin\nv 0 0 1\nv 2 0 0\nv 1 1 1\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\nf 1/1 3/1 4/1\n";
const SHAPES: &[&str] = &[
    "v 0 0 1\nv 1 0 0\nv 1 1 0\nv 0 1 0\n",
    "v 0 0 0\nv 1 0 2\nv 1 1 0\nv 0 1 0\n",
    "v 0 0 0\nv 1 0 0\nv 1 3 0\nv 0 1 1\n",
    "v 0 0 0\n",
    GONE,
];
/// In place of a file's content: it is deleted.
const GONE: &str = "";

/// Each file and its possible contents, of which the first is the initial one.
const FILES: [(&str, &[&str]); 11] = [
    (
        "input.toml",
        &[
            "extends = 'rig.toml'\n[play]\nAU26 = 1\nidentity = 2\n[[track]]\nfile = 'take.csv'",
            "extends = 'rig.toml'\nup = 'z'\n[play]\njawOpen = 0.5\nidentity = 3",
            "extends = 'rig.toml'\n[material.skin]\ncolor = [1, 0, 0]\n[[track]]\nfile = 'take.csv'\nfps = 2",
            "extends = 'rig.toml'\n[action_units]\nAU12 = 'jawOpen'\n[head]\npivot = [0, 1, 0]\n[play]\nhappy = 1\nhead_yaw = 30",
            "[play",
            GONE,
        ],
    ),
    (
        "rig.toml",
        &[
            "[[mesh]]\nfile = 'base.obj'\ntargets = 'shapes/*.obj'\n[identity]\ntargets = 'people/*.obj'",
            "[[mesh]]\nfile = 'base.obj'\ntargets = 'shapes/*.obj'\nnormals = 'base'",
            "[[mesh]]\nfile = 'base.obj'\ntargets = { jawOpen = 'shapes/mouthSmile.obj' }\nup = 'x'",
        ],
    ),
    ("base.obj", &[SQUARE, TENT, SQUARE, TENT, GONE]),
    (
        "a.mtl",
        &[
            "newmtl skin\nmap_Kd skin.ppm",
            "newmtl skin\nKd 0 1 0",
            "newmtl skin\nd 0.5\nmap_Kd skin.ppm",
            GONE,
        ],
    ),
    (
        "skin.ppm",
        &["P3 1 1 255 9 9 9\n", "P3 1 1 255 1 2 3\n", GONE],
    ),
    (
        "take.csv",
        &[
            "frame,jawOpen\n0,0\n9,1",
            "frame,AU12\n0,1\n9,0",
            "0 1\n1 0",
        ],
    ),
    ("shapes/jawOpen.obj", SHAPES),
    ("shapes/mouthSmile.obj", SHAPES),
    ("shapes/cheekPuff.obj", &[GONE, SHAPES[2]]),
    ("people/wide.obj", SHAPES),
    ("people/long.obj", &[GONE, SHAPES[1]]),
];

/// Each save gets a time of its own, since a test is quicker than a file system's clock.
fn save(path: &Path, content: &str, seconds: usize) {
    if content == GONE {
        let _ = fs::remove_file(path);
        return;
    }
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000 + 2 * seconds as u64);
    let file = File::options().write(true).open(path).unwrap();
    file.set_modified(time).unwrap();
}

/// All that a user could see of the scene, or else the error.
fn outcome(loader: &mut Loader, folder: &Path) -> Result<String, String> {
    let request =
        load::request_for(&Disk, &[folder.to_owned()]).map_err(|error| error.to_string())?;
    let loaded = loader.load(&request).map_err(|error| error.to_string())?;
    let scene = loaded.scene;
    let pose = motion::pose(&scene, 0.2, &Overrides::default());
    let mut text = format!(
        "{:?}\n{:?}\n{:?}\n",
        loaded.warnings,
        scene.channels.all(),
        pose.values
    );
    writeln!(text, "{:?}", deform::deform_all(&scene, &pose)).unwrap();
    writeln!(text, "{:?}", deform::occlusion(&scene).ambient_occlusion).unwrap();
    for mesh in &scene.rig.meshes {
        writeln!(text, "{:?}", mesh.geometry.triangles).unwrap();
        for material in &mesh.materials {
            let pixels = material
                .texture
                .as_ref()
                .map(|texture| texture.pixels.as_raw());
            writeln!(text, "{:?} {} {pixels:?}", material.color, material.opacity).unwrap();
        }
    }
    Ok(text)
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_reload_equals_a_cold_start(edits in vec((0..FILES.len(), 0..60_usize), 1..12)) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for (name, versions) in FILES {
            save(&folder.join(name), versions[0], 0);
        }
        let mut warm = Loader::default();
        outcome(&mut warm, folder).unwrap();
        for (step, (file, version)) in edits.into_iter().enumerate() {
            let (name, versions) = FILES[file];
            save(&folder.join(name), versions[version % versions.len()], step + 1);
            prop_assert_eq!(outcome(&mut warm, folder), outcome(&mut Loader::default(), folder));
        }
    }
}
