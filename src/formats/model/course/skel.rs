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

/// What can come next within a joint's block.
const FIELDS: [&str; 9] = [
    "offset",
    "boxmin",
    "boxmax",
    "rotxlimit",
    "rotylimit",
    "rotzlimit",
    "pose",
    "balljoint",
    "}",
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
    let mut joint = Joint::fixed(name, parent);
    joint.freedom_count = match parent {
        Some(_) => JOINT_FREEDOMS,
        None => ROOT_FREEDOMS,
    };
    joints.push(joint);

    let mut box_min = Vec3::splat(-DEFAULT_BOX_RADIUS);
    let mut box_max = Vec3::splat(DEFAULT_BOX_RADIUS);
    let mut angles = Vec3::ZERO;
    loop {
        match tokens.choice(&FIELDS.map(|name| (name, name)))? {
            "offset" => joints[index].rest.translation = tokens.vector()?,
            "boxmin" => box_min = tokens.vector()?,
            "boxmax" => box_max = tokens.vector()?,
            "rotxlimit" => read_limits(tokens, &mut joints[index], 0)?,
            "rotylimit" => read_limits(tokens, &mut joints[index], 1)?,
            "rotzlimit" => read_limits(tokens, &mut joints[index], 2)?,
            "pose" => angles = tokens.vector()?.map(f32::to_degrees),
            "balljoint" => read_joint(tokens, joints, Some(index), depth + 1)?,
            _ => break,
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
