//! The flags that `test`, `shrink` and `grade` share.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;

use super::check::LeniencyFlags;
use crate::runner::cases::Case;
use crate::runner::judge::Judge;
use crate::runner::program::{Prepared, Program};
use crate::system::sandbox::Sandbox;
use crate::system::streams::note;

#[derive(Args)]
pub(super) struct RunFlags {
    /// The time for each run, after which its whole process group is killed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// The memory for each process in the sandbox
    #[arg(long, value_name = "MIB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(16..))]
    memory: u32,
    #[command(flatten)]
    leniency: LeniencyFlags,
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration> {
    match Duration::try_from_secs_f64(text.parse()?) {
        Ok(time) if !time.is_zero() => Ok(time),
        _ => bail!("it must be a positive number of seconds"),
    }
}

impl RunFlags {
    pub(super) fn judge(&self) -> Judge {
        Judge { timeout: self.timeout, leniency: Some((&self.leniency).into()), blesses: false }
    }

    /// A sandbox with no sight of the files of `cases`, nor of the `secrets`.
    pub(super) fn sandbox(&self, cases: &[Case], secrets: &[&Path]) -> Result<Sandbox> {
        let mut sandbox = Sandbox::new(self.memory.into())?;
        sandbox.hide(cases.iter().flat_map(|case| [&case.input, &case.stdout]));
        sandbox.hide(secrets);
        Ok(sandbox)
    }
}

/// Builds the program if it is a source file, and shows what the compiler has against it.
pub(super) fn prepare(words: &[OsString], sandbox: Option<Sandbox>) -> Result<Prepared> {
    let program = Program::from_words(words, sandbox.as_ref())?;
    program.as_ref().err().into_iter().flatten().for_each(|line| note(&line.replace('\t', " ")));
    Ok(program)
}
