//! What an identity shape knows about a vertex, and the ways in which warps spare the eyes.

use glam::Vec3;

use crate::eyeballs::EYE_CENTRE;
use crate::hair::Piece;
use crate::math::smoothstep;
use crate::sculpt::Sculpt;
use crate::shapes::RigPoint;
use crate::side::Side;

/// Centimetres from the centre of an eye. The lids lie within this.
const LID_RADIUS: f32 = 2.95;
/// The X of the eyeball's inner side, in centimetres.
const INNER_EDGE: f32 = 0.68;

#[derive(Clone, Copy)]
pub enum Tissue {
    Skin(RigPoint),
    Lash(RigPoint),
    Brow {
        /// In centimetres.
        above_middle: f32,
    },
    Hair {
        piece: Piece,
        /// The point whose motion it takes.
        anchor: Vec3,
    },
    Other,
}

/// A vertex, mirrored onto the left.
pub struct Spot<'a> {
    pub position: Vec3,
    /// The side that the vertex was on before it was mirrored.
    pub side: Side,
    pub tissue: Tissue,
    pub sculpt: &'a Sculpt,
}

impl<'a> Spot<'a> {
    pub fn on_left(position: Vec3, tissue: Tissue, sculpt: &'a Sculpt) -> Spot<'a> {
        let position = match tissue {
            Tissue::Hair { anchor, .. } => anchor,
            _ => position,
        };
        let side = Side::of(position);
        let tissue = match tissue {
            Tissue::Skin(point) => Tissue::Skin(point.mirrored(side)),
            Tissue::Lash(point) => Tissue::Lash(point.mirrored(side)),
            other => other,
        };
        Spot {
            position: side.mirror(position),
            side,
            tissue,
            sculpt,
        }
    }

    pub fn hair_piece(&self) -> Option<Piece> {
        match self.tissue {
            Tissue::Hair { piece, .. } => Some(piece),
            _ => None,
        }
    }

    /// 1 on the eyeball and its lids, fading to 0 over `reach` centimetres beyond them.
    pub fn near_eye(&self, reach: f32) -> f32 {
        if let Tissue::Lash(_) = self.tissue {
            return 1.0;
        }
        let beyond_lids = self.position.distance(EYE_CENTRE) - LID_RADIUS;
        smoothstep(reach, 0.0, beyond_lids) * smoothstep(0.0, INNER_EDGE, self.position.x)
    }

    /// A warp of the whole head, which carries the eye along in one piece.
    pub fn carrying_eye(&self, warp: fn(Vec3) -> Vec3) -> Vec3 {
        warp(self.position).lerp(warp(EYE_CENTRE), self.near_eye(2.5))
    }

    /// A motion of the flesh, which leaves the eye where it is.
    pub fn sparing_eye(&self, motion: Vec3) -> Vec3 {
        motion * (1.0 - self.near_eye(1.1))
    }
}
