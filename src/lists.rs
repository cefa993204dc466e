//! Many short lists in one allocation (compressed sparse rows).

use std::ops::{Index, Range};

#[derive(Debug, Clone, PartialEq)]
pub struct Lists<T> {
    items: Vec<T>,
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
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.ends.push(self.items.len() as u32);
    }

    /// Sorts `(list, item)` pairs into `count` lists, keeping their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Default + Clone,
    {
        let mut ends = vec![0; count];
        pairs.clone().for_each(|(list, _)| ends[list] += 1);
        let mut total = 0;
        for start in &mut ends {
            total += std::mem::replace(start, total);
        }
        let mut items = vec![T::default(); total as usize];
        pairs.for_each(|(list, item)| {
            items[ends[list] as usize] = item;
            ends[list] += 1;
        });
        Self { items, ends }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Where a list lies in [`Self::items`].
    pub fn range(&self, list: usize) -> Range<usize> {
        list.checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize)..self.ends[list] as usize
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        (0..self.len()).map(|list| &self[list])
    }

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
        source.into_iter().for_each(|list| lists.push(list));
        lists
    }
}
