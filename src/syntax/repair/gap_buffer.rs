//! The tokens, with a gap at the point of work so that an edit there is cheap.

use std::ops::Range;

pub(super) struct GapBuffer<T> {
    items: Vec<T>,
    gap: Range<usize>,
}

impl<T: Copy> GapBuffer<T> {
    pub fn new(items: Vec<T>) -> Self {
        Self { items, gap: 0..0 }
    }

    pub fn len(&self) -> usize {
        self.items.len() - self.gap.len()
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.items.get(if index < self.gap.start { index } else { index + self.gap.len() })
    }

    /// The index of the first item that is not `earlier`.
    pub fn partition_point(&self, earlier: impl Fn(&T) -> bool) -> usize {
        self.items[..self.gap.start].partition_point(&earlier)
            + self.items[self.gap.end..].partition_point(&earlier)
    }

    pub fn split_at(&mut self, index: usize) -> (&[T], &[T]) {
        let width = self.gap.len();
        match index < self.gap.start {
            true => self.items.copy_within(index..self.gap.start, index + width),
            false => self.items.copy_within(self.gap.end..index + width, self.gap.start),
        }
        self.gap = index..index + width;
        (&self.items[..self.gap.start], &self.items[self.gap.end..])
    }

    pub fn splice(&mut self, range: Range<usize>, replacement: &[T]) {
        self.split_at(range.start);
        self.gap.end += range.len();
        if self.gap.len() < replacement.len() {
            let extra = replacement.len() + self.items.len() / 8;
            self.items
                .splice(self.gap.end..self.gap.end, std::iter::repeat_n(replacement[0], extra));
            self.gap.end += extra;
        }
        self.items[self.gap.start..][..replacement.len()].copy_from_slice(replacement);
        self.gap.start += replacement.len();
    }

    pub fn into_items(mut self) -> Vec<T> {
        self.items.drain(self.gap);
        self.items
    }
}
