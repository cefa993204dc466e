//! `player schema`: prints the JSON Schema of input.toml, made from the types that parse it.

use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;

use crate::config::Config;
use crate::console;
use crate::error::{Error, Result};

pub fn run() -> Result<()> {
    // Draft 7 is what editors' TOML tools understand.
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(drop_null_default));
    let schema = settings.into_generator().into_root_schema_for::<Config>();
    console::print(serde_json::to_string_pretty(&schema).map_err(Error::new)?)
}

/// TOML has no null, so an editor must not offer one.
fn drop_null_default(schema: &mut Schema) {
    if schema.get("default") == Some(&serde_json::Value::Null) {
        schema.remove("default");
    }
}
