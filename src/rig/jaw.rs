//! A model's jaw joint: where it hinges, what it carries, and how far a target turns that.
//!
//! Angles are in degrees about the scene's X axis, and positive ones open the mouth.

use glam::{Mat4, Vec3};

use super::deltas::Deltas;
use super::mesh::Mesh;

/// A vertex belongs to the jaw if its skin weight for the jaw's bones is above this.
const JAW_WEIGHT: f32 = 0.5;

#[derive(Debug, Clone, PartialEq)]
pub struct Jaw {
    pub joint: usize,
    /// The joint's origin in the scene, at rest.
    pub hinge: Vec3,
    /// The bones of the joint and of its descendants, such as the lower teeth and the tongue.
    pub bones: Vec<u32>,
    /// The targets that the joint turns with, in order of their angles.
    pub openers: Vec<JawOpener>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct JawOpener {
    pub target: usize,
    /// How far the joint turns at weight 1.
    pub degrees: f32,
}

impl Jaw {
    /// How far the joint turns for the targets' weights. Targets that overlap, as speech and an
    /// emotion do, open it no further than the widest can.
    pub fn opening(&self, weights: &[f32]) -> f32 {
        let (mut sum, mut widest) = (0.0, 0.0_f32);
        // Several meshes may each have the same shape under another name, and it counts once.
        for same in self.openers.chunk_by(|a, b| a.degrees == b.degrees) {
            let weight = same
                .iter()
                .map(|opener| weights[opener.target])
                .fold(0.0, f32::max);
            sum += weight * same[0].degrees;
            widest = widest.max(same[0].degrees);
        }
        sum.clamp(0.0, widest)
    }

    /// The rotation about the hinge, in the scene at rest.
    pub fn matrix(&self, degrees: f32) -> Mat4 {
        Mat4::from_translation(self.hinge)
            * Mat4::from_rotation_x(degrees.to_radians())
            * Mat4::from_translation(-self.hinge)
    }

    /// The vertices of a mesh that belong to the jaw.
    pub fn vertices_of(&self, mesh: &Mesh) -> impl Iterator<Item = usize> {
        (0..mesh.geometry.positions.len()).filter(|&vertex| self.weight(mesh, vertex) > JAW_WEIGHT)
    }

    /// How far turning the joint moves a vertex.
    pub fn move_of(&self, mesh: &Mesh, vertex: usize, degrees: f32) -> Vec3 {
        let position = mesh.geometry.positions[vertex];
        self.weight(mesh, vertex) * (self.matrix(degrees).transform_point3(position) - position)
    }

    /// The turn about the hinge that best fits a target's moves of some vertices, by least squares.
    /// It is 0 if there are none.
    pub fn fitted_turn(
        &self,
        mesh: &Mesh,
        deltas: &Deltas,
        vertices: impl Iterator<Item = usize>,
    ) -> f32 {
        let (mut sine, mut cosine) = (0.0, 0.0);
        for vertex in vertices {
            let before = (mesh.geometry.positions[vertex] - self.hinge).with_x(0.0);
            let after = before + deltas.move_of(vertex as u32);
            sine += before.cross(after).x;
            cosine += before.dot(after);
        }
        f32::atan2(sine, cosine).to_degrees()
    }

    fn weight(&self, mesh: &Mesh, vertex: usize) -> f32 {
        let influences = mesh.binding.influences(vertex);
        let of_the_jaw = influences.filter(|influence| self.bones.contains(&influence.bone));
        of_the_jaw.map(|influence| influence.weight).sum()
    }
}
