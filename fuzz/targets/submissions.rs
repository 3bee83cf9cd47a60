//! Any names and sources, with a NUL between files and each one's path on its first line: no two
//! students share a row, and only a file that was handed in is run.
#![no_main]

use std::collections::HashSet;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let files: Vec<_> = text.split('\0').filter_map(|file| file.split_once('\n')).collect();
    let questions = if text.len().is_multiple_of(2) { ["Q1", "Q2"] } else { ["1", "é"] };
    let [students, entries] = huffkit::internals::hand_in(&files, &questions);
    assert_eq!(students.iter().collect::<HashSet<_>>().len(), students.len());
    assert!(entries.iter().all(|entry| files.iter().any(|file| file.0 == entry)));
});
