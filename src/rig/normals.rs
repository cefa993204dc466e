//! Normals computed from positions, for faces and for the vertices that faces share.

use glam::Vec3;

/// The unit normal of a whole polygon, which does not depend on how it is split into triangles.
/// It is zero for a face with no area.
pub fn face_normal(face: &[u32], positions: &[Vec3]) -> Vec3 {
    let corner = |index: usize| positions[face[index] as usize].to_vec3a();
    let area_vector = if face.len() == 4 {
        // For a quad, the cross product of the diagonals gives the same in one step.
        (corner(2) - corner(0)).cross(corner(3) - corner(1))
    } else {
        let fan = |index| (corner(index - 1) - corner(0)).cross(corner(index) - corner(0));
        (2..face.len()).map(fan).sum()
    };
    area_vector.normalize_or_zero().into()
}

/// For each smoothing group, the sum of the normals of those of `faces` that lie round it.
pub fn sum_normals<'a>(
    faces: impl Iterator<Item = &'a [u32]>,
    positions: &[Vec3],
    smoothing_group_of: &[u32],
) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for face in faces {
        let normal = face_normal(face, positions);
        for &vertex in face {
            sums[smoothing_group_of[vertex as usize] as usize] += normal;
        }
    }
    sums
}
