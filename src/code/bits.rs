//! A packed string of bits.

use std::fmt;

use super::order::{HighFirst, Packing};

/// A string of bits, packed high bit first: a codeword or an encoded message.
///
/// It prints as `0`s and `1`s and parses from them, in O(N) time.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// Exactly `len.div_ceil(8)` bytes; the unused low bits of the last are 0.
    bytes: Vec<u8>,
    len: usize,
}

impl Bits {
    /// The most bits that [`Self::push_low`] takes and that [`window`] is sure to show.
    pub(crate) const WORD: usize = 56;

    /// An empty string. O(1).
    pub fn new() -> Self {
        Self::default()
    }

    /// The first `len` bits of `bytes`, high bit first, or `None` if there are fewer. O(1).
    pub fn from_bytes(mut bytes: Vec<u8>, len: usize) -> Option<Self> {
        if bytes.len() < len.div_ceil(8) {
            return None;
        }
        bytes.truncate(len.div_ceil(8));
        if let Some(last) = bytes.last_mut() {
            *last &= 0xff << (len.wrapping_neg() % 8);
        }
        Some(Self { bytes, len })
    }

    /// A string that starts with all of `bytes`, and uses their spare capacity.
    pub(crate) fn after(bytes: Vec<u8>) -> Self {
        Self { len: 8 * bytes.len(), bytes }
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The number of bits. O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits. O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The packed bits, with zeros filling the last byte. O(1).
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bits in order, each in O(1).
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> + Clone {
        (0..self.len).map(|index| bit_at(&self.bytes, index))
    }

    /// Appends one bit. Amortised O(1).
    pub fn push(&mut self, bit: bool) {
        self.push_low(u64::from(bit), 1);
    }

    /// Appends all of `other`, in time linear in its length.
    pub fn append(&mut self, other: &Self) {
        for start in (0..other.len).step_by(Self::WORD) {
            let count = Self::WORD.min(other.len - start);
            self.push_low(window(&other.bytes, start) >> (64 - count), count);
        }
    }

    /// Appends the low `count` bits of `value`, for a `count` from 1 to [`Self::WORD`].
    #[inline]
    pub(crate) fn push_low(&mut self, value: u64, count: usize) {
        let used = self.len % 8;
        let mut word = value << (64 - count) >> used;
        if used > 0 {
            word |= u64::from(self.bytes.pop().unwrap_or(0)) << 56;
        }
        self.bytes.extend_from_slice(&word.to_be_bytes());
        self.len += count;
        self.bytes.truncate(self.len.div_ceil(8));
    }

    /// Drops the last bit, if there is one.
    pub(crate) fn pop(&mut self) {
        let (bytes, len) = (std::mem::take(&mut self.bytes), self.len.saturating_sub(1));
        *self = Self::from_bytes(bytes, len).unwrap_or_default();
    }

    /// The bits as the characters `0` and `1`.
    pub(crate) fn digits(&self) -> impl Iterator<Item = u8> {
        self.iter().map(|bit| b'0' + u8::from(bit))
    }

    /// The bits as text, cut to a length that suits an error message.
    pub(crate) fn excerpt(&self) -> String {
        const SHOWN: usize = 64;
        let shown: Self = self.iter().take(SHOWN).collect();
        format!("{shown}{}", if self.len > SHOWN { "..." } else { "" })
    }
}

/// Bit `index` of `bytes`, high bit first.
#[inline]
fn bit_at(bytes: &[u8], index: usize) -> bool {
    bytes[index / 8] & (0x80 >> (index % 8)) != 0
}

/// The bits of `bytes` from bit `start` on, at the top of a word. Zeros follow the end.
#[inline]
pub(crate) fn window(bytes: &[u8], start: usize) -> u64 {
    HighFirst::window(bytes, start)
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(source: I) -> Self {
        let mut bits = Self::new();
        source.into_iter().for_each(|bit| bits.push(bit));
        bits
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.digits().map(char::from).collect::<String>())
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Bits({self})")
    }
}
