//! `huffkit generate`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::Args;

use crate::grade;
use crate::script::{self, Options};
use crate::system::output::{Existing, Output, already_exists};

/// Write a suite of test cases that catches common mistakes
#[derive(Args)]
#[command(after_help = "Example:\n  huffkit generate suite --seed 7 --large")]
pub(super) struct Arguments {
    /// The folder for the NAME.in and NAME.out files; it is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The same seed gives the same bytes, everywhere and in every release
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Add cases at the judge's bounds
    #[arg(long)]
    large: bool,
    /// Overwrite existing files
    #[arg(short, long)]
    force: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut files = Vec::new();
    for (name, script) in grade::suite(arguments.seed, arguments.large) {
        let mut answers = Vec::new();
        script::run(script.as_bytes(), &mut answers, Options::default())?;
        let path = arguments.folder.join(name);
        files.extend([
            (path.with_extension("in"), script.into_bytes()),
            (path.with_extension("out"), answers),
        ]);
    }
    if let Some((path, _)) =
        files.iter().find(|(path, _)| !arguments.force && path.symlink_metadata().is_ok())
    {
        bail!(already_exists(path));
    }
    std::fs::create_dir_all(&arguments.folder)
        .with_context(|| format!("cannot make {}", arguments.folder.display()))?;
    for (path, bytes) in &files {
        Output::save(path, Existing::replace_if(arguments.force), bytes)?;
    }
    Ok(ExitCode::SUCCESS)
}
