//! Chooses the simplest `up` and `forward` that stand a turned face upright, and tells the user.

use glam::{Mat3, Quat, Vec3};
use itertools::Itertools;

use crate::config::Config;
use crate::error::Error;
use crate::load::request::Request;
use crate::model::{Axes, Direction, FileSpace};

/// A crown this near to an axis is taken to be along it, so that a bust whose head is bowed keeps
/// its base level.
const UP_SNAP_DEGREES: f32 = 25.0;
const FORWARD_SNAP_DEGREES: f32 = 12.0;
/// This is about as far as rounding to two decimals moves a direction.
const ROUNDING_DEGREES: f32 = 0.5;

/// Values for `up` and `forward`, in a file's own terms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AxisKeys {
    up: Direction,
    forward: Direction,
}

/// The keys that stand a scene's face upright.
#[derive(Debug, PartialEq)]
pub enum UprightAxes {
    TopLevel(AxisKeys),
    /// One for each `[[mesh]]`, since their files differ or a section has keys of its own.
    ByMesh(Vec<AxisKeys>),
}

impl AxisKeys {
    /// `to_file` takes the upright face's axes to those of a file.
    fn snapped(to_file: Mat3, up_degrees: f32, forward_degrees: f32) -> Self {
        let up = Direction::simplest(to_file.y_axis, up_degrees);
        let level = to_file.z_axis.reject_from_normalized(up.unit_vector());
        let forward = Direction::simplest(level, forward_degrees);
        Self { up, forward }
    }

    /// The two lines of input.toml.
    pub fn lines(self) -> [String; 2] {
        [("up", self.up), ("forward", self.forward)]
            .map(|(key, value)| format!("{key} = {}", value.to_toml()))
    }

    fn quoted(self) -> String {
        let [up, forward] = self.lines();
        format!("`{up}` and `{forward}`")
    }
}

impl UprightAxes {
    /// `turn` would stand the scene's face upright, and `spaces` has one item for each `[[mesh]]`.
    /// Returns `None` if the simplest axes are those that the scene has already.
    pub fn new(turn: Quat, spaces: &[FileSpace], config: &Config) -> Option<Self> {
        let first = *spaces.first()?;
        let to_file = first.to_file() * Mat3::from_quat(turn.inverse());
        let keys = AxisKeys::snapped(to_file, UP_SNAP_DEGREES, FORWARD_SNAP_DEGREES);
        let axes = Axes::new(Some(keys.up), Some(keys.forward))?;
        let to_present = first.to_scene() * FileSpace { axes, ..first }.to_file();
        let stays =
            |axis: Vec3| axis.angle_between(to_present * axis).to_degrees() < FORWARD_SNAP_DEGREES;
        if stays(Vec3::Y) && stays(Vec3::Z) {
            return None;
        }

        let mut sections = config.mesh.iter();
        let has_own_keys = sections.any(|mesh| mesh.up.or(mesh.forward).is_some());
        let frames = spaces.iter().map(|own| (own.axes, own.is_left_handed));
        if !has_own_keys && frames.dedup().count() == 1 {
            return Some(Self::TopLevel(keys));
        }
        // Every model makes the first one's turn, so that they stay together.
        let keys_of = |space: &FileSpace| {
            AxisKeys::snapped(
                space.to_file() * to_present,
                ROUNDING_DEGREES,
                ROUNDING_DEGREES,
            )
        };
        let others = spaces[1..].iter().map(keys_of);
        Some(Self::ByMesh([keys].into_iter().chain(others).collect()))
    }

    /// What `check` says of a scene that was given these axes.
    pub fn note(&self) -> String {
        match self {
            Self::TopLevel(keys) => format!("the model was turned upright, with {}", keys.quoted()),
            Self::ByMesh(_) => "the models were turned upright, each with its own axes".to_owned(),
        }
    }

    /// What every command says of a scene that needs these axes, and was left as it is.
    pub fn warning(&self, config: &Config, request: &Request) -> Error {
        let mut warning = Error::new(
            "this face is not upright and looking along +Z, \
             which one-sided expressions, gaze and head turns need",
        );
        match self {
            Self::TopLevel(AxisKeys { up, forward }) if request.sets_axes() => {
                warning = warning.help(format!("give --up={up} --forward={forward}"));
            }
            Self::TopLevel(keys) => {
                warning = warning.help(format!("set {} at the top of input.toml", keys.quoted()));
            }
            Self::ByMesh(all) => {
                for (mesh, keys) in config.mesh.iter().zip(all) {
                    let (keys, file) = (keys.quoted(), &mesh.file);
                    warning = warning.help(format!("set {keys} in the [[mesh]] of `{file}`"));
                }
            }
        }
        warning
    }
}

#[cfg(test)]
mod tests {
    use glam::EulerRot;

    use super::*;

    fn space(up: &str, forward: &str) -> FileSpace {
        FileSpace {
            axes: Axes::new(up.parse().ok(), forward.parse().ok()).unwrap(),
            ..FileSpace::default()
        }
    }

    /// The flags for each file, of a face that the scene shows with this yaw and pitch in degrees.
    fn chosen(yaw: f32, pitch: f32, spaces: &[FileSpace]) -> String {
        let pose = Quat::from_euler(EulerRot::YXZ, yaw.to_radians(), pitch.to_radians(), 0.0);
        let all = match UprightAxes::new(pose.inverse(), spaces, &Config::default()) {
            Some(UprightAxes::TopLevel(keys)) => vec![keys],
            Some(UprightAxes::ByMesh(all)) => all,
            None => Vec::new(),
        };
        let mut flags = all.iter().map(|own| format!("{} {}", own.up, own.forward));
        flags.join("; ")
    }

    #[test]
    fn directions_near_an_axis_snap_to_it() {
        let plain = [FileSpace::default()];
        assert_eq!(chosen(0.0, 80.0, &plain), "z -y");
        assert_eq!(chosen(170.0, 20.0, &plain), "y -z");
        assert_eq!(chosen(45.0, 20.0, &plain), "y 0.71,0,0.71");
        assert_eq!(chosen(0.0, 30.0, &plain), "0,0.87,0.5 0,-0.5,0.87");
    }

    #[test]
    fn axes_that_the_scene_has_are_not_chosen_again() {
        assert_eq!(chosen(11.0, 24.0, &[FileSpace::default()]), "");
        assert_eq!(chosen(8.0, 24.0, &[space("y", "1,0,1")]), "");
    }

    #[test]
    fn the_axes_are_in_each_files_own_terms() {
        let z_up = FileSpace {
            metres_per_unit: 0.01,
            ..space("z", "-y")
        };
        let mirrored = FileSpace {
            is_left_handed: true,
            ..z_up
        };
        assert_eq!(chosen(90.0, 0.0, &[z_up, z_up]), "z x");
        assert_eq!(chosen(90.0, 0.0, &[mirrored]), "z -x");
        assert_eq!(chosen(90.0, 0.0, &[z_up, space("y", "-z")]), "z x; y -x");
    }
}
