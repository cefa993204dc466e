//! `.skel`: nested `balljoint NAME { ... }`, numbered depth first.

use glam::Vec3;

use super::tokens::Tokens;
use crate::error::Result;
use crate::files::Text;
use crate::formats::model::Joint;
use crate::limits;

#[derive(Clone, Copy)]
enum Field {
    Offset,
    Pose,
    Corner(usize),
    Limit(usize),
    Child,
    End,
}

const FIELDS: [(&str, Field); 9] = [
    ("offset", Field::Offset),
    ("boxmin", Field::Corner(0)),
    ("boxmax", Field::Corner(1)),
    ("rotxlimit", Field::Limit(0)),
    ("rotylimit", Field::Limit(1)),
    ("rotzlimit", Field::Limit(2)),
    ("pose", Field::Pose),
    ("balljoint", Field::Child),
    ("}", Field::End),
];

pub fn read(text: &Text) -> Result<Vec<Joint>> {
    let (mut tokens, mut joints) = (Tokens::new(text), Vec::new());
    tokens.expect("balljoint")?;
    read_joint(&mut tokens, &mut joints, None, 1)?;
    tokens.end().map(|()| joints)
}

fn read_joint(
    tokens: &mut Tokens,
    joints: &mut Vec<Joint>,
    parent: Option<usize>,
    depth: usize,
) -> Result<()> {
    let index = joints.len();
    limits::NESTING
        .check(depth)
        .and(limits::JOINTS.check(index + 1))
        .map_err(|error| tokens.place(error))?;
    let name = if tokens.peek() == Some("{") {
        "joint"
    } else {
        tokens.word("a joint's name")?
    };
    tokens.expect("{")?;
    // Only the root has channels for translation.
    joints.push(Joint {
        freedoms: if parent.is_none() { 6 } else { 3 },
        ..Joint::fixed(name, parent)
    });
    let (mut extent, mut pose) = ([Vec3::splat(-0.1), Vec3::splat(0.1)], Vec3::ZERO);
    loop {
        match tokens.choice(&FIELDS)? {
            Field::Offset => tokens
                .vector()?
                .write_to_slice(&mut joints[index].rest[3..6]),
            Field::Pose => pose = tokens.vector()?.map(f32::to_degrees),
            Field::Corner(which) => extent[which] = tokens.vector()?,
            Field::Limit(axis) => {
                let (least, most): (f32, f32) = (tokens.number()?, tokens.number()?);
                if least > most {
                    return Err(tokens.error(format!(
                        "a limit is its least angle and then its greatest, not {least} and {most}"
                    )));
                }
                let [low, high] = &mut joints[index].limits;
                (low[axis], high[axis]) = (least.to_degrees(), most.to_degrees());
            }
            Field::Child => read_joint(tokens, joints, Some(index), depth + 1)?,
            Field::End => break,
        }
    }
    let joint = &mut joints[index];
    pose.clamp(joint.limits[0], joint.limits[1])
        .write_to_slice(&mut joint.rest[..3]);
    joint.extent = Some(extent);
    Ok(())
}
