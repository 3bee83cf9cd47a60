//! Any text as a table of weights and as a given code: a report, or an error, and never a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let columns = (text.len().is_multiple_of(2)).then(|| ["2".into(), "count".into()]);
    if let Ok((entries, _)) = huffkit::internals::table(text, false, columns, Some(text.len() % 3))
    {
        assert!(!entries.is_empty() && entries.iter().flatten().all(|cell| !cell.is_empty()));
    }
    let reports = huffkit::internals::study(text);
    assert!(reports.iter().flatten().all(|json| json.ends_with(b"}\n")
        && !json.windows(5).any(|word| word == b": NaN" && !text.contains("NaN"))));
});
