//! Any text as a table of weights and as a given code: a report, or an error, and never a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let reports = huffkit::internals::study(text);
    assert!(reports.iter().flatten().all(|json| json.ends_with(b"}\n")
        && !json.windows(5).any(|word| word == b": NaN" && !text.contains("NaN"))));
});
