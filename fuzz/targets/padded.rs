//! Any bytes as a `padded` file under any tree, and any bytes there and back.
#![no_main]

use huffkit::Tree;
use huffkit::classroom::padded::{compress, decompress, tree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let own = tree(bytes).unwrap();
    assert_eq!(decompress(&compress(bytes).unwrap(), own.as_ref()).unwrap(), bytes);

    let (first, rest) =
        bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1));
    let given = Tree::from_newick(&String::from_utf8_lossy(first)).ok().or(own);
    if let Err(error) = decompress(rest, given.as_ref()) {
        assert!(!error.to_string().contains(char::is_control));
    }
});
