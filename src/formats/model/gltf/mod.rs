//! glTF 2.0, as `.gltf` and `.glb`. The `gltf` crate gives the JSON its types; every index and length in it is
//! checked here, and an error names its path, such as `accessors[3]`.

mod accessors;
mod animations;
mod buffers;
mod materials;
mod meshes;
mod read;
mod write;

use glam::Vec3;
use gltf::json::validation::Checked;

pub use read::read;
pub use write::{Baked, write};

use crate::error::{Error, Result};

fn item<'a, T>(list: &'a [T], name: &str, index: usize) -> Result<&'a T> {
    list.get(index).ok_or_else(|| {
        Error::new(format!(
            "there is no {name}[{index}]: the file has {}",
            list.len()
        ))
    })
}

/// Puts a glTF path in front of an error.
fn within(name: &str, index: usize) -> impl FnOnce(Error) -> Error {
    move |error| error.prefixed(format!("{name}[{index}]: "))
}

fn valid<T: Clone>(value: &Checked<T>, field: &str) -> Result<T> {
    match value {
        Checked::Valid(value) => Ok(value.clone()),
        Checked::Invalid => Err(Error::new(format!(
            "`{field}` has a value that glTF does not define"
        ))),
    }
}

/// glTF's colours are linear, and the scene's are sRGB. These match the shaders' own conversion.
fn to_srgb(linear: Vec3) -> Vec3 {
    linear.max(Vec3::ZERO).powf(1.0 / 2.2)
}

fn to_linear(srgb: Vec3) -> Vec3 {
    srgb.clamp(Vec3::ZERO, Vec3::ONE).powf(2.2)
}

/// Where exporters put the names of morph targets.
#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct MeshExtras {
    target_names: Vec<String>,
}
