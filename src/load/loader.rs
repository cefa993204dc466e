//! The steps from a request to a scene: find the scene file, build the rig, work out its face and
//! its channels, then resolve what plays on them.

use core::net::SocketAddr;
use std::sync::{Arc, Mutex};

use indexmap::IndexMap;

use super::assets::{Assets, Caches};
use super::borrow::{Borrower, user_landmarks};
use super::demo::{self, WithDemo};
use super::extends::{self, MergedScene};
use super::face::{self, lips, upright};
use super::locate;
use super::poses::{self, NamedPose};
use super::provenance::{Origin, Provenance};
use super::repair::Repairer;
use super::request::Request;
use super::rig::{self, LoadedRig, PlacedModel};
use super::timeline::{self, TrackContext};
use super::wrinkles::WrinkleLoader;
use super::{guess, identity, look, rules, standalone, toon};
use crate::config::Document;
use crate::error::{Error, Result};
use crate::files::{Files, ListedOnce, Recorder, Sources};
use crate::memo::Memo;
use crate::rig::Rig;
use crate::scene::{ChannelWeights, Channels, Scene};
use crate::shared::{Shared, locked};

/// A scene, and what the application needs to know about how it was loaded.
pub struct LoadedScene {
    pub scene: Arc<Scene>,
    pub provenance: Provenance,
    /// One for each `[[mesh]]` section.
    pub models: Vec<PlacedModel>,
    /// What was wrong with the scene's files but did not stop them loading.
    pub warnings: Vec<Error>,
    /// The poses that the window steps through.
    pub saved_poses: Vec<NamedPose>,
    /// Every target's weight by name if the request names a saved pose, and otherwise empty.
    pub requested_pose: IndexMap<String, f32>,
    /// The UDP addresses on which the window listens for live capture.
    pub listen: Vec<SocketAddr>,
}

