//! Huffman's greedy algorithm, under each tie rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;
use std::ops::Add;

use super::array_heap::ArrayHeap;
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
    /// A merged tree before a leaf, and of merged trees the last made; leaves in symbol order.
    Newest,
}

impl<S: Ord + Clone> Tree<S> {
    /// Builds the Huffman tree under [`TieRule::Oldest`], in O(C log C).
    ///
    /// A lone symbol becomes the root's left child. To store the code by its lengths, make it
    /// [canonical](Self::canonical) before encoding.
    pub fn huffman(frequencies: &Frequencies<S>) -> Self {
        let (symbols, weights) = frequencies.by_weight();
        Self::from_parts(merge_two_queues(&weights), symbols)
    }

    /// The same as [`Self::huffman`], which runs in O(C) if the rows come by weight and then symbol.
    pub fn huffman_from_sorted(frequencies: &Frequencies<S>) -> Self {
        Self::huffman(frequencies)
    }

    /// Builds the Huffman tree under any tie rule, in O(C log C).
    pub fn huffman_with_ties(frequencies: &Frequencies<S>, rule: TieRule) -> Self {
        let merge = match rule {
            _ if frequencies.rows().len() == 1 => return Self::huffman(frequencies),
            TieRule::Oldest => return Self::huffman(frequencies),
            TieRule::Heap => merge_by_array_heap,
            TieRule::Probability => merge_by_probability,
            TieRule::Newest => merge_newest_first,
        };
        let (symbols, weights) = frequencies.by_symbol();
        Self::from_parts(merge(&weights), symbols)
    }
}

impl Tree<char> {
    /// [`Self::huffman`], with a faster sort for a small table of ASCII symbols.
    ///
    /// A comparison sort mispredicts half of its branches. Here each row becomes one number, and its
    /// place is the count of smaller numbers: for 5, 2, 9 the places are 1, 0, 2. That is quadratic,
    /// but runs on vectors. Without it, a script of `BuildTreeFromFrequencyTable` takes 1.4 times as long.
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
            return Self::huffman(frequencies);
        }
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

fn merge_newest_first(weights: &[u64]) -> Vec<[Link; 2]> {
    // Branches rank below zero and leaves above it, so that the newest branch is the least.
    let entry = |weight: u64, link: Link| {
        let rank = if link.is_leaf() { link.slot() as i64 } else { -(link.slot() as i64) };
        Reverse((weight, rank))
    };
    let mut heap: BinaryHeap<_> =
        weights.iter().zip(0..).map(|(&it, leaf)| entry(it, Link::leaf(leaf))).collect();
    let mut branches = Vec::with_capacity(weights.len());
    while let (Some(Reverse(left)), Some(Reverse(right))) = (heap.pop(), heap.pop()) {
        heap.push(entry(left.0 + right.0, Link::branch(branches.len())));
        branches.push([left.1, right.1].map(|rank| Link::from_slot(rank.unsigned_abs() as usize)));
    }
    branches
}

/// Merges rising `weights` with a queue of leaves and one of branches; a leaf wins a tie.
pub(super) fn merge_two_queues<W>(weights: &[W]) -> Vec<[Link; 2]>
where
    W: Copy + PartialOrd + Add<Output = W>,
{
    if weights.len() == 1 {
        return vec![[Link::leaf(0), Link::ABSENT]];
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

fn merge_by_probability(weights: &[u64]) -> Vec<[Link; 2]> {
    let total: u64 = weights.iter().sum();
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
