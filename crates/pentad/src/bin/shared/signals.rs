//! Turns SIGINT and SIGTERM into a trap, so that a run writes its output and says where it was.
//!
//! The process then dies of the signal all the same, as a shell or a supervisor expects.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};

/// Stops the run.
static INTERRUPT: AtomicBool = AtomicBool::new(false);
/// 0 until one arrives.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static IS_READING: AtomicBool = AtomicBool::new(false);

/// Gives the flag that a signal sets from now on. If signals cannot be caught, they kill as usual.
pub(crate) fn catch() -> &'static AtomicBool {
    #[cfg(unix)]
    {
        static LISTENING: std::sync::Once = std::sync::Once::new();
        LISTENING.call_once(listen);
    }
    &INTERRUPT
}

#[cfg(unix)]
fn listen() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use std::sync::mpsc;
    use std::thread;

    // The handlers are installed by the thread, as without it they would swallow the signals.
    let (is_ready, wait_until_ready) = mpsc::channel::<()>();
    let listener = move || {
        let signals = Signals::new([SIGINT, SIGTERM]);
        drop(is_ready);
        if let Ok(mut signals) = signals {
            signals.forever().for_each(stop);
        }
    };
    if thread::Builder::new().stack_size(128 << 10).spawn(listener).is_ok() {
        _ = wait_until_ready.recv();
    }
}

/// Asks the run to stop, and ends the process if the run is in a wait that it cannot leave.
#[cfg(unix)]
fn stop(signal: i32) {
    use std::thread;
    use std::time::Duration;

    const STEP: Duration = Duration::from_millis(50);
    const STEPS_OF_GRACE: u32 = 40;

    SIGNAL.store(signal, Ordering::SeqCst);
    INTERRUPT.store(true, Ordering::SeqCst);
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
    obey();
}

/// Dies of the signal that was caught, if one was.
pub(crate) fn obey() {
    if let signal @ 1.. = SIGNAL.load(Ordering::SeqCst) {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// A run's input, whose waits a signal need not sit out.
pub(super) struct Interruptible<R>(pub(super) R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        IS_READING.store(true, Ordering::SeqCst);
        let count = self.0.read(buffer);
        IS_READING.store(false, Ordering::SeqCst);
        count
    }
}
