//! Measures distances along a mesh, by Dijkstra's algorithm. A step may join any two corners of a
//! face, so paths can cut across quads.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::lists::Lists;
use crate::rig::Geometry;

/// A path that has reached a point. The shorter path sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    /// Floats cannot be sorted, but those that are not negative are in the order of their bits.
    length_bits: u32,
    end: u32,
}

/// The distance of every point that is no further than `radius` from the point `start`.
pub fn points_within(geometry: &Geometry, start: u32, radius: f32) -> HashMap<u32, f32> {
    let faces_at = faces_at_each_point(geometry);
    let mut distances = HashMap::from([(start, 0.0)]);
    let mut queue = BinaryHeap::from([Reverse(Path {
        length_bits: 0,
        end: start,
    })]);
    while let Some(Reverse(path)) = queue.pop() {
        let so_far = f32::from_bits(path.length_bits);
        if so_far > distances[&path.end] {
            continue;
        }
        let position = geometry.positions[path.end as usize];
        for &face in &faces_at[path.end as usize] {
            for &vertex in &geometry.faces[face] {
                let end = geometry.point_of[vertex as usize];
                let distance = so_far + position.distance(geometry.positions[vertex as usize]);
                // Only a shorter path is queued, or a large polygon would add every pair of corners.
                if distance <= radius && distances.get(&end).is_none_or(|&known| distance < known) {
                    distances.insert(end, distance);
                    queue.push(Reverse(Path {
                        length_bits: distance.to_bits(),
                        end,
                    }));
                }
            }
        }
    }
    distances
}

fn faces_at_each_point(geometry: &Geometry) -> Lists<usize> {
    let mut corners = Vec::new();
    for (face, vertices) in geometry.faces.iter().enumerate() {
        for &vertex in vertices {
            corners.push((geometry.point_of[vertex as usize] as usize, face));
        }
    }
    Lists::grouped(geometry.point_count, corners.iter().copied())
}
