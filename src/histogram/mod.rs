//! Counting bytes and characters fast.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
mod chars;

pub(crate) use bytes::{add_byte_counts, add_byte_counts_portably};
pub(crate) use chars::CharCounts;
