//! A body with one code at most: stored, a run, or a code and its streams. A block is one, and so is a plane.

use super::kernels::{Kernels, Streams};
use super::lengths::Lengths;
use super::lookup::Lookup;
use super::{BLOCK_BYTES, Fault, STREAMS};

/// The sizes of all streams but the last, two bytes each.
const SIZES_BYTES: usize = 2 * (STREAMS - 1);

pub(super) type Counts = [u64; 256];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    End = 0,
    Stored = 1,
    Run = 2,
    Coded = 3,
    Planes = 4,
}

impl Kind {
    pub(super) fn from_byte(byte: u8) -> Result<Self, Fault> {
        let kinds = [Self::End, Self::Stored, Self::Run, Self::Coded, Self::Planes];
        kinds.into_iter().find(|&kind| kind as u8 == byte).ok_or(Fault::UnknownKind(byte))
    }

    /// Fails unless a body of this kind and length can stand for `size` bytes.
    pub(super) fn check_sizes(self, size: usize, body: usize) -> Result<(), Fault> {
        let is_possible = match self {
            Self::End => size == 0 && body == size_of::<u32>(),
            _ if size == 0 || size > BLOCK_BYTES => false,
            Self::Stored => body == size,
            Self::Run => body == 1,
            Self::Coded | Self::Planes => body <= BLOCK_BYTES,
        };
        if is_possible { Ok(()) } else { Err(Fault::BadSizes { size, body }) }
    }
}

/// Comparing bytes with themselves one place on stops at once unless they are a run.
pub(super) fn is_run(bytes: &[u8]) -> bool {
    bytes[1..] == bytes[..bytes.len() - 1]
}

/// A coded body for these counts is larger than this.
pub(super) fn fewest_bytes(counts: &Counts) -> usize {
    SIZES_BYTES + (Lengths::optimal(counts).cost(counts) / 8) as usize
}

/// Appends the body for `bytes`, which are no run and have these `counts`. Returns its kind, and
/// the counts of `next` if the kernels took them on the way.
pub(super) fn encode(
    kernels: Kernels,
    (bytes, counts): (&[u8], &Counts),
    next: &[u8],
    output: &mut Vec<u8>,
) -> (Kind, Option<Counts>) {
    let (start, lengths) = (output.len(), Lengths::optimal(counts));
    let bits = lengths.cost(counts);
    lengths.write(output);
    let most_bytes = output.len() - start + SIZES_BYTES + (bits / 8) as usize + STREAMS;
    // A gain of under a thousandth does not repay decoding.
    if most_bytes >= bytes.len() - bytes.len() / 1024 {
        output.truncate(start);
        output.extend_from_slice(bytes);
        return (Kind::Stored, None);
    }
    let sizes_at = output.len();
    output.extend([0; SIZES_BYTES]);
    let (sizes, next_counts) = kernels.pack(&lengths, bytes, bits, next, output);
    for (field, size) in output[sizes_at..][..SIZES_BYTES].as_chunks_mut().0.iter_mut().zip(sizes) {
        *field = (size as u16).to_le_bytes();
    }
    (Kind::Coded, next_counts)
}

/// Decodes such bodies, reusing its table's memory.
pub(super) struct PlainDecoder {
    pub(super) kernels: Kernels,
    lookup: Option<Lookup>,
}

impl PlainDecoder {
    pub(super) fn new(kernels: Kernels) -> Self {
        Self { kernels, lookup: None }
    }

    /// Appends the `size` bytes that `body` stands for, or nothing on a fault. The sizes must suit the kind.
    pub(super) fn decode(
        &mut self,
        kind: Kind,
        size: usize,
        body: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        match kind {
            Kind::Stored => output.extend_from_slice(body),
            Kind::Run => output.resize(output.len() + size, body[0]),
            Kind::Coded => {
                let (lengths, rest) = Lengths::read(body)?;
                let lookup = self.lookup.get_or_insert_with(Lookup::new);
                self.kernels.unpack(lookup, &lengths, split_streams(rest, size)?, output)?;
            }
            Kind::End | Kind::Planes => return Err(Fault::UnknownKind(kind as u8)),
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
