//! The fault that has been clicked in the list. Its pose takes the place of the scene's motion.

use crate::facs::FaultKind;
use crate::faults::Fault;
use crate::motion::NamedValues;
use crate::rig::Rig;
use crate::shared::Shared;

pub struct ShownFault {
    pub kind: FaultKind,
    targets: Vec<String>,
    pub(super) pose: NamedValues,
    /// Where it is. This is `None` from when the rig changes until the fault is found again.
    pub(super) heat: Option<Shared<Vec<Vec<f32>>>>,
    pub is_highlighted: bool,
    /// Whether the list has yet to scroll to it.
    pub is_new: bool,
}

impl ShownFault {
    /// `rig` is the one that the fault was found on.
    pub(super) fn new(fault: &Fault, rig: &Rig) -> Self {
        Self {
            kind: fault.kind,
            targets: fault.targets.clone(),
            pose: fault.pose.clone(),
            heat: (!fault.spots.is_empty()).then(|| Shared::new(fault.heat(rig))),
            is_highlighted: true,
            is_new: true,
        }
    }

    /// Whether a fault of this search or a later one is the same, though its size may differ.
    pub fn is(&self, fault: &Fault) -> bool {
        self.kind == fault.kind && self.targets == fault.targets
    }

    pub fn highlight(&self) -> Option<&Shared<Vec<Vec<f32>>>> {
        self.heat.as_ref().filter(|_| self.is_highlighted)
    }
}
