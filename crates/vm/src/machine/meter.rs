//! Counts fuel, and looks at the [`Watch`] whenever a ration's worth has been spent.
//!
//! The count is exact: a run stops at the first cost that it cannot pay, however the fuel happened to
//! be rationed. Work that grows with an operand is charged, where possible before it is done.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::Watch;
use crate::{Jit, Limits, Trap};

/// The most fuel that is handed out at a time.
const RATION: u64 = 1 << 12;
const BYTES_PER_FUEL: usize = 64;

pub(crate) struct Meter<'a> {
    /// What is left of the ration. Running code holds it in a register, and leaves it here for the
    /// machine's own work.
    pub(crate) ration: u64,
    /// What has not been handed out.
    reserve: u64,
    /// How many rations have been handed out.
    rations: u64,
    limits: Limits,
    pub(crate) watch: Watch<'a>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: Limits, interrupt: Option<&'a AtomicBool>) -> Self {
        Self { limits, ration: 0, reserve: u64::MAX, rations: 0, watch: Watch::new(interrupt) }
    }

    /// Forgets the last call's allowance, for work between two calls.
    pub(super) fn lift(&mut self) {
        (self.ration, self.reserve, self.watch.deadline) =
            (self.ration.min(RATION), u64::MAX - RATION, None);
    }

    /// Starts on a full allowance.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.watch.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        // The end of a ration is a sample of where the time goes, so many short calls share one.
        match self.ration {
            1..=RATION if self.is_sampled() => self.divide(self.limits.fuel, self.ration),
            _ => self.hand_out(self.limits.fuel),
        }
    }

    /// Since the last restart, if the call has not failed.
    pub(crate) fn spent(&self) -> u64 {
        self.limits.fuel.wrapping_sub(self.reserve).wrapping_sub(self.ration)
    }

    fn is_sampled(&self) -> bool {
        Jit::IS_BUILT && self.limits.jit != Jit::Off
    }

    #[inline]
    fn hand_out(&mut self, fuel: u64) {
        let ration = match self.limits.jit {
            Jit::Hasty => RATION.min(self.rations / 64),
            // Equal rations could keep step with a loop, and always end at the same place in it.
            _ if self.is_sampled() => RATION - self.rations.wrapping_mul(self.rations) % 509,
            _ => RATION,
        };
        self.rations += 1;
        self.divide(fuel, ration);
    }

    #[inline]
    fn divide(&mut self, fuel: u64, ration: u64) {
        self.ration = fuel.min(ration);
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
        self.hand_out((self.reserve + self.ration).checked_sub(fuel).ok_or(Trap::OutOfFuel)?);
        Ok(())
    }
}
