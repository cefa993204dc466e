//! `player completions` and `player schema`: for shells and editors, made from the same types that parse the input.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::config::Config;
use crate::console;
use crate::error::{Error, Result};

pub fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::Cli::command(), "player", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end())
}

/// Draft 7 is what editors' TOML tools understand.
pub fn schema() -> Result<()> {
    // TOML has no null.
    let settings = schemars::generate::SchemaSettings::draft07().with_transform(
        schemars::transform::RecursiveTransform(|schema: &mut schemars::Schema| {
            if schema
                .get("default")
                .is_some_and(serde_json::Value::is_null)
            {
                schema.remove("default");
            }
        }),
    );
    console::print(
        serde_json::to_string_pretty(&settings.into_generator().into_root_schema_for::<Config>())
            .map_err(Error::new)?,
    )
}
