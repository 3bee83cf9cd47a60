//! `huffkit` and `huffkit run`: the interpreter.

use std::io::{self, IsTerminal, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Error, Result};
use clap::{Args, ValueEnum};

use crate::code::TieRule;
use crate::script::{self, Interpreter, Options};
use crate::system::input::Input;
use crate::system::streams::{self, is_standard, note, report, warn};

/// Answer each script file in turn
#[derive(Args)]
#[command(after_help = "Example:\n  huffkit run --keep-going first.in second.in")]
pub(super) struct Arguments {
    /// The scripts; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) flags: Flags,
}

#[derive(Args, Default)]
pub(super) struct Flags {
    /// Print whole counts of trees, not modulo 1000000007
    #[arg(long)]
    exact_counts: bool,
    /// After an error, resume at the next command; the status is still 1
    #[arg(long)]
    keep_going: bool,
    /// How the two tree builders break ties [default: oldest]
    #[arg(long, value_enum, value_name = "RULE")]
    ties: Option<Ties>,
}

impl Flags {
    /// Whether they ask for nothing but what is the default.
    pub(super) fn are_default(&self) -> bool {
        !self.exact_counts && !self.keep_going && self.ties.unwrap_or_default() == Ties::default()
    }

    /// Takes in the flags that stand before `run`.
    pub(super) fn add(&mut self, earlier: Self) {
        self.exact_counts |= earlier.exact_counts;
        self.keep_going |= earlier.keep_going;
        self.ties = self.ties.or(earlier.ties);
    }
}

/// The tie rules as flag values. The library's own type stays free of the flag parser.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum Ties {
    /// The tree created first (the judge's rule)
    #[default]
    Oldest,
    /// Whatever an array min-heap yields, branches before leaves
    Heap,
    /// Two queues over floating-point probabilities
    Probability,
    /// A merged tree before a leaf or an older tree
    Newest,
}

impl From<Ties> for TieRule {
    fn from(ties: Ties) -> Self {
        match ties {
            Ties::Oldest => Self::Oldest,
            Ties::Heap => Self::Heap,
            Ties::Probability => Self::Probability,
            Ties::Newest => Self::Newest,
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut session = Session { flags: &arguments.flags, status: ExitCode::SUCCESS };
    for path in streams::or_standard(&arguments.files) {
        if session.answer(path).is_break() {
            break;
        }
    }
    Ok(session.status)
}

struct Session<'a> {
    flags: &'a Flags,
    status: ExitCode,
}

impl Session<'_> {
    fn answer(&mut self, path: &Path) -> ControlFlow<()> {
        let interactive = is_standard(path) && io::stdin().is_terminal();
        let keep_going = self.flags.keep_going || interactive;
        let mut input: Box<dyn Read> = match Input::open(path) {
            Ok(input) if interactive => {
                note("huffkit: type Help for the commands, Quit to leave");
                Box::new(Prompting(input))
            }
            Ok(input) => Box::new(input),
            Err(error) => return self.fail(&error, keep_going),
        };
        let options = Options {
            exact_counts: self.flags.exact_counts,
            ties: self.flags.ties.unwrap_or_default().into(),
        };
        let mut output = streams::stdout();
        let mut interpreter = Interpreter::of(&mut *input, &mut output, options);
        loop {
            let outcome = interpreter.step();
            if let Some(warning) = interpreter.take_warning() {
                let file =
                    if is_standard(path) { String::new() } else { format!("{}: ", path.display()) };
                warn(&format!("{file}{warning}"));
            }
            match outcome {
                Ok(true) => {}
                Ok(false) => return ControlFlow::Continue(()),
                Err(script::Error::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                    return ControlFlow::Break(());
                }
                Err(error @ script::Error::Write(_)) => self.fail(&error.into(), false)?,
                Err(error) if is_standard(path) => self.fail(&error.into(), keep_going)?,
                Err(error) => {
                    self.fail(&Error::new(error).context(path.display().to_string()), keep_going)?
                }
            }
        }
    }

    fn fail(&mut self, error: &Error, keep_going: bool) -> ControlFlow<()> {
        report(error);
        self.status = ExitCode::FAILURE;
        if keep_going { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// A terminal yields one line for each read, so a prompt before each read is one for each line.
struct Prompting<R>(R);

impl<R: Read> Read for Prompting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let _ = io::stderr().write_all(b"> ");
        self.0.read(buffer)
    }
}
