//! Scenes with very many of something give the right result, or are refused at a stated limit.

mod crowds;
mod long_scenes;
mod pictures;
