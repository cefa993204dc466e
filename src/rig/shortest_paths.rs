//! Shortest paths along the edges of a mesh (Dijkstra 1959). Two lips that touch are far apart by
//! this measure.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How each node is reached from the nearest starting node. The fields are indexed by node.
pub struct ShortestPaths {
    /// The path's length, which is infinite for a node that was not reached.
    pub distance: Vec<f32>,
    /// The node that the path starts from.
    pub origin: Vec<u32>,
    previous: Vec<u32>,
}

impl ShortestPaths {
    /// `starts` pairs each starting node with its initial distance. `edges_from` pairs each of a
    /// node's neighbours with the cost of the edge to it.
    pub fn new<Edges: Iterator<Item = (u32, f32)>>(
        node_count: usize,
        starts: impl IntoIterator<Item = (u32, f32)>,
        max_distance: f32,
        edges_from: impl Fn(u32) -> Edges,
    ) -> Self {
        let mut paths = Self {
            distance: vec![f32::INFINITY; node_count],
            origin: (0..node_count as u32).collect(),
            previous: (0..node_count as u32).collect(),
        };
        // The bits of floats that are not negative sort as the floats do.
        let mut queue = BinaryHeap::new();
        for (node, distance) in starts {
            paths.distance[node as usize] = distance;
            queue.push(Reverse((distance.to_bits(), node)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            let so_far = f32::from_bits(bits);
            if so_far > paths.distance[node as usize] {
                continue;
            }
            for (next, edge_cost) in edges_from(node) {
                let distance = so_far + edge_cost;
                if distance <= max_distance && distance < paths.distance[next as usize] {
                    paths.distance[next as usize] = distance;
                    paths.origin[next as usize] = paths.origin[node as usize];
                    paths.previous[next as usize] = node;
                    queue.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        paths
    }

    /// The nodes from `end` back to its origin.
    pub fn back_from(&self, end: u32) -> Vec<u32> {
        let before =
            |&node: &u32| Some(self.previous[node as usize]).filter(|&other| other != node);
        std::iter::successors(Some(end), before).collect()
    }
}
