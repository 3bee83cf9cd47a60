//! Standard streams and error lines, shared by the subcommands.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};

use super::identity::as_file;
use crate::notation::{WARNING_START, printable};

/// Whether `path` is `-`, which stands for a standard stream.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The paths, or `-` if there are none.
pub(crate) fn or_standard(paths: &[PathBuf]) -> impl Iterator<Item = &Path> {
    paths.iter().map(PathBuf::as_path).chain(paths.is_empty().then_some(Path::new("-")))
}

/// Hands a buffered standard output to `write`, and flushes it.
pub(crate) fn print(
    write: impl FnOnce(&mut BufWriter<Box<dyn Write + Send>>) -> io::Result<()>,
) -> Result<ExitCode> {
    let mut output = BufWriter::with_capacity(64 << 10, stdout());
    write(&mut output).and_then(|()| output.flush()).context("cannot write the output")?;
    Ok(ExitCode::SUCCESS)
}

/// Standard output without the standard library's line buffer, which splits large writes and
/// hides a descriptor that cannot be written.
pub(crate) fn stdout() -> Box<dyn Write + Send> {
    // A Windows console needs the library's conversion of text.
    match as_file(io::stdout()).filter(|_| cfg!(unix)) {
        Some(file) => Box::new(file),
        None => Box::new(io::stdout()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn note(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

pub(crate) fn warn(text: &str) {
    note(&format!("{WARNING_START}{text}"));
}

/// Writes an error and its causes as one line.
pub(crate) fn report(error: &anyhow::Error) {
    note(&format!("huffkit: {error:#}"));
}

/// Whether the reader of our output has gone away.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
