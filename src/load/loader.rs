//! The steps from a request to a scene: find the scene file, build the rig, work out its face and
//! its channels, then resolve what plays on them.

use std::sync::{Arc, Mutex};

use super::assets::{Assets, Caches};
use super::borrow::Borrower;
use super::demo::{self, WithDemo};
use super::extends::{self, MergedScene};
use super::face::{self, lips, upright};
use super::locate;
use super::rig::{self, LoadedRig};
use super::timeline::{self, Performance, TrackContext, clips};
use super::wrinkles::WrinkleLoader;
use super::{guess, identity, idle, look, poses, rules, toon};
use crate::config::Document;
use crate::error::Result;
use crate::files::{Files, Recorder, Sources};
use crate::memo::Memo;
use crate::rig::Rig;
use crate::scene::{ChannelWeights, Channels, Origin, Provenance, Request, Scene};
use crate::shared::{Shared, locked};

/// Loads a scene, and loads it again reusing what came from files that have not changed.
pub struct Loader {
    files: WithDemo,
    caches: Caches,
    borrower: Mutex<Borrower>,
    last_rig: Option<Shared<Rig>>,
    /// What the last load looked at, even if it failed.
    pub sources: Sources,
}

impl Loader {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self {
            files: WithDemo::new(files),
            caches: Caches::default(),
            borrower: Mutex::default(),
            last_rig: None,
            sources: Sources::default(),
        }
    }

    pub fn load(&mut self, request: &Request) -> Result<Scene> {
        let recorder = Recorder::new(&self.files);
        let request = Request {
            subject: locate::resolve_folder(&recorder, &request.subject),
            ..request.clone()
        };
        let assets = Assets {
            files: &recorder,
            caches: &self.caches,
            roots: &[],
        };
        let outcome = self.build(&request, &assets);
        self.sources = recorder.sources().clone();
        // The demo's own files never change, so there is nothing of them to watch.
        self.sources.forget_folder(demo::FOLDER.as_ref());

        let mut scene = outcome?;
        scene.provenance.sources = self.sources.clone();
        self.last_rig = Some(scene.rig.clone());
        self.caches.forget_unused();
        Ok(scene)
    }

    fn build(&self, request: &Request, assets: &Assets) -> Result<Scene> {
        let MergedScene {
            mut scene_file,
            roots,
            is_guessed,
        } = extends::follow(&request.subject, assets)?;
        if request.up.is_some() {
            scene_file.document.config.up = request.up;
        }
        let Document { config, text } = &scene_file.document;
        let mut warnings = scene_file.warnings.clone();
        let look = look::resolve(config)?;
        let assets = Assets {
            roots: &roots,
            ..*assets
        };

        let LoadedRig {
            mut rig,
            models,
            mesh_files,
        } = rig::load(&scene_file.document, &assets, &mut warnings)?;
        let mut borrower = locked(&self.borrower);
        let borrowing =
            borrower.apply(config, request.borrow, is_guessed, &mut rig, &mut warnings)?;
        rig::aim_head(&config.head, &mut rig);
        let rig = self.reuse_if_unchanged(rig);
        let toon = toon::resolve(&scene_file.document, &rig)?;
        let mut face = face::resolve(config, &rig, toon.as_ref(), &borrowing)?;
        warnings.extend(upright::orientation_warning(&rig, &face));
        let emotion_names: Vec<&str> = config.emotions.keys().map(|name| name.as_str()).collect();
        let channels = Channels::new(&rig, &face.two_sided_targets(), &emotion_names);

        let rules = rules::resolve(config, &rig, &channels, &face)?;
        let identities = identity::resolve(&config.identity, &rig, &mut warnings)?;
        let wrinkle_loader = WrinkleLoader {
            rig: &rig,
            channels: &channels,
            face: &face,
            assets: &assets,
        };
        let wrinkles = wrinkle_loader.load_all(config)?;

        let context = TrackContext {
            assets: &assets,
            rules: &rules,
            rig: &rig,
            face: &face,
            channels: &channels,
            models: &models,
        };
        let Performance {
            play,
            tracks,
            sequence,
        } = timeline::performance(config, request, context, &mut warnings)?;

        face::release_driven_followers(&mut face, std::iter::once(&play).chain(&tracks));
        if tracks.iter().any(|layer| layer.lip_seal.is_some()) {
            face.lips = lips::measure(&rig, &face);
        }
        let emotions = poses::emotions(config, &channels, &face)?;
        let saved_poses = poses::saved_poses(config, &assets, &channels)?;
        let requested_pose = match &request.pose {
            Some(file) => poses::read_pose_file(assets.files, &channels, file)?,
            None => ChannelWeights::new(),
        };
        let idle = idle::resolve(&config.eyes)?;

        let listen = match &config.live {
            Some(live) => live.addresses()?,
            None => Vec::new(),
        };
        let mut text = text.clone();
        if matches!(scene_file.origin, Origin::Guessed(_)) && borrowing.fit.is_some() {
            text = Arc::new(guess::with_borrow_section(&text));
        }
        let provenance = Provenance {
            request: request.clone(),
            origin: scene_file.origin.clone(),
            text,
            root: roots[0].folder.clone(),
            mesh_files,
            credits: models
                .iter()
                .filter_map(|model| model.credits.clone())
                .collect(),
            sources: Sources::default(),
        };
        Ok(Scene {
            animations: clips::names(&models),
            rig,
            channels,
            face,
            borrowing,
            emotions,
            play,
            tracks,
            sequence,
            poses: saved_poses,
            requested_pose,
            idle,
            rules,
            identities,
            wrinkles,
            toon,
            listen,
            look,
            provenance,
            warnings,
            occlusion: Memo::default(),
        })
    }

    /// An unchanged rig keeps its identity, so that nothing is baked or uploaded again.
    fn reuse_if_unchanged(&self, rig: Rig) -> Shared<Rig> {
        match &self.last_rig {
            Some(last_rig) if **last_rig == rig => last_rig.clone(),
            _ => Shared::new(rig),
        }
    }
}
