//! Parses the sections of a `.skin`, and checks that they agree with each other.
//! `positions` comes first, and the others in any order.

use glam::{Mat4, Vec2, Vec3};

use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits::{CORNERS, JOINTS, VERTICES};
use crate::model::{Influence, Surface};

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

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Positions,
    Normals,
    Uvs,
    Weights,
    Material,
    Triangles,
    Bindings,
}

const SECTIONS: [(&str, Section); 7] = [
    ("positions", Section::Positions),
    ("normals", Section::Normals),
    ("texcoords", Section::Uvs),
    ("skinweights", Section::Weights),
    ("material", Section::Material),
    ("triangles", Section::Triangles),
    ("bindings", Section::Bindings),
];

/// `joint_count` is that of the skeleton, if there is one.
pub fn read(text: &Text, joint_count: Option<usize>) -> Result<Skin<'_>> {
    let mut tokens = Tokens::new(text);
    let mut skin = Skin::default();
    tokens.expect("positions")?;
    skin.read_section(Section::Positions, &mut tokens)?;
    let mut seen = vec![Section::Positions];
    while tokens.peek().is_some() {
        let section = tokens.choice(&SECTIONS)?;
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
    fn read_section(&mut self, section: Section, tokens: &mut Tokens<'a>) -> Result<()> {
        match section {
            Section::Positions => self.positions = tokens.list(VERTICES, Tokens::vector)?,
            Section::Normals => self.normals = tokens.list(VERTICES, Tokens::vector)?,
            Section::Uvs => self.uvs = tokens.list(VERTICES, read_uv)?,
            Section::Weights => {
                self.influences = tokens.list(VERTICES, |tokens| self.read_influences(tokens))?
            }
            Section::Material => self.read_material(tokens)?,
            Section::Triangles => {
                self.triangles = tokens.list(CORNERS, |tokens| self.read_triangle(tokens))?
            }
            Section::Bindings => self.inverse_binds = tokens.list(JOINTS, read_inverse_bind)?,
        }
        Ok(())
    }

    /// Checks that a section has an entry for each vertex, or for each of the skeleton's joints.
    fn check_length(&self, section: Section, keyword: &str, joints: Option<usize>) -> Result<()> {
        let vertices = self.positions.len();
        let (count, expected) = match section {
            Section::Normals => (self.normals.len(), vertices),
            Section::Uvs => (self.uvs.len(), vertices),
            Section::Weights => (self.influences.len(), vertices),
            Section::Bindings if let Some(joints) = joints => (self.inverse_binds.len(), joints),
            _ => return Ok(()),
        };
        let has = format!("this skin has {count} {keyword}");
        if count == expected {
            Ok(())
        } else if section == Section::Bindings {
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
