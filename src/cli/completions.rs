//! `huffkit completions`.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use clap_complete::Shell;

use crate::system::streams::print;

/// Print a completion script for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  huffkit completions bash > ~/.local/share/bash-completion/completions/huffkit"
)]
pub(super) struct Arguments {
    /// The shell
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, mut program: clap::Command) -> Result<ExitCode> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "huffkit", &mut script);
    print(|output| output.write_all(&script))
}
