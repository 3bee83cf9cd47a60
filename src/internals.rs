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

    /// [`huf::compress_into`] with this set and `width`.
    pub fn compress(self, width: huf::Width, bytes: &[u8], output: &mut Vec<u8>) {
        huf::compress_with(self.0, width, bytes, output);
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

/// What `huffkit inspect --as json` prints for `text` as `--weights`, and as `--code`.
#[cfg(feature = "cli")]
pub fn study(text: &str) -> [Option<Vec<u8>>; 2] {
    use crate::render::{Sheet, report};
    use crate::study::{Coding, GivenCode, Solution, Source};
    let json = |sheet: Sheet<'_>| {
        let mut json = Vec::new();
        sheet.write_json(&mut json).ok().map(|()| json)
    };
    let solve =
        || Solution::new(Source::of_table(text).ok()?.0, Coding::Radix(2 + text.len() % 3)).ok();
    let judge = || json(GivenCode::read(text, 2).ok()?.0.judge(None).ok()?.into());
    [solve().and_then(|solution| json(report(&solution, None))), judge()]
}
