//! A program that is ready to run: a command, or a source file that has been built.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow};

use super::build::build;
use super::start::{locate, obstacle};
use super::toolchain::Language;
use crate::system::files::first_line;
use crate::system::folders::{entries, is_executable, real_path};
use crate::system::process::{self, Ending, Limits, Run};
use crate::system::sandbox::Sandbox;
use crate::system::scratch::Scratch;

/// What `env` and the shells end with when a command is not found.
const NOT_FOUND: i32 = 127;

pub(crate) struct Program {
    words: Vec<OsString>,
    sandbox: Option<Sandbox>,
    /// Where it runs with no sandbox, if not in the current folder.
    folder: Option<PathBuf>,
    _build: Option<Scratch>,
}

/// A program, or the first lines of the compiler's complaint.
pub(crate) type Prepared = Result<Program, Vec<String>>;

impl Program {
    /// The program that `words` name; with none, huffkit itself.
    pub(crate) fn from_words(words: &[OsString], sandbox: Option<&Sandbox>) -> Result<Prepared> {
        let Some((first, arguments)) = words.split_first() else {
            return Self::from_words(&[std::env::current_exe()?.into()], sandbox);
        };
        let path = Path::new(first);
        // Files from some disks are all executable, so that alone does not make one a program.
        let runs = |file: &Path| is_executable(file) && first_line(file).starts_with("#!");
        if Language::of(path).is_none()
            || !path.is_file()
            || locate(path).is_some_and(|file| runs(&file))
        {
            let mut program =
                Self { words: words.into(), sandbox: None, folder: None, _build: None };
            program.sandbox = sandbox.map(|sandbox| sandbox.showing(program.pin_files()));
            return Ok(Ok(program));
        }
        let source = real_path(path)?;
        let is_header =
            |file: &PathBuf| file.extension().is_some_and(|end| end == "h" || end == "hpp");
        let beside = source.parent().and_then(|folder| entries(folder).ok()).unwrap_or_default();
        let shown = beside.into_iter().filter(is_header).chain([source.clone()]);
        Ok(Self::from_source(path, shown, sandbox)?.map(|mut program| {
            program.words.extend_from_slice(arguments);
            Self { folder: None, ..program }
        }))
    }

    /// Builds `source`. In a sandbox it sees the real paths `shown`, its toolchain and no more.
    pub(super) fn from_source(
        source: &Path,
        shown: impl IntoIterator<Item = PathBuf>,
        sandbox: Option<&Sandbox>,
    ) -> Result<Prepared> {
        let language = Language::of(source).ok_or_else(|| anyhow!("it is no source file"))?;
        let (toolchain, output) = (language.toolchain()?, Scratch::new()?);
        let shown = shown.into_iter().chain(toolchain.paths.clone()).chain([output.path().into()]);
        let sandbox = sandbox.map(|sandbox| sandbox.showing(shown));
        let built = build(language, &real_path(source)?, output.path(), sandbox.as_ref())?;
        let folder = Some(output.path().into());
        Ok(built.map(|words| Self { words, sandbox, folder, _build: Some(output) }))
    }

    /// Names the command's files by their real paths, and gives what a sandbox must show for it.
    fn pin_files(&mut self) -> Vec<PathBuf> {
        let Some(file) = locate(Path::new(&self.words[0])) else { return Vec::new() };
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let runtime = [("python", Language::Python), ("java", Language::Java)]
            .into_iter()
            .find_map(|(start, language)| {
                name.starts_with(start).then(|| language.installed_at(&file))?
            });
        let (mut shown, is_pinned) = (Vec::new(), runtime.is_some());
        self.words[0] = runtime
            .map_or(file, |runtime| {
                shown = runtime.paths;
                runtime.compiler
            })
            .into();
        for word in self.words.iter_mut().skip(usize::from(is_pinned)) {
            if let Some(real) = real_path(Path::new(word)).ok().filter(|real| real.is_file()) {
                *word = real.clone().into();
                shown.push(real);
            }
        }
        shown
    }

    /// An error means that the program did not start.
    pub(super) fn run(&self, input: File, limits: &Limits) -> Result<Run> {
        let program = Path::new(&self.words[0]);
        let run = match &self.sandbox {
            Some(sandbox) => sandbox.run(&self.words, None, input, limits),
            None => process::run(&self.words, self.folder.as_deref(), input, limits),
        };
        let may_not_have_started =
            run.as_ref().map_or(true, |run| matches!(run.ending, Ending::Exited(NOT_FOUND)));
        let run = match may_not_have_started.then(|| obstacle(program)).flatten() {
            Some(obstacle) => Err(Error::msg(obstacle)),
            None => run.map_err(Error::new),
        };
        run.map_err(|error| error.context(format!("cannot start {}", program.display())))
    }
}
