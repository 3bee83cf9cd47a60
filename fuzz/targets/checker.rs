//! A script, a NUL and an output: the checker takes the true answer, and no other by accident.
#![no_main]

use huffkit::internals::{check, validate};
use huffkit::script::{self, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let (script, output) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let mut truth = Vec::new();
    let is_sound = script::run(script, &mut truth, Options::default()).is_ok();
    assert!(is_sound || validate(script).is_err());
    assert_eq!(check(script, &truth, true, false).0, is_sound);
    if validate(script).is_ok() {
        assert!(check(script, &truth, false, false).0);
    }

    let has_freedom = String::from_utf8_lossy(script).to_lowercase().contains("limited");
    assert!(!check(script, output, true, false).0 || output == truth || has_freedom);
    check(script, output, false, bytes.len().is_multiple_of(2));
});
