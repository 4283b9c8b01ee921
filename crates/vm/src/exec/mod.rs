//! Linked code and its dispatch.
//!
//! A linked instruction holds the address of its handler. A handler does its work and then either
//! tail-calls the next one (see `build.rs`) or returns to a plain loop; see [`Cpu::dispatch`].
//!
//! # The contract of every handler
//!
//! A handler is called only with `ip` at an instruction that [`select`] built for it, on behalf of
//! the linker, from verified code. So each slot it names lies in the frame at `fp`, each operand
//! has the type it is read as, and each jump lands on an instruction.
//!
//! To stay a tail call, a handler must own nothing that needs dropping and must not lend a local
//! to a function that is not inlined. A part of it that is out of line must be declared with
//! `like_a_handler!`, since a call between two conventions is never a tail call.

mod call;
#[cfg(jit)]
mod compiled;
mod convention;
mod dynamic;
mod hash;
mod memory;
#[cfg(all(tail_calls, not(debug_assertions)))]
mod pair;
mod place;
mod scalar;
pub(crate) mod select;
mod table;
mod text;

use std::sync::atomic::{AtomicPtr, Ordering};

use pentad_bytecode::Scalar;
use pentad_bytecode::arith::Bits;

use crate::Trap;
use crate::machine::Machine;
#[cfg(jit)]
pub(crate) use compiled::InterpretedStart;
use convention::{Handler, handler, like_a_handler};

#[derive(Clone)]
#[repr(C, align(32))]
pub(crate) struct Instr {
    handler: HandlerCell,
    /// The slot that receives the result, or the distance of a jump.
    to: u32,
    /// Whatever else the handler needs: a field, a shape, the start of a callee's frame.
    extra: u32,
    /// Each is a slot or a constant, as the handler's [`place::Place`]s say.
    operands: [u64; 2],
}

impl Instr {
    /// Makes this instruction, at index `from`, jump to or call the one at `target`.
    pub(crate) fn aim(&mut self, from: usize, target: usize) {
        self.to = Self::distance(from, target);
    }

    /// Likewise says where its fallback is called.
    pub(crate) fn aim_diversion(&mut self, from: usize, target: usize) {
        self.extra = Self::distance(from, target);
    }

    /// Counted in words, which the processor scales for free.
    fn distance(from: usize, target: usize) -> u32 {
        let words = (target as i64 - from as i64) * (size_of::<Self>() / 8) as i64;
        i32::try_from(words).expect("the verifier bounds the size of code") as u32
    }

    pub(crate) fn result_slot(&self) -> u32 {
        self.to
    }

    /// Makes this instruction go on into the next one without a dispatch, if a handler does both.
    #[cfg(all(tail_calls, not(debug_assertions)))]
    pub(crate) fn pair_up(&mut self, own: select::Form, next: select::Form) {
        pair::handler(own, next).into_iter().for_each(|both| self.handler.set(both));
    }

    pub(crate) fn store_to(&mut self, slot: u32) {
        self.to = slot;
    }
}

/// The compiled tier replaces a handler while other threads may be running it.
struct HandlerCell(AtomicPtr<()>);

impl HandlerCell {
    fn new(handler: Handler) -> Self {
        Self(AtomicPtr::new(handler as *mut ()))
    }

    #[inline(always)]
    fn get(&self) -> Handler {
        // SAFETY: only handlers are ever stored.
        unsafe { std::mem::transmute::<*mut (), Handler>(self.0.load(Ordering::Relaxed)) }
    }

    fn set(&self, handler: Handler) {
        self.0.store(handler as *mut (), Ordering::Release);
    }
}

