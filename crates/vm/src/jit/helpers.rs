//! The Rust functions that compiled code calls.
//!
//! Those that take the machine find the fuel in it, and leave it there; negative, if the code cannot go
//! on. Compiled code stores its frame and its next call record there too.

use std::panic::{self, AssertUnwindSafe};

use pentad_bytecode::arith::{self, Number};
use pentad_bytecode::{BinaryOp, FunctionId, MethodId, Scalar, UnaryOp, with_number};

use super::abi::FAILED;
use crate::Trap;
use crate::exec::Instr;
use crate::heap::{Cell, element_trap};
use crate::machine::{Machine, Run};
use crate::program::SlowInstr;

/// Something that compiled code leaves to the machine, at one place.
pub(super) struct Site {
    /// The interpreter's instruction for that place.
    pub(super) ip: *const Instr,
    pub(super) work: Work,
}

pub(super) enum Work {
    /// Its operands start at `slot`. It may decline, by giving false without stopping the machine.
    Routine {
        run: Run,
        immediate: u32,
        slot: u32,
        fallback: Option<Fallback>,
    },
    Slow(SlowInstr),
    Refuel,
    /// For a jump back to code that is not compiled.
    RefuelAndSample,
    Checkpoint,
}

/// What is called, with the same operands, when a routine declines.
#[derive(Clone, Copy)]
pub(super) struct Fallback {
    pub(super) function: FunctionId,
    pub(super) call: *const Instr,
}

/// Runs `work`, which gives whether the compiled code is to go on.
#[inline(always)]
fn guarded(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> bool) {
    let goes_on = panic::catch_unwind(AssertUnwindSafe(|| work(machine))).unwrap_or_else(|panic| {
        machine.jit.panic = Some(panic);
        false
    });
    if !goes_on {
        fail(machine);
    }
}

#[cold]
fn fail(machine: &mut Machine) {
    machine.jit.is_throw = machine.stop.is_none() && machine.jit.panic.is_none();
    machine.jit.kept_fuel = std::mem::replace(&mut machine.meter.ration, FAILED as u64);
}

/// # Safety
/// The frame holds what the site's work takes, and the roots of its safepoint if it has one.
pub(super) unsafe extern "C" fn perform(machine: &mut Machine, site: &Site) {
    machine.saved.at.ip = site.ip;
    let frame = machine.saved.at.fp;
    // SAFETY: promised by the caller.
    guarded(machine, |machine| unsafe {
        match site.work {
            Work::Routine { run, immediate, slot, fallback } => {
                let operands = frame.add(slot as usize);
                run(machine, operands, immediate)
                    || fallback.is_some_and(|it| {
                        machine.stop.is_none() && fall_back(machine, it, operands)
                    })
            }
            Work::Slow(slow) => machine.perform_slow(slow) && slow.op.falls_through(),
            Work::Refuel => machine.new_ration().is_some(),
            Work::RefuelAndSample => machine.refuel().is_some(),
            Work::Checkpoint => machine.note_free_work(0),
        }
    });
}

/// The same for the commonest work, a routine that has no fallback, whose parts are given as they are.
///
/// # Safety
/// As for [`perform`].
#[expect(improper_ctypes_definitions, reason = "compiled code only passes the routine along")]
pub(super) unsafe extern "C" fn run_routine(
    machine: &mut Machine,
    operands: *mut u64,
    immediate: u32,
    run: Run,
) {
    // SAFETY: promised by the caller.
    guarded(machine, |machine| unsafe { run(machine, operands, immediate) });
}

/// # Safety
/// The operands are the function's arguments.
#[inline(never)]
unsafe fn fall_back(machine: &mut Machine, fallback: Fallback, operands: *mut u64) -> bool {
    machine.saved.at.ip = fallback.call;
    if !machine.stack.push(machine.saved.at, operands) {
        machine.stop(Trap::StackOverflow.into());
        return false;
    }
    // SAFETY: promised by the caller.
    unsafe { machine.run_interpreted(fallback.function, operands) }
}

/// Runs the function that the machine has as its callee.
///
/// # Safety
/// The call is on record, and the frame starts with the arguments.
pub(super) unsafe extern "C" fn interpret(machine: &mut Machine) {
    let (callee, frame) = (FunctionId::new(machine.jit.callee as usize), machine.saved.at.fp);
    // SAFETY: promised by the caller.
    guarded(machine, |machine| unsafe { machine.run_interpreted(callee, frame) });
}

/// A check that compiled code makes for itself.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    Null,
    Deleted,
    Element,
    DivisionByZero,
    WrongType,
    Unimplemented,
}

impl Fault {
    const ALL: [Self; 6] = [
        Self::Null,
        Self::Deleted,
        Self::Element,
        Self::DivisionByZero,
        Self::WrongType,
        Self::Unimplemented,
    ];

    /// One word for the fault and the index of the interpreter's instruction.
    pub(super) fn at(self, instr: usize) -> i64 {
        (instr * Self::ALL.len() + self as usize) as i64
    }
}

/// Stops the machine. `fault` is made by [`Fault::at`].
///
/// # Safety
/// For [`Fault::Element`], the machine has the array and the index as its results.
pub(super) unsafe extern "C" fn trap(machine: &mut Machine, fault: usize) {
    machine.saved.at.ip = machine.program.instr(fault / Fault::ALL.len());
    let [array, index] = machine.jit.results;
    guarded(machine, |machine| {
        let trap = match Fault::ALL[fault % Fault::ALL.len()] {
            Fault::Null => Trap::Null,
            Fault::Deleted => Trap::Deleted,
            // SAFETY: promised by the caller.
            Fault::Element => unsafe { element_trap(array, index as i32) },
            Fault::DivisionByZero => Trap::DivisionByZero,
            Fault::WrongType => Trap::WrongType,
            Fault::Unimplemented => Trap::Unimplemented,
        };
        machine.stop(trap.into());
        false
    });
}

/// As a function's number.
pub(super) const NO_FUNCTION: u32 = u32::MAX;

/// The function that an object runs while it poses.
///
/// # Safety
/// The object has the method.
pub(super) unsafe extern "C" fn posed_method(machine: &Machine, object: Cell, method: u32) -> u32 {
    let program = machine.program;
    let in_class = |class| program.methods.find(class, MethodId::from_raw(method));
    program.method_of(object, in_class).map_or(NO_FUNCTION, FunctionId::raw)
}

/// These three take the discriminants of operators and types, and values as slots. None can fail.
pub(super) extern "C" fn unary(op: usize, a: f64) -> f64 {
    f64::unary(UnaryOp::ALL[op], a)
}

pub(super) extern "C" fn binary(op: usize, ty: usize, a: u64, b: u64) -> u64 {
    use arith::Bits;
    with_number!(Scalar::ALL[ty], T => {
        T::binary(BinaryOp::ALL[op], T::from_slot(a), T::from_slot(b)).map_or(0, T::to_slot)
    })
}

pub(super) extern "C" fn convert(from: usize, to: usize, a: u64) -> u64 {
    arith::convert(Scalar::ALL[from], Scalar::ALL[to], a)
}
