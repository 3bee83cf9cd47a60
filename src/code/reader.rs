//! Reading bits from borrowed bytes.

use std::marker::PhantomData;
use std::ops::Range;

use super::{BitOrder, Bits, HighFirst};

/// Reads bits from borrowed bytes, in the order `O`. A read that fails leaves the position alone.
#[derive(Clone, Debug)]
pub struct BitReader<'a, O = HighFirst> {
    bytes: &'a [u8],
    /// The bits that may be read. Positions count from its start.
    range: Range<usize>,
    /// The next bit, counted from the start of `bytes`.
    at: usize,
    order: PhantomData<O>,
}

impl<'a, O: BitOrder> BitReader<'a, O> {
    /// Reads just the bits `range` of `bytes`.
    pub(crate) fn within(bytes: &'a [u8], range: Range<usize>) -> Self {
        Self { bytes, at: range.start, range, order: PhantomData }
    }

    /// The number of bits read so far. O(1).
    pub fn position(&self) -> usize {
        self.at - self.range.start
    }

    /// The number of bits left, any padding included. O(1).
    pub fn remaining(&self) -> usize {
        self.range.end - self.at
    }

    /// The next bits. Only the first [`Self::remaining`] of them count, and at most [`Bits::WORD`].
    #[inline(always)]
    pub(super) fn window(&self) -> u64 {
        O::window(self.bytes, self.at)
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, count: usize) {
        debug_assert!(count <= self.remaining());
        self.at += count;
    }
}

/// Reads exactly these bits, with no padding after them.
impl<'a> From<&'a Bits> for BitReader<'a> {
    fn from(bits: &'a Bits) -> Self {
        Self::within(bits.as_bytes(), 0..bits.len())
    }
}
