//! `player man`: prints the man page, from the same definition as `--help`.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

use crate::error::{Error, Result};
use crate::{console, editor};

pub fn run(command: Command, examples: &str) -> Result<()> {
    let mut page = Vec::new();
    write_page(&command, examples, &mut page).map_err(Error::new)?;
    console::print(String::from_utf8_lossy(&page))
}

/// One page, with a section for each subcommand.
fn write_page(command: &Command, examples: &str, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    for subcommand in command.get_subcommands() {
        let mut options = Vec::new();
        Man::new(subcommand.clone()).render_options_section(&mut options)?;
        let name = subcommand.get_name().to_uppercase();
        let about = subcommand.get_about().unwrap_or_default();
        let heading = format!(".SH \"PLAYER {name}\"\n{about}");
        let section = String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading);
        page.write_all(section.as_bytes())?;
    }
    let examples = examples.trim_start_matches("Examples:\n");
    writeln!(page, ".SH EXAMPLES\n.nf\n{examples}\n.fi")?;
    write!(page, ".SH KEYS\n.nf\n{}\n.fi", editor::key_list())
}
