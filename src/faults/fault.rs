//! A fault of a rig, as `check`, its report and the window show it.

use std::fmt;

use serde::Serialize;

use crate::facs::FaultKind;
use crate::motion::NamedValues;
use crate::rig::{Mesh, Rig};

#[derive(Default)]
pub struct Findings {
    /// The faults, in the order of their kinds.
    pub faults: Vec<Fault>,
    /// The lines for `[repair]` that cure all that can be cured, with one line for each target.
    pub repairs: Vec<String>,
    /// Whole sentences that say what could not be checked, and why.
    pub notes: Vec<String>,
}

/// The names of the serialised fields are keys of `check --json`, which scripts rely on.
#[derive(Serialize)]
pub struct Fault {
    pub kind: FaultKind,
    /// The targets that are at fault. A missing one has the name that it should have.
    pub targets: Vec<String>,
    pub size: Size,
    /// A sentence that says what is wrong, with the targets' names and the size.
    pub message: String,
    /// A sentence that says what to do.
    pub advice: String,
    /// The lines for `[repair]` that cure this fault, if any do.
    pub repairs: Vec<String>,
    /// The channels that show the fault, when they are set on a face at rest. It may be empty.
    #[serde(skip)]
    pub pose: NamedValues,
    /// The vertices where the fault is. A fault of names may have none.
    #[serde(skip)]
    pub spots: Vec<Spot>,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub mesh: usize,
    pub vertex: u32,
    /// How strongly the vertex is highlighted, from 0 to 1.
    pub heat: f32,
}

/// How large a fault is.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "unit", content = "value", rename_all = "snake_case")]
pub enum Size {
    /// A length on a head of ordinary size.
    Mm(f32),
    Percent(f32),
    Count(usize),
}

impl Fault {
    /// A heat map of where the fault is, with a value for every vertex of every mesh.
    pub fn heat(&self, rig: &Rig) -> Vec<Vec<f32>> {
        let cold = |mesh: &Mesh| vec![0.0; mesh.geometry.positions.len()];
        let mut heat = Vec::from_iter(rig.meshes.iter().map(cold));
        for spot in &self.spots {
            heat[spot.mesh][spot.vertex as usize] = spot.heat;
        }
        heat
    }
}

impl Size {
    /// A length in face space.
    pub(super) fn of_length(length: f32) -> Self {
        Self::Mm((100.0 * length).round() / 10.0)
    }

    pub(super) fn of_fraction(fraction: f32) -> Self {
        Self::Percent((100.0 * fraction).round())
    }

    pub(super) fn number(self) -> f32 {
        match self {
            Self::Mm(number) | Self::Percent(number) => number,
            Self::Count(count) => count as f32,
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mm(length) => write!(out, "{length:.1} mm"),
            Self::Percent(percent) => write!(out, "{percent:.0}%"),
            Self::Count(count) => write!(out, "{count}"),
        }
    }
}
