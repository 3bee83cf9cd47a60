//! Whatever Newick is accepted prints and reads back as the same tree.
#![no_main]

use huffkit::{Symbol, Tree};

fn read_as<S: Symbol>(text: &str) {
    match Tree::<S>::from_newick(text) {
        Ok(tree) => {
            assert_eq!(Tree::from_newick(&tree.to_newick()).as_ref(), Ok(&tree));
            assert_eq!(Tree::from_codewords(tree.codebook()), Ok(tree));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    read_as::<char>(&text);
    read_as::<u8>(&text);
    read_as::<String>(&text);
});
