//! Ways in for this project's own tests, benchmark and fuzzers. No part of the library's promise.

#[cfg(feature = "cli")]
use crate::grade;
use crate::huf::{self, Kernels};

/// [`huf::compress_into`] without the processor's optional features.
pub fn compress_portably(bytes: &[u8], output: &mut Vec<u8>) {
    huf::compress_with(Kernels::PORTABLE, bytes, output);
}

/// [`huf::decompress_into`] without the processor's optional features.
pub fn decompress_portably(file: &[u8], output: &mut Vec<u8>) -> Result<(), huf::Error> {
    huf::decompress_with(Kernels::PORTABLE, file, output)
}

/// Whether `huffkit check` accepts `output`, and its message.
#[cfg(feature = "cli")]
pub fn check(script: &[u8], output: &[u8], strict: bool, any_optimal: bool) -> (bool, String) {
    let verdict =
        grade::check(script, output, None::<&[u8]>, grade::Leniency { strict, any_optimal });
    (verdict.status == grade::Status::Right, verdict.to_string())
}

/// What `huffkit validate` says.
#[cfg(feature = "cli")]
pub fn validate(script: &[u8]) -> Result<(), String> {
    grade::validate(script)
}
