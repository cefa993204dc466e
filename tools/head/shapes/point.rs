//! What a shape knows about the vertex that it moves: where it is, and how strongly the lids, lips
//! and jaw carry it. The masks that the shapes share are methods of it.
//!
//! Where a `smoothstep` is of a coordinate, its edges are in centimetres.

use glam::{Vec3, vec2};

use crate::eyelids::LidPoint;
use crate::math::{bell, mix, smoothstep};
use crate::side::Side;
use crate::skin::{LipPoint, MOUTH_HALF_WIDTH, Region, lip_line_y};
use crate::solids::Ellipsoid;

/// The `lip_outward` of skin that is well clear of the lips.
const BEYOND_THE_LIPS: f32 = 2.0;

/// A vertex at rest, with its weights. With the default weights, no shape moves it.
#[derive(Clone, Copy, Default)]
pub struct RigPoint {
    pub position: Vec3,
    /// Whether brushes move it. They leave alone the ears, teeth, tongue and lashes.
    pub takes_brushes: bool,
    /// The skin's smooth normal, or zero where there is none to bulge along.
    pub normal: Vec3,
    /// The point of a lid that carries it.
    pub lid: Option<LidPoint>,
    /// 1 above the mouth and -1 below it. It jumps across the lips, and passes smoothly round their
    /// corners.
    pub above_mouth: f32,
    /// The distance from where the lips meet, as a fraction of their height. It is over 1 on the
    /// face and negative inside the mouth.
    pub lip_outward: f32,
    /// How strongly the muscles round the mouth move it, from 0 to 1.
    pub muscle_weight: f32,
    /// The fraction of the jaw's motion, from 0 to 1.
    pub jaw_weight: f32,
    /// 1 at the tip of the tongue, and 0 at its root and everywhere else.
    pub along_tongue: f32,
    /// The move that makes a vertex of the lashes part of a plain, thin line.
    pub to_plain_lash: Vec3,
}

impl RigPoint {
    /// A vertex of the skin. `normal` is the sculpt's.
    pub fn on_skin(position: Vec3, normal: Vec3, region: Region) -> RigPoint {
        let mut point = RigPoint::on_plain_skin(position, normal);
        match region {
            Region::Ear { .. } => return RigPoint::unweighted(position),
            Region::Lip(lip) if lip.outward <= 0.0 => return point.inside_mouth(lip),
            Region::Lip(lip) => {
                // A lip moves with its edge, and so keeps its thickness.
                let off_edge = smoothstep(0.3, 1.8, lip.outward);
                point.above_mouth = mix(above_mouth_at_edge(lip), point.above_mouth, off_edge);
                point.lip_outward = lip.outward;
            }
            Region::Lid(lid) => point.lid = Some(lid),
            Region::Plain | Region::Nostril { .. } => {}
        }
        point.jaw_weight = point.outer_jaw_weight();
        point
    }

    /// A vertex of the lashes, which moves only with the lid's point `carrier`.
    pub fn on_lash(position: Vec3, carrier: LidPoint, to_plain_lash: Vec3) -> RigPoint {
        RigPoint {
            lid: Some(carrier),
            to_plain_lash,
            ..RigPoint::unweighted(position)
        }
    }

    /// A vertex of the teeth or gums, which moves only with the jaw.
    pub fn on_teeth(position: Vec3, jaw_weight: f32) -> RigPoint {
        RigPoint {
            jaw_weight,
            ..RigPoint::unweighted(position)
        }
    }

    /// A vertex of the tongue, which rides on the jaw.
    pub fn on_tongue(position: Vec3, along_tongue: f32) -> RigPoint {
        RigPoint {
            jaw_weight: 1.0,
            along_tongue,
            ..RigPoint::unweighted(position)
        }
    }

    fn unweighted(position: Vec3) -> RigPoint {
        RigPoint {
            position,
            ..RigPoint::default()
        }
    }

    /// The weights that follow from the position alone, but for the jaw's.
    fn on_plain_skin(position: Vec3, normal: Vec3) -> RigPoint {
        let Vec3 { x, y, z } = position;
        let in_front = smoothstep(1.5, 6.0, z);
        let below_eyes = smoothstep(-1.2, -3.0, y);
        let on_nose = smoothstep(-4.7, -3.2, y) * smoothstep(2.8, 0.8, x.abs());
        RigPoint {
            takes_brushes: true,
            normal,
            above_mouth: sine_round_mouth(position).copysign(y - lip_line_y(x)),
            lip_outward: BEYOND_THE_LIPS,
            muscle_weight: in_front * below_eyes * (1.0 - 0.75 * on_nose),
            ..RigPoint::unweighted(position)
        }
    }

