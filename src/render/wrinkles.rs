//! Groups triangles by the wrinkle maps that have detail on them.
//!
//! A map is flat except for a few lines, and a software driver pays as much to read its flat parts.
//! So triangles are drawn in groups, and each group reads only the maps that it needs.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use glam::{Vec2, Vec4, Vec4Swizzles};
use image::Rgba;

use super::shader_source::MAX_WRINKLES;
use crate::memo::KeyedMemo;
use crate::rig::Texture;
use crate::scene::Wrinkles;
use crate::shared::Shared;

/// The maps are divided into this many cells each way.
const SIDE: usize = 64;

/// Some of a material's wrinkle maps, with a bit for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct MapSet(u32);

const _: () = assert!(MAX_WRINKLES <= u32::BITS as usize);

impl MapSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    pub fn contains(self, map: usize) -> bool {
        self.0 & (1 << map) != 0
    }

    pub fn insert(&mut self, map: usize) {
        self.0 |= 1 << map;
    }
}

/// For each cell, by row and column, the maps that are not flat there.
struct CoverageGrid([[MapSet; SIDE]; SIDE]);

impl CoverageGrid {
    fn of(wrinkles: &Wrinkles) -> Self {
        let atlas = &wrinkles.atlas.pixels;
        let width = atlas.width() as usize;
        let height = atlas.height() as usize / wrinkles.drivers.len();
        let mut cells = [[MapSet::NONE; SIDE]; SIDE];
        for (index, texels) in atlas.rows().enumerate() {
            let map = index / height;
            for (column, _) in texels.enumerate().filter(|(_, texel)| !is_flat(texel)) {
                for row in &mut cells[cells_of_texel(index % height, height)] {
                    for cell in &mut row[cells_of_texel(column, width)] {
                        cell.insert(map);
                    }
                }
            }
        }
        Self(cells)
    }

    /// The maps that are not flat on a triangle with these texture coordinates.
    fn under(&self, [a, b, c]: [Vec2; 3]) -> MapSet {
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        let mut maps = MapSet::NONE;
        for row in cells_around(low.y, high.y) {
            for column in cells_around(low.x, high.x) {
                maps.0 |= self.0[row][column].0;
            }
        }
        maps
    }
}

/// Whether a texel is neutral: shaders/bump.glsl neither tilts the normal nor darkens there.
fn is_flat(texel: &Rgba<u8>) -> bool {
    matches!(texel.0, [128, 128, _, 255])
}

/// The cells that a texel overlaps, along a side of a map that is `texel_count` long.
fn cells_of_texel(texel: usize, texel_count: usize) -> RangeInclusive<usize> {
    texel * SIDE / texel_count..=((texel + 1) * SIDE - 1) / texel_count
}

/// The cells between two texture coordinates, wrapped round. There is one more at each end, as
/// filtering reaches past a triangle.
fn cells_around(low: f32, high: f32) -> impl Iterator<Item = usize> {
    let cell_at = |coordinate: f32| i64::from((coordinate * SIDE as f32).floor() as i32);
    let cells = (cell_at(low) - 1..=cell_at(high) + 1).take(SIDE);
    cells.map(|cell| cell.rem_euclid(SIDE as i64) as usize)
}

/// Remembers the maps under each triangle of one batch, until the atlas or the UV transform changes.
#[derive(Default)]
pub struct WrinkleGrouper(KeyedMemo<(Shared<Texture>, Vec4), Vec<MapSet>>);

impl WrinkleGrouper {
    /// Groups the triangles by which of the maps in `showing` lie under them. `uv_transform` is
    /// the shader's.
    pub fn group(
        &self,
        triangles: &[[u32; 3]],
        uvs: &[Vec2],
        uv_transform: Vec4,
        wrinkles: &Wrinkles,
        showing: MapSet,
    ) -> BTreeMap<MapSet, Vec<[u32; 3]>> {
        let uv_of = |vertex: u32| {
            let uv = uvs.get(vertex as usize).copied().unwrap_or_default();
            uv * uv_transform.xy() + uv_transform.zw()
        };
        let maps_under = self.0.get((wrinkles.atlas.clone(), uv_transform), || {
            let grid = CoverageGrid::of(wrinkles);
            triangles
                .iter()
                .map(|it| grid.under(it.map(uv_of)))
                .collect()
        });
        let mut groups: BTreeMap<MapSet, Vec<[u32; 3]>> = BTreeMap::new();
        for (&triangle, under) in triangles.iter().zip(maps_under.iter()) {
            let maps = MapSet(under.0 & showing.0);
            groups.entry(maps).or_default().push(triangle);
        }
        groups
    }
}

#[cfg(test)]
mod tests {
    use image::RgbaImage;

    use super::*;
    use crate::scene::WrinkleDriver;

    /// Two maps. The first leans at its top left, and the second is shaded in its middle.
    fn grid(side: u32) -> CoverageGrid {
        let mut pixels = RgbaImage::from_pixel(side, 2 * side, Rgba([128, 128, 255, 255]));
        pixels.put_pixel(0, 0, Rgba([129, 128, 255, 255]));
        pixels.put_pixel(side / 2, side + side / 2, Rgba([128, 128, 255, 254]));
        CoverageGrid::of(&Wrinkles {
            materials: Vec::new(),
            atlas: Shared::new(Texture {
                name: String::new(),
                pixels,
                has_alpha: true,
                encoded: None,
            }),
            drivers: vec![WrinkleDriver::Target(0), WrinkleDriver::Target(1)],
        })
    }

    fn triangle_at(u: f32, v: f32, size: f32) -> [Vec2; 3] {
        [Vec2::ZERO, Vec2::X, Vec2::Y].map(|corner| Vec2::new(u, v) + size * corner)
    }

    #[test]
    fn a_triangle_gets_the_maps_that_mark_it() {
        for side in [16, 64, 300] {
            let grid = grid(side);
            assert_eq!(grid.under(triangle_at(0.0, 0.0, 0.01)), MapSet(0b01));
            assert_eq!(grid.under(triangle_at(0.5, 0.5, 0.01)), MapSet(0b10));
            assert_eq!(grid.under(triangle_at(0.2, 0.7, 0.1)), MapSet::NONE);
        }
    }

    #[test]
    fn the_maps_repeat() {
        let grid = grid(64);
        assert_eq!(grid.under(triangle_at(0.99, -3.01, 0.005)), MapSet(0b01));
        assert_eq!(grid.under(triangle_at(-1e12, -1e12, 2e12)), MapSet(0b11));
    }
}
