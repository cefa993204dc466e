//! Makes a scene of a rig that was built in memory. It has no files, no motion and the default look.

use std::path::PathBuf;
use std::sync::Arc;

use super::{idle, look};
use crate::config::Config;
use crate::error::Result;
use crate::memo::Memo;
use crate::rig::Rig;
use crate::scene::{Channels, Origin, Provenance, Request, Scene, Sequence, Subject};
use crate::shared::Shared;

/// Every target gets a channel for each half of the face. No action unit drives any.
pub fn scene_of_rig(rig: Rig) -> Result<Scene> {
    let config = Config::default();
    let channels = Channels::new(&rig, &Vec::from_iter(0..rig.targets.len()), &[]);
    Ok(Scene {
        rig: Shared::new(rig),
        emotions: vec![Vec::new(); channels.emotion_ids().len()],
        channels,
        face: Default::default(),
        borrowing: Default::default(),
        play: Default::default(),
        tracks: Vec::new(),
        animations: Vec::new(),
        sequence: Sequence {
            steps: Vec::new(),
            transition: 0.0,
        },
        poses: Vec::new(),
        requested_pose: Vec::new(),
        idle: idle::resolve(&config.eyes)?,
        rules: Default::default(),
        identities: Default::default(),
        wrinkles: Vec::new(),
        toon: None,
        listen: Vec::new(),
        look: look::resolve(&config)?,
        provenance: Provenance {
            request: Request::of(Subject::Demo),
            origin: Origin::Demo,
            text: Arc::default(),
            root: PathBuf::new(),
            mesh_files: Vec::new(),
            credits: Vec::new(),
            sources: Default::default(),
        },
        warnings: Vec::new(),
        occlusion: Memo::default(),
    })
}
