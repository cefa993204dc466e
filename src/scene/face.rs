//! How a rig's targets make a face: which targets show each FACS action unit, and what they do to
//! the eyelids and the lips.

use itertools::Itertools;

use crate::facs::{BySide, Reading, Region, Side, Unit};
use crate::model::GazeRange;

#[derive(Debug, Default)]
pub struct Face {
    /// One for each target that any unit drives, in order of target.
    pub drivers: Vec<TargetDrivers>,
    /// What each target's name is taken to mean.
    pub readings: Vec<Reading>,
    pub followers: Vec<Follower>,
    /// Targets that repeat or undo another of the same meaning. They are driven only by name.
    pub redundant_targets: Vec<usize>,
    /// The units that `[action_units]` lists.
    pub written_units: Vec<Unit>,
    /// The units that have no target of their own, though some may resemble them.
    pub approximated_units: Vec<Unit>,
    /// The units whose shapes were borrowed from the bundled head.
    pub borrowed_units: Vec<Unit>,
    /// Targets that only repeat the rig's own shapes under ARKit's names.
    pub arkit_copies: Vec<usize>,
    /// The targets that the `pupil` channel drives.
    pub pupil_targets: Vec<usize>,
    /// Targets that look wrong unless the jaw is open too.
    pub need_an_open_jaw: Vec<usize>,
    pub lid_side_effects: BySide<Vec<LidSideEffect>>,
    /// Measured only for a scene that speaks.
    pub lips: Lips,
    /// The units that cartoon eyes show, which need no target.
    pub toon_units: Vec<Unit>,
    pub shared_blink: Option<SharedBlink>,
}

/// An avatar's expressions for the left and the right eye, where the two move some of the same
/// vertices or materials. Together at full weight, they would move those twice.
#[derive(Debug, Clone, Copy)]
pub struct SharedBlink {
    pub winks: BySide<usize>,
    /// The expression that shuts both eyes, if there is one.
    pub both: Option<usize>,
}

/// A target that copies its leader's weight unless it is given one of its own. For example, the
/// teeth's `jawOpen` follows the skin's.
#[derive(Debug, Clone, Copy)]
pub struct Follower {
    pub target: usize,
    pub leader: usize,
}

/// The action units that add up to one target's weight.
#[derive(Debug)]
pub struct TargetDrivers {
    pub target: usize,
    pub links: Vec<Link>,
    pub lid_role: LidRole,
    /// The range that the target's author gave it, if the gaze drives it.
    pub gaze_range: Option<GazeRange>,
}

/// One action unit's effect on one target.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub unit: Unit,
    pub target: usize,
    /// The target's weight when the unit is at full strength.
    pub gain: f32,
    /// The side of the unit that drives all of the target.
    /// With `None`, each side of the unit drives its own half of the target.
    pub side: Option<Side>,
}

/// What a target does to the eyelids.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LidRole {
    None,
    /// The target widens or tightens the lids, or follows the gaze, and so must give way to a
    /// blink.
    Shapes,
    Closes,
}

/// A target that closes the eye a little as a side effect, as a raised cheek does.
#[derive(Debug, Clone, Copy)]
pub struct LidSideEffect {
    pub target: usize,
    /// The fraction of the gap between the lids that it closes at weight 1.
    pub closure: f32,
}

/// Measurements that let speech shut the lips, whatever the expression.
#[derive(Debug, Default)]
pub struct Lips {
    /// For each target, whether it parts the lips, and so is turned down while they are shut.
    pub is_parting: Vec<bool>,
    /// The gap in the middle of the lips. It is negative where they overlap.
    pub gap_at_rest: f32,
    /// How much each target adds to that gap at weight 1. Even a smile may add a little.
    pub gaps: Vec<f32>,
    /// The targets that are turned up to close any gap that remains.
    pub closing_targets: Vec<usize>,
}

impl Face {
    pub fn links(&self, unit: Unit) -> impl Iterator<Item = &Link> {
        self.drivers
            .iter()
            .flat_map(|drivers| &drivers.links)
            .filter(move |link| link.unit == unit)
    }

    pub fn has_target_for(&self, unit: Unit) -> bool {
        self.links(unit).next().is_some()
    }

    /// Whether a unit has any visible effect on this rig.
    pub fn shows(&self, unit: Unit) -> bool {
        unit.region() == Region::Aim || self.toon_units.contains(&unit) || self.has_target_for(unit)
    }

    /// The targets whose reading passes a test, except followers and redundant targets.
    pub fn leading_targets(&self, passes: impl Fn(&Reading) -> bool) -> Vec<usize> {
        let follows = |target| self.followers.iter().any(|other| other.target == target);
        let passing = self.readings.iter().positions(passes);
        passing
            .filter(|&target| !self.redundant_targets.contains(&target) && !follows(target))
            .collect()
    }

    pub fn has_visemes(&self) -> bool {
        self.readings
            .iter()
            .any(|reading| reading.viseme().is_some())
    }

    pub fn lid_role(&self, target: usize) -> LidRole {
        let found = self.drivers.binary_search_by_key(&target, |own| own.target);
        found.map_or(LidRole::None, |index| self.drivers[index].lid_role)
    }

    /// The targets whose left and right halves can be driven separately.
    pub fn two_sided_targets(&self) -> Vec<usize> {
        self.drivers
            .iter()
            .filter(|drivers| drivers.side().is_none())
            .map(|drivers| drivers.target)
            .collect()
    }
}

impl TargetDrivers {
    /// The side that drives this target, if all of its links agree on one.
    pub fn side(&self) -> Option<Side> {
        let mut sides = self.links.iter().map(|link| link.side);
        sides.all_equal_value().ok()?
    }
}

impl Link {
    /// Whether the unit on this side has any effect through this link.
    pub fn responds_to(&self, side: Side) -> bool {
        self.side.is_none() || self.side == Some(side)
    }
}
