//! The priority queues of the heap builders.

use super::Link;

/// A min-heap whose keys sit in fixed slots at the bottom, each inner node holding the least key
/// below it. Changing a key takes O(log C) steps along a path known in advance, so unlike sifting
/// it has no branch to mispredict.
pub(super) struct TournamentHeap<K>(Vec<K>);

impl<K: Copy + Ord> TournamentHeap<K> {
    /// Puts `keys` in slots 0, 1, ... Spare slots hold `vacant`, which exceeds every key.
    pub(super) fn new(keys: impl ExactSizeIterator<Item = K>, vacant: K) -> Self {
        let slots = keys.len().next_power_of_two();
        let mut nodes = vec![vacant; 2 * slots];
        nodes[slots..].iter_mut().zip(keys).for_each(|(node, key)| *node = key);
        for node in (1..slots).rev() {
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Self(nodes)
    }

    pub(super) fn least(&self) -> K {
        self.0[1]
    }

    #[inline]
    pub(super) fn replace(&mut self, slot: usize, mut key: K) {
        let nodes = self.0.as_mut_slice();
        let mut node = nodes.len() / 2 + slot;
        while node > 1 {
            nodes[node] = key;
            key = key.min(nodes[node ^ 1]);
            node /= 2;
        }
        nodes[1] = key;
    }
}

/// The textbook heap. Its exact swaps decide ties, so the standard library's cannot stand in.
#[derive(Default)]
pub(super) struct ArrayHeap(Vec<(u64, Link)>);

impl ArrayHeap {
    fn is_less(&self, a: usize, b: usize) -> bool {
        let key = |index: usize| {
            let (weight, link) = self.0[index];
            (weight, link.is_leaf().then(|| link.index()))
        };
        key(a) < key(b)
    }

    pub(super) fn push(&mut self, weight: u64, link: Link) {
        let mut at = self.0.len();
        self.0.push((weight, link));
        while at > 0 && self.is_less(at, (at - 1) / 2) {
            self.0.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    pub(super) fn pop(&mut self) -> (u64, Link) {
        let least = self.0.swap_remove(0);
        let mut at = 0;
        while 2 * at + 1 < self.0.len() {
            let (left, right) = (2 * at + 1, 2 * at + 2);
            let lesser =
                if right < self.0.len() && self.is_less(right, left) { right } else { left };
            if !self.is_less(lesser, at) {
                break;
            }
            self.0.swap(at, lesser);
            at = lesser;
        }
        least
    }
}
