//! Any bytes as a `.huf` file, and any bytes through both sets of kernels and back.
#![no_main]

use std::io::Read;

use huffkit::{huf, internals};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut streamed = Vec::new();
    let is_sound = huf::Reader::new(bytes).read_to_end(&mut streamed).is_ok();
    assert_eq!(huf::decompress(bytes).ok(), is_sound.then_some(streamed));

    let (file, mut portable) = (huf::compress(bytes), Vec::new());
    internals::compress_portably(bytes, &mut portable);
    assert_eq!(file, portable);
    assert_eq!(huf::decompress(&file).unwrap(), bytes);
});
