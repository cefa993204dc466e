//! The command line. Each command has a file or a folder with its `Args` and its `run`, and
//! `commands` lists them. The doc comments on those arguments are the text of `--help`.

mod args;
mod batch;
mod check;
mod commands;
mod doctor;
mod exit;
mod export;
mod finish;
mod format;
mod frame_writer;
mod gpu;
mod init;
mod kept_pictures;
mod man;
mod numbered_path;
mod play;
mod render;
mod schema;

pub use commands::run;
