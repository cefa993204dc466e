//! Polygons to triangles: quads on their shorter diagonal, larger ones by ear clipping.

use glam::Vec3;

use super::geometry::face_normal;

pub fn triangulate(face: &[u32], positions: &[Vec3], triangles: &mut Vec<[u32; 3]>) {
    let at = |vertex: u32| positions[vertex as usize];
    let area = |[a, b, c]: [u32; 3]| (at(b) - at(a)).cross(at(c) - at(a));
    match *face {
        [a, b, c] => triangles.push([a, b, c]),
        [a, b, c, d] => {
            let mut splits = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
            if at(a).distance_squared(at(c)) >= at(b).distance_squared(at(d)) {
                splits.reverse();
            }
            // The shorter diagonal of a concave quad may lie outside it.
            let folds = |[first, second]: [[u32; 3]; 2]| area(first).dot(area(second)) < 0.0;
            triangles.extend(splits[usize::from(folds(splits[0]) && !folds(splits[1]))]);
        }
        _ => {
            let normal = face_normal(face, positions).normalize_or(Vec3::Z);
            let (u, v) = normal.any_orthonormal_pair();
            let flat = face
                .iter()
                .map(|&vertex| at(vertex) - at(face[0]))
                .flat_map(|p| [p.dot(u), p.dot(v)].map(f64::from));
            let ears = earcutr::earcut(&flat.collect::<Vec<_>>(), &[], 2).unwrap_or_default();
            if ears.is_empty() {
                triangles.extend(face[1..].array_windows().map(|&[b, c]| [face[0], b, c]));
            }
            for ear in ears.as_chunks::<3>().0 {
                let [a, b, c] = ear.map(|corner| face[corner]);
                triangles.push(if area([a, b, c]).dot(normal) < 0.0 {
                    [a, c, b]
                } else {
                    [a, b, c]
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(outline: &[(f32, f32)]) -> (Vec<[u32; 3]>, Vec<f32>) {
        let positions: Vec<_> = outline.iter().map(|&(x, y)| Vec3::new(x, y, 0.0)).collect();
        let mut triangles = Vec::new();
        triangulate(
            &(0..outline.len() as u32).collect::<Vec<_>>(),
            &positions,
            &mut triangles,
        );
        let corners = triangles
            .iter()
            .map(|triangle| triangle.map(|vertex| positions[vertex as usize]));
        let areas = corners
            .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
            .collect();
        (triangles, areas)
    }

    #[test]
    fn a_quad_splits_on_its_shorter_diagonal() {
        assert_eq!(
            split(&[(-1.0, 0.0), (0.0, -3.0), (1.0, 0.0), (0.0, 3.0)]).0,
            [[0, 1, 2], [0, 2, 3]]
        );
        assert_eq!(
            split(&[(-3.0, 0.0), (0.0, -1.0), (3.0, 0.0), (0.0, 1.0)]).0,
            [[0, 1, 3], [1, 2, 3]]
        );
    }

    #[test]
    fn concave_polygons_are_covered_exactly() {
        let dart = [(-1.0, 0.0), (0.0, 1.0), (1.0, 0.0), (0.0, 9.0)];
        let ell = [
            (2.0, 0.0),
            (2.0, 1.0),
            (1.0, 1.0),
            (1.0, 2.0),
            (0.0, 2.0),
            (0.0, 0.0),
        ];
        for (outline, area) in [(&dart[..], 8.0), (&ell, 3.0)] {
            let areas = split(outline).1;
            assert!(
                areas.iter().all(|&area| area >= 0.0) && areas.iter().sum::<f32>() == area,
                "{areas:?}"
            );
        }
    }
}
