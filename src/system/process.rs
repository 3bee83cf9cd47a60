//! Running a program that may hang, flood, crash or leave children behind.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::interrupt::{Cleanup, cleanups};

/// How long the pipes may stay open once the group is dead: one that left it may hold them.
const GRACE: Duration = Duration::from_millis(250);
const SHORTEST_POLL: Duration = Duration::from_micros(50);
const LONGEST_POLL: Duration = Duration::from_millis(2);

pub(crate) enum Ending {
    Exited(i32),
    /// By a signal, in the platform's words.
    Killed(String),
    TimedOut(Duration),
    /// It printed more than this many bytes.
    Flooded(usize),
}

pub(crate) struct Run {
    pub(crate) ending: Ending,
    pub(crate) time: Duration,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
}

pub(crate) struct Limits {
    pub(crate) time: Duration,
    /// For each of the two output streams.
    pub(crate) output_bytes: usize,
}

pub(crate) fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// The first line that a trusted program prints, if it succeeds.
pub(crate) fn ask(program: &Path, question: &[&str]) -> Option<String> {
    let reply = Command::new(program).args(question).stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8(reply.stdout).ok().filter(|_| reply.status.success())?;
    text.lines().next().map(String::from)
}

/// Runs `words` in `folder`, or in the current one.
pub(crate) fn run(
    words: &[OsString],
    folder: Option<&Path>,
    input: File,
    limits: &Limits,
) -> io::Result<Run> {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    if let Some(folder) = folder {
        command.current_dir(folder);
    }
    run_command(command, input, limits)
}

/// The input is a file, not a pipe, so a program that never reads it blocks nothing.
pub(super) fn run_command(mut command: Command, input: File, limits: &Limits) -> io::Result<Run> {
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut group = Group::spawn(&mut command)?;
    let mut capture = Capture::of(&mut group.leader, limits.output_bytes)?;
    let mut poll = SHORTEST_POLL;
    let mut ending = loop {
        if let Some(status) = group.leader.try_wait()? {
            break status.code().map_or_else(|| Ending::Killed(status.to_string()), Ending::Exited);
        } else if start.elapsed() >= limits.time || capture.is_flooded() {
            break Ending::TimedOut(limits.time);
        }
        // The pipes close as the program ends, so that is when to look again soonest.
        let was_open = capture.is_open;
        capture.gather(poll);
        poll = if was_open == capture.is_open { LONGEST_POLL.min(2 * poll) } else { SHORTEST_POLL };
    };
    let time = start.elapsed();
    drop(group);

    let died = Instant::now();
    while capture.is_open && !capture.is_flooded() && died.elapsed() < GRACE {
        capture.gather(GRACE.saturating_sub(died.elapsed()));
    }
    if capture.is_flooded() {
        ending = Ending::Flooded(limits.output_bytes);
    }
    let [stdout, stderr] = capture.streams;
    Ok(Run { ending, time, stdout, stderr })
}

/// A program and all that it starts. Dropping it, or a signal to us, kills them.
struct Group {
    leader: Child,
    killing: Option<Cleanup>,
}

impl Group {
    fn spawn(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut cleanups = cleanups();
        let leader = command.spawn()?;
        let id = leader.id();
        Ok(Self { leader, killing: Some(cleanups.add(move || kill_group(id))) })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        drop(self.killing.take());
        // The leader may have left its own group.
        let _ = self.leader.kill();
        let _ = self.leader.wait();
    }
}

#[cfg(unix)]
fn kill_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = Pid::from_raw(id as i32) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// With no process groups, only the program itself is ended.
#[cfg(not(unix))]
fn kill_group(_: u32) {}

/// What a program has printed on its two streams.
struct Capture {
    pieces: Receiver<(usize, Vec<u8>)>,
    streams: [Vec<u8>; 2],
    limit: usize,
    is_open: bool,
}

impl Capture {
    fn of(child: &mut Child, limit: usize) -> io::Result<Self> {
        let (sender, pieces) = mpsc::sync_channel(4);
        forward(child.stdout.take(), 0, sender.clone())?;
        forward(child.stderr.take(), 1, sender)?;
        Ok(Self { pieces, streams: Default::default(), limit, is_open: true })
    }

    fn is_flooded(&self) -> bool {
        self.streams.iter().any(|stream| stream.len() > self.limit)
    }

    /// Takes one piece of output, waiting at most `patience` for it.
    fn gather(&mut self, patience: Duration) {
        match self.pieces.recv_timeout(patience) {
            Ok((stream, piece)) => self.streams[stream].extend(piece),
            Err(RecvTimeoutError::Disconnected) if self.is_open => self.is_open = false,
            Err(RecvTimeoutError::Disconnected) => thread::sleep(patience),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

/// Passes on what `pipe` yields. The thread is never joined, as the pipe may never close.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    sender: SyncSender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let pump = move || {
        let mut buffer = vec![0; 64 << 10];
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send((stream, buffer[..count].to_vec())).is_ok()
        {}
    };
    thread::Builder::new().spawn(pump).map(drop)
}
