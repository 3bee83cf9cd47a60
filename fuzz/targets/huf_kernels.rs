//! A coded, split or sparse block of any size and body, given a correct checksum so that it reaches the kernels.
#![no_main]

use huffkit::internals::Kernels;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The input has a real file's layout, so that one can seed it; only the kind, size and body count.
    let Some((size, body)) = bytes.get(7..10).zip(bytes.get(13..bytes.len().saturating_sub(20)))
    else {
        return;
    };
    let block = [&[bytes[5].clamp(3, 5), 0], size, &body.len().to_le_bytes()[..3], body].concat();
    let checksum = crc32fast::hash(&[&[0; 8], &block[..]].concat()).to_le_bytes();
    let file = [b"\x89HUF\x01", &block[..], &checksum].concat();

    // There is no end record, so even a sound block ends in an error, after its bytes.
    let outcomes = Kernels::available().map(|kernels| {
        let mut output = Vec::new();
        let error = kernels.decompress(&file, &mut output).unwrap_err();
        (output, error.to_string())
    });
    let outcomes: Vec<_> = outcomes.collect();
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]));
});
