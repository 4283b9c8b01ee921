//! Ctrl-C and Ctrl-Break, which a Windows console sends as events of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{io, process};

use super::INTERRUPT;

const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

/// Makes Ctrl-C set the flag, and do nothing else.
pub(crate) fn on_control_c(pressed: Arc<AtomicBool>) -> io::Result<()> {
    ctrlc::set_handler(move || pressed.store(true, Ordering::SeqCst)).map_err(io::Error::other)
}

pub(super) fn catch() -> io::Result<()> {
    on_control_c(INTERRUPT.clone())
}

/// The handler cannot be removed, but closing the console still ends the process.
pub(super) fn stop_catching() {}

/// Ends as Ctrl-C would have ended the process, if it was pressed.
pub(crate) fn obey() {
    if INTERRUPT.load(Ordering::SeqCst) {
        process::exit(STATUS_CONTROL_C_EXIT as i32);
    }
}
