//! Looks things up in a glTF's JSON, with an error for whatever is not there.

use gltf::json::validation::Checked;

use crate::error::{Error, Result};

/// `list[index]`, where `list_name` is what glTF calls the list.
pub fn look_up<'a, T>(list: &'a [T], list_name: &str, index: usize) -> Result<&'a T> {
    list.get(index).ok_or_else(|| {
        Error::new(format!(
            "there is no {list_name}[{index}]: the file has {}",
            list.len()
        ))
    })
}

/// A function for `map_err` that says in which item of which list an error arose.
pub fn error_in(list_name: &str, index: usize) -> impl FnOnce(Error) -> Error {
    move |error| error.prefixed(format!("{list_name}[{index}]: "))
}

/// The value of a field that has to be one of a few constants.
pub fn valid<T: Clone>(value: &Checked<T>, field_name: &str) -> Result<T> {
    match value {
        Checked::Valid(value) => Ok(value.clone()),
        Checked::Invalid => Err(Error::new(format!(
            "`{field_name}` has a value that glTF does not define"
        ))),
    }
}

pub const MESHOPT_EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
