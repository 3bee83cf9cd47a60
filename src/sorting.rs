//! A stable sort that is compiled once, for the places where its speed hardly matters.
//!
//! The standard sorts are compiled afresh for each call, at some 6 KB of code, and a newcomer waits
//! for the first build. These sort positions instead, through one function, and then move the items.

use std::cmp::Ordering;

/// The positions `0..count` in order.
fn order(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

pub(crate) fn sort_by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let mut sources = order(items.len(), &mut |a, b| compare(&items[a], &items[b]));
    // Each cycle of the permutation is followed once, and a finished place becomes its own source.
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// The same for iterators.
pub(crate) trait InOrder: Iterator + Sized {
    fn in_order_by(
        self,
        compare: impl FnMut(&Self::Item, &Self::Item) -> Ordering,
    ) -> std::vec::IntoIter<Self::Item> {
        let mut items: Vec<_> = self.collect();
        sort_by(&mut items, compare);
        items.into_iter()
    }

    fn in_order_of<K: Ord>(self, key: impl Fn(&Self::Item) -> K) -> std::vec::IntoIter<Self::Item> {
        self.in_order_by(|a, b| key(a).cmp(&key(b)))
    }

    fn in_order(self) -> std::vec::IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        self.in_order_by(Ord::cmp)
    }
}

impl<I: Iterator> InOrder for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut items: Vec<_> = (0..count).map(|place| (random.u8(..20), place)).collect();
            let ours: Vec<_> = items.iter().copied().in_order_of(|item| item.0).collect();
            items.sort_by_key(|item| item.0);
            assert_eq!(ours, items);
        }
    }
}
