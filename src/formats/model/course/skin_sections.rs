//! Parses the sections of a `.skin`, and checks that they agree with each other.
//! `positions` comes first, and the others in any order.

use glam::{Mat4, Vec2, Vec3};

use crate::error::Result;
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::Influence;

#[derive(Default)]
pub struct SkinSections {
    pub positions: Vec<Vec3>,
    /// One for each position, or empty.
    pub normals: Vec<Vec3>,
    /// One for each position, or empty.
    pub uvs: Vec<Vec2>,
    /// For each position. A bone's number is that of its joint.
    pub influences: Vec<Vec<Influence>>,
    pub triangles: Vec<[u32; 3]>,
    /// For each joint.
    pub inverse_binds: Vec<Mat4>,
    pub material_name: Option<String>,
    pub texture_file: Option<String>,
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

/// The highest joint that any weight names. It can be checked only once the bindings are known.
struct HighestJoint<'a> {
    number: usize,
    token: &'a str,
}

struct Parser<'a> {
    text: &'a Text,
    tokens: Tokens<'a>,
    skeleton_joint_count: Option<usize>,
    highest_joint: HighestJoint<'a>,
    skin: SkinSections,
}

pub fn read(text: &Text, skeleton_joint_count: Option<usize>) -> Result<SkinSections> {
    let mut tokens = Tokens::new(text);
    tokens.expect("positions")?;
    let mut parser = Parser {
        text,
        skeleton_joint_count,
        highest_joint: HighestJoint {
            number: 0,
            token: tokens.last(),
        },
        tokens,
        skin: SkinSections::default(),
    };
    parser.read_section(Section::Positions)?;
    let mut seen = vec![Section::Positions];
    while parser.tokens.peek().is_some() {
        let section = parser.tokens.choice(&SECTIONS)?;
        if seen.contains(&section) {
            return Err(parser
                .tokens
                .error(format!("`{}` appears twice", parser.tokens.last())));
        }
        seen.push(section);
        parser.read_section(section)?;
    }
    parser.check_nothing_is_missing()?;
    parser.check_highest_joint()?;
    Ok(parser.skin)
}

impl Parser<'_> {
    /// Its keyword has just been read.
    fn read_section(&mut self, section: Section) -> Result<()> {
        let Self {
            tokens,
            skin,
            highest_joint,
            ..
        } = self;
        let keyword = tokens.last();
        let vertex_count = skin.positions.len();
        match section {
            Section::Positions => skin.positions = tokens.list(limits::VERTICES, Tokens::vector)?,
            Section::Normals => {
                skin.normals = tokens.list(limits::VERTICES, Tokens::vector)?;
                self.check_one_for_each_vertex(keyword, self.skin.normals.len())?;
            }
            Section::Uvs => {
                skin.uvs = tokens.list(limits::VERTICES, read_uv)?;
                self.check_one_for_each_vertex(keyword, self.skin.uvs.len())?;
            }
            Section::Weights => {
                skin.influences = tokens.list(limits::VERTICES, |tokens| {
                    read_influences(tokens, highest_joint)
                })?;
                self.check_one_for_each_vertex(keyword, self.skin.influences.len())?;
            }
            Section::Material => read_material(tokens, skin)?,
            Section::Triangles => {
                skin.triangles = tokens.list(limits::CORNERS, |tokens| {
                    read_triangle(tokens, vertex_count)
                })?
            }
            Section::Bindings => {
                skin.inverse_binds = tokens.list(limits::JOINTS, read_inverse_bind)?;
                self.check_one_for_each_joint(keyword)?;
            }
        }
        Ok(())
    }

    fn check_one_for_each_vertex(&self, keyword: &str, count: usize) -> Result<()> {
        let vertex_count = self.skin.positions.len();
        if count != vertex_count {
            let message = format!("this skin has {count} {keyword}, but {vertex_count} positions");
            return Err(self.text.error_on(keyword, message));
        }
        Ok(())
    }

    fn check_one_for_each_joint(&self, keyword: &str) -> Result<()> {
        let count = self.skin.inverse_binds.len();
        if let Some(joint_count) = self.skeleton_joint_count
            && count != joint_count
        {
            let message = format!(
                "this skin has {count} {keyword}, but its skeleton has {joint_count} joints"
            );
            return Err(self
                .text
                .error_on(keyword, message)
                .help("use the .skel that it was made for"));
        }
        Ok(())
    }

    fn check_nothing_is_missing(&self) -> Result<()> {
        let missing = if self.skin.influences.is_empty() {
            "skinweights"
        } else if self.skin.triangles.is_empty() {
            "triangles"
        } else if self.skin.inverse_binds.is_empty() {
            "bindings"
        } else {
            return Ok(());
        };
        let error = self
            .tokens
            .error(format!("the file ends here, with no `{missing}`"));
        Err(error.help("it may be cut short"))
    }

    fn check_highest_joint(&self) -> Result<()> {
        let HighestJoint { number, token } = self.highest_joint;
        let count = self.skin.inverse_binds.len();
        if number >= count {
            let message = format!("there is no joint {number}: there are {count}, counted from 0");
            return Err(self.text.error_on(token, message));
        }
        Ok(())
    }
}

/// The file measures v from the bottom of the image.
fn read_uv(tokens: &mut Tokens) -> Result<Vec2> {
    let u: f32 = tokens.number()?;
    let v: f32 = tokens.number()?;
    Ok(Vec2::new(u, 1.0 - v))
}

fn read_triangle(tokens: &mut Tokens, vertex_count: usize) -> Result<[u32; 3]> {
    let mut corner = || tokens.index(vertex_count, "vertex");
    Ok([corner()?, corner()?, corner()?])
}

/// Reads a count, and then that many pairs of a joint and a weight.
fn read_influences<'a>(
    tokens: &mut Tokens<'a>,
    highest_joint: &mut HighestJoint<'a>,
) -> Result<Vec<Influence>> {
    let mut influences = Vec::new();
    for _ in 0..tokens.whole_number()? {
        let joint = tokens.whole_number()?;
        if joint > highest_joint.number {
            *highest_joint = HighestJoint {
                number: joint,
                token: tokens.last(),
            };
        }
        influences.push(Influence {
            bone: joint as u32,
            weight: tokens.number()?,
        });
    }
    let normalised: Vec<Influence> = Influence::normalised(&influences).collect();
    if normalised.is_empty() || influences.iter().any(|influence| influence.weight < 0.0) {
        return Err(tokens.error("a vertex needs a weight above 0, and none below"));
    }
    Ok(normalised)
}

fn read_material(tokens: &mut Tokens, skin: &mut SkinSections) -> Result<()> {
    skin.material_name = Some(tokens.word("a material's name")?.to_owned());
    tokens.expect("{")?;
    if tokens.skip("texture") {
        skin.texture_file = Some(tokens.file_name()?.to_owned());
    }
    tokens.expect("}")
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
