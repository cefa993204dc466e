//! Many short lists in one allocation, as in a compressed sparse row matrix.
//! It holds such things as the corners of each face, or the influences on each vertex.

use std::ops::{Index, Range};

#[derive(Debug, Clone, PartialEq)]
pub struct Lists<T> {
    /// Every list's items, one list after another.
    items: Vec<T>,
    /// For each list, the index just after its last item.
    ends: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            ends: Vec::new(),
        }
    }
}

impl<T> Lists<T> {
    /// Sorts `(list, item)` pairs into `list_count` lists, by a counting sort.
    /// The items of each list keep their order.
    pub fn grouped(list_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Default + Clone,
    {
        // `for_each` is much faster than `for` over the nested iterators that callers pass.
        let mut lengths = vec![0_u32; list_count];
        pairs.clone().for_each(|(list, _)| lengths[list] += 1);

        let mut next_slots = Vec::with_capacity(list_count);
        let mut total = 0;
        for length in lengths {
            next_slots.push(total);
            total += length;
        }

        let mut items = vec![T::default(); total as usize];
        pairs.for_each(|(list, item)| {
            items[next_slots[list] as usize] = item;
            next_slots[list] += 1;
        });
        // Once a list is full, its next slot is its end.
        Self {
            items,
            ends: next_slots,
        }
    }

    /// Adds one list.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.ends.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Where a list lies in [`Self::items`].
    pub fn range(&self, list: usize) -> Range<usize> {
        let start = if list == 0 { 0 } else { self.ends[list - 1] };
        start as usize..self.ends[list] as usize
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        (0..self.len()).map(|list| &self[list])
    }

    /// Sorts each list. After [`Self::grouped`], that sorts many short lists' items in linear time.
    pub fn sort_each_by_key<Key: Ord>(&mut self, key: impl Fn(&T) -> Key) {
        for list in 0..self.len() {
            let range = self.range(list);
            self.items[range].sort_unstable_by_key(&key);
        }
    }

    /// Lists of the same lengths, with every item converted.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Lists<U> {
        Lists {
            items: self.items.iter().map(convert).collect(),
            ends: self.ends.clone(),
        }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(source: I) -> Self {
        let mut lists = Self::default();
        for list in source {
            lists.push(list);
        }
        lists
    }
}
