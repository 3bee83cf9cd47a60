//! Any bytes as a `.huf` file, and any bytes through every set of kernels and back.
#![no_main]

use std::io::Read;

use huffkit::huf::{self, Width};
use huffkit::internals::Kernels;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut streamed = Vec::new();
    let is_sound = huf::Reader::new(bytes).read_to_end(&mut streamed).is_ok();
    assert_eq!(huf::decompress(bytes).ok(), is_sound.then_some(streamed));

    let width = [Width::Auto, Width::Auto, Width::Two, Width::Four, Width::Eight][bytes.len() % 5];
    let file = huf::compress_with_width(bytes, width);
    for kernels in Kernels::available() {
        let mut other = Vec::new();
        kernels.compress(width, bytes, &mut other);
        assert_eq!(file, other);
    }
    assert_eq!(huf::decompress(&file).unwrap(), bytes);
});
