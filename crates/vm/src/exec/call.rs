//! Handlers that change frames, and the one that leads to the slow path.
//!
//! A callee's frame starts at its first argument, which is slot `extra` of the caller's frame.
//! Results replace the arguments; a single one is left in its register as well.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{FunctionId, MethodId};

use super::memory::{read_pair, usable_or_fail};
use super::place::Place;
use super::{Cpu, Flow, Instr, Position, Registers, like_a_handler};
use crate::heap::Cell;
use crate::layout::{ShapeId, closure};
use crate::machine::{Machine, Run};
use crate::{Program, Trap};

#[inline(always)]
unsafe fn enter(mut cpu: Cpu, start: *const Instr) -> Flow {
    let callee = Position { ip: start, fp: cpu.slot(cpu.instr().extra) };
    if !cpu.machine.stack.push(cpu.registers.at, callee.fp) {
        return cpu.fail(|| Trap::StackOverflow);
    }
    cpu.registers.at = callee;
    // SAFETY: `push` found room for the largest frame, and the arguments are in place.
    unsafe { cpu.burn(1) }
}

#[inline(always)]
pub(super) unsafe fn leave(mut cpu: Cpu) -> Flow {
    // SAFETY: every frame has a caller; the first one's is followed by `halt`.
    unsafe {
        cpu.registers.at = cpu.machine.stack.pop();
        if cpu.machine.stack.is_at_checkpoint() {
            let Registers { at, integer, fuel, single, double } = cpu.registers;
            return after_many_returns(at.ip, at.fp, integer, fuel, cpu.machine, single, double);
        }
        cpu.next()
    }
}

like_a_handler! {
    /// Returns cost no fuel, so a deep stack must be stopped some other way while it unwinds.
    #[cold]
    #[inline(never)]
    unsafe fn after_many_returns(
        ip: *const Instr,
        fp: *mut u64,
        integer: u64,
        fuel: u64,
        machine: &mut Machine,
        single: f32,
        double: f64,
    ) -> Flow {
        let at = Position { ip, fp };
        machine.saved.at = at;
        if machine.stack.depth() > 0 && !machine.note_free_work(usize::MAX) {
            return Flow::Stop;
        }
        // SAFETY: the position is that of the call, and the registers hold its result.
        unsafe { Cpu { registers: Registers { at, fuel, integer, single, double }, machine }.next() }
    }
}

/// Interrupts a long run of instructions that cost no fuel. Leaves the registers alone.
#[inline(always)]
pub(super) unsafe fn checkpoint(cpu: Cpu) -> Flow {
    cpu.machine.saved.at = cpu.registers.at;
    // SAFETY: the handler contract.
    if cpu.machine.note_free_work(0) { unsafe { cpu.next() } } else { Flow::Stop }
}

#[inline(always)]
pub(super) unsafe fn direct(cpu: Cpu) -> Flow {
    let start = cpu.target();
    // SAFETY: the linker aimed the call at the function that the verifier checked it against.
    unsafe { enter(cpu, start) }
}

/// How a method call finds its function. The second operand says which method.
pub(super) trait Lookup {
    fn callee_start(cpu: &Cpu, receiver: Cell) -> Option<*const Instr>;
}

/// No class overrides the method, so the linker has aimed the call.
pub(super) struct Sole;
pub(super) struct Virtual;
pub(super) struct Interface;

#[inline(always)]
fn find(
    program: &Program,
    receiver: Cell,
    in_class: impl Fn(ShapeId) -> Option<FunctionId>,
) -> Option<*const Instr> {
    program.method_of(receiver, in_class).map(|function| program.start_of(function))
}

impl Lookup for Sole {
    #[inline(always)]
    fn callee_start(cpu: &Cpu, _: Cell) -> Option<*const Instr> {
        Some(cpu.target())
    }
}

impl Lookup for Virtual {
    #[inline(always)]
    fn callee_start(cpu: &Cpu, receiver: Cell) -> Option<*const Instr> {
        let program = cpu.machine.program;
        let position = cpu.instr().operands[1] as usize;
        find(program, receiver, |class| program.methods.by_position(class, position))
    }
}

impl Lookup for Interface {
    #[inline(always)]
    fn callee_start(cpu: &Cpu, receiver: Cell) -> Option<*const Instr> {
        let program = cpu.machine.program;
        let method = MethodId::from_raw_unchecked(cpu.instr().operands[1] as u32);
        find(program, receiver, |class| program.methods.by_interface(class, method))
    }
}

