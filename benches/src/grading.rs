//! What the runner adds to a case, and what hostile outputs cost the checker.

use std::fs;

use anyhow::{Context, Result};

use crate::Setup;
use crate::measure::{Process, race, race_processes};

const CASES: usize = 200;
pub const SCRIPT: &str = "BuildTreeFromFrequencyTable\n2\na 1\nb 2\nQuit\n";
pub const ANSWER: &str = "(a,b);\n";

pub fn run(setup: &Setup) -> Result<()> {
    let suite = setup.scratch.join("suite");
    fs::create_dir(&suite)?;
    for case in 0..CASES {
        fs::write(suite.join(format!("{case}.in")), SCRIPT)?;
        fs::write(suite.join(format!("{case}.out")), ANSWER)?;
    }
    let script = suite.join("0.in");
    let [suite_name, script_name, huffkit] =
        [&suite, &script, &setup.huffkit].map(|path| path.to_str().context("a path is not UTF-8"));
    let runner = Process::new(&setup.huffkit, &["test", suite_name?, "--", huffkit?], &script);
    let direct = Process::new(&setup.huffkit, &[], &script);
    let [judged, bare] =
        race(7, [&mut || runner.run(), &mut || (0..CASES).try_for_each(|_| direct.run())])?;
    let added = 1e3 * (judged - bare) / CASES as f64;
    println!(
        "A case takes {:.2} times as long through the runner as alone: {added:.2} ms more.\n",
        judged / bare
    );

    println!(
        "| output given to `check` | ms | time / wc -l | peak MiB |\n| --- | --- | --- | --- |"
    );
    let (script_name, path) = (script_name?, setup.scratch.join("output"));
    for (name, start, filler, length) in [
        ("empty", "", b' ', 0),
        ("a million deep", "", b'(', 1_000_000),
        ("100 MB of binary", "", 0xfe, 100_000_000),
        ("100 MB of trailing blanks", ANSWER.trim(), b' ', 100_000_000),
        ("100 MB of blank lines", ANSWER, b'\n', 100_000_000),
    ] {
        fs::write(&path, [start.as_bytes(), &vec![filler; length]].concat())?;
        let checker =
            Process::new(&setup.huffkit, &["check", script_name, "-"], &path).with_verdicts();
        let [time, floor] = race_processes(5, [&checker, &Process::new("wc", &["-l"], &path)])?;
        println!(
            "| {name} | {:.1} | {:.1} | {:.1} |",
            1e3 * time,
            time / floor,
            checker.peak_mib()?
        );
    }
    Ok(())
}
