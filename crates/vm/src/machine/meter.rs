//! Counts fuel, and looks at the [`Watch`] whenever a ration's worth has been spent.
//!
//! Work that grows with an operand is charged, where possible before it is done. A charge can fail,
//! so such work stops the run by itself.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::Watch;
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
    pub(crate) watch: Watch<'a>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(limits: Limits, interrupt: Option<&'a AtomicBool>) -> Self {
        Self { limits, reserve: u64::MAX, debt: 0, watch: Watch::new(interrupt) }
    }

    /// Forgets the last call's allowance, for work between two calls.
    pub(super) fn lift(&mut self) {
        (self.reserve, self.debt, self.watch.deadline) = (u64::MAX, 0, None);
    }

    /// Starts on a full allowance; gives the first ration.
    #[inline]
    pub(super) fn restart(&mut self) -> u64 {
        self.watch.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        (self.reserve, self.debt) = (self.limits.fuel.saturating_sub(RATION), 0);
        self.limits.fuel - self.reserve
    }

    /// Charges for reading or writing this much memory.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), Trap> {
        self.debt = self.debt.saturating_add((bytes / BYTES_PER_FUEL) as u64);
        if self.debt > RATION { self.pay_from_reserve() } else { Ok(()) }
    }

    /// Charges only if that cannot fail.
    #[inline(always)]
    pub(super) fn try_charge(&mut self, bytes: usize) -> bool {
        let debt = self.debt + (bytes / BYTES_PER_FUEL) as u64;
        if debt <= RATION {
            self.debt = debt;
        }
        debt <= RATION
    }

    /// The handlers hold one ration at most, so a larger debt than that can never be paid.
    #[cold]
    fn pay_from_reserve(&mut self) -> Result<(), Trap> {
        self.watch.look()?;
        self.reserve = self.settle(self.reserve);
        if self.debt > RATION { Err(Trap::OutOfFuel) } else { Ok(()) }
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
        self.watch.look()?;
        let cost = std::mem::take(&mut self.debt).saturating_add(1);
        let left = self.reserve.checked_sub(cost).ok_or(Trap::OutOfFuel)?;
        self.reserve = left.saturating_sub(RATION);
        Ok(left - self.reserve)
    }
}
