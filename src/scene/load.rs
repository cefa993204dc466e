//! The steps from a request to a scene.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::assets::{Assets, Caches};
use super::locate::{self, Located};
use super::models::{self, Placed};
use super::tracks::{self, Stage};
use super::{
    Channels, Face, Idle, Layer, Look, Request, Rig, Rules, Scene, Sequence, Shared, Sources, Toon,
};
use super::{Subject, Terms, eyeballs, head, poses};
use crate::config::{Document, TrackSpec};
use crate::error::{Error, Result};

/// Loads a scene, and loads it again reading only the files that changed.
#[derive(Default)]
pub struct Loader {
    caches: Caches,
    last_rig: Option<Shared<Rig>>,
    /// What the last load looked at, even if it failed.
    pub sources: Sources,
}

impl Loader {
    pub fn load(&mut self, request: &Request) -> Result<Scene> {
        let sources = Mutex::default();
        let assets = Assets {
            document: &Document::default(),
            root: PathBuf::new(),
            caches: &self.caches,
            sources: &sources,
        };
        let request = Request {
            subject: locate::settle(&request.subject, &assets),
            ..request.clone()
        };
        let mut named_sources = Sources::default();
        for file in request.tracks.iter().chain(&request.pose) {
            named_sources.add(file);
            assets.sources().add(file);
        }
        let scene = locate::locate(&request.subject, &assets)
            .and_then(|located| self.build(located, &request, &sources));
        self.sources = match request.subject {
            // The demo's own files are gone again.
            Subject::Demo => named_sources,
            _ => sources.into_inner().unwrap_or_else(PoisonError::into_inner),
        };
        let mut scene = scene?;
        self.caches.sweep();
        self.last_rig = Some(scene.rig.clone());
        scene.sources = self.sources.clone();
        Ok(scene)
    }

    fn build(
        &self,
        mut located: Located,
        request: &Request,
        sources: &Mutex<Sources>,
    ) -> Result<Scene> {
        let (document, mut warnings) = (
            std::mem::take(&mut located.document),
            std::mem::take(&mut located.warnings),
        );
        let look = Look::new(&document)?;
        let mut assets = Assets {
            document: &document,
            root: located.folder.clone(),
            caches: &self.caches,
            sources,
        };
        if let Some(root) = &document.config.root {
            assets.root = assets.find(root)?;
            assets.sources().files.remove(&assets.root);
        }
        let (rig, models) = load_rig(&assets, &mut warnings)?;
        // An unchanged rig keeps its identity, so that nothing is baked or uploaded again.
        let rig = self
            .last_rig
            .clone()
            .filter(|last| **last == rig)
            .unwrap_or_else(|| Shared::new(rig));

        let toon = document
            .config
            .toon_eyes
            .as_ref()
            .map(|spec| Toon::new(spec, &rig, &document))
            .transpose()?;
        let face = Face::new(&rig, toon.as_ref(), &document)?;
        let channels = Channels::new(
            &rig,
            face.two_sided(),
            document.config.emotions.keys().map(|name| name.as_str()),
        );
        let layers = load_layers(
            &assets,
            Stage {
                rig: &rig,
                face: &face,
                channels: &channels,
                models: &models,
            },
            request,
            &mut warnings,
        )?;
        Ok(Scene {
            emotions: poses::emotions(&channels, &document)?,
            animations: models
                .iter()
                .flat_map(|model| &model.clips)
                .map(|clip| clip.name.clone())
                .collect(),
            sequence: Sequence::new(&channels, &document)?,
            poses: poses::from_files(&assets, &channels)?,
            requested_pose: match &request.pose {
                Some(file) => poses::read_weights(&channels, file)?,
                None => Terms::new(),
            },
            idle: Idle::new(&document)?,
            rules: Rules::new(&channels, &face, &document)?,
            listen: document
                .config
                .live
                .as_ref()
                .map_or(Ok(Vec::new()), |live| live.addresses(&document))?,
            toon,
            root: assets.root,
            origin: located.origin.clone(),
            request: request.clone(),
            occlusion: Default::default(),
            sources: Sources::default(),
            rig,
            channels,
            face,
            layers,
            look,
            document,
            warnings,
        })
    }
}

fn load_rig(assets: &Assets, warnings: &mut Vec<Error>) -> Result<(Rig, Vec<Placed>)> {
    let document = assets.document;
    if document.config.mesh.is_empty() && document.config.toon_eyes.is_none() {
        let error = Error::new("this scene has nothing to show").in_file(&document.text.path);
        return Err(error.help("add a [[mesh]] section with a line such as file = \"head.obj\""));
    }
    let (mut rig, models) = models::load(assets, warnings)?;
    rig.meshes.extend(models.is_empty().then(Toon::card));
    models::find_head_and_eyes(&mut rig, document.config.eye.is_empty());
    head::bind(&mut rig, document)?;
    document
        .config
        .eye
        .iter()
        .try_for_each(|eye| eyeballs::add(&mut rig, document, eye))?;
    head::aim(&mut rig, document);
    Ok((rig, models))
}

/// `[play]`, the models' own animations, `[[track]]`, and the command line's tracks.
fn load_layers(
    assets: &Assets,
    stage: Stage<'_>,
    request: &Request,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let document = assets.document;
    let mut layers = vec![Layer::play(stage.channels, document)?];
    layers.extend(Layer::of_models(
        stage.models,
        stage.rig,
        stage.channels,
        document,
        &request.animations,
    )?);
    for spec in &document.config.track {
        layers.push(document.with(&spec.file, |_| {
            tracks::load(assets, stage, &assets.find(&spec.file)?, spec, warnings)
        })?);
    }
    for path in &request.tracks {
        layers.push(tracks::load(
            assets,
            stage,
            path,
            &TrackSpec::default(),
            warnings,
        )?);
    }
    Ok(layers)
}
