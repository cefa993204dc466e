//! Plants faults in a rig that has ARKit's shapes. A seed chooses the shape, the place and the size.

use glam::{Quat, Vec3};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value;

use super::rig_file::{Original, RigFile, Vertex};
use crate::support::Folder;

/// The kinds of fault that a rig can have without a take.
pub const KINDS: [&str; 15] = [
    "default_weights",
    "missing",
    "misspelt",
    "empty",
    "duplicate",
    "swapped",
    "stray_motion",
    "wrong_motion",
    "open_blink",
    "lids_through_eyeball",
    "teeth_through_lips",
    "left_behind",
    "flipped_triangles",
    "unequal_strength",
    "unequal_form",
];
const PAIRS: [&str; 10] = [
    "browDown",
    "browOuterUp",
    "eyeWide",
    "cheekSquint",
    "noseSneer",
    "mouthSmile",
    "mouthFrown",
    "mouthStretch",
    "mouthUpperUp",
    "mouthLowerDown",
];
const SINGLES: [&str; 5] = [
    "jawOpen",
    "jawForward",
    "mouthFunnel",
    "mouthPucker",
    "mouthShrugUpper",
];
const SIDES: [&str; 2] = ["Left", "Right"];

pub struct Planter<'a> {
    pub rig: RigFile<'a>,
    random: TestRng,
}

impl<'a> Planter<'a> {
    pub fn new(original: &'a Original, seed: u8, kind: &str) -> Self {
        let mut bytes = [seed; 32];
        bytes[..kind.len()].copy_from_slice(kind.as_bytes());
        Self {
            rig: original.edit(),
            random: TestRng::from_seed(RngAlgorithm::ChaCha, &bytes),
        }
    }

    /// Returns the name of the target that `check` must blame.
    pub fn plant(&mut self, kind: &str) -> String {
        let (pair, side) = (self.choose(&PAIRS), self.choose(&SIDES));
        let (half, blink) = (format!("{pair}{side}"), format!("eyeBlink{side}"));
        let single = self.choose(&SINGLES);
        let any = self.choose(&[&half, &half, single]);
        let target = self.rig.find(any);
        match kind {
            "default_weights" => {
                self.rig.default_weight = 1.0;
                self.rig.targets[target].0.clone()
            }
            "missing" => self.rig.targets.remove(target).0,
            "misspelt" => {
                let at = self.choose(&[1, 2, 4, 5]);
                self.rig.targets[target].0.remove(at);
                self.rig.targets[target].0.clone()
            }
            "empty" => self.rig.change(any, |_, _| Vec3::ZERO),
            "duplicate" => self.copy(any, 1.0),
            "wrong_motion" if self.choose(&[true, false]) => self.copy(any, 0.8),
            "wrong_motion" => self.rig.change(any, |_, delta| -delta),
            "swapped" => {
                let [left, right] = SIDES.map(|side| self.rig.find(&format!("{pair}{side}")));
                let [left, right] = self.rig.targets.get_disjoint_mut([left, right]).unwrap();
                std::mem::swap(&mut left.1, &mut right.1);
                left.0.clone()
            }
            "stray_motion" => self.add_bump(any),
            "open_blink" => {
                let scale = self.between(0.5, 0.75);
                self.rig.change(&blink, |_, delta| scale * delta)
            }
            "lids_through_eyeball" => {
                let depth = self.between(0.4, 0.6);
                self.rig
                    .change(&blink, |_, delta| delta - depth * delta.length() * Vec3::Z)
            }
            "teeth_through_lips" => {
                let name = self.choose(&[
                    "jawForward",
                    "mouthShrugLower",
                    "mouthSmileLeft",
                    "mouthRight",
                ]);
                let push = self.between(1.5, 2.0) * Vec3::Z;
                self.rig.change(name, |vertex, delta| {
                    delta + f32::from(is_teeth(vertex)) * push
                })
            }
            "left_behind" => {
                let has_lashes = self.rig.vertices().iter().any(is_lash);
                let (name, is_left): (&str, fn(&Vertex) -> bool) =
                    match self.choose(&[has_lashes, false]) {
                        true => (&blink, is_lash),
                        false => ("jawOpen", is_teeth),
                    };
                self.rig
                    .change(name, |vertex, delta| f32::from(!is_left(vertex)) * delta)
            }
            "flipped_triangles" => self.fold_cheek(side),
            "unequal_strength" => {
                let scale = self.between(0.4, 0.7);
                self.rig.change(&half, |_, delta| scale * delta)
            }
            "unequal_form" => {
                let name = format!(
                    "{}{side}",
                    self.choose(&["browOuterUp", "mouthFrown", "mouthStretch", "noseSneer"])
                );
                let turn =
                    Quat::from_rotation_z(self.choose(&[-1.0, 1.0]) * self.between(0.6, 0.8));
                self.rig.change(&name, |_, delta| turn * delta)
            }
            _ => panic!("{kind} cannot be planted"),
        }
    }

