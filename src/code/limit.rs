//! Optimal length-limited codes, by package-merge.

use super::build::merge_two_queues;
use super::tree::leaf_depths;
use super::{Error, Frequencies, Tree};

impl<S: Ord + Clone> Tree<S> {
    /// Builds the cheapest prefix code whose codewords have at most `max_len` bits, in its
    /// canonical form (see [`Self::from_lengths`]).
    ///
    /// Runs package-merge in O(C · `max_len`) time, after sorting the symbols. Where the limit
    /// does not bind, the lengths are those of [`Self::huffman`].
    ///
    /// # Errors
    /// [`Error::LimitTooSmall`] if `max_len` bits cannot tell the symbols apart.
    pub fn length_limited(frequencies: &Frequencies<S>, max_len: usize) -> Result<Self, Error<S>> {
        let (symbols, weights) = frequencies.by_weight();
        let needed = symbols.len().max(2).next_power_of_two().ilog2() as usize;
        if max_len < needed {
            return Err(Error::LimitTooSmall { limit: max_len, symbols: symbols.len(), needed });
        }
        Self::from_lengths(symbols.into_iter().zip(limited_lengths(&weights, max_len)))
    }
}

/// The optimal lengths for rising, positive `weights`, which `max_len` bits must tell apart.
pub(crate) fn limited_lengths(weights: &[u64], max_len: usize) -> Vec<usize> {
    // This also bounds the work by the Huffman tree's height, however large the limit.
    let unlimited = leaf_depths(&merge_two_queues(weights), weights.len());
    if unlimited[0] <= max_len { unlimited } else { package_merge(weights, max_len) }
}

fn package_merge(weights: &[u64], max_len: usize) -> Vec<usize> {
    // No level can contribute more items than the top one does.
    let width = 2 * weights.len() - 2;
    let leaves: Vec<u64> = weights.iter().copied().chain([u64::MAX]).collect();
    let mut is_leaf = vec![false; width * max_len];
    let mut items = vec![0; width];
    let mut packages = vec![SATURATED];
    for level in is_leaf.chunks_exact_mut(width) {
        let count = width.min(weights.len() + packages.len() - 1);
        let (mut leaf, mut package) = (0, 0);
        for (item, is_leaf) in items[..count].iter_mut().zip(level) {
            *is_leaf = leaves[leaf] <= packages[package];
            *item = leaves[leaf].min(packages[package]);
            leaf += usize::from(*is_leaf);
            package += usize::from(!*is_leaf);
        }
        let (pairs, _) = items[..count].as_chunks();
        packages.clear();
        packages.extend(pairs.iter().map(|[a, b]| SATURATED.min(a + b)).chain([SATURATED]));
    }

    let mut lengths = vec![0; weights.len()];
    let mut chosen = width;
    for level in is_leaf.chunks_exact(width).rev() {
        let chosen_leaves = level[..chosen].iter().filter(|&&is_leaf| is_leaf).count();
        lengths[..chosen_leaves].iter_mut().for_each(|length| *length += 1);
        chosen = 2 * (chosen - chosen_leaves);
    }
    lengths
}

/// Packages are only ever compared with leaves, so capping them above every leaf loses nothing.
const SATURATED: u64 = u64::MAX / 2;
