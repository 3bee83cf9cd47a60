//! Temporary files and folders that never outlive the program.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::folders::real_path;
use super::interrupt::{Cleanup, cleanups};

/// An empty folder. Dropping it, or a signal, removes it.
pub(crate) struct Scratch {
    path: PathBuf,
    _removal: Cleanup,
}

impl Scratch {
    pub(crate) fn new() -> Result<Self> {
        let parent = real_path(&std::env::temp_dir())?;
        let mut cleanups = cleanups();
        let folder = tempfile::Builder::new().prefix("huffkit-").tempdir_in(parent);
        let folder = folder.context("cannot make a temporary folder")?;
        Ok(Self { path: folder.path().into(), _removal: cleanups.add(move || drop(folder)) })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

/// A file with no name that holds what `content` yields, ready to be read.
pub(crate) fn nameless_copy(mut content: impl Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    io::copy(&mut content, &mut file)?;
    file.rewind()?;
    Ok(file)
}
