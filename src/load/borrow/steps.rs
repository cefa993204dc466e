//! Borrows for one scene after another, and keeps the last result for as long as it serves.

use indexmap::IndexMap;

use super::complete::{Completion, complete};
use super::donor::donor;
use super::wish::{Wish, shows_every_emotion};
use crate::borrow::{self, Refusal};
use crate::config::{Borrow, BorrowSpec, Config};
use crate::error::{Error, Result};
use crate::limits;
use crate::load::face;
use crate::load::rig::attach_eye;
use crate::rig::{Eye, Mesh, Rig};
use crate::scene::{Borrowing, Face};

#[derive(Default)]
pub struct Borrower {
    last: Option<Attempt>,
}

struct Attempt {
    inputs: Inputs,
    outcome: Result<Completion, Refusal>,
}

/// All that the outcome depends on.
#[derive(PartialEq)]
struct Inputs {
    meshes: Vec<Mesh>,
    targets: IndexMap<String, f32>,
    own_target_count: usize,
    eyes: Vec<Eye>,
    wish: Wish,
}

impl Borrower {
    /// A guessed scene borrows without being asked, unless it can show every emotion.
    pub fn apply(
        &mut self,
        config: &Config,
        flag: Option<Borrow>,
        is_guessed: bool,
        rig: &mut Rig,
        warnings: &mut Vec<Error>,
    ) -> Result<Borrowing> {
        let is_asked = config.borrow.is_some() || flag.is_some();
        if !is_asked && !is_guessed {
            return Ok(Borrowing::default());
        }
        let face = face::from_names(rig)?;
        if !is_asked && shows_every_emotion(&face) {
            return Ok(Borrowing::default());
        }
        let unwritten = BorrowSpec::default();
        let spec = config.borrow.as_ref().unwrap_or(&unwritten);
        let Some(wish) = Wish::new(spec, flag, config, rig, &face)? else {
            return Ok(Borrowing::default());
        };

        match self.outcome(rig, &face, wish)? {
            Ok(completion) => Ok(Borrowing {
                parts_are_asked_for: spec.parts == Some(true),
                ..add_to_rig(completion, rig)?
            }),
            Err(refusal) => {
                let warning = refusal_warning(refusal);
                let notes = vec![warning.message().to_owned()];
                // A model with no face gets no warning, unless borrowing was asked for.
                if is_asked || refusal == Refusal::PoorFit {
                    warnings.push(warning);
                }
                Ok(Borrowing {
                    notes,
                    ..Borrowing::default()
                })
            }
        }
    }

    fn outcome(
        &mut self,
        rig: &Rig,
        face: &Face,
        wish: Wish,
    ) -> Result<Result<Completion, Refusal>> {
        let inputs = Inputs {
            meshes: rig.meshes.clone(),
            targets: rig.targets.clone(),
            own_target_count: rig.own_target_count,
            eyes: rig.eyes.clone(),
            wish,
        };
        if let Some(last) = &self.last
            && last.inputs == inputs
        {
            return Ok(last.outcome.clone());
        }
        let mut outcome = Err(Refusal::NoHead);
        if borrow::could_be_a_head(rig) {
            let fit = borrow::fit(rig, donor()?, &inputs.wish.options);
            outcome = fit.map(|fit| complete(rig, face, &inputs.wish, &fit));
        }
        self.last = Some(Attempt {
            inputs,
            outcome: outcome.clone(),
        });
        Ok(outcome)
    }
}

fn add_to_rig(completion: Completion, rig: &mut Rig) -> Result<Borrowing> {
    limits::TARGETS.check(completion.targets.len())?;
    for mesh in &completion.meshes {
        limits::DELTAS.check(mesh.delta_count()).map_err(|error| {
            error.help("this head is too dense to borrow for; try --borrow none")
        })?;
    }
    rig.borrowed_target_count = completion.targets.len() - rig.targets.len();
    rig.supplied_mesh_count = completion.meshes.len() - rig.meshes.len();
    rig.targets = completion.targets;
    rig.meshes = completion.meshes;
    rig.forget_measurements();
    // A cut between the lips has added vertices.
    for eye in &mut rig.eyes {
        eye.has_vertex
            .resize(rig.meshes[eye.mesh].geometry.positions.len(), false);
    }
    for eye in completion.eyes {
        attach_eye(eye, rig);
    }
    Ok(completion.borrowing)
}

fn refusal_warning(refusal: Refusal) -> Error {
    let reason = match refusal {
        Refusal::NoHead => "no face was found on this model",
        Refusal::PoorFit => "the bundled head fits this model too poorly",
    };
    Error::new(format!("nothing was borrowed, because {reason}"))
        .help("if it is not upright and facing the camera, set `up` and `forward`, or give --up")
        .help("if it is, click \"Mark the face\" on the window's View tab")
}
