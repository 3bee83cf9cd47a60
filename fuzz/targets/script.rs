//! Any script is answered or refused, the same however its bytes arrive.
#![no_main]

use std::io::Read;

use huffkit::TieRule;
use huffkit::script::{Interpreter, Options};

fn transcript(input: impl Read, options: Options) -> (Vec<u8>, Vec<String>) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let mut interpreter = Interpreter::new(input, &mut output, options);
    while interpreter.step().unwrap_or_else(|error| {
        errors.push(error.to_string());
        true
    }) {}
    (output, errors)
}

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let mut options = Options::default();
    options.exact_counts = script.len() % 2 == 1;
    options.ties = [TieRule::Oldest, TieRule::Heap, TieRule::Probability][script.len() % 3];
    let (first, rest) = script.split_at(script.len() / 3);
    let (second, third) = rest.split_at(rest.len().min(1));
    assert_eq!(transcript(script, options), transcript(first.chain(second).chain(third), options));
});
