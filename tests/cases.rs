//! The golden files, through the real binary.
#![cfg(feature = "cli")]

mod common;

use std::fs;

#[test]
fn every_golden_case_matches() {
    let inputs = common::files_under(&common::project_path("cases"), "in");
    assert!(!inputs.is_empty());
    for input in inputs {
        let outcome = common::huffkit(&[], fs::read(&input).unwrap());
        let error = fs::read_to_string(input.with_extension("err")).ok();
        assert_eq!(outcome.stdout, fs::read(input.with_extension("out")).unwrap(), "{input:?}");
        assert_eq!(outcome.status, Some(i32::from(error.is_some())), "{input:?}");
        assert_eq!(outcome.stderr, error.unwrap_or_default(), "{input:?}");
    }
}