/// Loads a scene, and loads it again reusing what came from files that have not changed.
pub struct Loader {
    files: WithDemo,
    caches: Caches,
    repairer: Mutex<Repairer>,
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
            repairer: Mutex::default(),
            borrower: Mutex::default(),
            last_rig: None,
            sources: Sources::default(),
        }
    }

    pub fn load(&mut self, request: &Request) -> Result<LoadedScene> {
        let files = ListedOnce::new(&self.files);
        let recorder = Recorder::new(&files);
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
        self.files.release();
        self.sources = recorder.sources().clone();
        // The demo's own files never change, so there is nothing of them to watch.
        self.sources.forget_folder(demo::FOLDER.as_ref());

        let mut loaded = outcome?;
        loaded.provenance.sources = self.sources.clone();
        self.last_rig = Some(loaded.scene.rig.clone());
        self.caches.forget_unused();
        Ok(loaded)
    }

    fn build(&self, request: &Request, assets: &Assets) -> Result<LoadedScene> {
        let MergedScene {
            mut scene_file,
            roots,
            is_guessed,
        } = extends::follow(&request.subject, assets)?;
        let config = &mut scene_file.document.config;
        config.up = request.up.or(config.up);
        config.forward = request.forward.or(config.forward);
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
        // Marks that are wrong are an error only where the scene borrows.
        let marks = config
            .borrow
            .as_ref()
            .map(|spec| user_landmarks(spec, &rig));
        let landmarks = marks.and_then(Result::ok).unwrap_or_default();
        locked(&self.repairer).apply(&config.repair, &landmarks, &mut rig)?;
        let mut borrower = locked(&self.borrower);
        let borrowing =
            borrower.apply(config, request.borrow, is_guessed, &mut rig, &mut warnings)?;
        rig::complete(config, &mut rig, &mut warnings);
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
        let timeline = timeline::resolve(config, request, context, &mut warnings)?;

        face::release_driven_followers(&mut face, timeline.layers());
        if timeline.layers().any(|layer| layer.lip_seal.is_some()) {
            face.lips = lips::measure(&rig, &face);
        }
        let emotions = poses::emotions(config, &channels, &face)?;
        let saved_poses = poses::saved_poses(config, &assets, &channels)?;
        let requested_pose = match &request.pose {
            Some(file) => poses::read_pose_file(assets.files, &channels, file)?,
            None => ChannelWeights::new(),
        };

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
            standalone_text: standalone::text(&text, config, request, &assets),
            scene_file: locate::path_to_save_to(&self.files, &scene_file.origin, &mesh_files),
            text,
            root: roots[0].folder.clone(),
            mesh_files,
            credits: models
                .iter()
                .filter_map(|model| model.credits.clone())
                .collect(),
            sources: Sources::default(),
        };
        let scene = Scene {
            rig,
            channels,
            face,
            landmarks,
            repairs: config.repair.clone(),
            borrowing,
            emotions,
            rules,
            identities,
            wrinkles,
            toon,
            timeline,
            follow_through: config.head.follow_through.map_or(0.0, |amount| amount.0),
            look,
            occlusion: Memo::default(),
        };
        Ok(LoadedScene {
            requested_pose: scene.by_name(&requested_pose),
            scene: Arc::new(scene),
            provenance,
            models,
            warnings,
            saved_poses,
            listen,
        })
    }

    /// An unchanged rig stays the same `Shared` value, so nothing is baked or uploaded again.
    fn reuse_if_unchanged(&self, rig: Rig) -> Shared<Rig> {
        match &self.last_rig {
            Some(last_rig) if **last_rig == rig => last_rig.clone(),
            _ => Shared::new(rig),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Memory;
    use crate::load::Subject;

    const SCENE: &str = "[[mesh]]\nfile = 'head.obj'\ntargets = 'smile.obj'\n";
    const HEAD: &str = "mtllib head.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl skin\nf 1 2 3\n";

    fn load_with_color(loader: &mut Loader, color: &str) -> Shared<Rig> {
        loader.files = WithDemo::new(Arc::new(Memory::new([
            ("input.toml", SCENE),
            ("head.obj", HEAD),
            ("smile.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0.1\n"),
            ("head.mtl", &format!("newmtl skin\nKd {color}\n")),
        ])));
        let request = Request::of(Subject::File("input.toml".into()));
        loader.load(&request).unwrap().scene.rig.clone()
    }

    #[test]
    fn an_edited_colour_shows_and_leaves_the_geometry_and_targets_alone() {
        let mut loader = Loader::new(Arc::new(Memory::default()));
        let red = load_with_color(&mut loader, "1 0 0");
        assert_eq!(load_with_color(&mut loader, "1 0 0"), red);
        // What came from the cache is still watched.
        assert_eq!(loader.sources.files.len(), 4);

        let blue = load_with_color(&mut loader, "0 0 1");
        let (red, blue) = (&red.meshes[0], &blue.meshes[0]);
        assert_eq!(blue.materials[0].color, Some(glam::Vec3::Z));
        assert_eq!(blue.geometry, red.geometry);
        assert_eq!(blue.targets[0].deltas, red.targets[0].deltas);
    }

    #[test]
    fn the_other_files_in_a_folder_of_models_are_not_watched() {
        let names = ["head.obj", "frame.png", "frames/1.png", "head.obj.bak"];
        let files = Memory::new(names.map(|name| (format!("face/{name}"), HEAD)));
        let request = Request::of(Subject::Folder("face".into()));
        let loaded = Loader::new(Arc::new(files)).load(&request).unwrap();
        let mut watched = loaded.provenance.sources.paths();
        assert!(watched.all(|path| path.ends_with("head.obj")));
    }

    #[test]
    fn a_model_that_is_refused_by_its_first_bytes_is_loaded_once_it_is_mended() {
        let pointer = Memory::new([("head.obj", "version https://git-lfs.github.com/spec/v1")]);
        let mut loader = Loader::new(Arc::new(pointer));
        let request = Request::of(Subject::Models(vec!["head.obj".into()]));
        assert!(loader.load(&request).is_err());
        assert!(!loader.sources.is_stale(&loader.files));
        assert!(loader.sources.is_stale(&Memory::new([("head.obj", HEAD)])));
    }
}
