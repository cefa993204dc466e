//! Parses the sections of a `.skin`, and checks that they agree with each other.
//! `positions` comes first, and the others in any order.

use glam::{Mat4, Vec2, Vec3};

use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits::{CORNERS, JOINTS, VERTICES};
use crate::model::{Influence, Surface};

const SECTIONS: [&str; 7] = [
    "positions",
    "normals",
    "texcoords",
    "skinweights",
    "material",
    "triangles",
    "bindings",
];

#[derive(Default)]
pub struct Skin<'a> {
    pub positions: Vec<Vec3>,
    /// One for each position, or empty.
    pub normals: Vec<Vec3>,
    /// One for each position, or empty.
    pub uvs: Vec<Vec2>,
    /// One list for each position. A bone's number is that of its joint.
    pub influences: Vec<Vec<Influence>>,
    pub triangles: Vec<[u32; 3]>,
    /// One for each joint.
    pub inverse_binds: Vec<Mat4>,
    pub material_name: Option<&'a str>,
    pub texture_file: Option<&'a str>,
    /// The highest joint that any weight names, and the token that names it. It can be checked only
    /// once the bindings are known.
    highest_joint: (usize, &'a str),
}

/// `joint_count` is that of the skeleton, if there is one.
pub fn read(text: &Text, joint_count: Option<usize>) -> Result<Skin<'_>> {
    let mut tokens = Tokens::new(text);
    let mut skin = Skin::default();
    tokens.expect("positions")?;
    skin.positions = tokens.list(VERTICES, Tokens::vector)?;
    let mut seen = vec!["positions"];
    while tokens.peek().is_some() {
        let section = tokens.choice(&SECTIONS.map(|name| (name, name)))?;
        let keyword = tokens.last();
        if seen.contains(&section) {
            return Err(tokens.error(format!("`{keyword}` appears twice")));
        }
        seen.push(section);
        skin.read_section(section, &mut tokens)?;
        skin.check_length(section, keyword, joint_count)
            .map_err(|error| text.place_on(keyword, error))?;
    }

    for (keyword, is_missing) in [
        ("skinweights", skin.influences.is_empty()),
        ("triangles", skin.triangles.is_empty()),
        ("bindings", skin.inverse_binds.is_empty()),
    ] {
        if is_missing {
            let error = tokens.error(format!("the file ends here, with no `{keyword}`"));
            return Err(error.help("it may be cut short"));
        }
    }
    let ((joint, token), count) = (skin.highest_joint, skin.inverse_binds.len());
    if joint >= count {
        let message = format!("there is no joint {joint}: there are {count}, counted from 0");
        return Err(text.error_on(token, message));
    }
    Ok(skin)
}

impl<'a> Skin<'a> {
    /// Reads what follows a section's keyword.
    fn read_section(&mut self, section: &str, tokens: &mut Tokens<'a>) -> Result<()> {
        match section {
            "normals" => self.normals = tokens.list(VERTICES, Tokens::vector)?,
            "texcoords" => self.uvs = tokens.list(VERTICES, read_uv)?,
            "skinweights" => {
                self.influences = tokens.list(VERTICES, |tokens| self.read_influences(tokens))?
            }
            "triangles" => {
                self.triangles = tokens.list(CORNERS, |tokens| self.read_triangle(tokens))?
            }
            "bindings" => self.inverse_binds = tokens.list(JOINTS, read_inverse_bind)?,
            _ => self.read_material(tokens)?,
        }
        Ok(())
    }

    /// Checks that a section has an entry for each vertex, or for each of the skeleton's joints.
    /// `keyword` is the section's name as the file spells it.
    fn check_length(&self, section: &str, keyword: &str, joints: Option<usize>) -> Result<()> {
        let vertices = self.positions.len();
        let (count, expected) = match section {
            "normals" => (self.normals.len(), vertices),
            "texcoords" => (self.uvs.len(), vertices),
            "skinweights" => (self.influences.len(), vertices),
            "bindings" if let Some(joints) = joints => (self.inverse_binds.len(), joints),
            _ => return Ok(()),
        };
        let has = format!("this skin has {count} {keyword}");
        if count == expected {
            Ok(())
        } else if section == "bindings" {
            let error = Error::new(format!("{has}, but its skeleton has {expected} joints"));
            Err(error.help("use the .skel that it was made for"))
        } else {
            Err(Error::new(format!("{has}, but {expected} positions")))
        }
    }

    fn read_triangle(&self, tokens: &mut Tokens) -> Result<[u32; 3]> {
        let mut corner = || tokens.index(self.positions.len(), "vertex");
        Ok([corner()?, corner()?, corner()?])
    }

    /// Reads a count, and then that many pairs of a joint and a weight.
    fn read_influences(&mut self, tokens: &mut Tokens<'a>) -> Result<Vec<Influence>> {
        let mut influences = Vec::new();
        for _ in 0..tokens.whole_number()? {
            let joint = tokens.whole_number()?;
            if joint > self.highest_joint.0 {
                self.highest_joint = (joint, tokens.last());
            }
            influences.push(Influence::new(joint as u32, tokens.number()?));
        }
        let normalised: Vec<Influence> = Influence::normalised(&influences).collect();
        if normalised.is_empty() || influences.iter().any(|influence| influence.weight < 0.0) {
            return Err(tokens.error("a vertex needs a weight above 0, and none below"));
        }
        Ok(normalised)
    }

    fn read_material(&mut self, tokens: &mut Tokens<'a>) -> Result<()> {
        self.material_name = Some(tokens.word("a material's name")?);
        tokens.expect("{")?;
        if tokens.skip("texture") {
            self.texture_file = Some(tokens.file_name()?);
        }
        tokens.expect("}")
    }
}

fn read_uv(tokens: &mut Tokens) -> Result<Vec2> {
    Ok(Surface::uv_from_bottom(tokens.number()?, tokens.number()?))
}

/// The file gives the joint's own matrix at bind time: three axes, then the translation.
fn read_inverse_bind(tokens: &mut Tokens) -> Result<Mat4> {
    tokens.expect("matrix")?;
    tokens.expect("{")?;
    let bind_matrix = Mat4::from_cols(
        tokens.vector()?.extend(0.0),
        tokens.vector()?.extend(0.0),
        tokens.vector()?.extend(0.0),
        tokens.vector()?.extend(1.0),
    );
    tokens.expect("}")?;
    match bind_matrix.try_inverse() {
        Some(inverse) if inverse.is_finite() => Ok(inverse),
        _ => Err(tokens.error("this binding matrix has no inverse")),
    }
}
