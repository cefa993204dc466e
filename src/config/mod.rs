//! input.toml as it is written. Each section has a type whose name ends in `Spec`.
//!
//! Only what can be judged from the file alone is checked here. Values that `load` has yet to check
//! keep their source location (`Place`), so that its errors can point at them. The comments on the
//! fields are also the descriptions in the JSON Schema, which editors show to users.

mod borrow;
mod curves;
pub mod edit;
mod either;
mod extend;
mod eyes;
mod identity;
mod live;
mod look;
mod messages;
mod motion;
mod names;
mod neutral;
mod numbers;
mod parse;
mod repair;
mod rig;
mod rules;
mod sections;
mod spanned;

pub use borrow::*;
pub use curves::*;
pub use either::*;
pub use extend::{has_a_performance, merge};
pub use eyes::*;
pub use identity::*;
pub use live::*;
pub use look::*;
pub use motion::*;
pub use names::*;
pub use neutral::NeutralSpec;
pub use numbers::*;
pub use parse::{Document, FILE_NAME};
pub use repair::*;
pub use rig::*;
pub use rules::*;
pub use sections::Config;
pub use spanned::{Spanned, Table};
