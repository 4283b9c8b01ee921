//! The limits that do not depend on what a program does: the clock and the interrupt flag.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Trap;

/// How much memory may be handled between two looks.
const BYTES_PER_LOOK: usize = 256 << 10;
/// What a step counts as, besides its own bytes.
const BYTES_PER_STEP: usize = 1 << 10;

#[derive(Clone, Default)]
pub(crate) struct Watch<'a> {
    pub(super) deadline: Option<Instant>,
    interrupt: Option<&'a AtomicBool>,
    bytes_since_look: Cell<usize>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(interrupt: Option<&'a AtomicBool>) -> Self {
        Self { interrupt, ..Self::default() }
    }

    #[cold]
    pub(crate) fn look(&self) -> Result<(), Trap> {
        self.bytes_since_look.set(0);
        self.heed_interrupt()?;
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late { Err(Trap::OutOfTime) } else { Ok(()) }
    }

    pub(crate) fn heed_interrupt(&self) -> Result<(), Trap> {
        let is_set = self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed));
        if is_set { Err(Trap::Interrupted) } else { Ok(()) }
    }

    /// Notes a step of work that handles `bytes`, and looks if that is due.
    #[inline]
    pub(crate) fn step(&self, bytes: usize) -> Result<(), Trap> {
        let total = bytes.saturating_add(self.bytes_since_look.get() + BYTES_PER_STEP);
        if total >= BYTES_PER_LOOK {
            return self.look();
        }
        self.bytes_since_look.set(total);
        Ok(())
    }
}