impl Clone for HandlerCell {
    fn clone(&self) -> Self {
        Self::new(self.get())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Flow {
    /// The loop is to go on from the saved registers.
    Continue,
    Stop,
}

/// An instruction and the frame that it runs in.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Position {
    pub(crate) ip: *const Instr,
    pub(crate) fp: *mut u64,
}

/// The hot state. The last result of each kind stays in its register, which saves the next
/// instruction a trip through memory.
#[derive(Clone, Copy)]
pub(crate) struct Registers {
    pub(crate) at: Position,
    fuel: u64,
    /// Also holds references.
    integer: u64,
    single: f32,
    double: f64,
}

impl Registers {
    pub(crate) fn new(at: Position, fuel: u64) -> Self {
        Self { at, fuel, integer: 0, single: 0.0, double: 0.0 }
    }
}

struct Cpu<'m, 'a> {
    registers: Registers,
    machine: &'m mut Machine<'a>,
}

/// How a handler runs the instruction that follows its own.
trait Step {
    /// Runs the current instruction, and then the next one by `Next`.
    unsafe fn run<Next: Step>(cpu: Cpu) -> Flow;
}

/// By the handler that the instruction holds.
struct Dispatch;

impl Step for Dispatch {
    #[inline(always)]
    unsafe fn run<Next: Step>(cpu: Cpu) -> Flow {
        // SAFETY: the caller has moved to the instruction that is due.
        unsafe { cpu.dispatch() }
    }
}

/// Runs until the machine stops.
///
/// # Safety
/// The position is the start of a linked function, in a frame made for it.
#[inline(always)]
pub(crate) unsafe fn run(machine: &mut Machine, start: Position, fuel: u64) {
    machine.saved.at = start;
    // SAFETY: promised by the caller.
    let mut flow = unsafe { Cpu::resumed(start, fuel, machine).call_handler() };
    while flow == Flow::Continue {
        // SAFETY: `Cpu::dispatch` saves only positions that are due next.
        flow = unsafe { Cpu { registers: machine.saved, machine }.call_handler() };
    }
}

impl<'m, 'a> Cpu<'m, 'a> {
    /// For the part of a handler that is out of line. The registers hold nothing.
    #[inline(always)]
    fn resumed(at: Position, fuel: u64, machine: &'m mut Machine<'a>) -> Self {
        Self { registers: Registers::new(at, fuel), machine }
    }

    #[inline(always)]
    fn instr(&self) -> &Instr {
        // SAFETY: a `Cpu` exists only inside a handler, whose `ip` is in the program's code.
        unsafe { &*self.registers.at.ip }
    }

    /// The address of a slot of the current frame.
    #[inline(always)]
    fn slot(&self, slot: u32) -> *mut u64 {
        self.registers.at.fp.wrapping_add(slot as usize)
    }

    #[inline(always)]
    fn register<T: Bits>(&self) -> T {
        T::from_slot(match T::TYPE {
            Scalar::F32 => self.registers.single.to_slot(),
            Scalar::F64 => self.registers.double.to_slot(),
            _ => self.registers.integer,
        })
    }

    #[inline(always)]
    fn set_register<T: Bits>(&mut self, value: T) {
        match T::TYPE {
            Scalar::F32 => self.registers.single = f32::from_slot(value.to_slot()),
            Scalar::F64 => self.registers.double = f64::from_slot(value.to_slot()),
            _ => self.registers.integer = value.to_slot(),
        }
    }

    /// For a result whose type is not known here.
    #[inline(always)]
    fn set_all_registers(&mut self, slot: u64) {
        self.set_register(slot);
        self.set_register(f32::from_slot(slot));
        self.set_register(f64::from_slot(slot));
    }

    /// Leaves a result in its register and, if `STORE`, in its slot; then goes on.
    #[inline(always)]
    unsafe fn produce<T: Bits, const STORE: bool>(self, value: T) -> Flow {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.produce_then::<T, Dispatch, STORE>(value) }
    }

    #[inline(always)]
    unsafe fn produce_then<T: Bits, Next: Step, const STORE: bool>(mut self, value: T) -> Flow {
        self.set_register(value);
        // SAFETY: an instruction with a result has its slot in `to`, and is never the last.
        unsafe {
            if STORE {
                self.slot(self.instr().to).write(value.to_slot());
            }
            self.then::<Next>()
        }
    }

    /// Stores a result of two slots, and goes on.
    #[inline(always)]
    unsafe fn produce_pair(self, [first, second]: [u64; 2]) -> Flow {
        // SAFETY: as above. The stores are apart, as the loads that follow will be.
        unsafe {
            let to = self.slot(self.instr().to);
            to.write_volatile(first);
            to.add(1).write(second);
            self.next()
        }
    }

