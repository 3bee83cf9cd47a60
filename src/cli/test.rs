//! `huffkit test`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::Args;

use super::check::LeniencyFlags;
use crate::grade::{self, CaseResult, Expected, Outcome, judge_run};
use crate::notation::printable;
use crate::runner::cases::{Case, find_cases};
use crate::system::output::{Existing, Output};
use crate::system::process::{self, Ending, Limits, Run};
use crate::system::streams;

/// What a program may print beyond twice the expected output.
const OUTPUT_ALLOWANCE: usize = 16 << 20;
/// What a run may print when its output is to become the expected one.
const BLESSED_OUTPUT: usize = 1 << 30;

/// Run a program on every NAME.in under a folder, and judge it
///
/// This is not a sandbox: the program runs with all your rights.
#[derive(Args)]
#[command(after_help = "Example:\n  huffkit generate suite && huffkit test suite -- ./solution")]
pub(super) struct Arguments {
    /// The folder of cases
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The program and its arguments; with none, huffkit itself is compared byte for byte
    #[arg(last = true, value_name = "PROGRAM")]
    program: Vec<OsString>,
    /// The time for each case, after which the whole process group is killed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// How many cases run at once
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Write a JUnit report here
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write Gradescope's results.json here
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// Rewrite the expected files from huffkit's own answers
    #[arg(long, conflicts_with = "program")]
    bless: bool,
    #[command(flatten)]
    leniency: LeniencyFlags,
}

fn parse_seconds(text: &str) -> Result<Duration> {
    match Duration::try_from_secs_f64(text.parse()?) {
        Ok(time) if !time.is_zero() => Ok(time),
        _ => bail!("it must be a positive number of seconds"),
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let cases = match find_cases(&arguments.folder) {
        Ok(cases) => cases,
        Err(error) => {
            write_reports(arguments, &[broken("suite", Outcome::WrongAnswer, &error)])?;
            return Err(error);
        }
    };
    // The verdicts and reports matter more than the listing, so a failed write does not stop them.
    let (mut stdout, mut listing) = (streams::stdout(), Ok(()));
    let mut list = |line: String| {
        if listing.is_ok() {
            listing = stdout.write_all(format!("{}\n", printable(line.trim_end())).as_bytes());
        }
    };
    let results = run_cases(arguments, &cases, |CaseResult { name, outcome, time, cause }| {
        list(format!("{outcome:3} {:7.3} s  {name}  {cause}", time.as_secs_f64()));
    })?;
    let passed = results.iter().filter(|result| result.outcome == Outcome::Accepted).count();
    list(format!("{passed} passed, {} failed", results.len() - passed));
    write_reports(arguments, &results)?;
    match listing {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write the verdicts")
        }
        _ => Ok(if passed == results.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
    }
}

fn write_reports(arguments: &Arguments, results: &[CaseResult]) -> Result<()> {
    let write = |path: &Option<PathBuf>, report: fn(&[CaseResult]) -> String| {
        path.iter()
            .try_for_each(|path| Output::save(path, Existing::Replace, report(results).as_bytes()))
    };
    write(&arguments.junit, grade::junit).and(write(&arguments.gradescope, grade::gradescope))
}

/// Runs the cases side by side, and shows each result in order as soon as it can.
fn run_cases(
    arguments: &Arguments,
    cases: &[Case],
    mut show: impl FnMut(&CaseResult),
) -> Result<Vec<CaseResult>> {
    let (next, (sender, finished)) = (&AtomicUsize::new(0), mpsc::channel());
    std::thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, arguments.jobs.get().min(cases.len())) {
            let work = move || {
                let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for (index, case) in indexes.map_while(|index| Some((index, cases.get(index)?))) {
                    let result = run_case(arguments, case)
                        .unwrap_or_else(|error| broken(&case.name, Outcome::WrongAnswer, &error));
                    let _ = sender.send((index, result));
                }
            };
            std::thread::Builder::new().spawn_scoped(scope, work).context("cannot start a job")?;
        }
        let (mut results, mut early) = (Vec::new(), BTreeMap::new());
        for (index, result) in finished {
            early.insert(index, result);
            while let Some(result) = early.remove(&results.len()) {
                show(&result);
                results.push(result);
            }
        }
        Ok(results)
    })
}

fn broken(name: &str, outcome: Outcome, error: &anyhow::Error) -> CaseResult {
    CaseResult { name: name.into(), outcome, time: Duration::ZERO, cause: format!("{error:#}") }
}

fn run_case(arguments: &Arguments, case: &Case) -> Result<CaseResult> {
    let expected = case.expected()?;
    let output_bytes = match &expected {
        _ if arguments.bless => BLESSED_OUTPUT,
        Some(expected) => 2 * expected.stdout.len() + OUTPUT_ALLOWANCE,
        None => bail!("the case is broken: it has no expected file, .out or .ans"),
    };
    let mut command = Command::new(
        arguments.program.first().map_or_else(std::env::current_exe, |path| Ok(path.into()))?,
    );
    command.args(arguments.program.iter().skip(1));
    let cannot_start = format!("cannot start {}", command.get_program().display());
    let run = match process::run(
        command,
        case.open()?,
        &Limits { time: arguments.timeout, output_bytes },
    ) {
        Ok(run) => run,
        Err(error) => {
            return Ok(broken(
                &case.name,
                Outcome::RuntimeError,
                &anyhow::Error::new(error).context(cannot_start),
            ));
        }
    };
    let (outcome, cause) = if arguments.bless {
        bless(case, &run, expected)?
    } else {
        let leniency = (!arguments.program.is_empty()).then(|| (&arguments.leniency).into());
        judge_run(case.open()?, &run, &expected.unwrap_or_default(), leniency)
    };
    Ok(CaseResult { name: case.name.clone(), outcome, time: run.time, cause })
}

/// Makes a run that ended properly the expected one.
fn bless(case: &Case, run: &Run, old: Option<Expected>) -> Result<(Outcome, String)> {
    let stderr = matches!(run.ending, Ending::Exited(1)).then(|| run.stderr.clone());
    let new = Expected { stdout: run.stdout.clone(), stderr };
    let (outcome, cause) = judge_run(io::empty(), run, &new, None);
    if outcome != Outcome::Accepted || old.as_ref() == Some(&new) {
        return Ok((outcome, cause));
    }
    case.bless(&new)?;
    Ok((outcome, "rewritten".into()))
}
