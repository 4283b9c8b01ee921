//! SIGINT and SIGTERM.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::INTERRUPT;

/// 0 until one arrives.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Makes Ctrl-C set the flag, and do nothing else.
pub(crate) fn on_control_c(pressed: Arc<AtomicBool>) -> io::Result<()> {
    flag::register(SIGINT, pressed).map(drop)
}

pub(super) fn catch() -> io::Result<()> {
    flag::register_usize(SIGINT, SIGNAL.clone(), SIGINT as usize)?;
    on_control_c(INTERRUPT.clone())?;
    flag::register_usize(SIGTERM, SIGNAL.clone(), SIGTERM as usize)?;
    flag::register(SIGTERM, INTERRUPT.clone()).map(drop)
}

pub(super) fn stop_catching() {
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, Arc::new(true.into()));
    }
}

/// Dies of the signal that was caught, if one was.
pub(crate) fn obey() {
    if let signal @ 1.. = SIGNAL.load(Ordering::SeqCst) {
        _ = low_level::emulate_default_handler(signal as i32);
    }
}
