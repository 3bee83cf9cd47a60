//! Outputs that appear whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use super::input::Input;
use super::interrupt::{Cleanup, cleanups};
use super::streams::{self, is_standard, same_identity};

/// What to do about a file that is already at the target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Existing {
    Refuse,
    Replace,
}

impl Existing {
    pub(crate) fn replace_if(force: bool) -> Self {
        if force { Self::Replace } else { Self::Refuse }
    }
}

pub(crate) enum Output {
    /// Standard output, a device or a pipe: written to, never replaced.
    Stream(Box<dyn Write + Send>),
    File(Box<PendingFile>),
}

/// A temporary file beside its target. Dropping it, or a signal, removes it.
pub(crate) struct PendingFile {
    temporary: NamedTempFile,
    target: PathBuf,
    existing: Existing,
    source: Option<Metadata>,
    _removal: Cleanup,
}

impl Output {
    /// Starts the output at `path`, or standard output for `-`. It may not be `source`, whose
    /// permissions and modification time it will take.
    pub(crate) fn create(path: &Path, existing: Existing, source: Option<&Input>) -> Result<Self> {
        let stdout = streams::metadata_of(io::stdout());
        let found = if is_standard(path) { stdout.clone() } else { fs::metadata(path).ok() };
        if let (Some(source), Some(found)) = (source, &found) {
            ensure!(
                !source.is_same_file(path, found),
                "{}: the output is the input",
                source.name()
            );
        }
        // A path such as /dev/stdout may lead to a regular file, which is the shell's to keep.
        let is_stdout = found.as_ref().zip(stdout.as_ref()).and_then(|(a, b)| same_identity(a, b));
        if is_standard(path) || is_stdout == Some(true) {
            return Ok(Self::Stream(streams::stdout()));
        }
        let cannot = || format!("cannot write {}", path.display());
        match found {
            Some(found) if found.is_dir() => bail!("{}: is a folder, not a file", path.display()),
            Some(found) if !found.is_file() => {
                return Ok(Self::Stream(Box::new(
                    File::options().write(true).open(path).with_context(cannot)?,
                )));
            }
            _ if existing == Existing::Refuse && path.symlink_metadata().is_ok() => {
                bail!(already_exists(path))
            }
            _ => {}
        }
        // Through a symbolic link, it is the file that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let pending =
            PendingFile::create(target, existing, source.and_then(Input::metadata).cloned());
        Ok(Self::File(Box::new(pending.with_context(cannot)?)))
    }

    /// Whether both would end up as the same file.
    pub(crate) fn has_target_of(&self, other: &Self) -> bool {
        let place = |file: &PendingFile| {
            (
                fs::canonicalize(folder_of(&file.target)).ok(),
                file.target.file_name().map(ToOwned::to_owned),
            )
        };
        matches!((self, other), (Self::File(own), Self::File(other)) if place(own) == place(other))
    }

    /// Writes a whole file.
    pub(crate) fn save(path: &Path, existing: Existing, bytes: &[u8]) -> Result<()> {
        let mut output = Self::create(path, existing, None)?;
        output.write_all(bytes).with_context(|| format!("cannot write {}", path.display()))?;
        output.finish()
    }

    /// Puts the output in place.
    pub(crate) fn finish(self) -> Result<()> {
        match self {
            Self::Stream(mut stream) => stream.flush().context("cannot write the output"),
            Self::File(file) => file.put_in_place(),
        }
    }

    /// Like [`Self::finish`], and waits until the disk has it. False if it is not a file.
    pub(crate) fn finish_durably(self) -> Result<bool> {
        let Self::File(file) = &self else { return self.finish().map(|()| false) };
        let (folder, cannot) =
            (folder_of(&file.target).to_owned(), format!("cannot sync {}", file.target.display()));
        file.temporary.as_file().sync_all().context(cannot.clone())?;
        self.finish()?;
        if cfg!(unix) {
            File::open(folder).and_then(|folder| folder.sync_all()).context(cannot)?;
        }
        Ok(true)
    }
}

pub(crate) fn already_exists(path: &Path) -> String {
    format!("{}: already exists; use -f to overwrite it", path.display())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl PendingFile {
    fn create(target: PathBuf, existing: Existing, source: Option<Metadata>) -> io::Result<Self> {
        let mut options = File::options();
        options.write(true).create_new(true);
        // A copy of a file stays private until it is given that file's permissions.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if source.is_some() { 0o600 } else { 0o666 },
        );
        let mut cleanups = cleanups();
        let temporary = tempfile::Builder::new()
            .prefix(".huffkit-")
            .make_in(folder_of(&target), |path| options.open(path))?;
        let path = temporary.path().to_owned();
        let removal = cleanups.add(move || drop(fs::remove_file(path)));
        Ok(Self { temporary, target, existing, source, _removal: removal })
    }

    fn put_in_place(self) -> Result<()> {
        let cannot = || format!("cannot write {}", self.target.display());
        if let Some(source) = &self.source {
            carry_over(source, self.temporary.as_file());
        }
        if self.target.exists() {
            // Otherwise a crash could leave neither the old content nor the new.
            self.temporary.as_file().sync_all().with_context(cannot)?;
        }
        let _no_signal_yet = cleanups();
        let placed = match self.existing {
            Existing::Replace => self.temporary.persist(&self.target),
            Existing::Refuse => self.temporary.persist_noclobber(&self.target),
        };
        match placed.map_err(|failure| failure.error) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                bail!(already_exists(&self.target))
            }
            placed => placed.map(drop).with_context(cannot),
        }
    }
}

/// Some file systems keep neither times nor permissions, which is no reason to fail.
fn carry_over(source: &Metadata, file: &File) {
    let _ = source.modified().and_then(|time| file.set_modified(time));
    #[cfg(unix)]
    let permissions = {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        // In another group, the source's group rights would reach other people, and its group's
        // members would fall under the rights of everyone else.
        let mode = source.mode() & 0o777;
        let shared = mode & (mode >> 3) & 0o7;
        let same_group = fchown(file, None, Some(source.gid())).is_ok();
        let _ = fchown(file, Some(source.uid()), None);
        fs::Permissions::from_mode(if same_group {
            mode
        } else {
            mode & 0o700 | shared << 3 | shared
        })
    };
    #[cfg(not(unix))]
    let permissions = source.permissions();
    let _ = file.set_permissions(permissions);
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::File(file) => file.temporary.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::File(_) => Ok(()),
        }
    }
}