#[inline(always)]
pub(super) unsafe fn method<L: Lookup, Receiver: Place>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the receiver has the method, and that whatever function a
    // class binds to it takes these arguments.
    unsafe {
        let receiver = usable_or_fail!(cpu, Receiver::read(&cpu));
        let Some(start) = L::callee_start(&cpu, receiver) else {
            return cpu.fail(|| Trap::Unimplemented);
        };
        cpu.slot(cpu.instr().extra).write(receiver.to_slot());
        enter(cpu, start)
    }
}

/// Calls the function value that lies below the arguments; the first operand counts their slots.
#[inline(always)]
pub(super) unsafe fn value(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that it is a closure, made for a function that takes these
    // arguments, after its environment if it is bound.
    unsafe {
        let frame = cpu.slot(cpu.instr().extra);
        let callee = usable_or_fail!(cpu, frame.read());
        if callee.slot(closure::IS_BOUND).read() != 0 {
            frame.write(callee.slot(closure::ENVIRONMENT).read());
        } else {
            frame.copy_from(frame.add(1), cpu.instr().operands[0] as usize);
        }
        let function = FunctionId::from_raw_unchecked(callee.slot(closure::FUNCTION).read() as u32);
        let start = cpu.machine.program.start_of(function);
        enter(cpu, start)
    }
}

#[inline(always)]
pub(super) unsafe fn return_none(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe { leave(cpu) }
}

#[inline(always)]
pub(super) unsafe fn return_one<T: Bits, A: Place>(mut cpu: Cpu) -> Flow {
    // SAFETY: the caller's frame has a slot for the result where this frame starts.
    unsafe {
        let result: T = A::read(&cpu);
        cpu.set_register(result);
        cpu.slot(0).write(result.to_slot());
        leave(cpu)
    }
}

/// Returns the two slots that start at slot `to`.
#[inline(always)]
pub(super) unsafe fn return_pair(cpu: Cpu) -> Flow {
    // SAFETY: both ranges lie in this frame.
    unsafe {
        let [first, second] = read_pair(cpu.slot(cpu.instr().to));
        cpu.slot(0).write_volatile(first);
        cpu.slot(1).write(second);
        leave(cpu)
    }
}

/// Returns the `extra` slots that start at slot `to`.
#[inline(always)]
pub(super) unsafe fn return_many(cpu: Cpu) -> Flow {
    // SAFETY: both ranges lie in this frame.
    unsafe {
        cpu.slot(0).copy_from(cpu.slot(cpu.instr().to), cpu.instr().extra as usize);
        leave(cpu)
    }
}

#[inline(always)]
pub(super) unsafe fn halt(mut cpu: Cpu) -> Flow {
    cpu.on_machine(|_| {});
    Flow::Stop
}

/// Runs the routine in the first operand, with the second as its immediate, on the slots from `extra`.
/// If `to` is not 0 it has a result, which is all that the registers then hold.
#[inline(always)]
pub(super) unsafe fn routine(cpu: Cpu) -> Flow {
    let ([run, immediate], slots) = (cpu.instr().operands, cpu.slot(cpu.instr().extra));
    let mut cpu = Cpu::resumed(cpu.registers.at, cpu.registers.fuel, cpu.machine);
    // SAFETY: `select::routine` stored a `Run`, and the linker brought its operands home.
    unsafe {
        let run = std::mem::transmute::<usize, Run>(run as usize);
        if !cpu.on_machine(|machine| run(machine, slots, immediate as u32)) {
            return Flow::Stop;
        }
        if cpu.instr().to != 0 {
            cpu.set_all_registers(slots.read());
        }
        cpu.next()
    }
}

/// Lets the machine perform the instruction as plain stack code. No register survives.
#[inline(always)]
pub(super) unsafe fn perform(mut cpu: Cpu) -> Flow {
    let site = cpu.instr().extra;
    // SAFETY: the linker put every operand in its slot, and made `site` for this instruction.
    if !cpu.on_machine(|machine| unsafe { machine.perform(site) }) {
        return Flow::Stop;
    }
    cpu.registers = Registers::new(cpu.machine.saved.at, cpu.registers.fuel);
    // SAFETY: `perform` saved the position that is due next.
    unsafe { cpu.dispatch() }
}
