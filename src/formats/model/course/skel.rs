//! `.skel`: nested `balljoint NAME { ... }`, numbered depth first.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;
use crate::formats::model::source::ModelSource;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{Joint, Model};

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

pub fn read_model(source: &ModelSource) -> Result<Model> {
    Ok(Model {
        joints: read(&Text::read(source.path)?)?,
        ..Model::default()
    })
}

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
        freedom_count: if parent.is_none() { 6 } else { 3 },
        ..Joint::fixed(name, parent)
    });
    let (mut extent, mut pose) = ([Vec3::splat(-0.1), Vec3::splat(0.1)], Vec3::ZERO);
    loop {
        match tokens.choice(&FIELDS)? {
            Field::Offset => joints[index].rest.translation = tokens.vector()?,
            Field::Pose => pose = tokens.vector()?.map(f32::to_degrees),
            Field::Corner(which) => extent[which] = tokens.vector()?,
            Field::Limit(axis) => {
                let (least, most): (f32, f32) = (tokens.number()?, tokens.number()?);
                if least > most {
                    return Err(tokens.error(format!(
                        "a limit is its least angle and then its greatest, not {least} and {most}"
                    )));
                }
                joints[index].min_angles[axis] = least.to_degrees();
                joints[index].max_angles[axis] = most.to_degrees();
            }
            Field::Child => read_joint(tokens, joints, Some(index), depth + 1)?,
            Field::End => break,
        }
    }
    let joint = &mut joints[index];
    joint.rest.angles = pose.clamp(joint.min_angles, joint.max_angles);
    joint.box_corners = Some(extent);
    Ok(())
}
