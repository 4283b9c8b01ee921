//! The slots of all frames, and the positions of the calls in progress.
//!
//! Both are allocated once and never move, so frames and borrows can hold plain addresses. The
//! system supplies their pages only as they are touched.

use crate::exec::{Position, select};
use crate::{Limits, Program, Trap};

/// The most that frames may take together: 256 MiB.
const MAX_SLOTS: usize = 32 << 20;

const CALLS_PER_CHECKPOINT: usize = 1 << 10;

pub(crate) struct Stack {
    next_call: *mut Position,
    calls_end: *mut Position,
    /// The highest address at which the largest frame still fits.
    last_frame: *mut u64,
    frame_slots: usize,
    first_call: *mut Position,
    first_frame: *mut u64,
    /// These own the memory, and are otherwise untouched. A slot is always written before it is
    /// read: locals are cleared by the prologue, and operands are pushed before they are popped.
    _memory: (Vec<u64>, Vec<Position>),
}

impl Stack {
    /// Makes room for as many of the program's largest frame as the limits allow.
    pub(super) fn of(program: &Program, limits: Limits) -> Result<Self, Trap> {
        let functions = program.verified.module().functions.indices();
        let largest = functions.map(|id| program.verified.flow(id).frame_slots).max();
        let frame_slots = (largest.unwrap_or(0) + select::FRAME_SLACK) as usize;
        let depth = (limits.call_depth as usize).min(MAX_SLOTS);
        let last_frame = depth.saturating_mul(frame_slots).min(MAX_SLOTS);
        let (mut slots, mut calls) = (Vec::new(), Vec::new());
        slots.try_reserve_exact(last_frame + frame_slots).map_err(|_| Trap::OutOfMemory)?;
        calls.try_reserve_exact(depth).map_err(|_| Trap::OutOfMemory)?;
        let (first_frame, first_call): (*mut u64, *mut Position) =
            (slots.as_mut_ptr(), calls.as_mut_ptr());
        Ok(Self {
            next_call: first_call,
            calls_end: first_call.wrapping_add(depth),
            last_frame: first_frame.wrapping_add(last_frame),
            frame_slots,
            first_call,
            first_frame,
            _memory: (slots, calls),
        })
    }

    pub(super) fn first_frame(&self) -> *mut u64 {
        self.first_frame
    }

    /// Records a call whose frame starts at `frame`; false if there is no room.
    #[inline(always)]
    pub(crate) fn push(&mut self, caller: Position, frame: *mut u64) -> bool {
        if self.next_call == self.calls_end || frame > self.last_frame {
            return false;
        }
        // SAFETY: `next_call` is before the end of its allocation.
        unsafe {
            self.next_call.write(caller);
            self.next_call = self.next_call.add(1);
        }
        true
    }

    /// # Safety
    /// A call is in progress.
    #[inline(always)]
    pub(crate) unsafe fn pop(&mut self) -> Position {
        // SAFETY: `push` wrote the record before `next_call`.
        unsafe {
            self.next_call = self.next_call.sub(1);
            self.next_call.read()
        }
    }

    /// True at one depth in every [`CALLS_PER_CHECKPOINT`].
    #[inline(always)]
    pub(crate) fn is_at_checkpoint(&self) -> bool {
        // The records need not be aligned to their size, so the bits within one are left out.
        self.next_call.addr() & ((CALLS_PER_CHECKPOINT - 1) * size_of::<Position>()) == 0
    }

    fn calls(&self) -> &[Position] {
        // SAFETY: `push` wrote every record before `next_call`.
        unsafe {
            let count = self.next_call.offset_from_unsigned(self.first_call);
            std::slice::from_raw_parts(self.first_call, count)
        }
    }

    /// The position of every frame, innermost first, given that of the running one.
    pub(super) fn frames(&self, current: Position) -> impl Iterator<Item = Position> {
        // The first call is the machine's own, of the outermost function.
        let running = (self.next_call != self.first_call).then_some(current);
        let callers = self.calls().iter().skip(1).rev().copied().map(Self::unmasked);
        running.into_iter().chain(callers)
    }

    pub(crate) fn depth(&self) -> usize {
        self.calls().len()
    }

    /// How many calls may be in progress.
    pub(super) fn capacity(&self) -> usize {
        (self.calls_end.addr() - self.first_call.addr()) / size_of::<Position>()
    }

    pub(super) fn clear(&mut self) {
        self.next_call = self.first_call;
    }

    /// Abandons the innermost `count` frames, which must leave one.
    pub(super) fn unwind(&mut self, count: usize) {
        assert!(count < self.calls().len());
        self.next_call = self.next_call.wrapping_sub(count);
    }

    /// Abandons all but the first `depth` calls.
    pub(super) fn unwind_to(&mut self, depth: usize) {
        self.unwind(self.depth() - depth);
    }

    /// Where a frame may start, whatever function runs in this one.
    pub(super) fn frame_above(&self, frame: *mut u64) -> *mut u64 {
        frame.wrapping_add(self.frame_slots)
    }

    pub(crate) fn next_call(&self) -> *mut Position {
        self.next_call
    }

    /// Set in the frame of a record that leads to the real one.
    const MASKED: usize = 1;

    /// Makes the innermost call return to `landing` instead, while `work` runs. To all else it still
    /// looks like the call that it is. `work` is given the caller.
    ///
    /// # Safety
    /// A call is in progress. If `work` panics, that call is abandoned before the stack is used again.
    pub(crate) unsafe fn returning_to<T>(
        next_call: *mut Position,
        landing: *const crate::exec::Instr,
        work: impl FnOnce(Position) -> T,
    ) -> T {
        // SAFETY: the record has been written. It is put back before `caller` goes.
        unsafe {
            let record = next_call.sub(1);
            let caller = record.read();
            let link =
                (&raw const caller).cast_mut().cast::<u64>().map_addr(|it| it | Self::MASKED);
            record.write(Position { ip: landing, fp: link });
            let result = work(caller);
            record.write(caller);
            result
        }
    }

    fn unmasked(record: Position) -> Position {
        if record.fp.addr() & Self::MASKED == 0 {
            return record;
        }
        // SAFETY: only `returning_to` masks a record, and only while the real one is there.
        unsafe { record.fp.map_addr(|it| it & !Self::MASKED).cast::<Position>().read() }
    }
}

/// Compiled code keeps the end of the records in a register, and writes them itself.
#[cfg(jit)]
impl Stack {
    pub(crate) const NEXT_CALL_OFFSET: usize = std::mem::offset_of!(Self, next_call);

    /// # Safety
    /// Every record before it has been written, within the limits.
    pub(crate) unsafe fn set_next_call(&mut self, next_call: *mut Position) {
        self.next_call = next_call;
    }

    /// How many calls, one inside the other, are sure to fit above this frame.
    pub(crate) fn sure_depth(&self, frame: *mut u64) -> usize {
        let records = (self.calls_end.addr() - self.next_call.addr()) / size_of::<Position>();
        let slots = self.last_frame.addr().saturating_sub(frame.addr()) / size_of::<u64>();
        records.min(slots / self.frame_slots)
    }
}
