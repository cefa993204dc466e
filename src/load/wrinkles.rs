//! Loads a `[[wrinkles]]` section: finds what drives each map, and stacks the maps in an atlas.

use std::path::PathBuf;

use super::assets::Assets;
use super::parallel;
use super::rig::{check_material, find_named_files};
use crate::config::{Config, Spanned, WrinkleSpec};
use crate::error::{Error, Result};
use crate::rig::{Rig, Texture};
use crate::scene::{ChannelKind, Channels, Face, WrinkleDriver, Wrinkles};
use crate::shared::Shared;
use crate::{files, limits};

pub struct WrinkleLoader<'a> {
    pub rig: &'a Rig,
    pub channels: &'a Channels,
    pub face: &'a Face,
    pub assets: &'a Assets<'a>,
}

impl WrinkleLoader<'_> {
    pub fn load_all(&self, config: &Config) -> Result<Vec<Wrinkles>> {
        let mut all: Vec<Wrinkles> = Vec::new();
        for spec in &config.wrinkles {
            let mut materials = Vec::new();
            for name in spec.materials.names() {
                check_material(&name, &self.rig.meshes)?;
                name.check(|name| self.check_can_wrinkle(name, &all))?;
                materials.push(name.value);
            }
            all.extend(self.load(spec, materials)?);
        }
        Ok(all)
    }

    fn check_can_wrinkle(&self, name: &String, earlier: &[Wrinkles]) -> Result<()> {
        if earlier.iter().any(|other| other.materials.contains(name)) {
            let error = Error::new(format!("`{name}` has wrinkles already"));
            return Err(error.help("list all of its maps in one section"));
        }
        for mesh in &self.rig.meshes {
            let has_it = mesh.materials.iter().any(|material| material.name == *name);
            if has_it && mesh.geometry.uvs.is_empty() {
                let message = format!(
                    "`{}` has no texture coordinates to lay wrinkles on",
                    mesh.name
                );
                return Err(Error::new(message).help("export the mesh with its UVs"));
            }
        }
        Ok(())
    }

    /// `None` if the section lists no maps.
    fn load(&self, spec: &WrinkleSpec, materials: Vec<String>) -> Result<Option<Wrinkles>> {
        let named_files = find_named_files(&spec.maps, &[], self.assets)?;
        spec.maps
            .check(|_| limits::WRINKLE_MAPS.check(named_files.len()))?;
        if named_files.is_empty() {
            return Ok(None);
        }
        let mut drivers = Vec::new();
        for (name, file) in &named_files {
            drivers.push(file.check(|_| self.driver_named(name))?);
        }
        let maps = parallel::try_map(named_files.values(), |file| self.read_map(file))?;
        Ok(Some(Wrinkles {
            materials,
            atlas: self.assets.caches.pools.textures.atlas(maps),
            drivers,
        }))
    }

    fn driver_named(&self, name: &str) -> Result<WrinkleDriver> {
        let channel = self.channels.find(name)?;
        match self.channels[channel].kind {
            ChannelKind::Target => Ok(WrinkleDriver::Target(channel)),
            ChannelKind::Unit { unit, side: None } => Ok(WrinkleDriver::Unit(
                self.face.links(unit).copied().collect(),
            )),
            ChannelKind::IdentityShape => {
                let shape = channel - self.channels.identity_shape_ids().start;
                Ok(WrinkleDriver::IdentityShape(shape))
            }
            _ => Err(Error::new(format!("`{name}` cannot fade a wrinkle map in"))
                .help("name it after a target, an identity shape, or an action unit with no side")),
        }
    }

    fn read_map(&self, file: &Spanned<PathBuf>) -> Result<Shared<Texture>> {
        let map = file.check(|path| self.assets.texture(path))?;
        if !map.is_a_tangent_space_map() {
            let name = files::name(file);
            let error = file.error(format!("`{name}` is not a normal map in tangent space"));
            return Err(error.help("where the skin is smooth, it should be pale blue"));
        }
        Ok(map)
    }
}
