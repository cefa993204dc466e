//! The steps from a request to a scene.

use std::sync::{Mutex, PoisonError};

use super::assets::{Assets, Caches};
use super::{Channels, Face, Layer, Look, Origin, Request, Rig, Scene, Sequence, Shared, Sources};
use super::{eyeballs, head, meshes, poses};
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
        self.sources = Sources::default();
        let located = request.locate(&mut self.sources)?;
        let document = located.document;
        let look = Look::new(&document)?;

        let sources = Mutex::new(std::mem::take(&mut self.sources));
        let mut assets = Assets { document: &document, root: located.folder, caches: &self.caches, sources: &sources };
        let mut warnings = Vec::new();
        let rig = load_rig(&mut assets, &mut warnings);
        let root = assets.root;
        self.sources = sources.into_inner().unwrap_or_else(PoisonError::into_inner);
        // An unchanged rig keeps its identity, so that nothing is baked or uploaded again.
        let rig = rig?;
        let rig = self.last_rig.clone().filter(|last| **last == rig).unwrap_or_else(|| Shared::new(rig));

        let face = Face::new(&rig, &document)?;
        let channels = Channels::new(&rig, face.two_sided(), document.config.emotions.keys().map(|name| name.as_str()));
        let emotions = poses::emotions(&channels, &document)?;
        let layers = vec![Layer::play(&channels, &document)?];
        let sequence = Sequence::new(&channels, &document)?;

        self.caches.sweep();
        self.last_rig = Some(rig.clone());
        if located.origin == Origin::Demo {
            self.sources = Sources::default();
        }
        let (origin, sources) = (located.origin, self.sources.clone());
        Ok(Scene { rig, channels, face, emotions, layers, sequence, look, document, origin, root, sources, warnings })
    }
}

fn load_rig(assets: &mut Assets, warnings: &mut Vec<Error>) -> Result<Rig> {
    let document = assets.document;
    if let Some(root) = &document.config.root {
        assets.root = assets.find(root)?;
        assets.sources().files.remove(&assets.root);
    }
    if document.config.mesh.is_empty() {
        let error = Error::new("this scene has nothing to show").in_file(&document.text.path);
        return Err(error.help("add a [[mesh]] section with a line such as file = \"head.obj\""));
    }
    let mut rig = meshes::load(assets, warnings)?;
    head::bind(&mut rig, document)?;
    document.config.eye.iter().try_for_each(|eye| eyeballs::add(&mut rig, document, eye))?;
    head::aim(&mut rig, document);
    Ok(rig)
}
