//! A program's globals and heap, kept from one call to the next.

use pentad_bytecode::FunctionId;

use crate::machine::{Ending, Machine};
use crate::{
    Access, Host, Invocation, Limits, Plain, Program, Remainder, RuntimeError, States, Target,
    Trap, Value,
};

/// Fuel and time are limited for each call; memory for the instance. It stays usable after an error.
pub struct Instance<'a>(Machine<'a>);

impl<'a> Instance<'a> {
    /// Runs nothing yet.
    pub fn new<'host: 'a>(
        program: &'a Program,
        host: Host<'host>,
        limits: Limits,
    ) -> Result<Self, RuntimeError> {
        Ok(Self(Machine::new(program, host.shortened(), limits)?))
    }

    /// Runs the entry point; gives the exit status.
    pub fn run(&mut self) -> Result<i32, RuntimeError> {
        let entry = self.0.program.verified.module().entry.ok_or(Trap::NoEntry)?;
        Ok(if let Ending::Exited(status) = self.0.call(entry, &[])? { status } else { 0 })
    }

    /// By the last call, if that succeeded. For Pentad's own tests.
    #[doc(hidden)]
    pub fn fuel_spent(&self) -> u64 {
        self.0.meter.spent()
    }

    /// Calls any function of the module, with plain values.
    pub fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
    ) -> Result<Value, RuntimeError> {
        self.0.call(function, arguments)?.into_value()
    }
}

impl Access for Instance<'_> {
    fn program(&self) -> &Program {
        self.0.program
    }

    fn id(&self) -> u64 {
        self.0.id()
    }

    fn prepare(&self, target: &mut Target) {
        self.0.prepare_target(target);
    }

    #[inline(always)]
    fn invoke(&mut self, call: Invocation) -> Result<Value, RuntimeError> {
        let mut rest = None;
        let plain = self.0.invoke(&call, &mut rest);
        match rest {
            None => Ok(plain.to_value()),
            Some(outcome) => *outcome,
        }
    }

    fn invoke_plainly(&mut self, call: &Invocation<Plain>, rest: &mut Remainder) -> Plain {
        self.0.invoke_plainly(call, rest)
    }

    fn states(&mut self) -> &mut States {
        self.0.states()
    }

    fn collect_garbage(&mut self) -> Result<(), Trap> {
        self.0.reset();
        self.0.collect(&[], drop)
    }
}

impl Program {
    /// Runs the entry point on a fresh heap; gives the exit status.
    pub fn run(&self, host: Host, limits: Limits) -> Result<i32, RuntimeError> {
        Instance::new(self, host, limits)?.run()
    }
}
