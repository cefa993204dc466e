//! What is selected, and the settings of the posing tools. These change no pose by themselves, and
//! undo leaves them alone.

use super::key_set::KeySet;
use super::marking::Marking;
use crate::deform::Damping;
use crate::scene::{ChannelId, Scene};

/// What dragging a pin does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tool {
    /// Solves for the targets' weights.
    Pose,
    /// Moves the vertices themselves.
    Sculpt,
}

pub struct Tools {
    pub tool: Tool,
    pub damping: Damping,
    /// The sculpting brush's radius, as a fraction of the scene's bounding diagonal.
    pub sculpt_radius_fraction: f32,
    pub selected_channel: Option<ChannelId>,
    pub selected_keys: KeySet,
    pub copied_keys: KeySet,
    /// The index of the selected take among the `[[track]]` sections.
    pub selected_track: Option<usize>,
    /// Which of the scene's saved poses was last stepped to.
    pub saved_pose_index: Option<usize>,
    /// While this is `Some`, a click marks a landmark instead of placing a pin.
    pub marking: Option<Marking>,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            tool: Tool::Pose,
            damping: Damping::default(),
            sculpt_radius_fraction: 0.05,
            selected_channel: None,
            selected_keys: KeySet::default(),
            copied_keys: KeySet::default(),
            selected_track: None,
            saved_pose_index: None,
            marking: None,
        }
    }
}

impl Tools {
    /// The sculpting brush's radius, in the scene's own units.
    pub fn sculpt_radius(&self, scene: &Scene) -> f32 {
        self.sculpt_radius_fraction * scene.rig.bounds().diagonal()
    }
}
