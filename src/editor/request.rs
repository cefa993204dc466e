//! What the editor asks its shell to do, because it needs a disk, a terminal or a window.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::error::Error;
use crate::facs::Landmark;
use crate::formats::media::picture::Still;
use crate::motion::NamedValues;
use crate::scene::Scene;

pub enum ShellRequest {
    Print(String),
    /// Print this and show it in the window, unless it has been given before.
    Warn(Error),
    /// Write this into the user's scene, and tell `Editor::finish_save` how it went.
    Save(Save),
    /// Merge `Script::unsaved_change` into the scene file, and tell `Session::finish_script_save`.
    SaveScript,
    /// Run `faults::find` without holding up the frames, and tell `Session::finish_fault_search`.
    FindFaults(Arc<Scene>),
    Screenshot(Still),
    /// Start or end a recording of the live input.
    ToggleRecording,
    Quit,
}

/// Something that the user has made in the window, ready to be written.
pub enum Save {
    Emotion {
        name: String,
        amounts: NamedValues,
    },
    Target {
        name: String,
        /// The base mesh's file, as its `[[mesh]]` section spells it.
        mesh_file: String,
        /// The sculpted mesh as an OBJ file, in the base mesh's own axes and unit.
        content: Vec<u8>,
    },
    Landmarks {
        mesh: String,
        vertices: IndexMap<Landmark, u32>,
    },
}
