//! Removes the accessors, views and bytes that an export has replaced, so that it holds no data twice.

use std::collections::BTreeSet;
use std::ops::Range;

use serde_json::Value;

use super::document::{ALIGNMENT, Document};
use super::json::{self, as_index, items};
use super::references::{may_hide_data, renumber, visit_byte_ranges};

/// An accessor refers to views, so accessors go first.
const DATA_LISTS: [&str; 2] = ["accessors", "bufferViews"];

/// For each of [`DATA_LISTS`], the items that something refers to.
pub struct DataInUse([BTreeSet<usize>; 2]);

impl Document {
    pub fn data_in_use(&mut self) -> DataInUse {
        DataInUse(DATA_LISTS.map(|list_name| self.items_in_use(list_name)))
    }

    /// Removes what was in use `before` and no longer is. A file with an extension that is not known
    /// keeps everything, since that extension may refer to any of it.
    pub fn prune(&mut self, before: &DataInUse) {
        let mut extensions = items(&self.json["extensionsUsed"])
            .iter()
            .filter_map(Value::as_str);
        if extensions.any(may_hide_data) {
            return;
        }
        for (list_name, before) in DATA_LISTS.into_iter().zip(&before.0) {
            let removed = Vec::from_iter(before.difference(&self.items_in_use(list_name)).copied());
            json::retain_indices(&mut self.json, list_name, |index| {
                removed.binary_search(&index).is_err()
            });
            renumber(&mut self.json, list_name, |index| {
                Some(index - removed.partition_point(|&gone| gone < index))
            });
        }
        self.close_gaps();
    }

    fn items_in_use(&mut self, list_name: &str) -> BTreeSet<usize> {
        let mut used = BTreeSet::new();
        renumber(&mut self.json, list_name, |index| {
            used.insert(index);
            None
        });
        used
    }

    /// Removes the bytes that no view covers. Views may overlap.
    fn close_gaps(&mut self) {
        let length = self.binary.len();
        let mut ranges = Vec::new();
        visit_byte_ranges(&mut self.json, &mut |view| {
            ranges.extend(bytes_of(view, length))
        });
        ranges.sort_by_key(|range| range.start);
        let mut runs: Vec<Range<usize>> = Vec::new();
        for range in ranges {
            match runs.last_mut() {
                Some(run) if range.start <= run.end => run.end = run.end.max(range.end),
                _ => runs.push(range.start - range.start % ALIGNMENT..range.end),
            }
        }

        let old = std::mem::take(&mut self.binary);
        let new_starts = Vec::from_iter(runs.iter().map(|run| self.add_bytes(&old[run.clone()])));
        visit_byte_ranges(&mut self.json, &mut |view| {
            if let Some(Range { start, .. }) = bytes_of(view, length) {
                let run = runs.partition_point(|run| run.start <= start) - 1;
                let offset = new_starts[run] + start - runs[run].start;
                if offset != start {
                    view["byteOffset"] = offset.into();
                }
            }
        });
    }
}

/// `None` for a view of another buffer. Nothing has checked a view that is not drawn, so the range
/// is cut to the buffer's length.
fn bytes_of(view: &Value, buffer_length: usize) -> Option<Range<usize>> {
    let start = as_index(&view["byteOffset"]).unwrap_or(0);
    let end = start.saturating_add(as_index(&view["byteLength"])?);
    (as_index(&view["buffer"])? == 0).then(|| start.min(buffer_length)..end.min(buffer_length))
}