    /// Lets the machine work, at this instruction and on this ration of fuel.
    #[inline(always)]
    fn on_machine<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        (self.machine.saved.at, self.machine.meter.ration) =
            (self.registers.at, self.registers.fuel);
        let result = work(self.machine);
        self.registers.fuel = self.machine.meter.ration;
        result
    }

    /// Spends fuel on a long operand; false if the machine stops.
    #[inline(always)]
    #[must_use]
    fn charge(&mut self, bytes: usize) -> bool {
        self.on_machine(|machine| machine.charge(bytes))
    }

    /// Goes on with the code that calls this instruction's fallback.
    #[inline(always)]
    unsafe fn divert(mut self) -> Flow {
        self.registers.at.ip = self.away(self.instr().extra);
        // SAFETY: the linker aimed the diversion.
        unsafe { self.dispatch() }
    }

    #[inline(always)]
    fn away(&self, words: u32) -> *const Instr {
        self.registers.at.ip.cast::<u64>().wrapping_offset(words as i32 as isize).cast()
    }

    #[inline(always)]
    unsafe fn next(self) -> Flow {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.then::<Dispatch>() }
    }

    #[inline(always)]
    unsafe fn then<Next: Step>(mut self) -> Flow {
        // SAFETY: the verifier proved that control does not run off the end.
        unsafe {
            self.registers.at.ip = self.registers.at.ip.add(1);
            Next::run::<Dispatch>(self)
        }
    }

    /// Where this instruction was aimed.
    #[inline(always)]
    fn target(&self) -> *const Instr {
        self.away(self.instr().to)
    }

    #[inline(always)]
    unsafe fn jump(mut self, fuel: u64) -> Flow {
        self.registers.at.ip = self.target();
        // SAFETY: the linker aimed the jump at an instruction of this function.
        unsafe { self.burn(fuel) }
    }

    /// Dispatches at a `cost` of one unit of fuel, or none. The register holds only a little, so that the
    /// machine gets to look at its other limits whenever that runs out.
    #[inline(always)]
    unsafe fn burn(mut self, cost: u64) -> Flow {
        like_a_handler! {
            #[cold]
            #[inline(never)]
            unsafe fn refuel(
                ip: *const Instr,
                fp: *mut u64,
                integer: u64,
                _: u64,
                machine: &mut Machine,
                single: f32,
                double: f64,
            ) -> Flow {
                let at = Position { ip, fp };
                machine.saved.at = at;
                let Some(fuel) = machine.refuel() else { return Flow::Stop };
                // SAFETY: the instruction is due, and the registers are as it expects.
                unsafe {
                    Cpu { registers: Registers { at, fuel, integer, single, double }, machine }
                        .dispatch()
                }
            }
        }
        let Registers { at, integer, fuel, single, double } = self.registers;
        let (left, ran_out) = fuel.overflowing_sub(cost);
        self.registers.fuel = left;
        // SAFETY: the caller has moved to the instruction that is due.
        unsafe {
            if ran_out {
                refuel(at.ip, at.fp, integer, left, self.machine, single, double)
            } else {
                self.dispatch()
            }
        }
    }

    /// Goes on with the instruction at `ip`.
    #[inline(always)]
    unsafe fn dispatch(self) -> Flow {
        #[cfg(all(tail_calls, not(debug_assertions)))]
        // SAFETY: the caller has moved to the instruction that is due.
        return unsafe { self.call_handler() };
        #[cfg(any(not(tail_calls), debug_assertions))]
        {
            self.machine.saved = self.registers;
            Flow::Continue
        }
    }

    #[inline(always)]
    unsafe fn call_handler(self) -> Flow {
        let Registers { at, integer, fuel, single, double } = self.registers;
        // SAFETY: the handler is the one stored in the instruction that it is given.
        unsafe {
            self.instr().handler.get()(at.ip, at.fp, integer, fuel, self.machine, single, double)
        }
    }

    /// Traps at this instruction. `trap` runs out of line, and may capture two words at most.
    #[inline(always)]
    fn fail(self, trap: impl FnOnce() -> Trap + Copy) -> Flow {
        like_a_handler! {
            #[cold]
            #[inline(never)]
            fn stop(
                at: Position,
                fuel: u64,
                machine: &mut Machine,
                trap: impl FnOnce() -> Trap,
            ) -> Flow {
                // The call around a failed callback goes on with what is left.
                (machine.saved.at, machine.meter.ration) = (at, fuel);
                machine.stop(trap().into());
                // Were the result known, callers would call this, not jump, and need a frame.
                std::hint::black_box(Flow::Stop)
            }
        }
        stop(self.registers.at, self.registers.fuel, self.machine, trap)
    }
}
