//! A block's body: stored, a run, or a code and its streams.

use super::kernels::{Kernels, Streams};
use super::lengths::Lengths;
use super::lookup::Lookup;
use super::{Fault, STREAMS};

/// The sizes of all streams but the last, two bytes each.
const SIZES_BYTES: usize = 2 * (STREAMS - 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    End = 0,
    Stored = 1,
    Run = 2,
    Coded = 3,
}

/// Encodes bodies. Some kernels count the next block while they pack this one.
pub(super) struct BodyEncoder {
    kernels: Kernels,
    /// The counts of the block that was last given as the next one, if they were taken.
    next_counts: Option<[u64; 256]>,
}

impl BodyEncoder {
    pub(super) fn new(kernels: Kernels) -> Self {
        Self { kernels, next_counts: None }
    }

    /// Appends the body for `block`, which is not empty, and returns its kind. The following call
    /// must be for `next`.
    pub(super) fn encode(&mut self, block: &[u8], next: &[u8], output: &mut Vec<u8>) -> Kind {
        let known_counts = self.next_counts.take();
        // Comparing a block with itself one byte on stops at once unless it is a run.
        if block[1..] == block[..block.len() - 1] {
            output.push(block[0]);
            return Kind::Run;
        }
        let counts = known_counts.unwrap_or_else(|| self.kernels.count(block));
        let lengths = Lengths::optimal(&counts);
        let bits: u64 = counts
            .iter()
            .zip(lengths.by_byte())
            .map(|(count, &length)| count * u64::from(length))
            .sum();

        let start = output.len();
        lengths.write(output);
        let most_bytes = output.len() - start + SIZES_BYTES + (bits / 8) as usize + STREAMS;
        // A gain of under a thousandth does not repay decoding.
        if most_bytes >= block.len() - block.len() / 1024 {
            output.truncate(start);
            output.extend_from_slice(block);
            return Kind::Stored;
        }
        let sizes_at = output.len();
        output.extend([0; SIZES_BYTES]);
        let sizes;
        (sizes, self.next_counts) = self.kernels.pack(&lengths, block, bits, next, output);
        for (field, size) in
            output[sizes_at..][..SIZES_BYTES].as_chunks_mut().0.iter_mut().zip(sizes)
        {
            *field = (size as u16).to_le_bytes();
        }
        Kind::Coded
    }
}

/// Decodes bodies, reusing its table's memory.
pub(super) struct BodyDecoder {
    kernels: Kernels,
    lookup: Option<Lookup>,
}

impl BodyDecoder {
    pub(super) fn new(kernels: Kernels) -> Self {
        Self { kernels, lookup: None }
    }

    /// Appends the `size` bytes that `body` stands for, or nothing on a fault. The frame has
    /// checked that the two sizes suit the kind.
    pub(super) fn decode(
        &mut self,
        kind: Kind,
        size: usize,
        body: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        match kind {
            Kind::End => {}
            Kind::Stored => output.extend_from_slice(body),
            Kind::Run => output.resize(output.len() + size, body[0]),
            Kind::Coded => {
                let (lengths, rest) = Lengths::read(body)?;
                let lookup = self.lookup.get_or_insert_with(Lookup::new);
                self.kernels.unpack(lookup, &lengths, split_streams(rest, size)?, output)?;
            }
        }
        Ok(())
    }
}

fn split_streams(bytes: &[u8], symbols: usize) -> Result<Streams<'_>, Fault> {
    let (sizes, bytes) = bytes.split_at_checked(SIZES_BYTES).ok_or(Fault::StreamOutOfRange)?;
    let (mut ends, mut total) = ([bytes.len(); STREAMS], 0);
    for (end, &size) in ends.iter_mut().zip(sizes.as_chunks().0) {
        total += usize::from(u16::from_le_bytes(size));
        *end = total;
    }
    if total > bytes.len() {
        Err(Fault::StreamOutOfRange)
    } else {
        Ok(Streams { bytes, ends, symbols })
    }
}
