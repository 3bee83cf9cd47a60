//! A coded block of any size and body, given a correct checksum so that it reaches the kernels.
#![no_main]

use huffkit::{huf, internals};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The input has a real file's layout, so that one can seed it; only the size and body count.
    let Some((size, body)) = bytes.get(7..10).zip(bytes.get(13..bytes.len().saturating_sub(20)))
    else {
        return;
    };
    let block = [&[3, 0], size, &body.len().to_le_bytes()[..3], body].concat();
    let checksum = crc32fast::hash(&[&[0; 8], &block[..]].concat()).to_le_bytes();
    let file = [b"\x89HUF\x01", &block[..], &checksum].concat();

    // There is no end record, so even a sound block ends in an error, after its bytes.
    let (mut tuned, mut portable) = (Vec::new(), Vec::new());
    let tuned_error = huf::decompress_into(&file, &mut tuned).unwrap_err();
    let portable_error = internals::decompress_portably(&file, &mut portable).unwrap_err();
    assert_eq!((tuned, tuned_error.to_string()), (portable, portable_error.to_string()));
});
