//! A script's call of a Rust function.

use pentad_bytecode::{Form, NativeId};

use super::inbound::{footprint, scalar_slot};
use super::{Access, Invocation, States};
use crate::error::Stop;
use crate::machine::Machine;
use crate::machine::frame::Operand;
use crate::machine::location::Location;
use crate::natives::{HostImport, Import};
use crate::{Program, RuntimeError, Trap, Value};

/// One that is in progress. The machine waits at its safepoint for as long as this exists.
pub struct HostCall<'m, 'a> {
    machine: &'m mut Machine<'a>,
    import: &'a HostImport,
    /// Where the next argument starts, and how many have been read.
    next: *mut u64,
    taken: usize,
}

impl HostCall<'_, '_> {
    pub fn name(&self) -> &str {
        self.import.function.name()
    }

    /// The arguments come in order. After the last, there is [`Value::Nothing`].
    #[inline(always)]
    pub fn next_argument(&mut self) -> Result<Value, Trap> {
        let Some((form, slots)) = self.import.params.get(self.taken) else {
            return Ok(Value::Nothing);
        };
        let at = self.next;
        (self.next, self.taken) = (at.wrapping_add(*slots), self.taken + 1);
        // SAFETY: the call's operands stay in their slots, and have the types of its forms.
        let argument = unsafe { self.machine.give_out(at, form) };
        argument.map_err(|it| it.about(|| format!("argument {} of `{}`", self.taken, self.name())))
    }
}

impl Access for HostCall<'_, '_> {
    fn program(&self) -> &Program {
        self.machine.program
    }

    fn id(&self) -> u64 {
        self.machine.id()
    }

    fn invoke(&mut self, call: Invocation) -> Result<Value, RuntimeError> {
        // SAFETY: the machine waits at this call's safepoint.
        unsafe { self.machine.call_back(call) }
    }

    fn states(&mut self) -> &mut States {
        self.machine.states()
    }

    fn collect_garbage(&mut self) -> Result<(), Trap> {
        self.machine.collect(&[], drop)
    }
}

/// The routine of a native that the host supplies.
///
/// # Safety
/// As for any [`Run`](crate::machine::Run).
pub(crate) unsafe fn call_host(machine: &mut Machine, operands: *mut u64, native: u32) -> bool {
    let Import::Host(import) = &machine.program.natives[NativeId::from_raw_unchecked(native)]
    else {
        unreachable!("the VM's own natives have routines of their own")
    };
    if let Err(trap) = machine.meter.spend(1) {
        return failed(machine, trap.into());
    }
    let result =
        (import.function.body)(&mut HostCall { machine, import, next: operands, taken: 0 });
    match (&result, &import.result) {
        _ if machine.border.fatal.is_some() => {}
        (Ok(Value::Nothing), Form::Nothing) => return true,
        (Ok(value), &Form::Scalar(scalar)) => {
            if let Some(bits) = scalar_slot(value, scalar) {
                Operand::from(bits).store(Location::slots(operands));
                // It is a number, so there is nothing to drop.
                std::mem::forget(result);
                return true;
            }
        }
        _ => {}
    }
    match finish(machine, import, result) {
        Ok(result) => result.into_iter().for_each(|it| it.store(Location::slots(operands))),
        Err(stop) => return failed(machine, stop),
    }
    true
}

#[inline(never)]
fn finish(
    machine: &mut Machine,
    import: &HostImport,
    result: Result<Value, Trap>,
) -> Result<Option<Operand>, Stop> {
    machine.border.fatal.take().map_or(Ok(()), Err)?;
    let value = result?;
    if matches!(import.result, Form::Nothing) {
        return Ok(None);
    }
    machine.make_room(footprint(&value))?;
    let subject = || format!("the result of `{}`", import.function.name());
    Ok(Some(machine.take_in(&value, &import.result, 0).map_err(|it| it.about(subject))?))
}

#[cold]
fn failed(machine: &mut Machine, stop: Stop) -> bool {
    machine.stop(stop);
    false
}
