//! What every reader has to know of a material's pictures: that they share one set of texture
//! coordinates, and which way those run.

use glam::Vec2;

use crate::error::Error;

/// The pictures that a file gives one material, each as the reader's own type.
pub struct Pictures<T> {
    pub color: Option<T>,
    pub normals: Option<T>,
    pub roughness: Option<T>,
}

impl<T> Pictures<T> {
    /// The picture whose layout is the material's.
    pub fn first(&self) -> Option<&T> {
        self.color
            .as_ref()
            .or(self.normals.as_ref())
            .or(self.roughness.as_ref())
    }

    /// Takes out the maps that do not lie as the first picture does, and so cannot be drawn.
    pub fn take_misplaced(&mut self, lie_alike: impl Fn(&T, &T) -> bool) -> Vec<T> {
        let mut misplaced = Vec::new();
        if let Some(color) = &self.color {
            misplaced.extend(self.normals.take_if(|map| !lie_alike(map, color)));
        }
        if let Some(first) = self.color.as_ref().or(self.normals.as_ref()) {
            misplaced.extend(self.roughness.take_if(|map| !lie_alike(map, first)));
        }
        misplaced
    }
}

pub fn misplaced_map_warning(name: &str) -> Error {
    Error::new(format!(
        "the map `{name}` is laid out otherwise than its material's colour, and is not drawn"
    ))
}

/// Most formats measure v from the bottom of the image, and a model from the top. This takes a
/// texture's offset from either to the other.
pub fn flip_v(offset: Vec2, scale: Vec2) -> Vec2 {
    offset.with_y(1.0 - scale.y - offset.y)
}
