//! The most of each thing that is accepted. All are far above real use, and docs/formats.md lists
//! them for users.
//!
//! A count that a file declares is checked before any memory is set aside for it. Other counts are
//! checked as they grow, or once they are known.

use crate::error::{Error, Result};

/// The most of something that is accepted.
#[derive(Clone, Copy)]
pub struct Limit {
    pub most: usize,
    /// What is counted, in the words of the error.
    what: &'static str,
}

pub const FILE_BYTES: Limit = Limit {
    most: 1 << 30,
    what: "bytes in a file",
};
/// It bounds each of the pools in which ufbx works, one mesh out of Draco, an inflated KTX2, and
/// the totals of a model's buffers, of its compressed views and of its pictures.
pub const PARSER_BYTES: Limit = Limit {
    most: 1 << 30,
    what: "bytes to parse a file",
};
pub const FACES: Limit = Limit {
    most: 20_000_000,
    what: "faces",
};
pub const CONFIG_BYTES: Limit = Limit {
    most: 1 << 24,
    what: "bytes in a scene file",
};
/// Below 2²⁴, so that an index is exact as an `f32`.
pub const VERTICES: Limit = Limit {
    most: 10_000_000,
    what: "vertices",
};
pub const CORNERS: Limit = Limit {
    most: 60_000_000,
    what: "face corners",
};
pub const POLYGON_CORNERS: Limit = Limit {
    most: 10_000,
    what: "corners in one face",
};
pub const TARGETS: Limit = Limit {
    most: 65_536,
    what: "targets",
};
/// Checked once the targets have been read, as only then is it known. It bounds what goes to the
/// GPU.
pub const DELTAS: Limit = Limit {
    most: 1 << 26,
    what: "deltas on one mesh",
};
/// Bounds files that reuse their data, and so can be small and yet ask for a lot.
pub const ELEMENTS: Limit = Limit {
    most: 1 << 28,
    what: "elements of vertex, target and animation data",
};
pub const JOINTS: Limit = Limit {
    most: 65_536,
    what: "joints",
};
pub const NESTING: Limit = Limit {
    most: 256,
    what: "levels of nesting",
};
pub const KEYS: Limit = Limit {
    most: 10_000_000,
    what: "keys or rows",
};
pub const IMAGE_SIDE: Limit = Limit {
    most: 16_384,
    what: "pixels on a side",
};
pub const FRAMES: Limit = Limit {
    most: 1_000_000,
    what: "frames",
};
pub const SOUND_MINUTES: Limit = Limit {
    most: 180,
    what: "minutes of sound, or more",
};
pub const WRINKLE_MAPS: Limit = Limit {
    most: 24,
    what: "wrinkle maps on one material",
};
pub const LIGHTS: Limit = Limit {
    most: 8,
    what: "lights",
};

/// Larger numbers are refused where they enter, so that the product of a few is finite as `f32`.
pub const LARGEST_NUMBER: f64 = 1e12;

impl Limit {
    /// Gives the count back if it is within the limit.
    pub fn check(self, count: usize) -> Result<usize> {
        if count > self.most {
            return Err(Error::new(format!(
                "{count} {}: the limit is {}",
                self.what, self.most
            )));
        }
        Ok(count)
    }
}

/// Whether a number is neither NaN, infinite nor absurd.
pub fn is_usable(number: impl Into<f64>) -> bool {
    number.into().abs() <= LARGEST_NUMBER
}
