//! Timing rivals side by side, and reading a process's peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// The median seconds of each rival. They take turns, so that noise falls on all alike.
pub fn race<const N: usize>(
    rounds: usize,
    mut rivals: [&mut dyn FnMut() -> Result<()>; N],
) -> Result<[f64; N]> {
    let mut times: [Vec<f64>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for (rival, times) in rivals.iter_mut().zip(&mut times) {
            let start = Instant::now();
            rival()?;
            times.push(start.elapsed().as_secs_f64());
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }))
}

/// A command line with a file on its standard input.
pub struct Process {
    words: Vec<OsString>,
    input: PathBuf,
    /// Statuses 1 and 2 are verdicts, and standard error is theirs.
    gives_verdicts: bool,
}

impl Process {
    pub fn new(program: impl AsRef<OsStr>, arguments: &[&str], input: &Path) -> Self {
        let words = [program.as_ref().into()].into_iter().chain(arguments.iter().map(Into::into));
        Self { words: words.collect(), input: input.into(), gives_verdicts: false }
    }

    pub fn with_verdicts(self) -> Self {
        Self { gives_verdicts: true, ..self }
    }

    /// Runs it and drops its output.
    pub fn run(&self) -> Result<()> {
        self.run_into(Stdio::null())
    }

    /// Runs it and saves its output.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.run_into(File::create(path)?.into())
    }

    fn run_into(&self, output: Stdio) -> Result<()> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stdin(File::open(&self.input)?).stdout(output);
        command.stderr(if self.gives_verdicts { Stdio::null() } else { Stdio::inherit() });
        let status = command.status().with_context(|| format!("cannot run {:?}", self.words[0]))?;
        let is_verdict = self.gives_verdicts && matches!(status.code(), Some(1 | 2));
        ensure!(status.success() || is_verdict, "{:?} ended with {status}", self.words);
        Ok(())
    }

    /// Its peak resident MiB, by GNU time: a direct child would inherit the benchmark's own peak.
    pub fn peak_mib(&self) -> Result<f64> {
        let mut command = Command::new("time");
        command.args(["-f", "%M"]).args(&self.words).stdin(File::open(&self.input)?);
        let report = command.stdout(Stdio::null()).output().context("cannot run GNU time")?.stderr;
        Ok(String::from_utf8(report)?.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0)
    }
}

/// The median seconds of each process, run in turns.
pub fn race_processes<const N: usize>(rounds: usize, processes: [&Process; N]) -> Result<[f64; N]> {
    let mut runs = processes.map(|process| move || process.run());
    race(rounds, runs.each_mut().map(|run| run as &mut dyn FnMut() -> Result<()>))
}
