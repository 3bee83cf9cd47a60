//! Standard streams, named inputs and error lines, shared by the subcommands.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::notation::printable;

/// Whether `path` is `-`, which stands for a standard stream.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The paths, or `-` if there are none.
pub(super) fn or_standard(paths: &[PathBuf]) -> impl Iterator<Item = &Path> {
    paths.iter().map(PathBuf::as_path).chain(paths.is_empty().then_some(Path::new("-")))
}

/// Opens a file to read, refusing a folder.
pub(super) fn open_file(path: &Path) -> Result<File> {
    ensure!(!path.is_dir(), "{}: is a folder, not a file", path.display());
    File::open(path).with_context(|| format!("cannot open {}", path.display()))
}

/// Opens a file, or standard input for `-`.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    Ok(if is_standard(path) { Box::new(io::stdin()) } else { Box::new(open_file(path)?) })
}

/// Standard output without the standard library's line buffer, which splits large writes and
/// hides a descriptor that cannot be written.
pub(super) fn stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn note(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

/// Writes an error and its causes as one line.
pub(super) fn report(error: &anyhow::Error) {
    note(&format!("huffkit: {error:#}"));
}

/// Whether the reader of our output has gone away.
pub(super) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
