//! Landmarks that the user has marked, which stand in for those that would be found.

use std::collections::BTreeMap;

use glam::Vec3;

use super::relief::{EYE_X, Proportions};
use super::search::Sighting;
use crate::borrow::figure::Figure;
use crate::facs::{Landmark, Side};

/// Vertices of one mesh.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Marks {
    pub mesh: usize,
    pub vertices: BTreeMap<Landmark, u32>,
}

#[derive(Default)]
pub struct MarkedNodes(BTreeMap<Landmark, u32>);

impl MarkedNodes {
    pub fn new(marks: &Marks, figure: &Figure) -> Self {
        let node_of = |vertex: u32| figure.node_of[marks.mesh][vertex as usize];
        let nodes = marks.vertices.iter();
        Self(
            nodes
                .map(|(&landmark, &vertex)| (landmark, node_of(vertex)))
                .collect(),
        )
    }

    /// Where a landmark is. One that is marked only on the other side is mirrored in `x = midline`.
    fn mirrored_in(&self, midline: f32, figure: &Figure, landmark: Landmark) -> Option<Vec3> {
        if let Some(&node) = self.0.get(&landmark) {
            return Some(figure.at(node));
        }
        let twin = figure.at(*self.0.get(&landmark.mirrored())?);
        Some(twin.with_x(2.0 * midline - twin.x))
    }

    /// For a figure in face space.
    pub fn get(&self, figure: &Figure, landmark: Landmark) -> Option<Vec3> {
        self.mirrored_in(0.0, figure, landmark)
    }

    /// The inner corner of an eye, and the outer.
    pub fn eye_corners(&self, figure: &Figure, side: Side) -> Option<[Vec3; 2]> {
        let [inner, outer] = Landmark::eye_corners(side);
        Some([self.get(figure, inner)?, self.get(figure, outer)?])
    }

    /// The face that the marks show, if they are of its nose, an eye and its mouth. The figure is in
    /// the scene's space.
    pub fn sighting(&self, figure: &Figure) -> Option<Sighting> {
        let nose_node = *self.0.get(&Landmark::NoseTip)?;
        let nose = figure.at(nose_node);
        let get = |landmark| self.mirrored_in(nose.x, figure, landmark);
        let [left, right] = Side::BOTH.map(|side| {
            let [inner, outer] = Landmark::eye_corners(side);
            Some(get(inner)?.midpoint(get(outer)?))
        });
        let unit = left?.distance(right?) / (2.0 * EYE_X);
        let proportions = Proportions {
            eyes_to_nose: (left?.midpoint(right?).y - nose.y) / unit,
            nose_to_mouth: (nose.y - get(Landmark::LeftMouthCorner)?.y) / unit,
        };
        let is_a_face = [proportions.eyes_to_nose, proportions.nose_to_mouth]
            .iter()
            .all(|length| (0.3..8.0).contains(length));
        is_a_face.then_some(Sighting {
            skin: figure.shell_of[nose_node as usize]?,
            nose,
            unit,
            proportions,
            likeness: 1.0,
        })
    }
}
