//! Works out which of a model's meshes a target file is for.
//!
//! The file may hold one mesh, or all the meshes concatenated as `player export` writes them, or be
//! a model file that holds some of those meshes.

use std::path::Path;

use glam::Vec3;

use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::{ModelFormat, Role, check_keeps_vertex_order};
use crate::load::assets::{
    Assets, CheckedTarget, ModelSettings, PreparedModel, TargetSettings, TargetSource,
};
use crate::model::{Axes, MeshSummary};
use crate::rig::Geometry;

/// What a target file does to one of the model's meshes.
pub struct FittedTarget {
    pub mesh: usize,
    pub checked: CheckedTarget,
}

/// A mesh of the model that has the vertex count of a mesh in a target file.
struct MeshMatch {
    mesh: usize,
    /// The summed distance between the two meshes' sample points.
    distance: f32,
}

pub struct TargetFitter<'a> {
    pub model: &'a PreparedModel,
    pub settings: TargetSettings,
    /// The axes that the scene gives the model, which hold for its targets too.
    pub written_axes: Option<Axes>,
    pub assets: &'a Assets<'a>,
}

impl TargetFitter<'_> {
    /// What the file does to each mesh that it is for. There is at least one.
    pub fn read(&self, path: &Path) -> Result<Vec<FittedTarget>> {
        check_keeps_vertex_order(self.assets.files, path)?;
        if Role::of(self.assets.files, path) == Some(Role::Character) {
            let shaped = self.read_model(path)?;
            return self.fit_model(path, &shaped).map(without_still_meshes);
        }
        if self.model.meshes.len() == 1 {
            return Ok(vec![self.fit(path, TargetSource::File, 0)?]);
        }
        let summary = self.assets.summary(path)?;
        if summary.point_count == self.total_point_count() {
            return self.read_all_meshes(path).map(without_still_meshes);
        }
        let samples = self.to_scene_space(&summary.sample_points);
        let mesh = self.mesh_for(path, summary.point_count, &samples)?.mesh;
        Ok(vec![self.fit(path, TargetSource::File, mesh)?])
    }

    /// The summed distance of a file's sample points from those of the meshes that it is for, or
    /// `None` if it fits no mesh.
    pub fn distance_to(&self, path: &Path) -> Result<Option<f32>> {
        check_keeps_vertex_order(self.assets.files, path)?;
        if Role::of(self.assets.files, path) == Some(Role::Character) {
            // A model file that does not fit is no error, but one that cannot be read is.
            let matches = self.match_meshes(path, &self.read_model(path)?).ok();
            return Ok(matches.map(|all| all.iter().map(|one| one.distance).sum()));
        }
        let summary = self.assets.summary(path)?;
        let samples = self.to_scene_space(&summary.sample_points);
        if summary.point_count == self.total_point_count() {
            let points = self.geometries().flat_map(Geometry::points);
            return Ok(Some(summed_distance(points, summary.point_count, &samples)));
        }
        let nearest = self.nearest_mesh(summary.point_count, &samples);
        Ok(nearest.map(|nearest| nearest.distance))
    }

    fn read_all_meshes(&self, path: &Path) -> Result<Vec<FittedTarget>> {
        let points = self.assets.points(path)?;
        let mut start = 0;
        let mut targets = Vec::new();
        for (mesh, geometry) in self.geometries().enumerate() {
            let end = points.len().min(start + geometry.point_count);
            targets.push(self.fit(path, TargetSource::Points(points.clone(), start..end), mesh)?);
            start = end;
        }
        Ok(targets)
    }

    fn read_model(&self, path: &Path) -> Result<PreparedModel> {
        let settings = ModelSettings {
            skeleton_file: None,
            mesh_name: None,
            is_retextured: false,
            normal_mode: self.settings.normal_mode,
            axes: self.written_axes,
        };
        self.assets.model(
            ModelFormat::require(self.assets.files, path)?,
            path,
            settings,
        )
    }

    fn fit_model(&self, path: &Path, shaped: &PreparedModel) -> Result<Vec<FittedTarget>> {
        let mut targets = Vec::new();
        for (shaped_mesh, nearest) in shaped.meshes.iter().zip(self.match_meshes(path, shaped)?) {
            let source = TargetSource::Mesh(shaped_mesh.geometry.clone());
            targets.push(self.fit(path, source, nearest.mesh)?);
        }
        Ok(targets)
    }

    /// The mesh of the model that each mesh of `shaped` is for.
    fn match_meshes(&self, path: &Path, shaped: &PreparedModel) -> Result<Vec<MeshMatch>> {
        let mut matches: Vec<MeshMatch> = Vec::new();
        for shaped_mesh in &shaped.meshes {
            let points = shaped_mesh.geometry.points();
            let nearest = self.mesh_for(path, points.len(), &MeshSummary::samples_of(points))?;
            if matches.iter().any(|earlier| earlier.mesh == nearest.mesh) {
                return Err(Error::new(format!(
                    "two meshes of `{}` fit `{}`",
                    files::name(path),
                    self.model.meshes[nearest.mesh].name
                ))
                .help("export each shape as a file of its own"));
            }
            matches.push(nearest);
        }
        Ok(matches)
    }

    /// The mesh with this point count. If several have that count, as two eyes do, it is the one
    /// nearest to the samples.
    fn nearest_mesh(&self, point_count: usize, samples: &[Vec3]) -> Option<MeshMatch> {
        self.geometries()
            .enumerate()
            .filter(|(_, geometry)| geometry.point_count == point_count)
            .map(|(mesh, geometry)| MeshMatch {
                mesh,
                distance: summed_distance(geometry.points().iter(), point_count, samples),
            })
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    fn mesh_for(&self, path: &Path, point_count: usize, samples: &[Vec3]) -> Result<MeshMatch> {
        self.nearest_mesh(point_count, samples).ok_or_else(|| {
            let name = files::name(path);
            Error::new(format!(
                "no mesh of this model has the {point_count} vertices of `{name}`"
            ))
            .help("`player check` lists the meshes; a target needs their vertices, in order")
        })
    }

    fn fit(&self, path: &Path, source: TargetSource, mesh: usize) -> Result<FittedTarget> {
        let base = &self.model.meshes[mesh];
        let checked = self.assets.target(path, source, base, self.settings)?;
        Ok(FittedTarget { mesh, checked })
    }

    fn total_point_count(&self) -> usize {
        self.geometries().map(|geometry| geometry.point_count).sum()
    }

    fn geometries(&self) -> impl Iterator<Item = &Geometry> {
        self.model.meshes.iter().map(|mesh| &*mesh.geometry)
    }

    fn to_scene_space(&self, points: &[Vec3]) -> Vec<Vec3> {
        let to_scene = self.model.space.to_scene();
        points.iter().map(|&point| to_scene * point).collect()
    }
}

/// `samples` are the sample points of a file that has `point_count` points, as `points` has.
fn summed_distance<'a>(
    points: impl Iterator<Item = &'a Vec3>,
    point_count: usize,
    samples: &[Vec3],
) -> f32 {
    let own_samples = points.step_by(MeshSummary::sample_stride(point_count));
    let pairs = own_samples.zip(samples);
    pairs.map(|(own, &sample)| own.distance(sample)).sum()
}

/// Leaves out the meshes that a target does not move. If it moves none, they all stay, so that
/// there is still a channel of the target's name.
fn without_still_meshes(mut targets: Vec<FittedTarget>) -> Vec<FittedTarget> {
    let moves = |target: &FittedTarget| !target.checked.deltas.list.is_empty();
    if targets.iter().any(moves) {
        targets.retain(moves);
    }
    targets
}
