//! Huffman's greedy algorithm, under each tie rule.

use std::hint::select_unpredictable;
use std::ops::Add;

use super::heaps::{ArrayHeap, TournamentHeap};
use super::{Frequencies, Link, Tree};

/// How the greedy algorithm picks among trees of equal weight. The first taken goes left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TieRule {
    /// The tree whose root was created first; leaves are created in symbol order.
    #[default]
    Oldest,
    /// Whichever an array min-heap yields, where a branch sorts before the leaves of its weight.
    Heap,
    /// Two queues over `weight / total` as `f64`, so that rounding breaks some ties.
    Probability,
}

impl<S: Ord + Clone> Tree<S> {
    /// Builds the Huffman tree under [`TieRule::Oldest`] with a heap, in O(C log C).
    ///
    /// A lone symbol becomes the root's left child. To store the code by its lengths, make it
    /// [canonical](Self::canonical) before encoding.
    pub fn huffman(frequencies: &Frequencies<S>) -> Self {
        Self::huffman_with_ties(frequencies, TieRule::Oldest)
    }

    /// Builds the same tree as [`Self::huffman`] with two queues.
    ///
    /// Runs in O(C) if the rows come ordered by weight and then symbol, else in O(C log C).
    pub fn huffman_from_sorted(frequencies: &Frequencies<S>) -> Self {
        let (symbols, weights) = frequencies.by_weight();
        Self::from_parts(merge_two_queues(&weights), symbols)
    }

    /// Builds the Huffman tree under any tie rule, in O(C log C).
    pub fn huffman_with_ties(frequencies: &Frequencies<S>, rule: TieRule) -> Self {
        // Age only settles ties, so this order gives the same tree, and a large heap stays in cache.
        let is_large = rule == TieRule::Oldest && frequencies.rows().len() >= SMALL_TABLE;
        let (symbols, weights) =
            if is_large { frequencies.by_weight() } else { frequencies.by_symbol() };
        let branches = match rule {
            _ if weights.len() == 1 => lone_leaf(),
            TieRule::Oldest => merge_oldest_first(&weights, frequencies.total()),
            TieRule::Heap => merge_by_array_heap(&weights),
            TieRule::Probability => merge_by_probability(&weights, frequencies.total()),
        };
        Self::from_parts(branches, symbols)
    }
}

impl Tree<char> {
    /// [`Self::huffman_from_sorted`], with a far faster sort for a small table of ASCII symbols.
    pub(crate) fn huffman_of_chars(frequencies: &Frequencies<char>) -> Self {
        const LANES: usize = 8;
        let rows = frequencies.rows();
        // Each key is a weight above its symbol. Spare ones are the greatest.
        let (mut keys, mut codes, mut all_weights) = ([i32::MAX; 64], 0, 0);
        for (key, &(symbol, weight)) in keys.iter_mut().zip(rows) {
            *key = (weight << 7 | symbol as u64) as i32;
            (codes, all_weights) = (codes | symbol as u32, all_weights | weight);
        }
        if rows.len() > keys.len() || codes >= 1 << 7 || all_weights >= 1 << 24 {
            return Self::huffman_from_sorted(frequencies);
        }
        // A key's place is the number of lesser keys. Counting them runs on vectors, with no branch.
        let mut sorted = [0; 64];
        for group in &keys.as_chunks::<LANES>().0[..rows.len().div_ceil(LANES)] {
            let mut places = [0; LANES];
            for key in &keys[..rows.len()] {
                places
                    .iter_mut()
                    .zip(group)
                    .for_each(|(place, own)| *place += u32::from(key < own));
            }
            places.iter().zip(group).for_each(|(&place, &key)| sorted[place as usize % 64] = key);
        }
        let weights = sorted.map(|key| key >> 7);
        let symbols = sorted[..rows.len()].iter().map(|&key| char::from(key as u8 & 0x7f));
        Self::from_parts(merge_two_queues(&weights[..rows.len()]), symbols.collect())
    }
}

/// Below this many symbols, a tree's order of creation fits 16 bits.
const SMALL_TABLE: usize = 1 << 15;

fn lone_leaf() -> Vec<[Link; 2]> {
    vec![[Link::leaf(0), Link::ABSENT]]
}

