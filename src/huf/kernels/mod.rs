//! The inner loops, chosen for the processor at run time. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

mod pack;
#[cfg(target_arch = "x86_64")]
mod pack_avx2;
mod unpack;
#[cfg(target_arch = "x86_64")]
mod unpack_bmi2;

use super::lengths::Lengths;
use super::lookup::Lookup;
use super::{Fault, STREAMS};
use crate::code::ByteCounter;

/// A set of kernels that this processor can run.
#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    /// True only once the features have been detected.
    #[cfg(target_arch = "x86_64")]
    x86_v3: bool,
}

impl Kernels {
    #[cfg(feature = "internals")]
    pub(crate) const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        x86_v3: false,
    };

    pub(crate) fn fastest() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            x86_v3: is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("movbe"),
        }
    }

    /// Appends the streams for `block`, whose code takes `total_bits`, and returns their sizes.
    /// Takes steps of `counter` where there is time to spare.
    pub(super) fn pack(
        self,
        lengths: &Lengths,
        block: &[u8],
        total_bits: u64,
        counter: &mut ByteCounter<'_>,
        output: &mut Vec<u8>,
    ) -> [usize; STREAMS] {
        let code = pack::Code::new(lengths);
        #[cfg(target_arch = "x86_64")]
        if self.x86_v3 {
            // SAFETY: the features were detected.
            return unsafe {
                pack_avx2::pack_block(&code, lengths, block, total_bits, counter, output)
            };
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = total_bits;
        segments(block.len()).map(|segment| code.pack(&block[segment], counter, output))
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
        if self.x86_v3 {
            // SAFETY: the features were detected.
            return unsafe { unpack::unpack_x86_v3(lookup, lengths, streams, output) };
        }
        unpack::unpack(lookup, lengths, streams, output)
    }
}

pub(super) use unpack::Streams;

/// The part of a block of `size` bytes that each stream holds.
fn segments(size: usize) -> [std::ops::Range<usize>; STREAMS] {
    let bound = |stream: usize| size.min(stream * size.div_ceil(STREAMS));
    std::array::from_fn(|stream| bound(stream)..bound(stream + 1))
}
