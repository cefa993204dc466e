//! What a shape knows about the point that it moves.

use glam::{Vec3, vec2, vec3};

use crate::math::{bell, brush, mix, ramp};
use crate::skin::lids::Lid;
use crate::skin::{Region, lips};

#[derive(Clone, Copy, Default)]
pub struct Spot {
    pub at: Vec3,
    /// False on teeth, tongue and lashes, which only the jaw and the lids carry.
    pub is_skin: bool,
    /// The skin's smooth normal; zero where there is none to bulge along.
    pub normal: Vec3,
    pub lid: Option<Lid>,
    /// 1 above the mouth and -1 below it. It jumps across the lips and passes smoothly round their corners.
    pub above_mouth: f32,
    /// Share of the lips' height from where they meet: over 1 on the face, negative inside the mouth.
    pub lip_out: f32,
    /// How far the muscles round the mouth have a hold, from 0 to 1.
    pub soft: f32,
    /// Share of the jaw's motion.
    pub jaw: f32,
    /// 1 at the tip of the tongue, 0 at its root and everywhere else.
    pub tongue: f32,
}

impl Spot {
    pub fn on_skin(at: Vec3, normal: Vec3, region: Region) -> Spot {
        let nose = ramp(-4.7, -3.2, at.y) * ramp(2.8, 0.8, at.x.abs());
        let face = Spot {
            at,
            is_skin: true,
            normal,
            above_mouth: round_the_mouth(at).copysign(at.y - lips::line(at.x)),
            lip_out: 2.0,
            soft: ramp(1.5, 6.0, at.z) * ramp(-1.2, -3.0, at.y) * (1.0 - 0.75 * nose),
            ..Spot::default()
        };
        let spot = match region {
            Region::Plain | Region::Nostril { .. } => face,
            Region::Ear { .. } => {
                return Spot {
                    at,
                    ..Spot::default()
                };
            }
            Region::Lid(lid) => Spot {
                lid: Some(lid),
                ..face
            },
            Region::Lip(lip) if lip.out > 0.0 => {
                // A lip moves with its edge, and so keeps its thickness.
                let edge = round_the_mouth(lip.contact).copysign(lip.height);
                Spot {
                    above_mouth: mix(edge, face.above_mouth, ramp(0.3, 1.8, lip.out)),
                    lip_out: lip.out,
                    ..face
                }
            }
            Region::Lip(lip) => {
                // Deep inside, the whole floor of the mouth rides the jaw.
                let (depth, wall) = (
                    ramp(-0.3, -0.8, lip.out),
                    (2.5 * lip.height).clamp(-1.0, 1.0),
                );
                let above_mouth = mix(
                    round_the_mouth(lip.contact).copysign(lip.height),
                    wall,
                    depth,
                );
                let jaw = jaw_share(above_mouth, 1.0);
                let soft = ramp(-1.0, -0.5, lip.out);
                return Spot {
                    normal: Vec3::ZERO,
                    above_mouth,
                    lip_out: lip.out,
                    soft,
                    jaw,
                    ..face
                };
            }
        };
        // The jaw lets go towards the eyes, the ears and the throat.
        let throat = ramp(-6.5, -9.5, at.y);
        let hold =
            ramp(-1.6, -4.8, at.y) * ramp(mix(-1.5, 0.8, throat), mix(3.0, 6.0, throat), at.z);
        Spot {
            jaw: jaw_share(spot.above_mouth, spot.near_mouth(3.5)) * hold * ramp(-11.5, -9.3, at.y),
            ..spot
        }
    }

    /// A soft ellipsoidal brush that touches only skin.
    pub fn brush(&self, centre: [f32; 3], radii: [f32; 3]) -> f32 {
        if self.is_skin {
            brush(self.at, centre, radii)
        } else {
            0.0
        }
    }

    /// Centimetres above the line between the lips.
    pub fn rise(&self) -> f32 {
        self.at.y - lips::line(self.at.x)
    }

    /// 1 on the left, 0 on the right, shared over `width` either side of the midline.
    pub fn left(&self, width: f32) -> f32 {
        ramp(-width, width, self.at.x)
    }

    /// 1 on the lips, fading to nothing `reach` centimetres from them.
    pub fn near_mouth(&self, reach: f32) -> f32 {
        let beyond = vec2((self.at.x.abs() - lips::HALF_WIDTH).max(0.0), self.rise());
        bell(beyond.length() / reach) * self.soft
    }

    /// 1 in the middle of the upper lip, 0 at its corners, and fading towards the nose.
    pub fn upper_lip(&self) -> f32 {
        self.above_mouth.max(0.0).powf(1.5) * self.near_mouth(2.9)
    }

    pub fn lower_lip(&self) -> f32 {
        (-self.above_mouth).max(0.0).powf(1.5) * self.near_mouth(4.0)
    }

    /// Rolls the red of the lips in towards their line, by the share `amount`, or out if it is negative.
    pub fn thin_lips(&self, amount: f32) -> Vec3 {
        let fullness = self.above_mouth.powi(2) * ramp(-0.25, 0.5, self.lip_out);
        let hold =
            self.near_mouth(2.6) * ramp(3.0, 1.2, self.at.x.abs()) * ramp(-0.3, 0.0, self.lip_out);
        vec3(0.0, -self.rise(), -0.45 * fullness) * amount * hold
    }
}

/// Linear on the lips, which opens them into an oval; eased away from them, which keeps the chin rigid.
fn jaw_share(above_mouth: f32, near_mouth: f32) -> f32 {
    mix(
        ramp(1.0, -1.0, above_mouth),
        0.5 - 0.5 * above_mouth,
        0.3 * near_mouth,
    )
}

/// The sine of the angle in elliptic coordinates whose foci are the corners of the mouth, without its sign.
fn round_the_mouth(at: Vec3) -> f32 {
    let to_corner =
        |sign: f32| vec2(at.x - sign * lips::HALF_WIDTH, at.y - lips::line(at.x)).length();
    let cosine = (to_corner(-1.0) - to_corner(1.0)) / (2.0 * lips::HALF_WIDTH);
    // The sine rises infinitely fast from a focus; easing it there keeps the corner from shearing.
    let nearest = to_corner(at.x.signum());
    (1.0 - cosine * cosine).max(0.0).sqrt() * (1.0 - (-nearest / 0.6).exp()).sqrt()
}
