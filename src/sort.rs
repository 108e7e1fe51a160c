//! A stable sort that is compiled once.
//!
//! The standard library's is compiled again for each key, which made it a tenth of the whole build.

use std::cmp::Ordering;

pub(crate) trait StableSort<T> {
    fn stable_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> StableSort<T> for [T] {
    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let order = sorted_indices(self.len(), &mut |a, b| key(&self[a]).cmp(&key(&self[b])));
        permute(order, &mut |a, b| self.swap(a, b));
    }
}

#[allow(clippy::disallowed_methods)]
fn sorted_indices(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Moves the item at `order[i]` to `i`, one cycle of the permutation at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut order[at], at);
            if from == start {
                break;
            }
            swap(at, from);
            at = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::StableSort;

    #[test]
    fn equal_keys_keep_their_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            let mut items = Vec::from_iter((0..length).map(|index| (random.u8(..8), index)));
            let mut expected = items.clone();
            expected.sort_unstable();
            items.stable_sort_by_key(|&(key, _)| key);
            assert_eq!(items, expected);
        }
    }
}
