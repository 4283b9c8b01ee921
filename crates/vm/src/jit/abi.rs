//! How compiled code is called, and what it shares with its machine.
//!
//! A function is `(frame, next call record, fuel, arguments...) -> (fuel, results...)`, with the machine
//! in Cranelift's pinned register. The first slots of the arguments and results are passed as 64 bits
//! each, and the rest lie in the frame. The caller writes the call record, and the callee pays for the
//! call. Negative fuel says that the callee did not return, but failed or threw.
//!
//! All of it goes in registers, so a callee may be declared with more than its caller passes, or give
//! more than its caller takes. One pair of stubs therefore serves every signature.

use std::any::Any;
use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam};
use cranelift_codegen::isa::CallConv;

use super::misses::Misses;
use crate::Jit;
use crate::exec::Instr;
use crate::machine::{FieldSite, Machine, Meter, Stack};

pub(super) const REGISTER_ARGUMENTS: usize = 3;
pub(super) const REGISTER_RESULTS: usize = 2;

/// As fuel.
pub(super) const FAILED: i64 = -1;

/// The least that a compiled call takes of the native stack: a return address and a frame pointer.
pub(super) const NATIVE_FRAME_BYTES: usize = 16;

/// How many calls, one inside the other, may be inlined.
pub(super) const MAX_INLINE_DEPTH: usize = 3;

/// A machine's part of the tier.
pub(crate) struct State {
    pub(super) mode: Jit,
    pub(super) globals: *mut u64,
    pub(super) field_sites: *mut FieldSite,
    /// The address of that stub. As a constant, it would be hoisted out of loops and take a register.
    pub(super) perform_cold: usize,
    /// A function whose native frame lies below this is interpreted instead. That one test keeps compiled
    /// calls within the native stack, and within the limits on calls and frames.
    pub(super) stack_limit: usize,
    /// The lowest that the limit may be; `None` until it is needed.
    pub(super) stack_floor: Option<usize>,
    /// The depth of the outermost frame that the innermost interpreter runs.
    pub(super) interpreter_depth: usize,
    /// The function that is being called, in case it has not been compiled.
    pub(super) callee: u64,
    /// Where a loop was left; null after a return.
    pub(super) exit: *const Instr,
    pub(super) results: [u64; REGISTER_RESULTS],
    /// The fuel, while compiled frames are left after a failure or a throw.
    pub(super) kept_fuel: u64,
    /// Which of those it is.
    pub(super) is_throw: bool,
    /// Counts the calls from compiled code to the interpreter.
    pub(super) interpreted_calls: u8,
    pub(super) misses: Misses,
    /// It cannot unwind through compiled frames, so it waits here until they are left.
    pub(super) panic: Option<Box<dyn Any + Send>>,
}

impl State {
    pub(crate) fn new(mode: Jit) -> Self {
        Self {
            mode,
            globals: std::ptr::null_mut(),
            field_sites: std::ptr::null_mut(),
            perform_cold: 0,
            stack_limit: 0,
            stack_floor: None,
            interpreter_depth: 0,
            callee: 0,
            exit: std::ptr::null(),
            results: [0; REGISTER_RESULTS],
            kept_fuel: 0,
            is_throw: false,
            interpreted_calls: 0,
            misses: Misses::default(),
            panic: None,
        }
    }

    /// Gets ready for a callback, whose first frame will be at this depth.
    pub(crate) fn suspend(&mut self, depth: usize) -> Suspended {
        let interpreter_depth = std::mem::replace(&mut self.interpreter_depth, depth);
        // The host function may have moved to another native stack.
        Suspended {
            interpreter_depth,
            stack_floor: self.stack_floor.take(),
            stack_limit: self.stack_limit,
        }
    }

    pub(crate) fn resume(&mut self, outer: Suspended) {
        (self.interpreter_depth, self.stack_floor, self.stack_limit) =
            (outer.interpreter_depth, outer.stack_floor, outer.stack_limit);
    }
}

/// What the compiled frames below a callback rely on.
pub(crate) struct Suspended {
    interpreter_depth: usize,
    stack_floor: Option<usize>,
    stack_limit: usize,
}

/// Where things lie in a [`Machine`].
pub(super) mod machine {
    use super::*;

    const STATE: usize = offset_of!(Machine, jit);
    pub(in crate::jit) const GLOBALS: usize = STATE + offset_of!(State, globals);
    pub(in crate::jit) const FIELD_SITES: usize = STATE + offset_of!(State, field_sites);
    pub(in crate::jit) const PERFORM_COLD: usize = STATE + offset_of!(State, perform_cold);
    pub(in crate::jit) const STACK_LIMIT: usize = STATE + offset_of!(State, stack_limit);
    pub(in crate::jit) const CALLEE: usize = STATE + offset_of!(State, callee);
    pub(in crate::jit) const EXIT: usize = STATE + offset_of!(State, exit);
    pub(in crate::jit) const RESULTS: usize = STATE + offset_of!(State, results);
    pub(in crate::jit) const KEPT_FUEL: usize = STATE + offset_of!(State, kept_fuel);
    pub(in crate::jit) const IS_THROW: usize = STATE + offset_of!(State, is_throw);
    /// The fuel is here while a helper runs.
    pub(in crate::jit) const FUEL: usize = offset_of!(Machine, meter) + offset_of!(Meter, ration);
    /// So are these three.
    pub(in crate::jit) const IP: usize = offset_of!(Machine, saved.at.ip);
    pub(in crate::jit) const FRAME: usize = offset_of!(Machine, saved.at.fp);
    pub(in crate::jit) const NEXT_CALL: usize =
        offset_of!(Machine, stack) + Stack::NEXT_CALL_OFFSET;
    pub(in crate::jit) const HEAP: usize = offset_of!(Machine, heap);
}

pub(super) fn signature(
    call_conv: CallConv,
    params: impl IntoIterator<Item = ir::Type>,
    results: impl IntoIterator<Item = ir::Type>,
) -> ir::Signature {
    ir::Signature {
        params: params.into_iter().map(AbiParam::new).collect(),
        returns: results.into_iter().map(AbiParam::new).collect(),
        call_conv,
    }
}

pub(super) fn words(count: usize) -> impl Iterator<Item = ir::Type> {
    std::iter::repeat_n(I64, count)
}

/// Of a compiled function whose arguments and results have this many slots.
pub(super) fn compiled_signature(arguments: usize, results: usize) -> ir::Signature {
    let (arguments, results) = (arguments.min(REGISTER_ARGUMENTS), results.min(REGISTER_RESULTS));
    signature(CallConv::Tail, words(3 + arguments), words(1 + results))
}

/// Of the stub that calls `helpers::perform` and keeps every register. It takes the site.
pub(super) fn cold_signature() -> ir::Signature {
    signature(CallConv::PreserveAll, words(1), [])
}
