//! Ways in for this project's own tests, benchmark and fuzzers. No part of the library's promise.

use crate::huf::{self, Kernels};

/// [`huf::compress_into`] without the processor's optional features.
pub fn compress_portably(bytes: &[u8], output: &mut Vec<u8>) {
    huf::compress_with(Kernels::PORTABLE, bytes, output);
}

/// [`huf::decompress_into`] without the processor's optional features.
pub fn decompress_portably(file: &[u8], output: &mut Vec<u8>) -> Result<(), huf::Error> {
    huf::decompress_with(Kernels::PORTABLE, file, output)
}
