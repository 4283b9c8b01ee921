//! References that do not keep their targets alive. They lie in a table beside the heap.

use super::{Cell, Heap};
use crate::Trap;

/// What an entry counts as, with the table's spare room.
pub(crate) const WEAK_ENTRY_BYTES: usize = 48;

/// Each holder's target. A collection drops the entries of which either is dead.
pub(super) type WeakTable = foldhash::HashMap<Cell, Cell>;

impl Heap<'_> {
    pub(crate) fn set_weak(&mut self, holder: Cell, target: Option<Cell>) -> Result<(), Trap> {
        let Some(target) = target else {
            self.space.weak.remove(&holder);
            return Ok(());
        };
        self.refusal(WEAK_ENTRY_BYTES).map_or(Ok(()), Err)?;
        self.space.weak.try_reserve(1).map_err(|_| Trap::OutOfMemory)?;
        self.space.weak.insert(holder, target);
        self.space.used_bytes += WEAK_ENTRY_BYTES;
        Ok(())
    }

    pub(crate) fn weak_target(&self, holder: Cell) -> Option<Cell> {
        self.space.weak.get(&holder).copied()
    }

    pub(crate) fn has_weak_references(&self) -> bool {
        !self.space.weak.is_empty()
    }
}
