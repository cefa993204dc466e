//! `[head]`: what the head channels turn, and about which point.

use glam::Vec3;

use super::{Aimed, Rig, Skeleton};
use crate::config::{At, Document, Exactly};
use crate::curve::smoothstep;
use crate::error::Result;
use crate::facs::Side;
use crate::formats::model::{Binding, Influence};

/// Runs before the eyes get their bones, so that they hang from what turns.
pub fn bind(rig: &mut Rig, document: &Document) -> Result<()> {
    let (still, turning) = (Skeleton::STILL as u32, Skeleton::ROOT as u32);
    for name in &document.config.head.still {
        let index = rig.mesh_named(document, name)?;
        rig.meshes[index].binding = Binding::Rigid(still);
    }
    let Some(
        neck @ At {
            value: Exactly([low, high]),
            ..
        },
    ) = &document.config.head.neck
    else {
        return Ok(());
    };
    if low >= high {
        return Err(document.error_at(neck, "`neck` is two heights, the lower first"));
    }
    let influences = |position: &Vec3| {
        let weight = smoothstep(((position.y - low) / (high - low)).into()) as f32;
        let both = [
            Influence {
                bone: turning,
                weight,
            },
            Influence {
                bone: still,
                weight: 1.0 - weight,
            },
        ];
        both.into_iter().filter(|influence| influence.weight > 0.0)
    };
    for mesh in &mut rig.meshes {
        if mesh.binding == Binding::Rigid(turning) && mesh.geometry.bounds.min.y < *high {
            mesh.binding =
                Binding::Skinned(mesh.geometry.positions.iter().map(influences).collect());
        }
    }
    Ok(())
}

/// Runs after the eyes are known, since they give the default pivot.
pub fn aim(rig: &mut Rig, document: &Document) {
    let own_joint = rig
        .skeleton
        .aims
        .iter()
        .find(|aim| aim.part == Aimed::Head)
        .map(|aim| aim.joint);
    match (document.config.head.pivot, own_joint) {
        (Some(pivot), joint) => {
            rig.skeleton
                .aim(joint.unwrap_or(Skeleton::ROOT), Aimed::Head, pivot.vec3())
        }
        (None, None) => rig
            .skeleton
            .aim(Skeleton::ROOT, Aimed::Head, default_pivot(rig)),
        (None, Some(_)) => {}
    }
}

fn default_pivot(rig: &Rig) -> Vec3 {
    /// From between the eyes to the top of the spine, in distances between the eyes.
    const TO_SPINE: Vec3 = Vec3::new(0.0, -0.7, -1.1);
    match Side::BOTH.map(|side| {
        rig.eyes
            .iter()
            .find(|eye| eye.side == side)
            .map(|eye| eye.center)
    }) {
        [Some(left), Some(right)] => left.midpoint(right) + TO_SPINE * left.distance(right),
        _ => rig.bounds().center(),
    }
}
