//! Follows one face through a table that has a row for every face in every frame.
//!
//! OpenFace numbers its faces, and gives a new number to one that it has lost and found again.
//! py-feat does not number them, and lists them in any order.

use std::collections::HashSet;

use glam::DVec2;

/// One face in one frame.
pub struct Detection<'a> {
    pub time: f64,
    pub id: Option<&'a str>,
    /// How sure the tracker is that this is a face.
    pub score: f64,
    /// Where the face is in the picture.
    pub position: Option<DVec2>,
}

/// For each detection, whether it is of the face that is followed. They must be in order of time.
pub fn follow(detections: &[Detection]) -> Vec<bool> {
    let mut follower = FaceFollower::default();
    let mut is_followed = Vec::with_capacity(detections.len());
    for frame in detections.chunk_by(|a, b| a.time == b.time) {
        let chosen = if frame[0].id.is_some() {
            follower.by_id(frame)
        } else {
            follower.by_position(frame)
        };
        is_followed.extend((0..frame.len()).map(|index| chosen == Some(index)));
    }
    is_followed
}

#[derive(Default)]
struct FaceFollower<'a> {
    id: Option<&'a str>,
    /// The ids that have shared a frame with the followed face, and so belong to other people.
    other_ids: HashSet<&'a str>,
    /// Where the followed face was last seen, and where the others were.
    position: Option<DVec2>,
    other_positions: Vec<DVec2>,
}

impl<'a> FaceFollower<'a> {
    /// Keeps to the same id. If that is missing, it takes one that is not known to be another face.
    fn by_id(&mut self, frame: &[Detection<'a>]) -> Option<usize> {
        let is_new = |face: &Detection| face.id.is_some_and(|id| !self.other_ids.contains(id));
        let same = frame.iter().position(|face| face.id == self.id);
        let chosen = same.or_else(|| frame.iter().position(is_new))?;
        self.id = frame[chosen].id;
        let ids = frame.iter().filter_map(|face| face.id);
        self.other_ids.extend(ids.filter(|&id| Some(id) != self.id));
        Some(chosen)
    }

    /// Takes the first frame's highest-scoring face, and then the one nearest to its last position.
    fn by_position(&mut self, frame: &[Detection]) -> Option<usize> {
        let distance = |face: &Detection| Some(face.position?.distance(self.position?));
        let cost = |index: usize| distance(&frame[index]).unwrap_or(-frame[index].score);
        let chosen = (0..frame.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;

        // A face that is nearer to where someone else was is that person's.
        if let Some((at, distance)) = frame[chosen].position.zip(distance(&frame[chosen])) {
            let mut others = self.other_positions.iter();
            if others.any(|other| other.distance(at) < distance) {
                return None;
            }
        }
        self.position = frame[chosen].position;
        if frame.len() > 1 {
            let positions = frame.iter().filter_map(|face| face.position);
            self.other_positions = positions.filter(|&at| Some(at) != self.position).collect();
        }
        Some(chosen)
    }
}