fn merge_oldest_first(weights: &[u64], total: u64) -> Vec<[Link; 2]> {
    // One-word keys are far faster to compare, and serve every table of ordinary size.
    if total < 1 << 47 && weights.len() < SMALL_TABLE {
        merge_by_keys(
            weights,
            u64::MAX,
            |weight, age| weight << 16 | age as u64,
            |key| (key >> 16, key as u16 as usize),
        )
    } else {
        merge_by_keys(weights, (u64::MAX, 0), |weight, age| (weight, age), |key| key)
    }
}

/// Merges by a heap of keys that order the trees by weight and then by order of creation.
fn merge_by_keys<K: Copy + Ord>(
    weights: &[u64],
    vacant: K,
    pack: impl Fn(u64, usize) -> K,
    unpack: impl Fn(K) -> (u64, usize),
) -> Vec<[Link; 2]> {
    let leaves = weights.iter().enumerate().map(|(leaf, &weight)| pack(weight, leaf));
    let mut heap = TournamentHeap::new(leaves, vacant);
    // Each tree's link and its slot in the heap, in order of creation.
    let mut trees = Vec::with_capacity(2 * weights.len());
    trees.extend((0..weights.len()).map(|leaf| (Link::leaf(leaf), leaf as u32)));
    let merge = |branch: usize| {
        let (left_weight, left_age) = unpack(heap.least());
        let (left, freed_slot) = trees[left_age];
        heap.replace(freed_slot as usize, vacant);
        let (right_weight, right_age) = unpack(heap.least());
        let (right, slot) = trees[right_age];
        heap.replace(slot as usize, pack(left_weight + right_weight, trees.len()));
        trees.push((Link::branch(branch), slot));
        [left, right]
    };
    (0..weights.len() - 1).map(merge).collect()
}

/// Merges rising `weights` with a queue of leaves and one of branches; a leaf wins a tie.
pub(super) fn merge_two_queues<W>(weights: &[W]) -> Vec<[Link; 2]>
where
    W: Copy + PartialOrd + Add<Output = W>,
{
    if weights.len() == 1 {
        return lone_leaf();
    }
    let mut sums = vec![weights[0]; weights.len()];
    let (mut leaf, mut branch) = (0, 0);
    let merge = |made: usize| {
        // Which queue wins cannot be predicted, so both fronts are always read.
        let mut take = || {
            let (weight, sum) = (weights[leaf.min(weights.len() - 1)], sums[branch]);
            let is_leaf = (leaf < weights.len()) & ((branch == made) | (weight <= sum));
            let taken = (
                select_unpredictable(is_leaf, weight, sum),
                select_unpredictable(is_leaf, Link::leaf(leaf), Link::branch(branch)),
            );
            (leaf, branch) = (leaf + usize::from(is_leaf), branch + usize::from(!is_leaf));
            taken
        };
        let ((left_weight, left), (right_weight, right)) = (take(), take());
        sums[made] = left_weight + right_weight;
        [left, right]
    };
    (0..weights.len() - 1).map(merge).collect()
}

fn merge_by_probability(weights: &[u64], total: u64) -> Vec<[Link; 2]> {
    let probability = |leaf: usize| weights[leaf] as f64 / total as f64;
    // Huge weights that differ can round to one probability, so sort by that, stably.
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.sort_by(|&a, &b| probability(a).total_cmp(&probability(b)));
    let rising: Vec<f64> = order.iter().map(|&leaf| probability(leaf)).collect();
    let mut branches = merge_two_queues(&rising);
    for link in branches.as_flattened_mut().iter_mut().filter(|link| link.is_leaf()) {
        *link = Link::leaf(order[link.index()]);
    }
    branches
}

fn merge_by_array_heap(weights: &[u64]) -> Vec<[Link; 2]> {
    let mut heap = ArrayHeap::default();
    for (leaf, &weight) in weights.iter().enumerate() {
        heap.push(weight, Link::leaf(leaf));
    }
    let mut branches = Vec::with_capacity(weights.len());
    for _ in 1..weights.len() {
        let ((left_weight, left), (right_weight, right)) = (heap.pop(), heap.pop());
        heap.push(left_weight + right_weight, Link::branch(branches.len()));
        branches.push([left, right]);
    }
    branches
}
