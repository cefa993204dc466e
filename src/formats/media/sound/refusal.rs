//! Says why a sound cannot be read, and what to do about it.

use std::fmt::Display;
use std::path::Path;

use crate::error::Error;
use crate::files;

pub enum Refusal {
    /// The sound is in good order, and ffmpeg reads it. The text says what is not read here.
    Unsupported(String),
    Damaged(String),
    SilentVideo,
    NoHeader,
    /// How a file of text begins.
    Text(String),
}

impl Refusal {
    pub fn codec(name: impl Display) -> Self {
        Self::Unsupported(format!("its codec is {name}, which is not supported"))
    }

    pub fn unknown_codec() -> Self {
        Self::Unsupported("its codec is not one that is supported".to_owned())
    }

    pub fn into_error(self, path: &Path) -> Error {
        let unreadable = |cause| Error::new(format!("this sound cannot be read: {cause}"));
        let error = match self {
            Self::Unsupported(cause) => unreadable(cause).help(conversion_advice(path)),
            Self::Damaged(cause) => {
                unreadable(cause).help("save it again from the program that made it, as a WAV")
            }
            Self::NoHeader => unreadable("it has no header of a kind that is known".to_owned())
                .help("if it is a later piece of a browser's recording, join all of the pieces in order")
                .help(format!(
                    "if it is bare samples, convert it with their true format and rate: {}",
                    ffmpeg_command(path, "-f s16le -ar 24000 -ac 1 ", "")
                )),
            Self::Text(start) => unreadable(format!("it is text, which begins `{start}`"))
                .help("a speech service may have sent an error, or the sound in Base64"),
            Self::SilentVideo => Error::new("this is a video with no sound track")
                .help("only a video's sound is used, for lip sync"),
        };
        error.in_file(path)
    }
}

pub fn conversion_advice(path: &Path) -> String {
    format!("convert it: {}", ffmpeg_command(path, "", "-vn -ac 2 "))
}

/// A command that writes a WAV beside the file. Each option ends with a space.
fn ffmpeg_command(path: &Path, input_options: &str, output_options: &str) -> String {
    let output = path.with_file_name(format!("{}-converted.wav", files::stem(path)));
    let [input, output] = [path, &output].map(quoted);
    format!("ffmpeg {input_options}-i {input} {output_options}{output}")
}

/// Double quotes are understood by every shell, but a POSIX one still expands some signs in them.
fn quoted(path: &Path) -> String {
    let name = path.display().to_string();
    if name.contains(['$', '`', '"', '!']) {
        return format!("'{}'", name.replace('\'', r"'\''"));
    }
    let is_plain = |letter: char| letter.is_alphanumeric() || "._-/".contains(letter);
    if name.chars().all(is_plain) {
        return name;
    }
    format!("\"{name}\"")
}
