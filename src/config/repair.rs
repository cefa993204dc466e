//! The `[repair]` section of input.toml, whose lines remake targets. `check` prints such lines, so
//! they are written here as well as read.

use schemars::JsonSchema;
use serde::Deserialize;
use toml_edit::{Array, InlineTable, Key, Value};

use super::either::Either;
use super::names::Names;
use super::numbers::Exactly;
use super::rig::UnitTargets;
use super::spanned::Spanned;
use crate::facs::{FaultKind, Side};

/// The key of the line that applies to every target.
pub const EVERY_TARGET: &str = "*";

/// How a target is remade, or a new one made. The keys apply in the order in which they are listed here.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct RepairSpec {
    /// Renames a target: this is its old name, and the line's key is its new one.
    pub was: Option<Spanned<String>>,
    /// Starts from another target, the sum of a list, or a table of `target = gain`. Default: the target itself.
    pub from: Option<Spanned<UnitTargets>>,
    /// Starts from the mirror image of this target.
    pub mirror: Option<Spanned<String>>,
    /// Starts from one of the bundled head's shapes, fitted to this face. It takes a list or a table, as `from` does.
    pub borrow: Option<Spanned<UnitTargets>>,
    /// Keeps only the character's left or right half.
    pub side: Option<Side>,
    /// Keeps only these regions (brows, eyes, nose, cheeks, mouth), meshes or materials.
    pub only: Option<Spanned<Names>>,
    /// Holds these regions, meshes or materials still.
    pub except: Option<Spanned<Names>>,
    /// Holds still what is inside these balls, each `[x, y, z, radius]`.
    pub erase: Vec<Spanned<Exactly<f32, 4>>>,
    /// Inside these balls, replaces the motion with a smooth blend of that round them.
    pub smooth: Vec<Spanned<Exactly<f32, 4>>>,
    /// Makes parts move with the face.
    pub carry: Vec<Spanned<CarriedPart>>,
    /// Multiplies the motion. Default 1.
    pub scale: Option<f32>,
    /// The target's weight while nothing drives it.
    pub rest: Option<f32>,
    /// Kinds of fault that are intended, and that `player check` is not to report.
    pub accept: Vec<FaultKind>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum CarriedPart {
    /// Lashes, brows and beards keep to the skin under them.
    Lashes,
    /// The lower teeth, their gums and the tongue keep to the chin.
    Teeth,
}

impl RepairSpec {
    /// Whether the line changes how the target moves the vertices.
    pub fn reshapes(&self) -> bool {
        self.source_count() > 0
            || self.side.is_some()
            || self.only.is_some()
            || self.except.is_some()
            || !self.erase.is_empty()
            || !self.smooth.is_empty()
            || !self.carry.is_empty()
            || self.scale.is_some()
    }

    /// How many of `from`, `mirror` and `borrow` the line has.
    pub fn source_count(&self) -> usize {
        let keys = [
            self.from.is_some(),
            self.mirror.is_some(),
            self.borrow.is_some(),
        ];
        keys.into_iter().filter(|&is_there| is_there).count()
    }

    /// The line as it is written in a scene file.
    pub fn line(&self, target: &str) -> String {
        let names = |written: &Spanned<Names>| names_value(written);
        let ball = |ball: &Spanned<Exactly<f32, 4>>| Array::from_iter(ball.0.map(number));
        let part = |part: &Spanned<CarriedPart>| format!("{:?}", part.value).to_lowercase();
        let entries = [
            ("was", self.was.as_ref().map(|name| text(name))),
            ("from", self.from.as_deref().map(gains_value)),
            ("mirror", self.mirror.as_ref().map(|name| text(name))),
            ("borrow", self.borrow.as_deref().map(gains_value)),
            ("side", self.side.map(|side| side.name().into())),
            ("only", self.only.as_ref().map(names)),
            ("except", self.except.as_ref().map(names)),
            ("erase", list(self.erase.iter().map(ball))),
            ("smooth", list(self.smooth.iter().map(ball))),
            ("carry", list(self.carry.iter().map(part))),
            ("scale", self.scale.map(number)),
            ("rest", self.rest.map(number)),
            ("accept", list(self.accept.iter().map(|kind| kind.key()))),
        ];
        let written = entries.into_iter();
        let table = InlineTable::from_iter(written.filter_map(|(key, value)| Some((key, value?))));
        format!("{} = {table}", Key::new(target))
    }
}

/// A name with a line break in it would otherwise take several lines. JSON's strings are TOML's too.
fn text(name: &str) -> Value {
    let quoted = serde_json::Value::from(name).to_string();
    quoted.parse().unwrap_or(name.into())
}

/// Widening an `f32` would leave digits that nobody wrote.
fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or(f64::from(value).into())
}

/// Returns `None` for an empty list.
fn list(items: impl Iterator<Item = impl Into<Value>>) -> Option<Value> {
    let array = Array::from_iter(items);
    (!array.is_empty()).then(|| array.into())
}

fn names_value(names: &Names) -> Value {
    match names {
        Names::One(name) => text(name),
        Names::Many(names) => Array::from_iter(names.iter().map(|name| text(name))).into(),
    }
}

fn gains_value(targets: &UnitTargets) -> Value {
    match targets {
        Either::Short(names) => names_value(names),
        Either::Long(gains) => {
            let entries = gains
                .iter()
                .map(|(name, &gain)| (name.as_str(), number(gain)));
            InlineTable::from_iter(entries).into()
        }
    }
}
