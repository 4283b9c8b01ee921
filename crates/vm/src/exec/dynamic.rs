//! Handlers for `any`. One that meets a case for its instruction's fallback diverts to the code that
//! calls it, and leaves the registers as they were.

use std::marker::PhantomData;

use pentad_bytecode::arith::{self, Bits, Number};
use pentad_bytecode::{BinaryOp, CompareOp, Scalar};

use super::place::Place;
use super::{Cpu, Flow, Position, like_a_handler};
use crate::Trap;
use crate::heap::{Any, Text};
use crate::layout::tag;
use crate::machine::Machine;

/// Where a handler finds an operand that it treats as an `any`.
pub(super) trait AnySource {
    /// # Safety
    /// The current instruction has such an operand.
    unsafe fn read(cpu: &Cpu) -> Any;
}

/// The `any` that starts at the slot that operand `N` names.
pub(super) struct Whole<const N: usize>;

/// A scalar, whose tag is so known in advance.
pub(super) struct Bare<T, P>(PhantomData<(T, P)>);

impl<const N: usize> AnySource for Whole<N> {
    #[inline(always)]
    unsafe fn read(cpu: &Cpu) -> Any {
        // SAFETY: promised by the caller.
        unsafe { Any::read(cpu.slot(cpu.instr().operands[N] as u32).cast()) }
    }
}

impl<T: Bits, P: Place> AnySource for Bare<T, P> {
    #[inline(always)]
    unsafe fn read(cpu: &Cpu) -> Any {
        // SAFETY: promised by the caller.
        Any::scalar(unsafe { P::read::<T>(cpu) })
    }
}

/// Makes an `any` of the tag in `extra`. A null reference becomes the empty one if `NULLABLE`.
#[inline(always)]
pub(super) unsafe fn wrap<T: Bits, A: Place, const NULLABLE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the linker took the tag from the operand's type.
    unsafe {
        let payload = A::read::<T>(&cpu).to_slot();
        let tag = if NULLABLE && payload == 0 { tag::EMPTY } else { cpu.instr().extra.into() };
        cpu.produce_pair([tag, payload])
    }
}

/// Makes an `any` of the tag in the first operand and the constant in slot `extra` of the globals.
#[inline(always)]
pub(super) unsafe fn constant(cpu: Cpu) -> Flow {
    // SAFETY: the linker took the tag from the constant's type, and no constant is null.
    unsafe {
        let any = [cpu.instr().operands[0], cpu.machine.global(cpu.instr().extra).read()];
        cpu.produce_pair(any)
    }
}

/// Unwraps a scalar or string whose tag is in `extra`.
#[inline(always)]
pub(super) unsafe fn unwrap<T: Bits, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        match Whole::<0>::read(&cpu).slots() {
            [tag, payload] if tag == cpu.instr().extra.into() => {
                cpu.produce::<T, STORE>(T::from_slot(payload))
            }
            _ => cpu.fail(|| Trap::WrongType),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn number<T: Bits, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let value = Whole::<0>::read(&cpu);
        let found = if T::TYPE == Scalar::F64 {
            value.number().map(Bits::to_slot)
        } else {
            value.integer().map(Bits::to_slot)
        };
        match found {
            Some(bits) => cpu.produce::<T, STORE>(T::from_slot(bits)),
            None => cpu.divert(),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn binary<const OP: usize, A: AnySource, B: AnySource>(cpu: Cpu) -> Flow {
    let op = const { BinaryOp::ALL[OP] };
    // SAFETY: the handler contract.
    unsafe {
        let (a, b) = (A::read(&cpu), B::read(&cpu));
        if let (Some(a), Some(b)) = (a.integer(), b.integer()) {
            if let Some(result) = i64::binary(op, a, b) {
                return cpu.produce_pair(Any::scalar(result).slots());
            }
        } else if let (Some(a), Some(b), false) = (a.number(), b.number(), op == BinaryOp::Rem)
            && let Some(result) = f64::binary(op, a, b)
        {
            return cpu.produce_pair(Any::scalar(result).slots());
        }
        cpu.divert()
    }
}

/// What a handler does with the answer to its test.
pub(super) trait Outcome {
    unsafe fn finish(cpu: Cpu, answer: bool) -> Flow;
}

pub(super) struct Produce;
pub(super) struct JumpIf<const WHEN: bool, const FUEL: u64>;

impl Outcome for Produce {
    #[inline(always)]
    unsafe fn finish(cpu: Cpu, answer: bool) -> Flow {
        // SAFETY: the handler contract.
        unsafe { cpu.produce::<bool, true>(answer) }
    }
}

impl<const WHEN: bool, const FUEL: u64> Outcome for JumpIf<WHEN, FUEL> {
    #[inline(always)]
    unsafe fn finish(cpu: Cpu, answer: bool) -> Flow {
        // SAFETY: the handler contract.
        unsafe { if answer == WHEN { cpu.jump(FUEL) } else { cpu.next() } }
    }
}

#[inline(always)]
pub(super) unsafe fn truth<O: Outcome>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let [tag, payload] = Whole::<0>::read(&cpu).slots();
        O::finish(cpu, if tag == tag::BOOL { payload != 0 } else { tag != tag::EMPTY })
    }
}

#[inline(always)]
pub(super) unsafe fn compare<const OP: usize, A: AnySource, B: AnySource, O: Outcome>(
    cpu: Cpu,
) -> Flow {
    let op = const { CompareOp::ALL[OP] };
    // SAFETY: the handler contract.
    unsafe {
        let (a, b) = (A::read(&cpu), B::read(&cpu));
        if let (Some(a), Some(b)) = (a.integer(), b.integer()) {
            O::finish(cpu, arith::compare(op, a, b))
        } else if let (Some(a), Some(b)) = (a.number(), b.number()) {
            O::finish(cpu, arith::compare(op, a, b))
        } else if let (Some(a), Some(b)) = (a.text(), b.text()) {
            let is_equality = matches!(op, CompareOp::Eq | CompareOp::Ne);
            #[cfg(jit)]
            if !is_equality {
                cpu.machine.note_miss(cpu.registers.at.ip);
            }
            match if is_equality { a.quick_order::<true>(b) } else { a.quick_order::<false>(b) } {
                Some(order) => O::finish(cpu, arith::compare(op, order, 0)),
                None => {
                    compare_bytes::<OP, O>(cpu.registers.at, cpu.registers.fuel, cpu.machine, a, b)
                }
            }
        } else if matches!(op, CompareOp::Eq | CompareOp::Ne)
            && (a.tag() == b.tag() || a.tag().min(b.tag()) == tag::EMPTY)
        {
            O::finish(cpu, (a.slots() == b.slots()) == (op == CompareOp::Eq))
        } else {
            cpu.divert()
        }
    }
}

like_a_handler! {
    /// Out of line, so that the handler needs no frame for the call that this makes.
    #[inline(never)]
    unsafe fn compare_bytes<const OP: usize, O: Outcome>(
        at: Position,
        fuel: u64,
        machine: &mut Machine,
        left: Text<u8>,
        right: Text<u8>,
    ) -> Flow {
        let mut cpu = Cpu::resumed(at, fuel, machine);
        let Some(order) = cpu.on_machine(|machine| machine.compare_long(left, right)) else {
            return Flow::Stop;
        };
        // SAFETY: as for `compare`.
        unsafe { O::finish(cpu, arith::compare(const { CompareOp::ALL[OP] }, order as i32, 0)) }
    }
}
