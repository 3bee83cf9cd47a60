//! Cleaning up when a signal ends the program.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use signal_hook::{consts, flag};

/// The signals that people and limits send, and that would end the program at once.
#[cfg(unix)]
const FATAL_SIGNALS: &[i32] = {
    use consts::*;
    &[SIGHUP, SIGINT, SIGQUIT, SIGALRM, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGPROF]
};
#[cfg(not(unix))]
const FATAL_SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM, consts::SIGBREAK];

/// What must be undone if the program ends now. While this is locked, no signal ends it.
pub(super) struct Cleanups {
    pending: BTreeMap<u64, Box<dyn FnOnce() + Send>>,
    next_id: u64,
}

/// One thing to undo. It is done once: when this is dropped, or on a signal.
pub(super) struct Cleanup(u64);

static CLEANUPS: Mutex<Cleanups> = Mutex::new(Cleanups { pending: BTreeMap::new(), next_id: 0 });
/// The signal that has arrived, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Locks the cleanups. If a signal has arrived, it runs them and ends the program instead.
///
/// Ctrl-C also ends whatever feeds our input, which looks like a clean end of file. Checking here,
/// and not only in a watcher, keeps the short result from being put in place.
pub(super) fn cleanups() -> MutexGuard<'static, Cleanups> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    let mut cleanups = CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner);
    let signal = RECEIVED.load(Ordering::SeqCst) as i32;
    if signal != 0 {
        // Newest first, so that a program is dead before its folder goes.
        std::mem::take(&mut cleanups.pending).into_values().rev().for_each(|undo| undo());
        // Dying of the signal itself tells a calling shell to stop its script too.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
    cleanups
}

impl Cleanups {
    pub(super) fn add(&mut self, undo: impl FnOnce() + Send + 'static) -> Cleanup {
        self.next_id += 1;
        self.pending.insert(self.next_id, Box::new(undo));
        Cleanup(self.next_id)
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        let mut cleanups = cleanups();
        if let Some(undo) = cleanups.pending.remove(&self.0) {
            undo();
        }
    }
}

fn watch() {
    let watcher = std::thread::Builder::new().spawn(|| {
        loop {
            std::thread::sleep(Duration::from_millis(20));
            drop(cleanups());
        }
    });
    // With no watcher, a caught signal could go unanswered for as long as a read blocks.
    if watcher.is_err() {
        return;
    }
    for &signal in FATAL_SIGNALS.iter().filter(|&&signal| !is_ignored(signal)) {
        let _ = flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize);
    }
    // Caught, a file size limit is a failed write like a full disk, not sudden death.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
}

/// Whether our caller has turned `signal` off, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: `sigaction` holds only integers and optional pointers, so all zeros is a valid one.
    // With a null new action the call changes nothing, and writes only to that one struct.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
#[cfg_attr(unix, mutants::skip)]
fn is_ignored(_signal: i32) -> bool {
    false
}
