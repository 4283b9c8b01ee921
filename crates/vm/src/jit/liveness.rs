//! Finds which locals may still be read, so that a loop need not keep the others for the interpreter.

use foldhash::HashMap;
use pentad_bytecode::{LocalId, Op, OpId};

use super::region::{Region, target};
use crate::link::Catches;

/// One bit for each local that is followed.
type Locals = u128;

/// If the answer has not settled by then, every local is taken to be live.
const MAX_PASSES: usize = 8;

#[derive(Default)]
pub(super) struct Liveness {
    bits: HashMap<LocalId, Locals>,
    /// Before each instruction.
    live: Vec<Locals>,
}

impl Liveness {
    /// Follows the first so many of these locals. No borrow may lead to any of them.
    pub(super) fn of(
        region: &Region,
        catches: &Catches,
        locals: impl Iterator<Item = LocalId>,
    ) -> Self {
        let bits: HashMap<_, _> = locals.zip((0..Locals::BITS).map(|bit| 1 << bit)).collect();
        let bit = |local| bits.get(&local).copied().unwrap_or(0);
        let code = &region.function.code;
        let mut live: Vec<Locals> = vec![0; code.len() + 1];
        for _ in 0..MAX_PASSES {
            let mut is_settled = true;
            for (at, &op) in code.iter().enumerate().rev() {
                let after = if op.falls_through() { live[at + 1] } else { 0 }
                    | target(op).map_or(0, |to| live[to.index()]);
                let before = match op {
                    Op::LocalGet(local) => after | bit(local),
                    Op::LocalSet(local) => after & !bit(local),
                    _ => after,
                } | catches.target(at.into()).map_or(0, |to| live[to]);
                is_settled &= std::mem::replace(&mut live[at], before) == before;
            }
            if is_settled {
                return Self { bits, live };
            }
        }
        Self::default()
    }

    pub(super) fn is_live(&self, local: LocalId, at: OpId) -> bool {
        self.bits.get(&local).is_none_or(|bit| self.live[at.index()] & bit != 0)
    }
}
