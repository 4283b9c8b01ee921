//! The handler that leads into compiled code. It takes the place of the first one of a function or a
//! loop, where the registers hold nothing.

use super::{Cpu, Flow, Handler, Instr, Position, call, handler};
use crate::jit::Outcome;

/// The handler that was replaced.
#[derive(Clone, Copy)]
pub(crate) struct InterpretedStart(Handler);

impl Instr {
    pub(crate) fn interpreted_start(&self) -> InterpretedStart {
        InterpretedStart(self.handler.get())
    }

    /// The tier must have an entry for this instruction.
    pub(crate) fn lead_into_compiled_code(&self) {
        self.handler.set(handler!(enter));
    }
}

#[inline(always)]
unsafe fn enter(cpu: Cpu) -> Flow {
    let mut cpu = Cpu::resumed(cpu.registers.at, cpu.registers.fuel, cpu.machine);
    // SAFETY: the frame is as the instruction would find it, and each outcome says what is due next.
    unsafe {
        match cpu.on_machine(|machine| machine.run_compiled()) {
            Outcome::Declined => {
                let Position { ip, fp } = cpu.registers.at;
                let InterpretedStart(handler) = cpu.machine.program.interpreted_start(ip);
                handler(ip, fp, 0, cpu.registers.fuel, cpu.machine, 0.0, 0.0)
            }
            Outcome::Returned => {
                cpu.set_all_registers(cpu.slot(0).read());
                call::leave(cpu)
            }
            Outcome::Left => {
                cpu.registers.at = cpu.machine.saved.at;
                cpu.dispatch()
            }
            Outcome::Stopped => Flow::Stop,
        }
    }
}
