//! Goes from the interpreter to compiled code, and back.
//!
//! Each tier calls the other on the native stack. Compiled code is given only a part of that; beyond it,
//! everything is interpreted, which takes no more.

use pentad_bytecode::FunctionId;

use super::abi::{MAX_INLINE_DEPTH, NATIVE_FRAME_BYTES, REGISTER_RESULTS};
use super::region::RegionKind;
use crate::Jit;
use crate::exec::{self, Position};
use crate::machine::{Machine, Stack};

/// Compiled calls may take a quarter of what is left of the native stack, up to this.
const MAX_NATIVE_BYTES: usize = 512 << 10;
/// What they may take if that is not known.
const SAFE_NATIVE_BYTES: usize = 16 << 10;

/// Takes the machine, the code, the frame, the next call record and the fuel; gives the fuel.
type Enter = unsafe extern "C" fn(*mut Machine, usize, *mut u64, *mut Position, i64) -> i64;

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    /// Nothing was run.
    Declined,
    /// The results start the frame.
    Returned,
    /// The interpreter is to go on from the saved position: after a loop, or at a catch.
    Left,
    /// The machine stops, or a throw is on its way to a frame that this interpreter does not run.
    Stopped,
}

#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0_u8;
    std::hint::black_box(&raw const local).addr()
}

impl Machine<'_> {
    /// # Safety
    /// The saved position is at an instruction that leads into compiled code, and that is due.
    #[inline(never)]
    pub(crate) unsafe fn run_compiled(&mut self) -> Outcome {
        let (at, here) = (self.saved.at, stack_pointer());
        let depth = self.stack.sure_depth(at.fp);
        let floor = *self.jit.stack_floor.get_or_insert_with(|| {
            let left = stacker::remaining_stack();
            here.saturating_sub(left.map_or(SAFE_NATIVE_BYTES, |it| MAX_NATIVE_BYTES.min(it / 4)))
        });
        if self.jit.mode == Jit::Off || depth <= MAX_INLINE_DEPTH || here < floor {
            return Outcome::Declined;
        }
        let limit = floor.max(here.saturating_sub(depth * NATIVE_FRAME_BYTES));
        let outer_limit = std::mem::replace(&mut self.jit.stack_limit, limit);
        (self.jit.globals, self.jit.field_sites) = (self.global(0), self.field_sites.as_mut_ptr());

        let (entry, next_call) = (self.program.entry(at.ip), self.stack.next_call());
        self.jit.perform_cold = entry.stubs.perform_cold;
        // The interpreter has paid for the call, and a compiled function pays again.
        let fuel = self.meter.ration as i64 + i64::from(entry.kind == RegionKind::Function);
        // SAFETY: `stubs::enter` has this signature. The code was made for this place, from verified
        // bytecode, and lasts as long as the program.
        let fuel = unsafe {
            let enter = std::mem::transmute::<usize, Enter>(entry.stubs.enter);
            enter(self, entry.code, at.fp, next_call, fuel)
        };
        self.jit.stack_limit = outer_limit;

        if fuel < 0 {
            return self.after_failure();
        }
        self.meter.ration = fuel as u64;
        // SAFETY: all the calls that the code made have returned.
        unsafe { self.stack.set_next_call(next_call) };
        let exit = std::mem::replace(&mut self.jit.exit, std::ptr::null());
        if exit.is_null() {
            // SAFETY: the frame is no longer needed, and every frame has this much to spare.
            unsafe { at.fp.cast::<[u64; REGISTER_RESULTS]>().write(self.jit.results) };
            return Outcome::Returned;
        }
        self.saved.at = Position { ip: exit, ..at };
        Outcome::Left
    }

    #[cold]
    fn after_failure(&mut self) -> Outcome {
        self.meter.ration = self.jit.kept_fuel;
        if let Some(panic) = self.jit.panic.take() {
            std::panic::resume_unwind(panic);
        } else if self.stop.is_some() {
            return Outcome::Stopped;
        }
        if self.runs_innermost_frame() { Outcome::Left } else { Outcome::Stopped }
    }

    /// Whether the innermost interpreter does.
    #[inline]
    pub(crate) fn runs_innermost_frame(&self) -> bool {
        self.stack.depth() >= self.jit.interpreter_depth
    }

    /// Pays for a call, and runs it in an interpreter of its own; gives whether it returned.
    ///
    /// # Safety
    /// The call is on record, and the frame starts with the function's arguments.
    pub(super) unsafe fn run_interpreted(&mut self, function: FunctionId, frame: *mut u64) -> bool {
        let start = Position { ip: self.program.start_of(function), fp: frame };
        self.saved.at = start;
        let Some(fuel) = self.meter.ration.checked_sub(1).or_else(|| self.refuel()) else {
            return false;
        };
        // Such a call costs as much as many units of fuel, so it counts for more.
        self.jit.interpreted_calls = self.jit.interpreted_calls.wrapping_add(1);
        if self.jit.interpreted_calls == 0 {
            self.take_sample();
        }
        let outer = (self.jit.interpreter_depth, self.jit.stack_floor);
        self.jit.interpreter_depth = self.stack.depth();
        if stack_pointer() < self.jit.stack_limit {
            // Compiled code would only hand the function back.
            self.jit.stack_floor = Some(usize::MAX);
        }
        // A return goes on after the instruction that it lands on, and there it finds `halt`.
        let (landing, halt) = (self.program.instr(0), self.program.instr(1));
        // SAFETY: promised by the caller. A call from outside starts by clearing the stack.
        unsafe {
            Stack::returning_to(self.stack.next_call(), landing, |caller| {
                exec::run(self, start, fuel);
                if self.saved.at.ip == landing {
                    self.saved.at = caller;
                }
            });
        }
        (self.jit.interpreter_depth, self.jit.stack_floor) = outer;
        self.saved.at.ip == halt
    }
}
