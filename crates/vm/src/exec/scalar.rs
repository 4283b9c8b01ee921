//! Handlers for arithmetic, comparison and branches. An `OP` is an operator's discriminant.

use pentad_bytecode::arith::{self, Bits, Number};
use pentad_bytecode::{BinaryOp, CompareOp, UnaryOp};

use super::place::Place;
use super::{Cpu, Flow, Step};
use crate::Trap;

#[inline(always)]
pub(super) unsafe fn binary<
    T: Number,
    const OP: usize,
    A: Place,
    B: Place,
    Next: Step,
    const STORE: bool,
>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the verifier proved that both operands are `T`s.
    unsafe {
        match T::binary(const { BinaryOp::ALL[OP] }, A::read(&cpu), B::read(&cpu)) {
            Some(result) => cpu.produce_then::<T, Next, STORE>(result),
            None => cpu.fail(|| Trap::DivisionByZero),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn unary<T: Number, const OP: usize, A: Place, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the verifier proved that the operand is a `T`.
    unsafe {
        let result = T::unary(const { UnaryOp::ALL[OP] }, A::read(&cpu));
        cpu.produce::<T, STORE>(result)
    }
}

#[inline(always)]
pub(super) unsafe fn convert<From: Bits, To: Bits, A: Place, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is a `From`.
    unsafe {
        let result = arith::convert(From::TYPE, To::TYPE, A::read::<From>(&cpu).to_slot());
        cpu.produce::<To, STORE>(To::from_slot(result))
    }
}

#[inline(always)]
unsafe fn holds<T: Bits, const OP: usize, A: Place, B: Place>(cpu: &Cpu) -> bool {
    // SAFETY: the verifier proved that both operands are `T`s.
    unsafe { arith::compare::<T>(const { CompareOp::ALL[OP] }, A::read(cpu), B::read(cpu)) }
}

#[inline(always)]
pub(super) unsafe fn compare<T: Bits, const OP: usize, A: Place, B: Place, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let result = holds::<T, OP, A, B>(&cpu);
        cpu.produce::<bool, STORE>(result)
    }
}

/// Jumps if the comparison gives `WHEN`. Each arm dispatches on its own, which lets the processor
/// predict them apart.
#[inline(always)]
pub(super) unsafe fn branch<T: Bits, const OP: usize, A: Place, B: Place, const WHEN: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the handler contract.
    unsafe { if holds::<T, OP, A, B>(&cpu) == WHEN { jump(cpu) } else { cpu.next() } }
}

/// The end of a counting loop: adds to the counter in slot `extra` and jumps if it then compares
/// true with the limit. Otherwise skips the plain branch that follows, which other paths still use.
#[inline(always)]
pub(super) unsafe fn step_and_branch<T: Number, const OP: usize, By: Place, Limit: Place>(
    mut cpu: Cpu,
) -> Flow {
    // SAFETY: counter, step and limit are the verified operands of the two instructions fused.
    unsafe {
        let counter = cpu.slot(cpu.instr().extra);
        let Some(value) = T::binary(BinaryOp::Add, T::from_slot(counter.read()), By::read(&cpu))
        else {
            unreachable!("addition never fails")
        };
        counter.write(value.to_slot());
        cpu.set_register(value);
        if arith::compare(const { CompareOp::ALL[OP] }, value, Limit::read(&cpu)) {
            cpu.jump(1)
        } else {
            cpu.registers.at.ip = cpu.registers.at.ip.add(1);
            cpu.next()
        }
    }
}

/// Its cost is in `extra`.
#[inline(always)]
pub(super) unsafe fn jump(cpu: Cpu) -> Flow {
    let fuel = cpu.instr().extra.into();
    // SAFETY: the handler contract.
    unsafe { cpu.jump(fuel) }
}
