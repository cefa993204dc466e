//! The bundled head, made ready to lend its shapes.

use glam::{Affine3A, DMat4, DVec3, Vec3};

use super::figure::Figure;
use super::math::{best, mean};
use super::survey::{
    EYE_X, Exposure, Head, MarkedNodes, Opening, Proportions, Relief, Sighting, Socket,
};
use crate::facs::{BySide, Reading, Side};
use crate::rig::{Mesh, Rig};

/// Its lip line's distance below the tip of its nose, roughly. The survey finds the rest.
const NOSE_TO_MOUTH: f32 = 2.6;
/// Its brows are higher than a person's.
const BROW_Y: f32 = 2.8;

pub struct Donor {
    pub head: Head,
    pub shapes: Vec<DonorShape>,
    /// Its relief with its eyeballs and without.
    pub reliefs: Vec<Relief>,
    /// The skin that shapes are read from: without the lids, which are solved anew for each head, and
    /// without the inside of the mouth.
    pub outer_skin: Vec<SkinTriangle>,
    /// The teeth and the tongue, and an eyeball, in the head's own file space.
    pub mouth: Mesh,
    pub eyeball: Mesh,
}

#[derive(Clone, Copy)]
pub struct SkinTriangle {
    pub nodes: [u32; 3],
    pub is_above_mouth: bool,
}

/// All of it is in face space.
pub struct DonorShape {
    pub name: String,
    pub reading: Reading,
    /// For each node.
    pub moves: Vec<Vec3>,
    /// From a point that is fixed to the jaw to its move.
    pub jaw: Affine3A,
    /// How far the tip of the tongue moves beyond that.
    pub tongue: Vec3,
    pub lids: BySide<LidMotion>,
}

/// How far each point of each margin turns upward, as a fraction of the angle between the margins.
#[derive(Default)]
pub struct LidMotion {
    pub upper: Vec<f32>,
    pub lower: Vec<f32>,
}

/// The nodes that each shape's jaw, tongue and lids are read from.
struct Anatomy {
    lower_teeth: Vec<u32>,
    tongue_tip: u32,
    lids: BySide<Vec<LidPair>>,
}

/// The nodes nearest to a point of the upper margin, and to the point of the lower one under it.
struct LidPair {
    upper: Option<u32>,
    lower: Option<u32>,
    /// The angle between those points.
    gap: f32,
}

impl Donor {
    /// The rig's meshes are the skin, the mouth and the two eyeballs, in that order.
    /// `None` if they are not the bundled head's.
    pub fn new(rig: &Rig) -> Option<Self> {
        let figure = Figure::new(&rig.meshes, &[]);
        let skin_positions = figure
            .shells
            .first()?
            .nodes
            .iter()
            .map(|&node| figure.at(node));
        let nose = best(skin_positions, |position| position.z)?;
        let eye = rig.meshes.get(2)?.geometry.bounds.center();
        let sighting = Sighting {
            skin: 0,
            nose,
            unit: eye.x / EYE_X,
            proportions: Proportions {
                eyes_to_nose: eye.y - nose.y,
                nose_to_mouth: NOSE_TO_MOUTH,
            },
            likeness: 1.0,
        };
        let mut head = Head::survey(figure, &sighting, &MarkedNodes::default());
        head.brow_y = BROW_Y;

        let anatomy = Anatomy::new(&head)?;
        let mut shapes = Vec::new();
        for (target, reading) in rig.readings().into_iter().enumerate() {
            shapes.push(DonorShape::new(&head, &anatomy, rig, target, reading));
        }
        Some(Self {
            outer_skin: outer_skin(&head, &shapes),
            reliefs: reliefs(&head),
            mouth: rig.meshes[1].clone(),
            eyeball: rig.meshes[2].clone(),
            shapes,
            head,
        })
    }

    pub fn shape_named(&self, name: &str) -> Option<&DonorShape> {
        self.shapes.iter().find(|shape| shape.name == name)
    }
}

impl Anatomy {
    fn new(head: &Head) -> Option<Self> {
        let figure = &head.figure;
        let mut lower_teeth = Vec::new();
        for shell in figure.shells.iter().filter(|shell| shell.name.has("teeth")) {
            if figure.bounds(shell).center().y < head.lips.middle().y - 0.3 {
                lower_teeth.extend(&shell.nodes);
            }
        }
        let tongue = figure
            .shells
            .iter()
            .find(|shell| shell.name.has("tongue"))?;
        Some(Self {
            lower_teeth,
            tongue_tip: *best(&tongue.nodes, |&&node| figure.at(node).z)?,
            lids: BySide::from_fn(|side| lid_pairs(head, &head.eyes[side])),
        })
    }
}

