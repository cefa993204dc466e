//! Sculpts the bundled head and writes it to data/, or to the folder given as the only argument.
//!
//!     cargo run --release --example head

mod brows;
mod collar;
mod eyeballs;
mod files;
mod hair;
mod hull;
mod lashes;
mod material;
mod math;
mod mesh;
mod rig;
mod sculpt;
mod shapes;
mod skin;
mod teeth;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use files::Contents;
use math::Side;
use rig::Part;
use sculpt::Sculpt;
use shapes::Spot;
use skin::Skin;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .map_or_else(data_folder, PathBuf::from);
    for (name, contents) in files::all(&character()) {
        let path = folder.join(name);
        write(&path, &contents)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}

fn data_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data")
}

fn write(path: &Path, contents: &Contents) -> Result<(), Box<dyn Error>> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    match contents {
        Contents::Text(text) => fs::write(path, text)?,
        Contents::Picture(picture) => picture.save(path)?,
    }
    Ok(())
}

fn character() -> Vec<Part> {
    let sculpt = Sculpt::new();
    let skin = Skin::new(&sculpt);
    let spots = skin
        .vertices()
        .map(|(at, region)| Spot::on_skin(at, sculpt.normal(at), region))
        .collect();
    let head = Part::rigged("head", (skin.mesh, spots));
    let brows = Part::glued("brows", brows::brows(&sculpt), &head);
    vec![
        head,
        brows,
        Part::rigged("lashes", lashes::lashes()),
        Part::rigged("mouth", teeth::mouth()),
        Part::still("eye_left", eyeballs::eyeball(Side::Left)),
        Part::still("eye_right", eyeballs::eyeball(Side::Right)),
        Part::still("hair", hair::hair(&sculpt)),
        Part::still("collar", collar::collar()),
    ]
}
