//! A block's code: choosing its lengths, storing them, and the codewords that they stand for.

use super::{Fault, MAX_BITS};
use crate::code::limited_lengths;

/// The Kraft sum of a full code, in units of the longest codeword.
const FULL: usize = 1 << MAX_BITS;
/// Nibbles from this one up repeat the last length 2, 3 or 4 times.
const SHORT_REPEAT: u8 = 12;
/// Repeats the last length, 5 times more than the next two nibbles say.
const LONG_REPEAT: u8 = 15;

/// The codeword length of each byte value, 0 if unused. Always a full code of at most 11 bits.
pub(super) struct Lengths {
    by_byte: [u8; 256],
    /// The bytes by rising codeword, and then the unused ones.
    in_order: [u8; 256],
    /// By length.
    levels: [LengthGroup; 16],
}

/// The codewords of one length.
#[derive(Clone, Copy, Default)]
struct LengthGroup {
    /// Where their bytes stand in the code's order.
    start: usize,
    count: usize,
    first_value: usize,
}

impl Lengths {
    /// The cheapest code for a block's `counts`, of which at least two are positive.
    pub(super) fn optimal(counts: &[u64; 256]) -> Self {
        let mut keys: Vec<u32> =
            (0..).zip(counts).map(|(byte, &count)| (count as u32) << 8 | byte).collect();
        keys.retain(|key| key >> 8 > 0);
        keys.sort_unstable();
        let weights: Vec<u64> = keys.iter().map(|key| u64::from(key >> 8)).collect();
        let mut lengths = [0; 256];
        for (key, length) in keys.iter().zip(limited_lengths(&weights, MAX_BITS)) {
            lengths[*key as u8 as usize] = length as u8;
        }
        Self::new(lengths)
    }

    /// The longest codewords take the lowest values, in byte order. A value is then below the
    /// number of nodes on its level, so it fits in a byte whatever its length.
    fn new(by_byte: [u8; 256]) -> Self {
        let mut levels = [LengthGroup::default(); 16];
        // Neighbours mostly have one length, so counting it in memory would make each wait for the last.
        for (length, level) in (1..).zip(&mut levels[1..=MAX_BITS]) {
            level.count = by_byte.iter().map(|&own| u16::from(own == length)).sum::<u16>().into();
        }
        for length in (0..MAX_BITS).rev() {
            let LengthGroup { start, first_value, count } = levels[length + 1];
            (levels[length].start, levels[length].first_value) =
                (start + count, (first_value + count) / 2);
        }
        let (mut in_order, mut next) = ([0; 256], levels.map(|level| level.start));
        for (byte, length) in (0..=u8::MAX).zip(by_byte) {
            let place = &mut next[usize::from(length) % 16];
            in_order[*place % 256] = byte;
            *place += 1;
        }
        Self { by_byte, in_order, levels }
    }

    /// The bytes whose codewords have this `length`, and the value of the first; the rest count up.
    pub(super) fn with_length(&self, length: usize) -> (&[u8], usize) {
        let LengthGroup { start, first_value, count } = self.levels[length];
        (&self.in_order[start..start + count], first_value)
    }

    /// The bits that bytes with these `counts` take.
    pub(super) fn cost(&self, counts: &[u64; 256]) -> u64 {
        counts.iter().zip(self.by_byte).map(|(count, length)| count * u64::from(length)).sum()
    }

    pub(super) fn by_byte(&self) -> &[u8; 256] {
        &self.by_byte
    }

    /// The value of each byte's codeword.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn codewords(&self) -> [u8; 256] {
        let mut codewords = [0; 256];
        for (bytes, first_value) in (1..=MAX_BITS).map(|length| self.with_length(length)) {
            bytes
                .iter()
                .zip(first_value..)
                .for_each(|(&byte, value)| codewords[usize::from(byte)] = value as u8);
        }
        codewords
    }

    pub(super) fn write(&self, output: &mut Vec<u8>) {
        let used = self.by_byte.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1);
        let mut nibbles = Vec::with_capacity(used + 1);
        for run in self.by_byte[..used].chunk_by(|a, b| a == b) {
            nibbles.push(run[0]);
            match (run.len() - 1) as u8 {
                0 => {}
                1 => nibbles.push(run[0]),
                repeats @ 2..=4 => nibbles.push(SHORT_REPEAT + repeats - 2),
                repeats => nibbles.extend([LONG_REPEAT, (repeats - 5) >> 4, (repeats - 5) & 15]),
            }
        }
        output.extend(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)));
    }

    /// Reads lengths until the code is full. Returns them and the rest of `body`.
    pub(super) fn read(body: &[u8]) -> Result<(Self, &[u8]), Fault> {
        let mut nibbles_read = 0;
        let mut next_nibble = || {
            let byte = body.get(nibbles_read / 2).ok_or(Fault::Undersubscribed)?;
            nibbles_read += 1;
            Ok(if nibbles_read % 2 == 1 { byte >> 4 } else { byte & 15 })
        };
        let (mut lengths, mut given) = ([0; 256], 0);
        let (mut length, mut kraft_sum) = (0, 0);
        while kraft_sum < FULL {
            let copies = match next_nibble()? {
                LONG_REPEAT => 5 + usize::from(next_nibble()? << 4 | next_nibble()?),
                repeat @ SHORT_REPEAT.. => 2 + usize::from(repeat - SHORT_REPEAT),
                literal => {
                    length = literal;
                    1
                }
            };
            lengths.get_mut(given..given + copies).ok_or(Fault::Undersubscribed)?.fill(length);
            given += copies;
            kraft_sum += copies * ((FULL >> length) % FULL);
        }
        if kraft_sum > FULL {
            return Err(Fault::Oversubscribed);
        }
        Ok((Self::new(lengths), &body[nibbles_read.div_ceil(2)..]))
    }
}