fn lid_pairs(head: &Head, eye: &Opening) -> Vec<LidPair> {
    /// The margins meet at the corners, so there they are read this many points further in.
    const INSET: usize = 3;
    let figure = &head.figure;
    let mut near_eye = head.skin().nodes.clone();
    near_eye.retain(|&node| eye.contains(figure.at(node), 0.3));
    let nearest = |point: Vec3| best(&near_eye, |&&node| -figure.at(node).distance(point)).copied();

    let last = eye.upper.len() - 1;
    let mut pairs = Vec::new();
    for index in (0..=last).map(|index| index.clamp(INSET, last - INSET)) {
        pairs.push(LidPair {
            upper: nearest(eye.upper[index]),
            lower: nearest(eye.lower[index]),
            gap: eye.pitch_of(eye.upper[index]) - eye.pitch_of(eye.lower[index]),
        });
    }
    pairs
}

impl DonorShape {
    fn new(head: &Head, anatomy: &Anatomy, rig: &Rig, target: usize, reading: Reading) -> Self {
        let figure = &head.figure;
        let moves = head.moves_of(&rig.meshes, target);
        let jaw = fit_affine_moves(figure, &anatomy.lower_teeth, &moves);
        let tip = anatomy.tongue_tip;
        Self {
            name: rig.targets.keys()[target].clone(),
            tongue: moves[tip as usize] - jaw.transform_point3(figure.at(tip)),
            lids: BySide::from_fn(|side| {
                LidMotion::new(figure, &head.eyes[side], &anatomy.lids[side], &moves)
            }),
            reading,
            moves,
            jaw,
        }
    }
}

impl LidMotion {
    fn new(figure: &Figure, eye: &Opening, pairs: &[LidPair], moves: &[Vec3]) -> Self {
        let turn_of = |node: u32| {
            eye.pitch_of(figure.at(node) + moves[node as usize]) - eye.pitch_of(figure.at(node))
        };
        let mut motion = Self::default();
        for pair in pairs {
            motion
                .upper
                .push(pair.upper.map_or(0.0, turn_of) / pair.gap);
            motion
                .lower
                .push(pair.lower.map_or(0.0, turn_of) / pair.gap);
        }
        motion
    }

    /// The fraction of the opening that it closes.
    pub fn closure(&self) -> f32 {
        mean(
            self.lower
                .iter()
                .zip(&self.upper)
                .map(|(lower, upper)| lower - upper),
        )
    }
}

/// By least squares.
fn fit_affine_moves(figure: &Figure, nodes: &[u32], moves: &[Vec3]) -> Affine3A {
    let mut normal_matrix = DMat4::ZERO;
    let mut right_sides = DMat4::ZERO;
    let outer_product = |a: glam::DVec4, b: DVec3| DMat4::from_cols(a * b.x, a * b.y, a * b.z, a);
    for &node in nodes {
        let position = figure.at(node).as_dvec3();
        normal_matrix += outer_product(position.extend(1.0), position);
        right_sides += outer_product(moves[node as usize].as_dvec3().extend(0.0), position);
    }
    let mut fitted = (right_sides * normal_matrix.inverse()).as_mat4();
    fitted.w_axis.w = 1.0;
    Affine3A::from_mat4(fitted)
}

fn outer_skin(head: &Head, shapes: &[DonorShape]) -> Vec<SkinTriangle> {
    let exposure = Exposure::new(head);
    let closes_an_eye = |shape: &&DonorShape| {
        Side::BOTH
            .iter()
            .any(|&side| shape.lids[side].closure() > 0.9)
    };
    let blinks: Vec<&DonorShape> = shapes.iter().filter(closes_an_eye).collect();
    let is_outer = |&node: &u32| {
        let is_lid = blinks
            .iter()
            .any(|blink| blink.moves[node as usize] != Vec3::ZERO);
        !is_lid && exposure.inwardness(node) == 0.0
    };
    let triangles = head
        .face_triangles()
        .filter(|nodes| nodes.iter().all(is_outer));
    let with_side = triangles.map(|nodes| SkinTriangle {
        nodes,
        is_above_mouth: nodes
            .iter()
            .filter(|&&node| exposure.is_above_mouth(node))
            .count()
            >= 2,
    });
    with_side.collect()
}

fn reliefs(head: &Head) -> Vec<Relief> {
    let mut with_eyeballs = head.front.clone();
    for side in Side::BOTH {
        if let Socket::Filled(shells) = &head.eyes[side].socket {
            with_eyeballs = with_eyeballs.with(&head.figure, &head.figure.shells[shells[0]]);
        }
    }
    let relief_of = |front| Relief::new(front, head.nose_tip, 1.0, head.proportions());
    vec![relief_of(&with_eyeballs), relief_of(&head.front)]
}
