//! Canonical codes: the tree that a list of lengths stands for.

use itertools::Itertools;

use super::frequencies::ensure_distinct;
use super::{Error, Link, MAX_HEIGHT, Tree};

impl<S: Ord + Clone> Tree<S> {
    /// Builds the canonical code with these lengths: codewords are handed out in rising order,
    /// by length and then symbol. The code need not be full. O(C log C + H).
    ///
    /// # Errors
    /// [`Error::Oversubscribed`] if no prefix code has these lengths; also
    /// [`Error::NoSymbols`], [`Error::RepeatedSymbol`] and [`Error::BadLength`].
    pub fn from_lengths(lengths: impl IntoIterator<Item = (S, usize)>) -> Result<Self, Error<S>> {
        let rows = lengths.into_iter().map(|(symbol, length)| (length, symbol));
        let (lengths, symbols): (Vec<usize>, Vec<S>) = rows.sorted_unstable().unzip();
        ensure_distinct(symbols.iter())?;
        if let Some(bad) = lengths.iter().position(|length| !(1..=MAX_HEIGHT).contains(length)) {
            return Err(Error::BadLength { symbol: symbols[bad].clone(), length: lengths[bad] });
        }
        let height = *lengths.last().ok_or(Error::NoSymbols)?;

        // From the bottom up, each level is its leaves and then the parents of the level below.
        let mut branches = Vec::with_capacity(symbols.len());
        let (mut leaves, mut parents) = (symbols.len()..symbols.len(), 0..0);
        for depth in (1..=height).rev() {
            leaves = lengths.partition_point(|&length| length < depth)..leaves.start;
            let mut level = leaves.clone().map(Link::leaf).chain(parents.map(Link::branch));
            let first_parent = branches.len();
            while let Some(left) = level.next() {
                branches.push([left, level.next().unwrap_or(Link::ABSENT)]);
            }
            parents = first_parent..branches.len();
        }
        if parents.len() > 1 {
            return Err(Error::Oversubscribed);
        }
        Ok(Self::from_parts(branches, symbols))
    }
}
