//! Counts fuel, and watches the clock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Limits, Trap};

/// How much fuel the handlers get at a time.
const RATION: u64 = 1 << 12;
pub(crate) const BYTES_PER_FUEL: usize = 64;

pub(crate) struct Meter<'a> {
    limits: Limits,
    /// What has not been handed out.
    reserve: u64,
    /// What work outside the handlers has cost, and is not paid for yet.
    debt: u64,
    deadline: Option<Instant>,
    interrupt: Option<&'a AtomicBool>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(limits: Limits, interrupt: Option<&'a AtomicBool>) -> Self {
        Self { limits, reserve: 0, debt: 0, deadline: None, interrupt }
    }

    /// Starts on a full allowance; gives the first ration.
    #[inline]
    pub(super) fn restart(&mut self) -> u64 {
        self.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        (self.reserve, self.debt) = (self.limits.fuel.saturating_sub(RATION), 0);
        self.limits.fuel - self.reserve
    }

    /// Charges for reading or writing this much memory.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) {
        self.debt = self.debt.saturating_add((bytes / BYTES_PER_FUEL) as u64);
    }

    /// Pays the debt from the handlers' ration, as far as that goes; gives what is left of it.
    #[inline]
    pub(crate) fn settle(&mut self, ration: u64) -> u64 {
        let paid = self.debt.min(ration);
        self.debt -= paid;
        ration - paid
    }

    /// Takes one unit, and gives a new ration.
    pub(super) fn refuel(&mut self) -> Result<u64, Trap> {
        if self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Trap::Interrupted);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Trap::OutOfTime);
        }
        let cost = std::mem::take(&mut self.debt).saturating_add(1);
        let left = self.reserve.checked_sub(cost).ok_or(Trap::OutOfFuel)?;
        self.reserve = left.saturating_sub(RATION);
        Ok(left - self.reserve)
    }
}