    /// Reweights a point of plain skin for its place in the mouth bag.
    fn inside_mouth(self, lip: LipPoint) -> RigPoint {
        // Deep inside, the whole floor of the mouth rides on the jaw, and the whole roof stays.
        let depth = smoothstep(-0.3, -0.8, lip.outward);
        let roof_or_floor = (2.5 * lip.height).clamp(-1.0, 1.0);
        let above_mouth = mix(above_mouth_at_edge(lip), roof_or_floor, depth);
        RigPoint {
            normal: Vec3::ZERO,
            above_mouth,
            lip_outward: lip.outward,
            muscle_weight: smoothstep(-1.0, -0.5, lip.outward),
            jaw_weight: jaw_fraction(above_mouth, 1.0),
            ..self
        }
    }

    /// The jaw weight of the outside of the face. It fades towards the eyes, ears and throat.
    fn outer_jaw_weight(&self) -> f32 {
        let Vec3 { y, z, .. } = self.position;
        let below_eyes = smoothstep(-1.6, -4.8, y);
        // Under the chin, the fade towards the back starts further forward.
        let under_chin = smoothstep(-6.5, -9.5, y);
        let in_front = smoothstep(mix(-1.5, 0.8, under_chin), mix(3.0, 6.0, under_chin), z);
        let on_lower_face = below_eyes * in_front;
        let above_neck = smoothstep(-11.5, -9.3, y);
        jaw_fraction(self.above_mouth, self.near_mouth(3.5)) * on_lower_face * above_neck
    }

    /// Carries the point from the left side to `side`, or back.
    pub fn mirrored(&self, side: Side) -> RigPoint {
        RigPoint {
            position: side.mirror(self.position),
            normal: side.mirror(self.normal),
            to_plain_lash: side.mirror(self.to_plain_lash),
            ..*self
        }
    }

    /// The weight of a soft brush that fills `area` and touches only the skin of the face.
    pub fn brush(&self, area: Ellipsoid) -> f32 {
        if self.takes_brushes {
            area.falloff(self.position)
        } else {
            0.0
        }
    }

    /// Centimetres above the line between the lips.
    pub fn above_lip_line(&self) -> f32 {
        self.position.y - lip_line_y(self.position.x)
    }

    /// 1 on the left and 0 on the right, blended over `width` centimetres each side of the midline.
    pub fn on_left(&self, width: f32) -> f32 {
        smoothstep(-width, width, self.position.x)
    }

    /// 1 on the lips, fading to 0 at `reach` centimetres from them.
    pub fn near_mouth(&self, reach: f32) -> f32 {
        let beyond_corner = (self.position.x.abs() - MOUTH_HALF_WIDTH).max(0.0);
        let distance = vec2(beyond_corner, self.above_lip_line()).length();
        bell(distance / reach) * self.muscle_weight
    }

    /// 1 in the middle of the upper lip, 0 at its corners, and fading towards the nose.
    pub fn on_upper_lip(&self) -> f32 {
        self.above_mouth.max(0.0).powf(1.5) * self.near_mouth(2.9)
    }

    /// 1 in the middle of the lower lip, 0 at its corners, and fading towards the chin.
    pub fn on_lower_lip(&self) -> f32 {
        (-self.above_mouth).max(0.0).powf(1.5) * self.near_mouth(4.0)
    }
}

/// The fraction of the jaw's motion, from 0 above the mouth to 1 below it. It is more linear on the
/// lips, which opens them into an oval, and eased away from them, which keeps the chin rigid.
fn jaw_fraction(above_mouth: f32, near_mouth: f32) -> f32 {
    let eased = smoothstep(1.0, -1.0, above_mouth);
    let linear = 0.5 - 0.5 * above_mouth;
    mix(eased, linear, 0.3 * near_mouth)
}

/// The `above_mouth` of the lip's edge beside this point.
fn above_mouth_at_edge(lip: LipPoint) -> f32 {
    sine_round_mouth(lip.contact).copysign(lip.height)
}

/// The unsigned sine of the angle in elliptic coordinates whose foci are the corners of the mouth.
/// It is near 1 on the midline, and 0 on the lip line beyond the corners.
fn sine_round_mouth(position: Vec3) -> f32 {
    let above_lip_line = position.y - lip_line_y(position.x);
    let to_left_corner = vec2(position.x - MOUTH_HALF_WIDTH, above_lip_line).length();
    let to_right_corner = vec2(position.x + MOUTH_HALF_WIDTH, above_lip_line).length();
    let cosine = (to_right_corner - to_left_corner) / (2.0 * MOUTH_HALF_WIDTH);
    let sine = (1.0 - cosine * cosine).max(0.0).sqrt();

    // The sine rises infinitely fast from a focus. Easing it there keeps the corner from shearing.
    let to_nearer_corner = to_left_corner.min(to_right_corner);
    let easing = (1.0 - (-to_nearer_corner / 0.6).exp()).sqrt();
    sine * easing
}
