//! The verdict on one run of a program.

use std::fmt;
use std::time::Duration;

use itertools::{EitherOrBoth, Itertools};

use super::check::upgrade_step;
use super::output::first_difference;
use super::{Leniency, Status, check};
use crate::notation::excerpt_bytes;
use crate::system::process::{Ending, Run};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    WrongAnswer,
    RuntimeError,
    TimeLimit,
    OutputLimit,
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Accepted => "AC",
            Self::WrongAnswer => "WA",
            Self::RuntimeError => "RE",
            Self::TimeLimit => "TLE",
            Self::OutputLimit => "OLE",
        })
    }
}

pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) outcome: Outcome,
    pub(crate) time: Duration,
    pub(crate) cause: String,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Expected {
    pub(crate) stdout: Vec<u8>,
    /// Present if the run must fail, with status 1.
    pub(crate) stderr: Option<Vec<u8>>,
}

/// With no `leniency` the comparison is byte for byte; with one, the checker judges by `script`.
pub(crate) fn judge_run(
    script: impl std::io::Read,
    run: &Run,
    expected: &Expected,
    leniency: Option<Leniency>,
) -> (Outcome, String) {
    let with_stderr = |cause: String| match run.stderr.trim_ascii() {
        [] => cause,
        stderr => format!("{cause}; standard error ends with {}", last_line(stderr)),
    };
    match (&run.ending, &expected.stderr) {
        (Ending::TimedOut(limit), _) => {
            return (Outcome::TimeLimit, format!("still running after {} s", limit.as_secs_f64()));
        }
        (Ending::Flooded(limit), _) => {
            return (Outcome::OutputLimit, format!("printed more than {limit} bytes"));
        }
        (Ending::Killed(how), _) => {
            return (Outcome::RuntimeError, with_stderr(format!("ended by {how}")));
        }
        (Ending::Exited(0), None) | (Ending::Exited(1), Some(_)) => {}
        (Ending::Exited(0), Some(_)) => {
            return (
                Outcome::WrongAnswer,
                "ended with status 0, but an error and status 1 are expected".into(),
            );
        }
        (Ending::Exited(status), _) => {
            return (Outcome::RuntimeError, with_stderr(format!("ended with status {status}")));
        }
    }
    let fault = match (leniency, &expected.stderr) {
        (Some(leniency), None) => {
            let verdict =
                check(script, run.stdout.as_slice(), Some(expected.stdout.as_slice()), leniency);
            match verdict.status() {
                Status::Right => None,
                Status::JudgeFailure => Some(format!("the case is broken: {}", verdict.message)),
                Status::Wrong | Status::Malformed => Some(verdict.explanation()),
            }
        }
        (_, stderr) => {
            let exact = leniency.is_none_or(|leniency| leniency.strict);
            let in_stderr = || {
                difference(
                    "standard error",
                    stderr.as_deref().unwrap_or_default(),
                    &run.stderr,
                    exact,
                )
            };
            let in_stdout =
                difference("output", &expected.stdout, &run.stdout, exact).map(|cause| {
                    let verdict = check(
                        script,
                        expected.stdout.as_slice(),
                        None::<&[u8]>,
                        Leniency::default(),
                    );
                    cause + upgrade_step(&verdict)
                });
            in_stdout.or_else(in_stderr)
        }
    };
    fault.map_or((Outcome::Accepted, String::new()), |cause| (Outcome::WrongAnswer, cause))
}

/// The last line is where most runtimes say what went wrong.
fn last_line(text: &[u8]) -> String {
    const SHOWN: usize = 200;
    let line = text.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    format!("'{}'", String::from_utf8_lossy(&line[..line.len().min(SHOWN)]))
}

fn difference(stream: &str, expected: &[u8], found: &[u8], exact: bool) -> Option<String> {
    let [expected, found] = [expected, found].map(|text| {
        let trimmed = move |text| if exact { text } else { <[u8]>::trim_ascii_end(text) };
        trimmed(text).split_inclusive(|&byte| byte == b'\n').map(trimmed)
    });
    expected.zip_longest(found).zip(1..).find_map(|(pair, line): (_, u64)| {
        let cause = match pair {
            EitherOrBoth::Both(expected, found) => {
                (expected != found).then(|| first_difference(expected, found))?
            }
            EitherOrBoth::Left(expected) => {
                format!("missing: expected {}", excerpt_bytes(expected))
            }
            EitherOrBoth::Right(found) => format!("left over: {}", excerpt_bytes(found)),
        };
        Some(format!("{stream} line {line}: {cause}"))
    })
}
