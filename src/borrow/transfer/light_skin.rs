//! The skin that shapes are transferred to. For a dense scan that is a lighter copy, and each node
//! that the copy lacks follows a point of it.

use itertools::Itertools;
use rayon::prelude::*;

use crate::borrow::landmarks::Head;
use crate::borrow::math::argmax;
use crate::borrow::nearest::SurfacePoint;
use crate::borrow::simplify::Simplified;
use crate::lists::Lists;

/// A face with more triangles is simplified, to cells of this size. The smoothing would blur any
/// finer detail.
const MAX_TRIANGLES: usize = 60_000;
const CELL: f32 = 0.22;

pub struct LightSkin {
    pub triangles: Vec<[u32; 3]>,
    /// The nodes of those triangles, in increasing order.
    pub nodes: Vec<u32>,
    /// The face's other nodes.
    pub followers: Vec<(u32, SurfacePoint)>,
}

impl LightSkin {
    pub fn new(head: &Head) -> Self {
        let positions = &head.welded.positions;
        let all = head.face_triangles().collect_vec();
        let nodes_of = |triangles: &[[u32; 3]]| {
            let mut is_used = vec![false; positions.len()];
            triangles
                .as_flattened()
                .iter()
                .for_each(|&node| is_used[node as usize] = true);
            (0..positions.len() as u32)
                .filter(|&node| is_used[node as usize])
                .collect_vec()
        };
        if all.len() <= MAX_TRIANGLES {
            return Self {
                nodes: nodes_of(&all),
                triangles: all,
                followers: Vec::new(),
            };
        }

        let Simplified {
            representative,
            triangles,
        } = Simplified::new(positions, &all, CELL);
        let corners = triangles
            .iter()
            .flat_map(|&nodes| nodes.map(|node| (node as usize, nodes)));
        let triangles_at = Lists::grouped(positions.len(), corners);
        // Looking only along the surface keeps each lip's nodes on that lip.
        let follow = |node: u32| {
            let round_cluster = &triangles_at[representative[node as usize] as usize];
            let nearest_of = |triangles: &[[u32; 3]]| {
                let points = triangles
                    .iter()
                    .map(|&nodes| SurfacePoint::nearest_on(nodes, positions, head.at(node)));
                argmax(points, |point| {
                    -point.interpolate(positions).distance_squared(head.at(node))
                })
            };
            let rough = nearest_of(round_cluster)?;
            let nearby = rough
                .nodes
                .iter()
                .filter_map(|&corner| nearest_of(&triangles_at[corner as usize]));
            Some((
                node,
                argmax(nearby, |point| {
                    -point.interpolate(positions).distance_squared(head.at(node))
                })?,
            ))
        };
        let others = nodes_of(&all)
            .into_par_iter()
            .filter(|&node| triangles_at[node as usize].is_empty());
        Self {
            followers: others.filter_map(follow).collect(),
            nodes: nodes_of(&triangles),
            triangles,
        }
    }
}
