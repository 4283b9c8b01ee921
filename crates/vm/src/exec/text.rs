//! Handlers for strings. Each works on short ones by itself, and leaves long ones to the machine.

use super::place::Place;
use super::{Cpu, Flow, Position, Registers, like_a_handler};
use crate::Trap;
use crate::heap::{CodeUnit, Text};
use crate::machine::Machine;

#[inline(always)]
pub(super) unsafe fn read<U: CodeUnit, P: Place>(cpu: &Cpu) -> Text<U> {
    // SAFETY: the verifier proved that the operand is a string of `U`s.
    unsafe { Text::from_slot(P::read(cpu)) }
}

#[inline(always)]
pub(super) unsafe fn at<U: CodeUnit, A: Place, Index: Place, const STORE: bool>(cpu: Cpu) -> Flow {
    like_a_handler! {
        /// Runs the instruction again, once its string is restored.
        #[cold]
        #[inline(never)]
        unsafe fn restore<U: CodeUnit, A: Place>(
            ip: *const super::Instr,
            fp: *mut u64,
            integer: u64,
            fuel: u64,
            machine: &mut Machine,
            single: f32,
            double: f64,
        ) -> Flow {
            let at = Position { ip, fp };
            let mut cpu = Cpu { registers: Registers { at, fuel, integer, single, double }, machine };
            // SAFETY: the registers are as the instruction found them.
            unsafe {
                let text = read::<U, A>(&cpu);
                if cpu.on_machine(|machine| machine.prepare(text)) {
                    cpu.dispatch()
                } else {
                    Flow::Stop
                }
            }
        }
    }
    // SAFETY: the handler contract.
    unsafe {
        let Some(units) = read::<U, A>(&cpu).try_units() else {
            let Registers { at, integer, fuel, single, double } = cpu.registers;
            return restore::<U, A>(at.ip, at.fp, integer, fuel, cpu.machine, single, double);
        };
        let (index, length) = (Index::read::<i32>(&cpu), units.len() as u32);
        match units.get(index as usize) {
            Some(&unit) => cpu.produce::<U, STORE>(unit),
            None => cpu.fail(move || Trap::Index { index: index.into(), length }),
        }
    }
}

/// No register survives this, or a comparison.
#[inline(always)]
pub(super) unsafe fn concatenate<U: CodeUnit, A: Place, B: Place, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let (left, right) = (read::<U, A>(&cpu), read::<U, B>(&cpu));
        let mut cpu = Cpu::resumed(cpu.registers.at, cpu.registers.fuel, cpu.machine);
        match cpu.on_machine(|machine| machine.concatenate(left, right)) {
            Some(joined) => cpu.produce::<u64, STORE>(joined.to_slot()),
            None => Flow::Stop,
        }
    }
}

/// Gives -1, 0 or 1. If `EQUALITY`, all that matters is whether that is 0.
#[inline(always)]
pub(super) unsafe fn compare<
    U: CodeUnit,
    A: Place,
    B: Place,
    const EQUALITY: bool,
    const STORE: bool,
>(
    cpu: Cpu,
) -> Flow {
    like_a_handler! {
        #[inline(never)]
        unsafe fn long<U: CodeUnit>(
            at: Position,
            fuel: u64,
            machine: &mut Machine,
            left: Text<U>,
            right: Text<U>,
        ) -> Flow {
            let mut cpu = Cpu::resumed(at, fuel, machine);
            match cpu.on_machine(|machine| machine.compare_long(left, right)) {
                // SAFETY: as for `compare`.
                Some(order) => unsafe { cpu.produce::<i32, true>(order as i32) },
                None => Flow::Stop,
            }
        }
    }
    // SAFETY: the handler contract.
    unsafe {
        let (left, right) = (read::<U, A>(&cpu), read::<U, B>(&cpu));
        match left.quick_order::<EQUALITY>(right) {
            Some(order) => cpu.produce::<i32, STORE>(order),
            None => long(cpu.registers.at, cpu.registers.fuel, cpu.machine, left, right),
        }
    }
}
