//! Any bytes as a `listing` file, and any bytes there and back.
#![no_main]

use huffkit::classroom::listing::{compress, decompress};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = decompress(bytes) {
        assert!(!error.to_string().contains(char::is_control));
    }
    assert_eq!(decompress(&compress(bytes).unwrap()).unwrap(), bytes);
});
