//! Running strangers' code under bubblewrap.
//!
//! The program gets its own namespaces, so no network and no other process, and a file system that
//! is empty but for what is shown to it, read-only and at its real path. `/tmp` is its scratch
//! folder, in memory.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::folders::{entries, on_path};
use super::process::{self, Ending, Launch, Limits, Run};
use super::scratch::nameless_copy;

const SYSTEM: [&str; 7] = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/libx32"];
/// The starts of the names in `/etc` that loaders and toolchains read. The rest may be private.
const SETTINGS: [&str; 4] = ["ld.so.cache", "alternatives", "java", "crypto-policies"];
/// The most that the scratch folder, or any one file, may hold.
const FILE_BYTES: u64 = 256 << 20;
const PROCESSES: u32 = 256;
/// What bubblewrap says where Ubuntu 24.04 keeps it from using its namespaces.
const APPARMOR_SIGNS: [&str; 2] = ["uid map: Permission denied", "RTM_NEWADDR"];
const APPARMOR_REMEDY: &str = "; if AppArmor forbids it, as on Ubuntu 24.04, write \
    `abi <abi/4.0>, profile bwrap /usr/bin/bwrap flags=(unconfined) { userns, }` to \
    /etc/apparmor.d/bwrap and run `sudo systemctl reload apparmor`, or run \
    `sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0`";

#[derive(Clone)]
pub(crate) struct Sandbox {
    bubblewrap: PathBuf,
    /// Real paths. The nearest one above a file decides how it is seen.
    mounts: BTreeMap<PathBuf, Sight>,
    /// Bubblewrap has no `--size` before 0.7, and refuses it where it is setuid.
    can_size_folders: bool,
}

/// What each process may use.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    /// All that it can write but its main stack.
    pub(crate) data_mib: u64,
    /// The main stack, and by default each thread's too.
    pub(crate) stack_mib: u64,
}

impl Memory {
    pub(crate) const USUAL_STACK_MIB: u64 = 8;

    /// Room for large locals and deep recursion, while endless recursion ends within `memory_mib`.
    pub(crate) fn main_stack_mib(memory_mib: u64) -> u64 {
        (memory_mib / 2).clamp(Self::USUAL_STACK_MIB, 1024)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    Hidden,
    ReadOnly,
    Writable,
}

impl Sandbox {
    /// Shows the system alone, and makes sure that a program can run so.
    pub(crate) fn new() -> Result<Self> {
        let bubblewrap = on_path("bwrap").next();
        let bubblewrap =
            bubblewrap.context("the sandbox needs bubblewrap, which is not installed")?;
        let settings = entries(Path::new("/etc"))?.into_iter().filter(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            SETTINGS.iter().any(|start| name.starts_with(start))
        });
        let system = SYSTEM.iter().map(PathBuf::from).chain(settings).filter(|path| path.exists());
        let mounts = system.map(|path| (path, Sight::ReadOnly)).collect();
        let mut sandbox = Self { bubblewrap, mounts, can_size_folders: true };
        sandbox.hide(std::env::home_dir().filter(|home| home.parent().is_some()));
        sandbox.hide(on_path("huffkit").chain(std::env::current_exe()));

        if sandbox.try_out().is_err() {
            sandbox.can_size_folders = false;
            sandbox.try_out()?;
        }
        Ok(sandbox)
    }

    fn try_out(&self) -> Result<()> {
        let limits = Limits { time: Duration::from_secs(60), output_bytes: 1 << 20 };
        let memory = Memory { data_mib: 16, stack_mib: Memory::USUAL_STACK_MIB };
        let said = match self.run(&Launch::of(vec!["true".into()]), memory, io::empty(), &limits) {
            Ok(Run { ending: Ending::Exited(0), .. }) => return Ok(()),
            Ok(run) => String::from_utf8_lossy(&run.stderr).trim().into(),
            Err(error) => error.to_string(),
        };
        let is_forbidden = APPARMOR_SIGNS.iter().any(|sign| said.contains(sign));
        bail!(
            "bubblewrap does not work here: {said}{}",
            if is_forbidden { APPARMOR_REMEDY } else { "" }
        )
    }

    /// Keeps `paths` out of sight even if they lie within what is shown.
    pub(crate) fn hide(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let real_paths = paths.into_iter().filter_map(|path| fs::canonicalize(path).ok());
        self.mounts.extend(real_paths.map(|path| (path, Sight::Hidden)));
    }

