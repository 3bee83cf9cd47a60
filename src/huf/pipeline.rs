//! Threads that each read a batch, work on it and write it, with reads and writes in order.
//!
//! A batch stays with one thread, and so in one core's cache, and no core is spent on I/O alone.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::Error;

/// Each thread holds about a megabyte, and more of them would only wait for I/O.
const MAX_THREADS: usize = 16;

/// Runs batches through the three stages until `read` returns false, which marks the last batch,
/// or `write` fails. A thread reuses one `B` for all its batches.
pub(super) fn run<B: Default>(
    threads: NonZeroUsize,
    read: impl FnMut(&mut B) -> bool + Send,
    work: impl Fn(&mut B) + Sync,
    write: impl FnMut(&mut B) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let pipeline = Pipeline {
        reading: Mutex::new(Reading { read, next_ticket: 0, ended: false }),
        writing: Mutex::new(Writing { write, turn: 0, outcome: Ok(()) }),
        turn_changed: Condvar::new(),
        stopped: AtomicBool::new(false),
    };
    thread::scope(|scope| {
        let mut batch = B::default();
        // A short input is done before other threads would have started.
        if pipeline.step(&mut batch, &work) {
            for _ in 1..threads.get().min(MAX_THREADS) {
                // If no thread can be had, fewer do the work.
                let _ = thread::Builder::new()
                    .spawn_scoped(scope, || pipeline.drain(&mut B::default(), &work));
            }
            pipeline.drain(&mut batch, &work);
        }
    });
    pipeline.writing.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Pipeline<R, W> {
    reading: Mutex<Reading<R>>,
    writing: Mutex<Writing<W>>,
    turn_changed: Condvar,
    stopped: AtomicBool,
}

struct Reading<R> {
    read: R,
    next_ticket: u64,
    ended: bool,
}

struct Writing<W> {
    write: W,
    turn: u64,
    outcome: Result<(), Error>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<R, W> Pipeline<R, W> {
    fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    fn drain<B>(&self, batch: &mut B, work: &impl Fn(&mut B))
    where
        R: FnMut(&mut B) -> bool,
        W: FnMut(&mut B) -> Result<(), Error>,
    {
        let _guard = StopOnPanic(self);
        while self.step(batch, work) {}
    }

    /// Takes one batch through. Returns whether there may be more.
    fn step<B>(&self, batch: &mut B, work: &impl Fn(&mut B)) -> bool
    where
        R: FnMut(&mut B) -> bool,
        W: FnMut(&mut B) -> Result<(), Error>,
    {
        let mut reading = lock(&self.reading);
        if reading.ended || self.is_stopped() {
            return false;
        }
        let (ticket, more) = (reading.next_ticket, (reading.read)(batch));
        (reading.next_ticket, reading.ended) = (ticket + 1, !more);
        drop(reading);

        work(batch);

        let is_early = |writing: &mut Writing<W>| writing.turn != ticket && !self.is_stopped();
        let waited = self.turn_changed.wait_while(lock(&self.writing), is_early);
        let mut writing = waited.unwrap_or_else(PoisonError::into_inner);
        if !self.is_stopped() {
            writing.outcome = (writing.write)(batch);
            writing.turn += 1;
            self.stopped.fetch_or(writing.outcome.is_err(), Ordering::Relaxed);
        }
        drop(writing);
        self.turn_changed.notify_all();
        more && !self.is_stopped()
    }
}

/// Releases the threads that would wait for ever on one whose reader or writer panicked.
struct StopOnPanic<'a, R, W>(&'a Pipeline<R, W>);

impl<R, W> Drop for StopOnPanic<'_, R, W> {
    fn drop(&mut self) {
        if thread::panicking() {
            let _writing = lock(&self.0.writing);
            self.0.stopped.store(true, Ordering::Relaxed);
            self.0.turn_changed.notify_all();
        }
    }
}
