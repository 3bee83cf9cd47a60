//! Counting the bytes that pass, and showing a bar for long work on a terminal.

use std::io::{self, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

const FIRST_DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);
const BAR_WIDTH: u64 = 30;

/// A reader or writer that counts.
pub(crate) struct Counted<T> {
    inner: T,
    pub(crate) bytes: u64,
    bar: Option<Bar>,
}

struct Bar {
    total: Option<u64>,
    due: Instant,
    /// The length of what is on the screen.
    shown: usize,
}

impl<T> Counted<T> {
    pub(crate) fn new(inner: T) -> Self {
        Self { inner, bytes: 0, bar: None }
    }

    /// Also shows progress towards `total`, if standard error is a terminal.
    pub(crate) fn with_bar(inner: T, total: Option<u64>) -> Self {
        let bar = io::stderr().is_terminal().then(|| Bar {
            total,
            due: Instant::now() + FIRST_DELAY,
            shown: 0,
        });
        Self { inner, bytes: 0, bar }
    }

    fn add(&mut self, count: usize) -> usize {
        self.bytes += count as u64;
        if let Some(bar) = self.bar.as_mut().filter(|bar| Instant::now() >= bar.due) {
            let mut line = format!("{} MB", self.bytes / 1_000_000);
            if let Some(total) = bar.total.filter(|&total| total >= self.bytes.max(1)) {
                let (done, width) =
                    ("#".repeat((self.bytes * BAR_WIDTH / total) as usize), BAR_WIDTH as usize);
                line = format!("[{done:-<width$}] {:3}% {line}", self.bytes * 100 / total);
            }
            let _ = io::stderr().write_all(format!("\r{line:0$}", bar.shown).as_bytes());
            (bar.due, bar.shown) = (Instant::now() + INTERVAL, bar.shown.max(line.len()));
        }
        count
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.shown > 0 {
            let _ = io::stderr().write_all(format!("\r{}\r", " ".repeat(self.shown)).as_bytes());
        }
    }
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).map(|count| self.add(count))
    }
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).map(|count| self.add(count))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
