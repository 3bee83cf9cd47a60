//! Building a source file.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use itertools::Itertools;

use super::toolchain::Language;
use crate::notation::to_utf8;
use crate::system::files::write_in_place;
use crate::system::input::Input;
use crate::system::process::{self, Ending, Limits};
use crate::system::sandbox::Sandbox;
use crate::system::scratch::nameless_copy;

const LIMITS: Limits = Limits { time: Duration::from_secs(60), output_bytes: 1 << 20 };
const COMPILER_MEMORY_MIB: u64 = 2048;
const MAX_JAVA_BYTES: usize = 16 << 20;
const SHOWN_LINES: usize = 20;
const SHOWN_COLUMNS: usize = 200;
const TOO_SLOW: &str = "still compiling after";
const PYTHON_CHECK: &str = "import sys; sys.tracebacklimit = 0; \
    compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')";

/// The command that runs what was built, or the first lines of the compiler's complaint.
pub(super) type Built = Result<Vec<OsString>, Vec<String>>;

fn words(parts: &[&dyn AsRef<OsStr>]) -> Vec<OsString> {
    parts.iter().map(|part| part.as_ref().into()).collect()
}

/// Builds the real path `source` into the folder `output`. An error is no fault of the source's.
pub(super) fn build(
    language: Language,
    source: &Path,
    output: &Path,
    sandbox: Option<&Sandbox>,
) -> Result<Built> {
    let compiler = &language.toolchain()?.compiler;
    let folder = source.parent().context("a source file has a folder")?;
    // Behind `./`, no name is taken for a flag.
    let name = Path::new(".").join(source.file_name().unwrap_or_default());
    let binary = output.join("solution").with_extension(std::env::consts::EXE_EXTENSION);
    let native = |flags: &[&str], libraries: &[&str]| {
        let mut compile = words(&[compiler]);
        compile.extend(flags.iter().map(OsString::from));
        compile.extend(words(&[&name, &"-o", &binary]));
        compile.extend(libraries.iter().map(OsString::from));
        (compile, words(&[&binary]))
    };
    let (compile, run) = match language {
        Language::C => native(&["-O2", "-x", "c"], &["-lm"]),
        Language::Cpp => native(&["-O2", "-std=gnu++20", "-x", "c++"], &["-pthread"]),
        Language::Rust => {
            native(&["-O", "-Awarnings", "--edition=2021", "--crate-name=solution"], &[])
        }
        Language::Python => (
            words(&[compiler, &"-I", &"-c", &PYTHON_CHECK, &name]),
            words(&[compiler, &"-B", &source]),
        ),
        Language::Java => {
            let (copy, class) = match copy_java(source, output) {
                Ok(found) => found,
                Err(error) => return Ok(Err(vec![format!("{error:#}")])),
            };
            let heap = format!("-Xmx{}m", sandbox.map_or(1024, |sandbox| sandbox.memory_mib / 2));
            let java = compiler.with_file_name("java");
            let flags =
                ["-J-Xmx512m", "-nowarn", "-proc:none", "-encoding", "UTF-8", "-sourcepath", "."];
            let mut compile = words(&[compiler, &"-d", &output, &copy]);
            compile.extend(flags.map(OsString::from));
            (
                compile,
                words(&[&java, &heap, &"-Xss64m", &"-XX:+UseSerialGC", &"-cp", &output, &class]),
            )
        }
    };
    let mut complaint = compile_in(folder, &compile, output, sandbox)?;
    // What the compiler takes with no flags is right too, though a newer standard refuses it.
    if language == Language::Cpp
        && complaint.as_ref().is_some_and(|lines| !lines[0].starts_with(TOO_SLOW))
    {
        let plain = native(&["-O2", "-x", "c++"], &["-pthread"]).0;
        complaint = compile_in(folder, &plain, output, sandbox)?.and(complaint);
    }
    Ok(complaint.map_or(Ok(run), Err))
}

/// The first lines of the complaint, if the compiler fails.
fn compile_in(
    folder: &Path,
    words: &[OsString],
    output: &Path,
    sandbox: Option<&Sandbox>,
) -> Result<Option<Vec<String>>> {
    let run = if let Some(sandbox) = sandbox {
        let mut sandbox = sandbox.clone().writing_to(output);
        sandbox.memory_mib = COMPILER_MEMORY_MIB;
        sandbox.run(words, Some(folder), std::io::empty(), &LIMITS)
    } else {
        process::run(words, Some(folder), nameless_copy(std::io::empty())?, &LIMITS)
    };
    let run = run.with_context(|| format!("cannot start {}", words[0].display()))?;
    let said = String::from_utf8_lossy(&[run.stderr, run.stdout].concat())
        .replace(&format!("{}{}", output.display(), std::path::MAIN_SEPARATOR), "");
    let lines = said.lines().map(|line| line.chars().take(SHOWN_COLUMNS).collect());
    Ok(match run.ending {
        Ending::Exited(0) => None,
        Ending::TimedOut(time) => Some(vec![format!("{TOO_SLOW} {} s", time.as_secs())]),
        _ if said.trim().is_empty() => Some(vec!["the compiler failed with no message".into()]),
        _ => Some(lines.take(SHOWN_LINES).collect()),
    })
}

/// Java wants a file named for its public class, in plain UTF-8. Gives the copy and the main class.
fn copy_java(source: &Path, output: &Path) -> Result<(PathBuf, String)> {
    let bytes = Input::open(source)?.read_whole(MAX_JAVA_BYTES)?;
    let text = String::from_utf8_lossy(&to_utf8(&bytes)).into_owned();
    let (mut package, mut public, mut main) = (String::new(), None, None);
    let (mut depth, mut is_public, mut class) = (0, false, "Main");
    for (before, word, after) in java_words(&text).tuple_windows() {
        match (depth, word) {
            (_, "{") => (depth, is_public) = (depth + 1, false),
            (_, "}") => depth -= 1,
            (0, "package") => package = format!("{after}."),
            (0, "class" | "interface" | "enum" | "record") => {
                class = after;
                public = public.or(Some(class).filter(|_| is_public));
            }
            (1, "main") if before == "void" && (main.is_none() || public == Some(class)) => {
                main = Some(class);
            }
            _ => is_public |= depth == 0 && word == "public",
        }
    }
    let copy = output.join(format!("{}.java", public.or(main).unwrap_or("Main")));
    write_in_place(&copy, &text)?;
    Ok((copy, package + main.or(public).unwrap_or(class)))
}

/// The names and braces of Java source, past comments and literals, after one empty word.
fn java_words(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '.');
    let words = std::iter::from_fn(move || {
        loop {
            let pairs =
                [("//", "\n"), ("/*", "*/"), ("\"\"\"", "\"\"\""), ("\"", "\""), ("'", "'")];
            if let Some((open, close)) = pairs.iter().find(|pair| rest.starts_with(pair.0)) {
                rest = &rest[open.len()..];
                while !rest.is_empty() && !rest.starts_with(close) {
                    let is_escape = open == close && rest.starts_with('\\');
                    let mut chars = rest.chars();
                    chars.nth(usize::from(is_escape));
                    rest = chars.as_str();
                }
                rest = rest.strip_prefix(close).unwrap_or(rest);
                continue;
            }
            let first = rest.chars().next()?;
            let length = rest.find(|c| !is_name(c)).unwrap_or(rest.len()).max(first.len_utf8());
            let word;
            (word, rest) = rest.split_at(length);
            if is_name(first) || matches!(first, '{' | '}') {
                return Some(word);
            }
        }
    });
    std::iter::once("").chain(words)
}
