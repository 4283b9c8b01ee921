//! A script's call of a Rust function.

use pentad_bytecode::{Form, NativeId};
use smallvec::SmallVec;

use super::inbound::footprint;
use super::{Access, Invocation, Remainder, States, Target};
use crate::error::Stop;
use crate::machine::Machine;
use crate::machine::frame::Operand;
use crate::machine::location::Location;
use crate::natives::{HostForm, HostImport, Import};
use crate::{Plain, Program, RuntimeError, Trap, Value};

/// One that is in progress. The machine waits at its safepoint for as long as this exists.
pub struct HostCall<'m, 'a> {
    machine: &'m mut Machine<'a>,
    import: &'a HostImport,
    /// Where the next argument starts, and how many have been read.
    next: *mut u64,
    taken: usize,
    /// A result that is not plain.
    outcome: Option<Box<Result<Value, Trap>>>,
}

impl HostCall<'_, '_> {
    pub fn name(&self) -> &str {
        self.import.function.name()
    }

    /// The arguments come in order. After the last, there is [`Value::Nothing`].
    pub fn next_argument(&mut self) -> Result<Value, Trap> {
        let Some(HostForm { form, slots, .. }) = self.import.params.get(self.taken) else {
            return Ok(Value::Nothing);
        };
        let at = self.next;
        (self.next, self.taken) = (at.wrapping_add(*slots), self.taken + 1);
        // SAFETY: the call's operands stay in their slots, and have the types of its forms.
        let argument = unsafe { self.machine.give_out(at, form) };
        argument.map_err(|it| it.about(|| format!("argument {} of `{}`", self.taken, self.name())))
    }

    /// Takes the next argument only if `convert` does.
    #[inline(always)]
    pub fn next_plain<T>(&mut self, convert: impl FnOnce(Plain) -> Option<T>) -> Option<T> {
        let HostForm { plain, slots, .. } = self.import.params.get(self.taken)?;
        // SAFETY: as above.
        let converted = convert(unsafe { Plain::read(self.next, *plain) })?;
        (self.next, self.taken) = (self.next.wrapping_add(*slots), self.taken + 1);
        Some(converted)
    }

    /// What a host function gives for a result that is not plain, or for an error.
    pub fn finish(&mut self, outcome: Result<Value, Trap>) -> Plain {
        self.outcome = Some(Box::new(outcome));
        Plain::OTHER
    }
}

impl Access for HostCall<'_, '_> {
    fn program(&self) -> &Program {
        self.machine.program
    }

    fn id(&self) -> u64 {
        self.machine.id()
    }

    fn prepare(&self, target: &mut Target) {
        self.machine.prepare_target(target);
    }

    fn invoke(&mut self, call: Invocation) -> Result<Value, RuntimeError> {
        // SAFETY: the machine waits at this call's safepoint.
        unsafe { self.machine.call_back(call) }
    }

    fn invoke_plainly(&mut self, call: &Invocation<Plain>, rest: &mut Remainder) -> Plain {
        let arguments: SmallVec<[Value; 8]> =
            call.arguments.iter().map(|it| it.to_value()).collect();
        let outcome =
            self.invoke(Invocation { target: call.target, name: call.name, arguments: &arguments });
        *rest = Some(Box::new(outcome));
        Plain::OTHER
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
    let mut call = HostCall { machine, import, next: operands, taken: 0, outcome: None };
    let (plain, outcome) = ((import.function.body)(&mut call), call.outcome);
    if outcome.is_none()
        && machine.border.fatal.is_none()
        // SAFETY: the frame has room for the result.
        && unsafe { plain.write(operands, import.result.plain) }.is_some()
    {
        return true;
    }
    match finish(machine, import, plain, outcome) {
        Ok(result) => result.into_iter().for_each(|it| it.store(Location::slots(operands))),
        Err(stop) => return failed(machine, stop),
    }
    true
}

#[inline(never)]
fn finish(
    machine: &mut Machine,
    import: &HostImport,
    plain: Plain,
    outcome: Option<Box<Result<Value, Trap>>>,
) -> Result<Option<Operand>, Stop> {
    machine.border.fatal.take().map_or(Ok(()), Err)?;
    let value = outcome.map_or(Ok(plain.to_value()), |it| *it)?;
    if matches!(import.result.form, Form::Nothing) {
        return Ok(None);
    }
    machine.make_room(footprint(&value))?;
    let subject = || format!("the result of `{}`", import.function.name());
    Ok(Some(machine.take_in(&value, &import.result.form, 0).map_err(|it| it.about(subject))?))
}

#[cold]
fn failed(machine: &mut Machine, stop: Stop) -> bool {
    machine.stop(stop);
    false
}
