//! Reading bits from borrowed bytes.

use std::marker::PhantomData;
use std::ops::Range;

use super::{BitOrder, Bits, HighFirst};

/// The bytes end before a read does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the bits end after bit {end}, but more must follow")]
#[non_exhaustive]
pub struct OutOfBits {
    /// The number of bits that there are.
    pub end: usize,
}

/// Reads bits from borrowed bytes, in the order `O`. A read that fails leaves the position alone.
///
/// ```
/// use huffkit::{BitReader, HighFirst, LowFirst};
///
/// assert_eq!(BitReader::<HighFirst>::new(&[0b1010_0011]).read_bits(3), Ok(0b101));
/// assert_eq!(BitReader::<LowFirst>::new(&[0b1010_0011]).read_bits(3), Ok(0b011));
/// ```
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
    /// Starts at the first bit of `bytes`. O(1).
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::within(bytes, 0..bytes.len().saturating_mul(8))
    }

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

    /// Reads one bit. O(1).
    ///
    /// # Errors
    /// [`OutOfBits`] if there is none.
    #[inline]
    pub fn read_bit(&mut self) -> Result<bool, OutOfBits> {
        Ok(self.read_bits(1)? == 1)
    }

    /// Reads `count` bits as a number in the order `O`. O(1).
    ///
    /// # Errors
    /// [`OutOfBits`] if there are fewer.
    ///
    /// # Panics
    /// If `count` is over 64.
    #[inline]
    pub fn read_bits(&mut self, count: u32) -> Result<u64, OutOfBits> {
        assert!(count <= 64, "a number has at most 64 bits, not {count}");
        self.require(count as usize)?;
        let mut window = self.window();
        if count as usize > Bits::WORD {
            window |= O::delay(O::window(self.bytes, self.at + 32), 32);
        }
        self.advance(count as usize);
        Ok(if count == 0 { 0 } else { O::front(window, count) })
    }

    /// Skips what is left of the current byte, and borrows the next `count` bytes. O(1).
    ///
    /// # Errors
    /// [`OutOfBits`] if there are fewer.
    pub fn read_aligned_bytes(&mut self, count: usize) -> Result<&'a [u8], OutOfBits> {
        let bits = count.saturating_mul(8).saturating_add(self.at.wrapping_neg() % 8);
        self.require(bits)?;
        self.advance(bits);
        Ok(&self.bytes[self.at / 8 - count..self.at / 8])
    }

    #[inline(always)]
    pub(super) fn require(&self, count: usize) -> Result<(), OutOfBits> {
        if count <= self.remaining() { Ok(()) } else { Err(OutOfBits { end: self.range.len() }) }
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