    /// Shows the real `paths` too, but for a folder that is itself hidden.
    pub(crate) fn showing(&self, paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut sandbox = self.clone();
        for path in paths {
            if path.is_file() || !sandbox.mounts.contains_key(&path) {
                sandbox.mounts.insert(path, Sight::ReadOnly);
            }
        }
        sandbox
    }

    pub(crate) fn writing_to(mut self, folder: &Path) -> Self {
        self.mounts.insert(folder.into(), Sight::Writable);
        self
    }

    /// An error means that the sandbox failed, not the program.
    pub(crate) fn run(
        &self,
        launch: &Launch,
        memory: Memory,
        input: impl io::Read,
        limits: &Limits,
    ) -> io::Result<Run> {
        let mut command = Command::new(&self.bubblewrap);
        command.env_clear().envs([("PATH", "/usr/local/bin:/usr/bin:/bin"), ("HOME", "/tmp")]);
        command.env("LANG", "C.UTF-8");
        command.args(["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]);
        command.args(["--proc", "/proc", "--dev", "/dev"]);
        // Python's `multiprocessing` keeps its locks in /dev/shm.
        for scratch in ["/tmp", "/dev/shm"] {
            if self.can_size_folders {
                command.args(["--size", &FILE_BYTES.to_string()]);
            }
            command.args(["--tmpfs", scratch]);
        }
        for (name, value) in &launch.variables {
            command.args(["--setenv", name]).arg(value);
        }
        self.mount(&mut command);
        command.arg("--chdir").arg(launch.folder.as_deref().unwrap_or(Path::new("/tmp")));
        // The limit on processes is -u in bash and -p in dash.
        let limited = format!(
            "ulimit -c 0 && ulimit -d {} && ulimit -f {} && \
             {{ ulimit -u {PROCESSES} || ulimit -p {PROCESSES} || :; ulimit -S -s {} || :; }} 2>/dev/null && \
             exec \"$@\"",
            memory.data_mib << 10,
            FILE_BYTES / 512,
            memory.stack_mib << 10
        );
        command.args(["--", "/bin/sh", "-c", &limited, "sandbox"]).args(&launch.words);
        // Through /proc, a program could open its input again, for writing.
        let input: File = nameless_copy(input)?;
        let run = process::run_command(command, input, limits)?;
        if matches!(run.ending, Ending::Exited(1)) && run.stderr.starts_with(b"bwrap: ") {
            let said = String::from_utf8_lossy(&run.stderr);
            return Err(io::Error::other(said.lines().next().unwrap_or_default()));
        }
        Ok(Run { ending: with_signal(run.ending), ..run })
    }

    /// The paths come in order, so each is mounted after those above it.
    fn mount(&self, command: &mut Command) {
        let mut to_seal = vec![Path::new("/dev"), Path::new("/")];
        for (path, &sight) in &self.mounts {
            let above = path.ancestors().skip(1).find_map(|folder| self.mounts.get(folder));
            let is_in_sight = above.is_some_and(|&sight| sight != Sight::Hidden);
            match sight {
                Sight::Writable => command.arg("--bind").args([path, path]),
                Sight::ReadOnly if is_in_sight => continue,
                Sight::ReadOnly => match fs::read_link(path) {
                    Ok(target) => command.arg("--symlink").args([&target, path]),
                    Err(_) => command.arg("--ro-bind").args([path, path]),
                },
                Sight::Hidden if !is_in_sight => continue,
                Sight::Hidden if path.is_dir() => {
                    to_seal.push(path);
                    command.arg("--tmpfs").arg(path)
                }
                Sight::Hidden => command.args(["--ro-bind", "/dev/null"]).arg(path),
            };
        }
        for path in to_seal {
            command.arg("--remount-ro").arg(path);
        }
    }
}

/// Bubblewrap reports a death by signal as shells do.
fn with_signal(ending: Ending) -> Ending {
    #[cfg(unix)]
    if let Ending::Exited(status @ 129..=159) = ending {
        use std::os::unix::process::ExitStatusExt;
        return Ending::Killed(std::process::ExitStatus::from_raw(status - 128).to_string());
    }
    ending
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_main_stack_is_half_of_the_memory_within_bounds() {
        assert_eq!([8, 200, 1024, 4096].map(Memory::main_stack_mib), [8, 100, 512, 1024]);
    }
}
