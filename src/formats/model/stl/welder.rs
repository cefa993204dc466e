//! Joins loose triangles into a surface, in which corners at one position are one point.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use glam::Vec3;

use crate::error::Result;
use crate::limits;
use crate::model::{Corner, Surface};

/// Points are numbered in the order in which the triangles first use them.
pub struct Welder {
    surface: Surface,
    /// Each point's index, by the bits of its position.
    point_at: HashMap<[u32; 3], u32, ahash::RandomState>,
}

impl Default for Welder {
    fn default() -> Self {
        Self {
            surface: Surface::default(),
            point_at: HashMap::with_hasher(ahash::RandomState::with_seed(0)),
        }
    }
}

impl Welder {
    /// A triangle with two corners at one position is left out, and adds no points.
    pub fn add(&mut self, [a, b, c]: [Vec3; 3]) -> Result<()> {
        if a == b || b == c || a == c {
            return Ok(());
        }
        limits::FACES.check(self.surface.faces.len() + 1)?;
        let corners = [self.corner_at(a)?, self.corner_at(b)?, self.corner_at(c)?];
        self.surface.faces.push(corners);
        Ok(())
    }

    pub fn into_surface(mut self) -> Surface {
        self.surface.end_group(None);
        self.surface
    }

    fn corner_at(&mut self, position: Vec3) -> Result<Corner> {
        // Adding zero turns -0 into 0, which joins the halves of a mirrored mesh.
        let position = position + 0.0;
        let points = &mut self.surface.points;
        let point = match self.point_at.entry(position.to_array().map(f32::to_bits)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                limits::VERTICES.check(points.len() + 1)?;
                points.push(position);
                *new.insert(points.len() as u32 - 1)
            }
        };
        Ok(Corner::of_vertex(point, false, false))
    }
}
