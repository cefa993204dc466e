//! Follows one face through a table that has a row for every face in every frame.
//!
//! OpenFace numbers its faces, and gives a new number to one that it has lost and found again.
//! py-feat does not number them, and lists them in any order.

use std::collections::HashSet;

use glam::DVec2;

/// What a row says of the face in it.
pub struct Sighting<'a> {
    pub time: f64,
    pub id: Option<&'a str>,
    /// How sure the tracker is that this is a face.
    pub score: f64,
    /// Where the face is in the picture.
    pub place: Option<DVec2>,
}

/// For each sighting, whether it is of the face that is followed. They are in order of time.
pub fn follow(sightings: &[Sighting]) -> Vec<bool> {
    let mut follower = FaceFollower::default();
    let mut is_followed = Vec::with_capacity(sightings.len());
    for frame in sightings.chunk_by(|a, b| a.time == b.time) {
        let chosen = if frame[0].id.is_some() {
            follower.by_id(frame)
        } else {
            follower.by_place(frame)
        };
        is_followed.extend((0..frame.len()).map(|index| chosen == Some(index)));
    }
    is_followed
}

#[derive(Default)]
struct FaceFollower<'a> {
    id: Option<&'a str>,
    /// The faces that have been seen beside the followed one, and so are someone else's.
    other_ids: HashSet<&'a str>,
    place: Option<DVec2>,
    other_places: Vec<DVec2>,
}

impl<'a> FaceFollower<'a> {
    fn by_id(&mut self, frame: &[Sighting<'a>]) -> Option<usize> {
        let is_new = |face: &Sighting| face.id.is_some_and(|id| !self.other_ids.contains(id));
        let same = frame.iter().position(|face| face.id == self.id);
        let chosen = same.or_else(|| frame.iter().position(is_new))?;
        self.id = frame[chosen].id;
        self.other_ids.extend(
            frame
                .iter()
                .filter_map(|face| face.id)
                .filter(|&id| Some(id) != self.id),
        );
        Some(chosen)
    }

    /// The surest face of the first frame, and from then on the nearest to where that was last.
    fn by_place(&mut self, frame: &[Sighting]) -> Option<usize> {
        let distance = |face: &Sighting| Some(face.place?.distance(self.place?));
        let remoteness = |index: usize| distance(&frame[index]).unwrap_or(-frame[index].score);
        let chosen = (0..frame.len()).min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)))?;

        if let (Some(place), Some(distance)) = (frame[chosen].place, distance(&frame[chosen]))
            && self
                .other_places
                .iter()
                .any(|other| other.distance(place) < distance)
        {
            return None;
        }
        self.place = frame[chosen].place;
        if frame.len() > 1 {
            let places = frame.iter().filter_map(|face| face.place);
            self.other_places = places.filter(|&place| Some(place) != self.place).collect();
        }
        Some(chosen)
    }
}
