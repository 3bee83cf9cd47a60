//! The inner loops, chosen for the processor at run time.
#![allow(unsafe_code)]

mod lane;
mod pack;
#[cfg(target_arch = "x86_64")]
mod pack_avx2;
#[cfg(target_arch = "x86_64")]
mod pack_avx512;
mod shuffle;
mod unpack;
#[cfg(target_arch = "x86_64")]
mod unpack_bmi2;

use super::lengths::Lengths;
use super::lookup::Lookup;
use super::split::Split;
use super::{Fault, STREAMS};
use crate::histogram::{ByteCounter, add_byte_counts_portably};

/// A set of kernels that this processor can run.
#[derive(Clone, Copy)]
pub(crate) struct Kernels(Level);

/// Each level needs the features of those before it too.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernels {
    /// Every set that this processor can run, from the portable one to the fastest.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        let levels = [
            (Level::Portable, true),
            // The decoder keeps a bit's address in a `usize`, which the x32 ABI makes too short.
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, usize::BITS == 64 && has!("avx2", "bmi1", "bmi2", "movbe")),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, has!("avx512bw", "avx512vbmi", "avx512vbmi2", "popcnt")),
        ];
        levels.into_iter().map_while(|(level, is_present)| is_present.then_some(Self(level)))
    }

    pub(crate) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    pub(super) fn count(self, block: &[u8]) -> [u64; 256] {
        let mut counts = [0; 256];
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => crate::histogram::add_byte_counts(&mut counts, block),
            _ => add_byte_counts_portably(&mut counts, block),
        }
        counts
    }

    /// Appends the streams for `block`, whose code takes `total_bits`. Returns their sizes, and
    /// the counts of `next` if this packer has the time to spare for taking them.
    pub(super) fn pack(
        self,
        lengths: &Lengths,
        block: &[u8],
        #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))] total_bits: u64,
        next: &[u8],
        output: &mut Vec<u8>,
    ) -> ([usize; STREAMS], Option<[u64; 256]>) {
        let code = pack::Codewords::new(lengths);
        let segments = segments(block.len()).map(|segment| &block[segment]);
        match self.0 {
            Level::Portable => while_counting(next, |counter| {
                segments.map(|segment| code.pack(segment, counter, output))
            }),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => while_counting(next, |counter| {
                // SAFETY: the features were detected.
                unsafe { pack_avx2::pack_block(&code, lengths, block, total_bits, counter, output) }
            }),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => {
                // SAFETY: the features were detected.
                let pack = |segment| unsafe { pack_avx512::pack(&code, lengths, segment, output) };
                (segments.map(pack), None)
            }
        }
    }

    pub(super) fn split(self, split: Split, block: &[u8], planes: &mut [&mut [u8]]) {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the features were detected.
            return unsafe { shuffle::split_avx2(split, block, planes) };
        }
        shuffle::split(split, block, planes);
    }

    pub(super) fn join(self, split: Split, planes: &[&[u8]], size: usize, output: &mut Vec<u8>) {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the features were detected.
            return unsafe { shuffle::join_avx2(split, planes, size, output) };
        }
        shuffle::join(split, planes, size, output);
    }

    /// Appends the bytes that `streams` hold, or nothing on a fault.
    pub(super) fn unpack(
        self,
        lookup: &mut Lookup,
        lengths: &Lengths,
        streams: unpack::Streams<'_>,
        output: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the features were detected.
            return unsafe { unpack::unpack_x86_v3(lookup, lengths, streams, output) };
        }
        unpack::unpack(lookup, lengths, streams, output)
    }
}

pub(super) use unpack::Streams;

/// Counts `next` between the steps of `pack`; the two keep different parts of the processor busy.
fn while_counting(
    next: &[u8],
    pack: impl FnOnce(&mut ByteCounter<'_>) -> [usize; STREAMS],
) -> ([usize; STREAMS], Option<[u64; 256]>) {
    let (mut counter, mut counts) = (ByteCounter::new(next), [0; 256]);
    let sizes = pack(&mut counter);
    counter.finish(&mut counts);
    (sizes, Some(counts))
}

/// The part of a block of `size` bytes that each stream holds.
fn segments(size: usize) -> [std::ops::Range<usize>; STREAMS] {
    let bound = |stream: usize| size.min(stream * size.div_ceil(STREAMS));
    std::array::from_fn(|stream| bound(stream)..bound(stream + 1))
}
