//! Parses the text of a scene file into a [`Config`].

use std::sync::Arc;

use toml::de::{DeTable, DeValue, Deserializer};

use super::messages::{structure_error, syntax_error};
use super::sections::Config;
use super::spanned::deserialize_from_files;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

pub const FILE_NAME: &str = "input.toml";
/// The version of the format that this player reads and writes.
const VERSION: i64 = 1;

/// A parsed scene file, with its text.
#[derive(Debug)]
pub struct Document {
    pub config: Config,
    pub text: Arc<Text>,
}

impl Document {
    pub fn parse(text: Text) -> Result<Self> {
        let text = Arc::new(text);
        let table = DeTable::parse(&text.content).map_err(|cause| syntax_error(&text, &cause))?;
        // The version comes first, because a newer file's keys would be reported as mistakes.
        if let Some(version) = table.get_ref().get("version") {
            check_version(version.get_ref()).map_err(|error| text.place(version.span(), error))?;
        }
        for value in table.get_ref().values() {
            check_numbers(&text, value)?;
        }
        let config = deserialize_from_files(std::slice::from_ref(&text), Deserializer::from(table))
            .map_err(|cause| structure_error(&text, &cause))?;
        Ok(Self { config, text })
    }
}

fn check_version(value: &DeValue<'_>) -> Result<()> {
    let version = value
        .as_integer()
        .and_then(|number| number.as_str().parse().ok());
    match version {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => {
            let message = format!(
                "this file is version {newer}, and this player reads up to version {VERSION}"
            );
            Err(Error::new(message).help("install a newer player"))
        }
        _ => {
            let error = Error::new("this is not a version of the format");
            Err(error.help(format!("write `version = {VERSION}`")))
        }
    }
}

/// Rejects `nan`, `inf` and huge floats anywhere within a value, so no key needs its own check.
/// Integers pass, since a seed may be any integer.
fn check_numbers(text: &Text, value: &toml::Spanned<DeValue<'_>>) -> Result<()> {
    match value.get_ref() {
        DeValue::Float(number) if !number.as_str().parse::<f64>().is_ok_and(limits::is_usable) => {
            let message = format!("`{number}` is not a finite number of ordinary size");
            return Err(text.place(value.span(), Error::new(message)));
        }
        DeValue::Array(list) => {
            for item in list.iter() {
                check_numbers(text, item)?;
            }
        }
        DeValue::Table(table) => {
            for item in table.values() {
                check_numbers(text, item)?;
            }
        }
        _ => {}
    }
    Ok(())
}
