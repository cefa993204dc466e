//! Looks things up in a glTF's JSON, with an error for whatever is not there.

use gltf::json::Extras;
use gltf::json::validation::Checked;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};

/// `list[index]`, where `list_name` is what glTF calls the list.
pub fn look_up<'a, T>(list: &'a [T], list_name: &str, index: usize) -> Result<&'a T> {
    let count = list.len();
    let message = || format!("there is no {list_name}[{index}]: the file has {count}");
    list.get(index).ok_or_else(|| Error::new(message()))
}

/// A function for `map_err` that says in which item of which list an error arose.
pub fn error_in(list_name: &str, index: usize) -> impl Fn(Error) -> Error + Copy {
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

/// An object's `extras` may hold anything, so any that do not fit `T` give its default.
pub fn parse_extras<T: DeserializeOwned + Default>(extras: &Extras) -> T {
    let text = extras.as_ref().map(|extras| extras.get());
    text.and_then(|text| serde_json::from_str(text).ok())
        .unwrap_or_default()
}
