//! A loose mesh is a file that holds just one mesh, such as an OBJ. This file tells whether one
//! loose mesh is a blendshape target of another, from a sample of their vertices.

use std::path::Path;

use crate::error::Result;
use crate::files;
use crate::load::assets::Assets;
use crate::model::MeshSummary;
use crate::rig::{Bounds, Placement};
use crate::shared::Shared;

/// A vertex counts as unmoved within this fraction of the base's bounding diagonal.
const UNMOVED_DISTANCE: f32 = 0.02;
/// A target leaves at least this fraction of the vertices unmoved. Two eyes, or the upper and lower
/// teeth, also have equal vertex counts, but none of their vertices coincide.
const UNMOVED_FRACTION: f32 = 0.25;
/// Two meshes fill the same space if their boxes differ by less than this fraction of a diagonal.
const SAME_SPACE_SLACK: f32 = 0.08;
/// From one frame to the next, vertices move less than this fraction of the diagonal on average.
/// Vertices in another order are further than this from their counterparts.
const MAX_FRAME_STEP: f32 = 0.15;
/// A reordered target shares this many sides of its base's bounding box. An open jaw moves one.
const MIN_SIDES_IN_COMMON: usize = 5;
/// Fewer numbered files than this are not taken for frames of an animation.
const MIN_RUN_LENGTH: usize = 3;

pub struct LooseMesh<'a> {
    assets: &'a Assets<'a>,
    pub path: &'a Path,
    pub stem: String,
    /// The file's place among all those that were given.
    pub order: usize,
    pub summary: Shared<MeshSummary>,
    /// The box round the sample points.
    bounds: Bounds,
    /// Whether the file may be used only as a target, as those in subfolders may.
    pub is_only_a_target: bool,
    /// If the file is one of a numbered sequence of frames, the `order` of the first of them.
    pub run: Option<usize>,
}

impl<'a> LooseMesh<'a> {
    pub fn new(
        assets: &'a Assets,
        path: &'a Path,
        order: usize,
        is_only_a_target: bool,
    ) -> Result<Self> {
        let summary = assets.summary(path)?;
        Ok(Self {
            assets,
            path,
            stem: files::stem(path),
            order,
            bounds: sample_bounds(&summary),
            summary,
            is_only_a_target,
            run: None,
        })
    }

    pub fn can_be_a_base(&self) -> bool {
        self.summary.has_faces && !self.is_only_a_target
    }

    /// `base` has the same vertex count.
    pub fn is_target_of(&self, base: &Self) -> bool {
        // A file with no polygons can only be a target.
        !self.summary.has_faces
            || self.is_in_place_on(base)
            || self
                .placement_on(base)
                .is_some_and(|placement| !placement.is_a_copy)
            || self.is_renumbered_from(base)
    }

    /// Whether this is a target that needs no mending, which is quick to tell.
    pub fn is_in_place_on(&self, base: &Self) -> bool {
        self.lies_on(base) || (self.run.is_some() && self.run == base.run)
    }

    fn lies_on(&self, base: &Self) -> bool {
        let tolerance = UNMOVED_DISTANCE * base.bounds.diagonal();
        let gaps = (self.bounds.min - base.bounds.max).max(base.bounds.min - self.bounds.max);
        if gaps.max_element() > tolerance {
            return false;
        }
        let unmoved_count = self
            .sample_distances(base)
            .filter(|&distance| distance <= tolerance)
            .count();
        unmoved_count as f32 >= UNMOVED_FRACTION * base.summary.sample_points.len() as f32
    }

    /// How this mesh is shifted, scaled or turned from `base`. `None` if it is not.
    pub fn placement_on(&self, base: &Self) -> Option<Placement> {
        let samples = &self.summary.sample_points;
        let placement = Placement::find(&base.summary.sample_points, samples)?;
        // A file that cannot be read whole is reported when it is loaded.
        if placement.is_a_copy
            && samples.len() < self.summary.point_count
            && let Ok(base_points) = self.assets.points(base.path)
            && let Ok(points) = self.assets.points(self.path)
        {
            return Some(placement.checked_on(&base_points, &points));
        }
        Some(placement)
    }

    /// Whether this is the shape of `base` with its vertices in another order.
    fn is_renumbered_from(&self, base: &Self) -> bool {
        sides_in_common(self.bounds, base.bounds) >= MIN_SIDES_IN_COMMON
            && !self.is_near(base)
            && self.placement_on(base).is_none()
    }

    fn is_near(&self, other: &Self) -> bool {
        let mean =
            self.sample_distances(other).sum::<f32>() / self.summary.sample_points.len() as f32;
        mean < MAX_FRAME_STEP * self.bounds.diagonal()
    }

    /// How far each sampled vertex is from its counterpart in a file of the same vertex count.
    pub fn sample_distances(&self, other: &Self) -> impl Iterator<Item = f32> {
        let pairs = self
            .summary
            .sample_points
            .iter()
            .zip(&other.summary.sample_points);
        pairs.map(|(point, counterpart)| point.distance(*counterpart))
    }

    fn is_the_frame_before(&self, next: &Self) -> bool {
        let without_number = |file: &Self| {
            file.stem
                .trim_end_matches(|letter: char| letter.is_ascii_digit())
                .to_owned()
        };
        without_number(self) == without_number(next)
            && self.summary.point_count == next.summary.point_count
            && self.is_near(next)
    }
}

/// Marks each run of files, such as `f_000` to `f_005`, that are frames of one mesh.
/// The meshes are in order of name.
pub fn mark_runs(meshes: &mut [LooseMesh]) {
    for run in meshes.chunk_by_mut(|earlier, later| earlier.is_the_frame_before(later)) {
        let first = (run.len() >= MIN_RUN_LENGTH).then_some(run[0].order);
        for frame in run {
            frame.run = first;
        }
    }
}

pub fn fill_the_same_space(mesh: &MeshSummary, base: &MeshSummary) -> bool {
    let (bounds, base_bounds) = (sample_bounds(mesh), sample_bounds(base));
    let corner_distance = bounds
        .min
        .distance(base_bounds.min)
        .max(bounds.max.distance(base_bounds.max));
    corner_distance < SAME_SPACE_SLACK * base_bounds.diagonal()
}

/// How many of the six sides of two boxes are in much the same place.
fn sides_in_common(bounds: Bounds, base_bounds: Bounds) -> usize {
    let gaps = [bounds.min - base_bounds.min, bounds.max - base_bounds.max];
    gaps.iter()
        .flat_map(|gap| gap.abs().to_array())
        .filter(|&gap| gap < SAME_SPACE_SLACK * base_bounds.diagonal())
        .count()
}

fn sample_bounds(summary: &MeshSummary) -> Bounds {
    summary.sample_points.iter().copied().collect()
}
