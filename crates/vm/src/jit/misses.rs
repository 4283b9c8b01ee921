//! What the interpreter has seen of the instructions on `any`s.
//!
//! A *miss* is a key outside a table's list, or a string where two values are put in order. Compiled code
//! treats a miss as rare, unless it is known to be common at that place.

use crate::exec::Instr;
use crate::machine::Machine;

/// Instructions that are this far apart share a count, which at worst costs a little speed.
const COUNTS: usize = 512;
const OFTEN: u8 = 100;

pub(super) struct Misses([u8; COUNTS]);

impl Default for Misses {
    fn default() -> Self {
        Self([0; COUNTS])
    }
}

fn position(ip: *const Instr) -> usize {
    ip.addr() / size_of::<Instr>() % COUNTS
}

impl Misses {
    pub(super) fn are_common_at(&self, ip: *const Instr) -> bool {
        self.0[position(ip)] >= OFTEN
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(crate) fn note_miss(&mut self, ip: *const Instr) {
        let count = &mut self.jit.misses.0[position(ip)];
        if *count < OFTEN {
            *count += 1;
        }
    }
}
