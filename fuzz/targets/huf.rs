//! Any bytes as a `.huf` file, and any bytes through every set of kernels and back.
#![no_main]

use std::io::{Cursor, Read, Seek, SeekFrom};

use huffkit::huf::{self, Width};
use huffkit::internals::Kernels;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut streamed = Vec::new();
    let is_sound = huf::Reader::new(bytes).read_to_end(&mut streamed).is_ok();
    let (mut reader, mut rest) = (huf::Reader::new(Cursor::new(bytes)), Vec::new());
    let half = streamed.len() / 2;
    let outcome =
        reader.seek(SeekFrom::Start(half as u64)).and_then(|_| reader.read_to_end(&mut rest));
    assert!(!is_sound || (outcome.is_ok() && rest == streamed[half..]));
    assert_eq!(huf::decompress(bytes).ok(), is_sound.then_some(streamed));

    let width = Width::of(bytes.len() % 24).unwrap_or_default();
    let file = huf::compress_with_width(bytes, width);
    for kernels in Kernels::available() {
        let mut other = Vec::new();
        kernels.compress(width, bytes, &mut other);
        assert_eq!(file, other);
    }
    assert_eq!(huf::decompress(&file).unwrap(), bytes);
});
