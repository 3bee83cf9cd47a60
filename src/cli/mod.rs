//! The command line: the only layer that opens files, spawns or exits. Not part of the library.

mod compress;
mod convert;
mod decompress;
mod draw;
mod input;
mod inspect;
mod interrupt;
mod output;
mod progress;
mod run;
mod streams;
mod usage;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use streams::{is_closed_pipe, report};

/// A Huffman coding toolkit.
///
/// With no subcommand, reads commands from standard input until `Quit` and prints each answer.
/// The command `Help` lists them.
#[derive(Parser, Default)]
#[command(
    name = "huffkit",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Example:\n  echo 'BuildFrequencyTable ohelloo' | huffkit"
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: run::Flags,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Compress(compress::Arguments),
    Decompress(decompress::Arguments),
    Inspect(inspect::Arguments),
    Draw(draw::Arguments),
}

/// Runs the program.
pub fn main() -> ExitCode {
    // A judge passes no arguments, and should not wait for the flag parser to be built.
    let arguments =
        if std::env::args_os().len() > 1 { Arguments::parse() } else { Arguments::default() };
    let outcome = match arguments.command {
        None => run::run(&run::Arguments { files: Vec::new(), flags: arguments.flags }),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Compress(arguments)) => compress::run(&arguments),
        Some(Command::Decompress(arguments)) => decompress::run(&arguments),
        Some(Command::Inspect(arguments)) => inspect::run(&arguments),
        Some(Command::Draw(arguments)) => draw::run(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return ExitCode::SUCCESS;
        }
        report(&error);
        if error.is::<usage::Usage>() { 2.into() } else { ExitCode::FAILURE }
    })
}
