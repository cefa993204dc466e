//! Makes a lighter copy of a dense surface, by vertex clustering (Rossignac and Borrel 1993).
//!
//! The nodes in one cell of a grid merge only where an edge joins them, so two lips that touch stay
//! two lips.

use glam::Vec3;

/// Its triangles use a few of the original's nodes, each of which stands for a cluster.
pub struct Simplified {
    /// For each node, the node that stands for it.
    pub representative: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
}

impl Simplified {
    /// `cell` is the width of the grid's cells.
    pub fn new(positions: &[Vec3], triangles: &[[u32; 3]], cell: f32) -> Self {
        let cells = Vec::from_iter(positions.iter().map(|at| (at / cell).floor().as_ivec3()));
        let mut parents = Vec::from_iter(0..positions.len() as u32);
        for &[a, b, c] in triangles {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if cells[from as usize] == cells[to as usize] {
                    let [from, to] = [from, to].map(|node| find_root(&mut parents, node));
                    parents[from.max(to) as usize] = from.min(to);
                }
            }
        }
        let roots =
            Vec::from_iter((0..positions.len() as u32).map(|node| find_root(&mut parents, node)));

        let off_center = |node: u32| {
            let center = (cells[node as usize].as_vec3() + 0.5) * cell;
            positions[node as usize].distance_squared(center)
        };
        let mut most_central = roots.clone();
        for (node, &root) in (0..).zip(&roots) {
            if off_center(node) < off_center(most_central[root as usize]) {
                most_central[root as usize] = node;
            }
        }
        let representative = Vec::from_iter(roots.iter().map(|&root| most_central[root as usize]));
        let merged = triangles
            .iter()
            .map(|nodes| nodes.map(|node| representative[node as usize]));
        Self {
            triangles: merged
                .filter(|[a, b, c]| a != b && b != c && c != a)
                .collect(),
            representative,
        }
    }
}

/// The find of a union-find, with path halving.
fn find_root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        let grandparent = parents[parents[node as usize] as usize];
        parents[node as usize] = grandparent;
        node = grandparent;
    }
    node
}