    /// Overwrites a target with another that does something else.
    fn copy(&mut self, name: &str, scale: f32) -> String {
        let others = [
            "browDownLeft",
            "eyeWideRight",
            "mouthSmileRight",
            "mouthFrownLeft",
            "jawLeft",
        ];
        let others = Vec::from_iter(others.into_iter().filter(|other| other[..7] != name[..7]));
        let other = self.choose(&others);
        let [target, source] = [name, other].map(|name| self.rig.find(name));
        self.rig.targets[target].1 = self.rig.targets[source].1.clone();
        self.rig.change(name, |_, delta| scale * delta)
    }

    /// A brush stroke on the head, at least 5 cm from all that the target moves by a millimetre.
    fn add_bump(&mut self, name: &str) -> String {
        let vertices = self.rig.vertices();
        let deltas = &self.rig.targets[self.rig.find(name)].1;
        let moved = vertices
            .iter()
            .zip(deltas)
            .filter(|(_, delta)| delta.length() > 0.1);
        let moved = Vec::from_iter(moved.map(|(vertex, _)| vertex.position));
        let is_far =
            |point: Vec3| point.y > -12.0 && moved.iter().all(|other| other.distance(point) > 5.0);
        let center = loop {
            let vertex = &vertices[self.random.next_u32() as usize % vertices.len()];
            if is_skin(vertex) && is_far(vertex.position) {
                break vertex.position;
            }
        };
        let (radius, height) = (self.between(0.1, 1.5), self.between(0.2, 0.8));
        let push = height * (center - Vec3::new(0.0, 0.0, -8.0)).normalize();
        self.rig.change(name, |vertex, delta| {
            delta + (1.0 - vertex.position.distance(center) / radius).max(0.0) * push
        })
    }

    /// Drags some skin of a cheek past its neighbours.
    fn fold_cheek(&mut self, side: &str) -> String {
        let sign = if side == "Left" { 1.0 } else { -1.0 };
        let near = Vec3::new(sign * self.between(2.6, 3.6), self.between(-4.0, -2.8), 2.0);
        let skin = self.rig.vertices().iter().filter(|vertex| is_skin(vertex));
        let points = skin.map(|vertex| vertex.position);
        let center = points
            .min_by(|a, b| a.distance(near).total_cmp(&b.distance(near)))
            .unwrap();
        let name = format!("{}{side}", self.choose(&["cheekSquint", "mouthSmile"]));
        let pull = |vertex: &Vertex| {
            f32::from(is_skin(vertex)) * (1.0 - vertex.position.distance(center) / 0.7).max(0.0)
        };
        self.rig.change(&name, |vertex, delta| {
            delta + pull(vertex) * Vec3::new(0.0, -1.5, 0.0)
        })
    }

    fn choose<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.next_u32() as usize % items.len()]
    }

    fn between(&mut self, least: f32, most: f32) -> f32 {
        least + (most - least) * (self.random.next_u32() as f32 / u32::MAX as f32)
    }
}

fn is_teeth(vertex: &Vertex) -> bool {
    ["teeth", "gums", "tongue"]
        .iter()
        .any(|word| vertex.part.contains(word))
}

fn is_lash(vertex: &Vertex) -> bool {
    vertex.part.contains("lash")
}

fn is_skin(vertex: &Vertex) -> bool {
    ["skin", "face", "head"]
        .iter()
        .any(|word| vertex.part.contains(word))
}

/// What `check` made of one planted fault.
pub struct Outcome {
    pub is_named: bool,
    /// How many other faults it reported.
    pub other_count: usize,
    /// Whether the lines that it printed make the rig pass `--strict`.
    pub is_cured: bool,
    pub description: String,
}

pub fn plant_and_check(original: &Original, seed: u8, kind: &str) -> Outcome {
    let mut planter = Planter::new(original, seed, kind);
    let target = planter.plant(kind);
    let folder = Folder::new();
    folder.write("rig.glb", planter.rig.to_glb());
    let scene = "[[mesh]]\nfile = 'rig.glb'\n";
    folder.write("input.toml", scene);
    let report = folder.check("");
    let faults = report["faults"].as_array().unwrap();
    let is_it = |fault: &&Value| {
        fault["kind"] == kind
            && fault["targets"]
                .as_array()
                .unwrap()
                .contains(&target.as_str().into())
    };
    let named_count = faults.iter().filter(is_it).count();

    let lines = report["repairs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|line| line.as_str().unwrap());
    let lines = Vec::from_iter(lines).join("\n");
    folder.write("input.toml", format!("{scene}[repair]\n{lines}"));
    let left = &folder.check("")["faults"];
    let messages = |faults: &Value| {
        Vec::from_iter(
            faults
                .as_array()
                .unwrap()
                .iter()
                .map(|fault| fault["message"].to_string()),
        )
    };
    Outcome {
        is_named: named_count == 1,
        other_count: faults.len() - named_count,
        is_cured: messages(left).is_empty(),
        description: format!(
            "{kind} in {target}, seed {seed}: found {:?}; after {lines:?}, {:?}",
            messages(&report["faults"]),
            messages(left)
        ),
    }
}
