//! Counts fuel, and looks at the [`Watch`] whenever a ration's worth has been spent.
//!
//! The count is exact: a run stops at the first cost that it cannot pay, however the fuel happened to
//! be rationed. Work that grows with an operand is charged, where possible before it is done.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::Watch;
use crate::{Limits, Trap};

/// How much fuel is handed out at a time.
const RATION: u64 = 1 << 12;
const BYTES_PER_FUEL: usize = 64;

pub(crate) struct Meter<'a> {
    /// What is left of the ration. Running code holds it in a register, and leaves it here for the
    /// machine's own work.
    pub(crate) ration: u64,
    /// What has not been handed out.
    reserve: u64,
    limits: Limits,
    pub(crate) watch: Watch<'a>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: Limits, interrupt: Option<&'a AtomicBool>) -> Self {
        Self { limits, ration: 0, reserve: u64::MAX, watch: Watch::new(interrupt) }
    }

    /// Forgets the last call's allowance, for work between two calls.
    pub(super) fn lift(&mut self) {
        (self.ration, self.reserve, self.watch.deadline) = (0, u64::MAX, None);
    }

    /// Starts on a full allowance.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.watch.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        self.divide(self.limits.fuel);
    }

    #[inline]
    fn divide(&mut self, fuel: u64) {
        self.ration = fuel.min(RATION);
        self.reserve = fuel - self.ration;
    }

    /// Charges for reading or writing this much memory.
    #[inline(always)]
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), Trap> {
        self.spend((bytes / BYTES_PER_FUEL) as u64)
    }

    /// Charges only if the ration covers it.
    #[inline(always)]
    pub(super) fn try_charge(&mut self, bytes: usize) -> bool {
        self.try_spend((bytes / BYTES_PER_FUEL) as u64)
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, fuel: u64) -> Result<(), Trap> {
        if self.try_spend(fuel) { Ok(()) } else { self.spend_from_reserve(fuel) }
    }

    #[inline(always)]
    fn try_spend(&mut self, fuel: u64) -> bool {
        self.ration.checked_sub(fuel).map(|left| self.ration = left).is_some()
    }

    #[cold]
    fn spend_from_reserve(&mut self, fuel: u64) -> Result<(), Trap> {
        self.watch.look()?;
        self.divide((self.reserve + self.ration).checked_sub(fuel).ok_or(Trap::OutOfFuel)?);
        Ok(())
    }
}
