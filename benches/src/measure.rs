//! Timing rivals side by side, and reading a process's peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// The typical seconds of each rival: the first one's median, times the median of each one's ratio
/// to it within a round. A machine whose speed drifts then does not move the ratios.
pub fn race<const N: usize>(
    rounds: usize,
    rivals: [&mut dyn FnMut() -> Result<()>; N],
) -> Result<[f64; N]> {
    race_by(rounds, |rival| seconds(&mut *rivals[rival]))
}

pub fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

/// Like [`race`], for rivals that time themselves: `run` gives the seconds of one.
pub fn race_by<const N: usize>(
    rounds: usize,
    mut run: impl FnMut(usize) -> Result<f64>,
) -> Result<[f64; N]> {
    let mut times = vec![[0.0; N]; rounds];
    for round in &mut times {
        for (rival, time) in round.iter_mut().enumerate() {
            *time = run(rival)?;
        }
    }
    let first = median(times.iter().map(|round| round[0]).collect());
    Ok(std::array::from_fn(|rival| {
        first * median(times.iter().map(|round| round[rival] / round[0]).collect())
    }))
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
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

/// The typical seconds of each process, run in turns.
pub fn race_processes<const N: usize>(rounds: usize, processes: [&Process; N]) -> Result<[f64; N]> {
    let mut runs = processes.map(|process| move || process.run());
    race(rounds, runs.each_mut().map(|run| run as &mut dyn FnMut() -> Result<()>))
}
