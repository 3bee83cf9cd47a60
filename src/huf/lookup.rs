//! The decoder's table, which yields several symbols for each look-up.

use super::MAX_BITS;
use super::lengths::Lengths;

/// The most symbols in an entry.
pub(super) const MAX_SYMBOLS: usize = 6;

/// What the next 11 bits hold: in the lowest byte the bits used, in the next the number of
/// symbols, and from the highest byte down the symbols. The kernel relies on every entry having
/// at most 11 bits and at most [`Lookup::most_symbols`] symbols.
pub(super) type Entries = [u64; 1 << MAX_BITS];

pub(super) struct Lookup {
    /// The finished table, and two layers of scratch.
    tables: Box<[Entries; 3]>,
    lengths: [u8; 256],
    most_symbols: usize,
}

struct Codeword {
    byte: u8,
    length: usize,
    value: usize,
}

impl Lookup {
    pub(super) fn new() -> Self {
        Self { tables: Box::new([[0; _]; 3]), lengths: [0; 256], most_symbols: 1 }
    }

    pub(super) fn entries(&self) -> &Entries {
        &self.tables[0]
    }

    pub(super) fn most_symbols(&self) -> usize {
        self.most_symbols
    }

    /// The first symbol in `bits`, which are read from the top, and its length.
    #[inline]
    pub(super) fn first_symbol(&self, bits: u64) -> (u8, usize) {
        let byte = (self.entries()[(bits >> (64 - MAX_BITS)) as usize] >> 56) as u8;
        (byte, usize::from(self.lengths[usize::from(byte)]))
    }

    /// Fills the table from the last symbol of an entry to the first.
    ///
    /// The layer for a symbol's place holds, at `1 << k`, a table of what k leftover bits decode
    /// to from that place on. So every step adds one constant to a run of the layer before.
    #[inline(always)]
    pub(super) fn rebuild(&mut self, lengths: &Lengths, most_symbols: usize) {
        self.lengths = *lengths.by_byte();
        let codewords = by_rising_length(lengths);
        let shortest = codewords[0].length;
        self.most_symbols = most_symbols.clamp(1, MAX_SYMBOLS).min(MAX_BITS / shortest);

        let [table, first, second] = &mut *self.tables;
        let (mut layer, mut later) = (first, second);
        later[..2 << (MAX_BITS - self.most_symbols * shortest)].fill(0);
        for place in (1..self.most_symbols).rev() {
            for bits in 0..=MAX_BITS - place * shortest {
                fill(&mut layer[1 << bits..2 << bits], &codewords, place, later);
            }
            std::mem::swap(&mut layer, &mut later);
        }
        fill(table, &codewords, 0, later);
    }
}

/// The codewords from the highest in the code's order to the lowest.
fn by_rising_length(lengths: &Lengths) -> Vec<Codeword> {
    let values = lengths.codewords();
    let mut keys: Vec<u16> = Vec::with_capacity(256);
    for length in 1..=MAX_BITS as u8 {
        keys.extend(
            memchr::memrchr_iter(length, lengths.by_byte())
                .map(|byte| u16::from(length) << 8 | byte as u16),
        );
    }
    let codeword = |[length, byte]: [u8; 2]| Codeword {
        byte,
        length: length.into(),
        value: values[usize::from(byte)].into(),
    };
    keys.iter().map(|key| codeword(key.to_be_bytes())).collect()
}

#[inline(always)]
fn fill(table: &mut [u64], codewords: &[Codeword], place: usize, later: &Entries) {
    let bits = table.len().ilog2() as usize;
    let mut unfilled = table.len();
    for codeword in codewords.iter().take_while(|codeword| codeword.length <= bits) {
        let own = u64::from(codeword.byte) << (56 - 8 * place) | 1 << 8 | codeword.length as u64;
        let span = 1 << (bits - codeword.length);
        unfilled = codeword.value * span;
        for (entry, rest) in table[unfilled..][..span].iter_mut().zip(&later[span..2 * span]) {
            *entry = own + rest;
        }
    }
    table[..unfilled].fill(0);
}
