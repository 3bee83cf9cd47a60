//! Packing codewords into a stream, on any processor. A segment goes last byte first.

use crate::histogram::ByteCounter;
use crate::huf::MAX_BITS;
use crate::huf::lengths::Lengths;

/// The codewords that one store is sure to hold.
const GROUP: usize = 5;

/// For each byte, its codeword at the top of a word and its length at the bottom.
pub(super) struct Code([u64; 256]);

/// The most bytes that packing `symbols` can touch: every store writes a whole word.
pub(super) fn room_for(symbols: usize) -> usize {
    (symbols * MAX_BITS).div_ceil(8) + 16
}

/// Writes bits, high bit first, to memory that the caller has reserved.
pub(super) struct BitWriter {
    /// The byte that the next bit goes into.
    pub(super) next: *mut u8,
    /// The bits of that byte so far, at the top, and their number.
    pub(super) partial: u64,
    pub(super) used: u64,
}

impl BitWriter {
    /// Writes the top `length` bits, at most 56, of `bits`, whose other bits are 0.
    ///
    /// # Safety
    /// Eight bytes at `self.next` must be writable.
    #[inline(always)]
    unsafe fn put(&mut self, bits: u64, length: u64) {
        self.partial |= bits >> self.used;
        self.used += length;
        // SAFETY: the caller vouches for eight bytes, and we advance by at most seven.
        unsafe {
            self.next.cast::<u64>().write_unaligned(self.partial.to_be());
            self.next = self.next.add((self.used / 8) as usize);
        }
        self.partial <<= self.used & 56;
        self.used %= 8;
    }
}

impl Code {
    pub(super) fn new(lengths: &Lengths) -> Self {
        let codewords = lengths.codewords();
        Self(std::array::from_fn(|byte| {
            let length = lengths.by_byte()[byte];
            u64::from(codewords[byte]).rotate_right(length.into()) | u64::from(length)
        }))
    }

    /// Appends the stream for `segment`, and returns its size.
    #[inline(always)]
    pub(super) fn pack(
        &self,
        segment: &[u8],
        counter: &mut ByteCounter<'_>,
        output: &mut Vec<u8>,
    ) -> usize {
        output.reserve(room_for(segment.len()));
        let mut writer = BitWriter {
            next: output.spare_capacity_mut().as_mut_ptr().cast(),
            partial: 0,
            used: 0,
        };
        let (rest, runs) = segment.as_rchunks::<{ 8 * GROUP }>();
        // SAFETY: the writer stands at the end of `output`, with room reserved for the segment.
        unsafe {
            for run in runs.iter().rev() {
                run.as_chunks::<GROUP>()
                    .0
                    .iter()
                    .rev()
                    .for_each(|group| self.put(&mut writer, group));
                counter.step::<{ 8 * GROUP }>();
            }
            self.finish(writer, rest, output)
        }
    }

    /// Writes the rest of a stream, adds the stream to `output`, and returns its size.
    ///
    /// # Safety
    /// `writer` must have written everything from the end of `output` on, within its capacity,
    /// and have [`room_for`] `rest` ahead.
    #[inline(always)]
    pub(super) unsafe fn finish(
        &self,
        mut writer: BitWriter,
        rest: &[u8],
        output: &mut Vec<u8>,
    ) -> usize {
        // SAFETY: as the caller vouches. Every store covers the partial byte too.
        unsafe {
            self.put_all(&mut writer, rest);
            let end =
                writer.next.offset_from_unsigned(output.as_ptr()) + usize::from(writer.used > 0);
            let size = end - output.len();
            output.set_len(end);
            size
        }
    }

    /// # Safety
    /// `writer` must have [`room_for`] `symbols` ahead.
    #[inline(always)]
    pub(super) unsafe fn put_all(&self, writer: &mut BitWriter, symbols: &[u8]) {
        for group in symbols.rchunks(GROUP) {
            // SAFETY: as the caller vouches.
            unsafe { self.put(writer, group) };
        }
    }

    /// Writes up to five codewords, the last first. An entry serves as its own shift count.
    ///
    /// # Safety
    /// `writer` must have [`room_for`] `group` ahead.
    #[inline(always)]
    unsafe fn put(&self, writer: &mut BitWriter, group: &[u8]) {
        let (mut bits, mut length) = (0u64, 0u64);
        for &symbol in group {
            let entry = self.0[usize::from(symbol)];
            bits = bits.wrapping_shr(entry as u32) | entry;
            length = length.wrapping_add(entry);
        }
        // SAFETY: no length exceeds 11, so the room covers the store.
        unsafe { writer.put(bits & !15, length & 0xff) };
    }
}
