//! Reads several files at once.

use rayon::prelude::*;

use crate::error::Result;

/// Maps the items in parallel. If several fail, the error is that of the first in the list, so
/// every run reports the same one.
pub fn try_map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    map: impl Fn(T) -> Result<U> + Send + Sync,
) -> Result<Vec<U>> {
    let outcomes: Vec<_> = Vec::from_iter(items).into_par_iter().map(map).collect();
    outcomes.into_iter().collect()
}
