//! Splits polygons into triangles: quads on their shorter diagonal, larger ones by ear clipping.

use glam::Vec3;

use super::math::area_vector;
use super::normals::face_normal;

type Triangle = [u32; 3];

/// Appends the triangles of one face, which has three corners or more.
pub fn triangulate(face: &[u32], positions: &[Vec3], triangles: &mut Vec<Triangle>) {
    match *face {
        [a, b, c] => triangles.push([a, b, c]),
        [a, b, c, d] => triangles.extend(split_quad([a, b, c, d], positions)),
        _ => clip_ears(face, positions, triangles),
    }
}

fn split_quad([a, b, c, d]: [u32; 4], positions: &[Vec3]) -> [Triangle; 2] {
    let length_squared =
        |from: u32, to: u32| positions[from as usize].distance_squared(positions[to as usize]);
    let mut shorter = [[a, b, c], [a, c, d]];
    let mut longer = [[a, b, d], [b, c, d]];
    if length_squared(a, c) >= length_squared(b, d) {
        std::mem::swap(&mut shorter, &mut longer);
    }
    // The shorter diagonal of a concave quad may lie outside it.
    if is_folded(shorter, positions) && !is_folded(longer, positions) {
        longer
    } else {
        shorter
    }
}

/// Whether two triangles face opposite ways.
fn is_folded([first, second]: [Triangle; 2], positions: &[Vec3]) -> bool {
    normal_of(first, positions).dot(normal_of(second, positions)) < 0.0
}

fn clip_ears(face: &[u32], positions: &[Vec3], triangles: &mut Vec<Triangle>) {
    let normal = face_normal(face, positions).normalize_or(Vec3::Z);
    let (u_axis, v_axis) = normal.any_orthonormal_pair();
    let mut flattened = Vec::with_capacity(2 * face.len());
    for &vertex in face {
        let offset = positions[vertex as usize] - positions[face[0] as usize];
        flattened.extend([u_axis, v_axis].map(|axis| f64::from(offset.dot(axis))));
    }

    let ears = earcutr::earcut(&flattened, &[], 2).unwrap_or_default();
    if ears.is_empty() {
        // The polygon has no area at rest, but a target may give it some, so it becomes a fan.
        for &[b, c] in face[1..].array_windows() {
            triangles.push([face[0], b, c]);
        }
    }
    for ear in ears.chunks_exact(3) {
        let mut triangle = [face[ear[0]], face[ear[1]], face[ear[2]]];
        // Ear clipping does not keep the polygon's winding.
        if normal_of(triangle, positions).dot(normal) < 0.0 {
            triangle.swap(1, 2);
        }
        triangles.push(triangle);
    }
}

/// The normal's length is twice the triangle's area.
fn normal_of(triangle: Triangle, positions: &[Vec3]) -> Vec3 {
    area_vector(triangle.map(|vertex| positions[vertex as usize]))
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    fn flat(outline: &[[f32; 2]]) -> Vec<Vec3> {
        outline.iter().map(|&[x, y]| vec3(x, y, 0.0)).collect()
    }

    fn split(positions: &[Vec3]) -> Vec<Triangle> {
        let face: Vec<u32> = (0..positions.len() as u32).collect();
        let mut triangles = Vec::new();
        triangulate(&face, positions, &mut triangles);
        triangles
    }

    #[track_caller]
    fn assert_covered_exactly(positions: &[Vec3], expected_area: f32) {
        let mut total = 0.0;
        for triangle in split(positions) {
            let area = normal_of(triangle, positions).z / 2.0;
            assert!(area >= 0.0, "{triangle:?} is wound backwards");
            total += area;
        }
        assert_eq!(total, expected_area);
    }

    #[test]
    fn a_quad_splits_on_its_shorter_diagonal() {
        let tall = flat(&[[-1.0, 0.0], [0.0, -3.0], [1.0, 0.0], [0.0, 3.0]]);
        assert_eq!(split(&tall), [[0, 1, 2], [0, 2, 3]]);
        let wide = flat(&[[-3.0, 0.0], [0.0, -1.0], [3.0, 0.0], [0.0, 1.0]]);
        assert_eq!(split(&wide), [[0, 1, 3], [1, 2, 3]]);
    }

    #[test]
    fn concave_polygons_are_covered_exactly() {
        let dart = flat(&[[-1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [0.0, 9.0]]);
        assert_covered_exactly(&dart, 8.0);
        let ell = flat(&[
            [2.0, 0.0],
            [2.0, 1.0],
            [1.0, 1.0],
            [1.0, 2.0],
            [0.0, 2.0],
            [0.0, 0.0],
        ]);
        assert_covered_exactly(&ell, 3.0);
    }
}
