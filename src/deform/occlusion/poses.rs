//! Chooses the few poses in which, between them, every part of a face can be seen.

use glam::Mat4;

use crate::facs::{UnitGain, au};
use crate::motion::{self, Overrides, Pose};
use crate::rig::Rig;
use crate::scene::{ChannelWeight, Person, Scene};

/// This expression opens the mouth, bares the teeth and unfolds the lids.
const UNCOVERING: [UnitGain; 5] = [
    UnitGain::new(au::MOUTH_STRETCH, 0.8),
    UnitGain::new(au::LIP_CORNER_PULLER, 0.7),
    UnitGain::new(au::UPPER_LIP_RAISER, 0.5),
    UnitGain::new(au::LOWER_LIP_DEPRESSOR, 0.5),
    UnitGain::full(au::EYES_CLOSED),
];

/// The first is the pose at rest.
pub fn poses_to_bake(scene: &Scene) -> Vec<Pose> {
    let uncovering = UNCOVERING.map(|part| ChannelWeight {
        channel: scene.channels.unit(part.unit, None),
        weight: part.gain,
    });
    let pose_with = |weights: &[ChannelWeight]| bind_pose_with(scene, weights);
    let mut poses = vec![pose_with(&[]), pose_with(&uncovering)];
    // With no action unit for the jaw, the largest target is the likeliest to open the mouth.
    if !scene.face.shows(au::MOUTH_STRETCH)
        && let Some(target) = largest_target(&scene.rig)
    {
        poses.push(pose_with(&[ChannelWeight::full(target)]));
    }
    let targets = scene.channels.target_ids();
    poses.dedup_by(|a, b| a.values[targets.clone()] == b.values[targets.clone()]);
    poses
}

/// The pose moves no bone but the jaw, because the baked occlusion is later skinned along with the
/// mesh. It has no identity, because one bake serves every identity.
fn bind_pose_with(scene: &Scene, weights: &[ChannelWeight]) -> Pose {
    let overrides = Overrides {
        set: scene.by_name(weights),
        ..Overrides::rest()
    };
    let mut pose = motion::pose(scene, 0.0, &overrides);
    pose.bone_matrices.fill(Mat4::IDENTITY);
    if let Some(jaw) = scene.rig.jaw.as_ref().filter(|jaw| !jaw.openers.is_empty()) {
        for &bone in &jaw.bones {
            pose.bone_matrices[bone as usize] = jaw.matrix(jaw.opening(&pose.values));
        }
    }
    pose.person = Person::default();
    pose
}

/// The target whose deltas add up to the most.
fn largest_target(rig: &Rig) -> Option<usize> {
    let mut total_moves = vec![0.0_f32; rig.targets.len()];
    for target in rig.meshes.iter().flat_map(|mesh| &mesh.targets) {
        for delta in &target.deltas.list {
            total_moves[target.target] += delta.position.length();
        }
    }
    (0..total_moves.len()).max_by(|&a, &b| total_moves[a].total_cmp(&total_moves[b]))
}
