//! Ways in for this project's own tests, benchmark and fuzzers. No part of the library's promise.

#[cfg(feature = "cli")]
use crate::grade;
use crate::huf;

/// One set of the `.huf` kernels.
#[derive(Clone, Copy)]
pub struct Kernels(huf::Kernels);

impl Kernels {
    /// Every set that this processor can run, from the portable one to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        huf::Kernels::available().map(Self)
    }

    /// [`huf::compress_into`] with this set.
    pub fn compress(self, bytes: &[u8], output: &mut Vec<u8>) {
        huf::compress_with(self.0, bytes, output);
    }

    /// [`huf::decompress_into`] with this set.
    pub fn decompress(self, file: &[u8], output: &mut Vec<u8>) -> Result<(), huf::Error> {
        huf::decompress_with(self.0, file, output)
    }
}

/// Whether `huffkit check` accepts `output`, and its message.
#[cfg(feature = "cli")]
pub fn check(script: &[u8], output: &[u8], strict: bool, any_optimal: bool) -> (bool, String) {
    let verdict =
        grade::check(script, output, None::<&[u8]>, grade::Leniency { strict, any_optimal });
    (verdict.status() == grade::Status::Right, verdict.to_string())
}

/// What `huffkit validate` says.
#[cfg(feature = "cli")]
pub fn validate(script: &[u8]) -> Result<(), String> {
    grade::validate(script)
}
