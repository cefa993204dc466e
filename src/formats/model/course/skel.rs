//! `.skel`: a skeleton as nested `balljoint NAME { ... }` blocks. Joints are numbered depth first.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;
use crate::formats::model::source::ModelSource;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{Joint, Model};

/// Half of the side of a joint's box, where the file gives none.
const DEFAULT_BOX_RADIUS: f32 = 0.1;
/// Every joint has channels for its three angles, and the root for its translation too.
const JOINT_FREEDOMS: usize = 3;
const ROOT_FREEDOMS: usize = 6;

#[derive(Clone, Copy)]
enum Field {
    Offset,
    BoxMin,
    BoxMax,
    Limits { axis: usize },
    Pose,
    Child,
    End,
}

const FIELDS: [(&str, Field); 9] = [
    ("offset", Field::Offset),
    ("boxmin", Field::BoxMin),
    ("boxmax", Field::BoxMax),
    ("rotxlimit", Field::Limits { axis: 0 }),
    ("rotylimit", Field::Limits { axis: 1 }),
    ("rotzlimit", Field::Limits { axis: 2 }),
    ("pose", Field::Pose),
    ("balljoint", Field::Child),
    ("}", Field::End),
];

pub fn read_model(source: &ModelSource) -> Result<Model> {
    Ok(Model {
        joints: read(&source.files.read_text(source.path)?)?,
        ..Model::default()
    })
}

pub fn read(text: &Text) -> Result<Vec<Joint>> {
    let mut tokens = Tokens::new(text);
    let mut joints = Vec::new();
    tokens.expect("balljoint")?;
    read_joint(&mut tokens, &mut joints, None, 1)?;
    tokens.end()?;
    Ok(joints)
}

/// Appends a joint and all below it, once the word `balljoint` has been read.
fn read_joint(
    tokens: &mut Tokens,
    joints: &mut Vec<Joint>,
    parent: Option<usize>,
    depth: usize,
) -> Result<()> {
    let index = joints.len();
    let place = |error| tokens.place(error);
    limits::NESTING.check(depth).map_err(place)?;
    limits::JOINTS.check(index + 1).map_err(place)?;

    let name = if tokens.peek() == Some("{") {
        "joint"
    } else {
        tokens.word("a joint's name")?
    };
    tokens.expect("{")?;
    joints.push(Joint {
        freedom_count: parent.map_or(ROOT_FREEDOMS, |_| JOINT_FREEDOMS),
        ..Joint::fixed(name, parent)
    });

    let mut box_min = Vec3::splat(-DEFAULT_BOX_RADIUS);
    let mut box_max = Vec3::splat(DEFAULT_BOX_RADIUS);
    let mut angles = Vec3::ZERO;
    loop {
        match tokens.choice(&FIELDS)? {
            Field::Offset => joints[index].rest.translation = tokens.vector()?,
            Field::BoxMin => box_min = tokens.vector()?,
            Field::BoxMax => box_max = tokens.vector()?,
            Field::Limits { axis } => read_limits(tokens, &mut joints[index], axis)?,
            Field::Pose => angles = tokens.vector()?.map(f32::to_degrees),
            Field::Child => read_joint(tokens, joints, Some(index), depth + 1)?,
            Field::End => break,
        }
    }
    let joint = &mut joints[index];
    joint.rest.angles = angles.clamp(joint.min_angles, joint.max_angles);
    joint.box_corners = Some([box_min, box_max]);
    Ok(())
}

fn read_limits(tokens: &mut Tokens, joint: &mut Joint, axis: usize) -> Result<()> {
    let (min, max): (f32, f32) = (tokens.number()?, tokens.number()?);
    if min > max {
        let message =
            format!("a limit is its least angle and then its greatest, not {min} and {max}");
        return Err(tokens.error(message));
    }
    joint.min_angles[axis] = min.to_degrees();
    joint.max_angles[axis] = max.to_degrees();
    Ok(())
}
