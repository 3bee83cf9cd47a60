//! The files of a test case: finding them, reading what is expected, and rewriting it.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::grade::Expected;
use crate::system::output::{Existing, Output};

pub(crate) struct Case {
    /// The path below the suite's folder, with no extension.
    pub(crate) name: String,
    pub(crate) input: PathBuf,
}

/// Every `NAME.in` under `root`, in order. Links to folders are not followed, as they may loop.
pub(crate) fn find_cases(root: &Path) -> Result<Vec<Case>> {
    let (mut folders, mut inputs) = (vec![root.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        for entry in entries.with_context(|| format!("cannot read {}", folder.display()))? {
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if entry.path().extension().is_some_and(|extension| extension == "in") {
                inputs.push(entry.path());
            }
        }
    }
    ensure!(!inputs.is_empty(), "{}: no cases, as no file ends in .in", root.display());
    inputs.sort();
    let name = |input: &Path| {
        input.strip_prefix(root).unwrap_or(input).with_extension("").display().to_string()
    };
    Ok(inputs.into_iter().map(|input| Case { name: name(&input), input }).collect())
}

impl Case {
    fn stdout_path(&self) -> PathBuf {
        let [out, ans] = ["out", "ans"].map(|extension| self.input.with_extension(extension));
        if ans.exists() && !out.exists() { ans } else { out }
    }

    pub(crate) fn open(&self) -> Result<fs::File> {
        // Opening a named pipe would wait for ever.
        ensure!(self.input.is_file(), "{} is not a regular file", self.input.display());
        fs::File::open(&self.input).with_context(|| format!("cannot open {}", self.input.display()))
    }

    /// What the case expects, or `None` if no file says.
    pub(crate) fn expected(&self) -> Result<Option<Expected>> {
        let read = |path: PathBuf| {
            path.is_file()
                .then(|| fs::read(&path).with_context(|| format!("cannot read {}", path.display())))
                .transpose()
        };
        Ok(match (read(self.stdout_path())?, read(self.input.with_extension("err"))?) {
            (None, None) => None,
            (stdout, stderr) => Some(Expected { stdout: stdout.unwrap_or_default(), stderr }),
        })
    }

    pub(crate) fn bless(&self, expected: &Expected) -> Result<()> {
        Output::save(&self.stdout_path(), Existing::Replace, &expected.stdout)?;
        let path = self.input.with_extension("err");
        match &expected.stderr {
            Some(stderr) => Output::save(&path, Existing::Replace, stderr),
            None if path.exists() => {
                fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))
            }
            None => Ok(()),
        }
    }
}
