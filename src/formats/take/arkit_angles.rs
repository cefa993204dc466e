//! The angles of the head and the eyes that Live Link Face sends beside ARKit's shapes.

pub const DEGREES_PER_RADIAN: f64 = 180.0 / std::f64::consts::PI;

/// A tracker's angle, as one of this player's channels.
#[derive(Debug, Clone, Copy)]
pub struct AngleColumn {
    pub channel: &'static str,
    /// From the tracker's units and direction to the channel's.
    pub factor: f64,
}

impl AngleColumn {
    /// By Live Link Face's name, in any letter case and after any prefix that ends in a point.
    pub fn of_arkit(name: &str) -> Option<Self> {
        // The eyes' angles run the other way from the head's, and each eye gives half of the gaze.
        const HEAD: f64 = DEGREES_PER_RADIAN;
        const EYE: f64 = -DEGREES_PER_RADIAN / 2.0;

        let after_prefix = name.rsplit('.').next()?;
        let (channel, factor) = match after_prefix.to_ascii_lowercase().as_str() {
            "headyaw" => ("head_yaw", HEAD),
            "headpitch" => ("head_pitch", HEAD),
            "headroll" => ("head_roll", HEAD),
            "lefteyeyaw" | "righteyeyaw" => ("gaze_yaw", EYE),
            "lefteyepitch" | "righteyepitch" => ("gaze_pitch", EYE),
            _ => return None,
        };
        Some(Self { channel, factor })
    }

    /// What one eye's angle adds to the difference between the two. In real takes `LeftEyeYaw`
    /// moves with the `eyeLook*Right` shapes, so it is the eye on the left of the picture.
    pub fn difference_of_eyes(name: &str) -> Option<Self> {
        let shared = Self::of_arkit(name)?;
        let channel = match shared.channel {
            "gaze_yaw" => "gaze_vergence",
            "gaze_pitch" => "gaze_skew",
            _ => return None,
        };
        let is_the_right_eye = name.to_ascii_lowercase().contains("lefteye");
        let factor = if is_the_right_eye {
            shared.factor
        } else {
            -shared.factor
        };
        Some(Self { channel, factor })
    }
}
