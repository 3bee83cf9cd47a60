//! The languages that a source file may be in, and the installed compiler for each.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow};

use crate::system::folders::{on_path, real_path};
use crate::system::process::ask;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    C,
    Cpp,
    Rust,
    Java,
    Python,
}

pub(super) struct Toolchain {
    pub(super) compiler: PathBuf,
    /// What a sandbox must show for it to work.
    pub(super) paths: Vec<PathBuf>,
}

impl Language {
    pub(super) fn of(source: &Path) -> Option<Self> {
        Some(match source.extension()?.to_str()? {
            "C" => Self::Cpp,
            extension => match extension.to_lowercase().as_str() {
                "c" => Self::C,
                "cpp" | "cc" | "cxx" | "c++" => Self::Cpp,
                "rs" => Self::Rust,
                "java" => Self::Java,
                "py" => Self::Python,
                _ => return None,
            },
        })
    }

    fn commands(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::C => ("C compiler", &["gcc", "cc", "clang"]),
            Self::Cpp => ("C++ compiler", &["g++", "c++", "clang++"]),
            Self::Rust => ("Rust compiler", &["rustc"]),
            Self::Java => ("Java compiler", &["javac"]),
            Self::Python => ("Python interpreter", &["python3", "python", "pypy3"]),
        }
    }

    /// Looks for it only once.
    pub(super) fn toolchain(self) -> Result<&'static Toolchain> {
        static FOUND: [OnceLock<Option<Toolchain>>; 5] = [const { OnceLock::new() }; 5];
        let (tool, commands) = self.commands();
        let find = || commands.iter().flat_map(on_path).find_map(|path| self.installed_at(&path));
        FOUND[self as usize].get_or_init(find).as_ref().ok_or_else(|| {
            anyhow!("no {tool} is installed: {} is not found on PATH", commands.join(" or "))
        })
    }

    /// Rustup and pyenv put a stand-in on PATH, which is slow and needs the home folder.
    pub(super) fn installed_at(self, command: &Path) -> Option<Toolchain> {
        let compiler: PathBuf = match self {
            Self::Rust => Path::new(&ask(command, &["--print", "sysroot"])?)
                .join("bin")
                .join(command.file_name()?),
            Self::Python => {
                ask(command, &["-I", "-c", "import sys; print(sys.executable)"])?.into()
            }
            Self::Java => real_path(command).ok()?,
            Self::C | Self::Cpp => command.into(),
        };
        // The file keeps its name: a virtual environment and a compiler cache both go by it.
        let compiler = real_path(compiler.parent()?).ok()?.join(compiler.file_name()?);
        let paths = [&compiler, &real_path(&compiler).ok()?].map(|file| installation(file));
        Some(Toolchain { compiler, paths: paths.into() })
    }
}

/// The folder that holds `file`'s `bin`; or just `file`, if that folder holds private things too.
fn installation(file: &Path) -> PathBuf {
    let private = std::env::home_dir().unwrap_or_default().join(".local");
    let prefix = file.parent().filter(|folder| folder.ends_with("bin")).and_then(Path::parent);
    prefix.filter(|prefix| !private.starts_with(prefix)).unwrap_or(file).into()
}
