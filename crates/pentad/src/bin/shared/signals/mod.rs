//! Turns SIGINT and SIGTERM into a trap, so that a run writes its output and says where it was.
//!
//! The process then dies of the signal all the same, as a shell or a supervisor expects. A run that is
//! waiting cannot trap, so a watchdog ends it. That thread costs a tenth of a short run, and is started
//! only once there could be a wait.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "posix.rs")]
pub(crate) mod system;

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::thread;
use std::time::Duration;

/// Stops the run.
static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_READING: AtomicBool = AtomicBool::new(false);

const STEP: Duration = Duration::from_millis(50);
const STEPS_OF_GRACE: u32 = 40;
/// What any pipe takes without a wait.
const PIPE_BYTES: usize = 4 << 10;

/// Gives the flag that a signal sets from now on. If signals cannot be caught, they kill as usual.
pub(crate) fn catch() -> &'static AtomicBool {
    static CATCHING: Once = Once::new();
    CATCHING.call_once(|| _ = system::catch());
    &INTERRUPT
}

/// Makes sure that no wait from now on outlasts a signal.
pub(crate) fn start_watchdog() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        if thread::Builder::new().stack_size(128 << 10).spawn(watch).is_err() {
            system::stop_catching();
        }
    });
}

fn watch() {
    while !INTERRUPT.load(Ordering::SeqCst) {
        thread::sleep(2 * STEP);
    }
    // A run flushes its output before it waits for input, so that wait needs no grace.
    let is_reading = (0..STEPS_OF_GRACE).any(|_| {
        thread::sleep(STEP);
        IS_READING.load(Ordering::SeqCst)
    });
    let message = match is_reading {
        true => "interrupted while waiting for input",
        false => "interrupted while waiting for a file or a pipe",
    };
    // Standard error may be the very pipe that is full.
    _ = thread::Builder::new().spawn(move || super::Failure::Program.report(message));
    thread::sleep(STEP);
    system::obey();
}

/// A run's stream, whose waits a signal need not sit out.
pub(super) struct Interruptible<S> {
    stream: S,
    written: usize,
}

impl<S> Interruptible<S> {
    pub(super) fn new(stream: S) -> Self {
        Self { stream, written: 0 }
    }
}

impl<S: Read> Read for Interruptible<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        start_watchdog();
        IS_READING.store(true, Ordering::SeqCst);
        let count = self.stream.read(buffer);
        IS_READING.store(false, Ordering::SeqCst);
        count
    }
}

impl<S: Write> Write for Interruptible<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written = self.written.saturating_add(bytes.len());
        if self.written > PIPE_BYTES {
            start_watchdog();
        }
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
