//! Cleaning up when a signal ends the program.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

type Cleanup = Box<dyn FnOnce() + Send>;

/// What must be undone if the program ends now. While this is locked, no signal ends it.
pub(crate) struct Cleanups {
    pending: BTreeMap<u64, Cleanup>,
    next_id: u64,
}

static CLEANUPS: Mutex<Cleanups> = Mutex::new(Cleanups { pending: BTreeMap::new(), next_id: 0 });
/// The signal that has arrived, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Locks the cleanups. If a signal has arrived, it runs them and ends the program instead.
///
/// Ctrl-C also ends whatever feeds our input, which looks like a clean end of file. Checking here,
/// and not only in a watcher, keeps the short result from being put in place.
pub(crate) fn cleanups() -> MutexGuard<'static, Cleanups> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    let mut cleanups = CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner);
    let signal = RECEIVED.load(Ordering::SeqCst) as i32;
    if signal != 0 {
        std::mem::take(&mut cleanups.pending).into_values().for_each(|cleanup| cleanup());
        // Dying of the signal itself tells a calling shell to stop its script too.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
    cleanups
}

impl Cleanups {
    pub(crate) fn add(&mut self, cleanup: impl FnOnce() + Send + 'static) -> u64 {
        self.next_id += 1;
        self.pending.insert(self.next_id, Box::new(cleanup));
        self.next_id
    }

    pub(crate) fn remove(&mut self, id: u64) -> Option<Cleanup> {
        self.pending.remove(&id)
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
    let catch =
        |signal: i32| drop(flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize));
    catch(SIGINT);
    catch(SIGTERM);
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGXFSZ};
        if hangup_is_fatal() {
            catch(SIGHUP);
        }
        // Caught, a file size limit is a failed write like a full disk, not sudden death.
        let _ = flag::register(SIGXFSZ, Arc::default());
    }
}

/// False under `nohup`, and wherever that cannot be ruled out.
#[cfg(unix)]
fn hangup_is_fatal() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.is_some_and(|mask| mask & 1 == 0)
}
