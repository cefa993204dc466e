//! Shortest paths along a figure's edges (Dijkstra 1959). Two lips that touch are far apart by this
//! measure.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::figure::Figure;

/// How each node is reached from the nearest of some sources.
pub struct Paths {
    /// Infinite for a node that cannot be reached.
    pub distance: Vec<f32>,
    pub source: Vec<u32>,
    previous: Vec<u32>,
}

/// A node that paths start from, with the distance that they have there already.
pub struct Source {
    pub node: u32,
    pub head_start: f32,
}

impl Paths {
    pub fn from_nodes(figure: &Figure, nodes: impl IntoIterator<Item = u32>) -> Self {
        let sources = nodes.into_iter().map(|node| Source {
            node,
            head_start: 0.0,
        });
        Self::new(figure, sources, |_| 1.0)
    }

    /// An edge is as long as its length times the `toll` of the node that it leads to.
    pub fn new(
        figure: &Figure,
        sources: impl IntoIterator<Item = Source>,
        toll: impl Fn(u32) -> f32,
    ) -> Self {
        let count = figure.positions.len();
        let mut paths = Self {
            distance: vec![f32::INFINITY; count],
            source: (0..count as u32).collect(),
            previous: (0..count as u32).collect(),
        };
        // The bits of floats that are not negative sort as the floats do.
        let mut queue = BinaryHeap::new();
        for Source { node, head_start } in sources {
            paths.distance[node as usize] = head_start;
            queue.push(Reverse((head_start.to_bits(), node)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            let so_far = f32::from_bits(bits);
            if so_far > paths.distance[node as usize] {
                continue;
            }
            for &next in &figure.neighbours[node as usize] {
                let distance = so_far + figure.at(node).distance(figure.at(next)) * toll(next);
                if distance < paths.distance[next as usize] {
                    paths.distance[next as usize] = distance;
                    paths.source[next as usize] = paths.source[node as usize];
                    paths.previous[next as usize] = node;
                    queue.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        paths
    }

    /// The nodes from `end` back to its source.
    pub fn back_from(&self, end: u32) -> Vec<u32> {
        let mut path = vec![end];
        let mut node = end;
        while self.previous[node as usize] != node {
            node = self.previous[node as usize];
            path.push(node);
        }
        path
    }
}
