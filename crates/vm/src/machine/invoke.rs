//! Calls from outside the machine.

use pentad_bytecode::{FunctionId, Type};

use super::frame::Operand;
use super::location::Location;
use super::{Machine, backtrace};
use crate::error::Stop;
use crate::exec::{self, Position, Registers};
use crate::{RuntimeError, Trap, Value};

/// How a call ended, if not by a trap.
pub(crate) enum Ending {
    Returned(Value),
    Exited(i32),
}

impl Ending {
    /// The result of a call that was meant to return.
    #[inline]
    pub(crate) fn into_value(self) -> Result<Value, RuntimeError> {
        match self {
            Self::Returned(result) => Ok(result),
            Self::Exited(status) => Err(Trap::Exited(status).into()),
        }
    }
}

impl Machine<'_> {
    /// Calls a function with a full allowance of fuel and time.
    #[inline]
    pub(crate) fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
    ) -> Result<Ending, RuntimeError> {
        let program = self.program;
        let module = program.verified.module();
        let signature = module.functions.get(function).ok_or(Trap::NoEntry)?.signature;
        let (params, results) = (&module.lists[signature.params], &module.lists[signature.results]);
        let start = Position { ip: program.start_of(function), fp: self.stack.first_frame() };
        self.stack.clear();
        self.meter.lift();
        self.thrown_from.clear();
        if !self.heap.is_calm(0) && self.heap.is_due(0) {
            self.collect(&[], drop)?;
        }
        self.pass(start.fp, params, arguments)?;
        if !self.stack.push(Position { ip: program.instr(0), ..start }, start.fp) {
            return Err(Trap::StackOverflow.into());
        }
        #[cfg(jit)]
        self.start_tier();
        self.meter.restart();
        self.saved = Registers::new(start, self.meter.ration);
        self.system.scratch.watch = self.meter.watch.clone();
        // SAFETY: the machine is at the function's start, in the first frame, with its arguments.
        unsafe { exec::run(self) };

        let flushed = self.system.flush();
        let ending = match (self.stop.take(), &results[..]) {
            (None, []) => Ending::Returned(Value::Nothing),
            (None, &[only]) => {
                // SAFETY: the function has returned, so its results start its frame.
                let result = unsafe { Operand::read(start.fp, only) };
                Ending::Returned(self.export(result)?)
            }
            (None, _) => {
                return Err(Trap::Exchange(
                    "a result of several values cannot be passed to Rust".into(),
                )
                .into());
            }
            (Some(Stop::Exit(status)), _) => Ending::Exited(status),
            (Some(Stop::Trap(trap)), _) => {
                self.system.abandon_formats();
                return Err(self.report(trap));
            }
        };
        Ok(flushed.map(|()| ending)?)
    }

    /// A method that is given no receiver gets a zeroed object.
    #[inline]
    fn pass(
        &mut self,
        mut slot: *mut u64,
        mut params: &[Type],
        arguments: &[Value],
    ) -> Result<(), Trap> {
        let mut push = |operand: Operand| {
            operand.store(Location::slots(slot));
            slot = slot.wrapping_add(operand.ty().slots() as usize);
        };
        if let [receiver @ Type::Object(_), rest @ ..] = params {
            push(Operand::reference(
                *receiver,
                Some(self.heap.record(self.program.layouts.shape_of(*receiver))?),
            ));
            params = rest;
        }
        if params.len() != arguments.len() {
            return Err(Trap::Exchange(format!(
                "the function takes {} arguments, not {}",
                params.len(),
                arguments.len()
            )));
        }
        params
            .iter()
            .zip(arguments)
            .try_for_each(|(&ty, argument)| self.import(argument, ty).map(&mut push))
    }

    #[cold]
    fn report(&self, trap: Trap) -> RuntimeError {
        let thrown_from =
            if matches!(trap, Trap::Thrown(..)) { &self.thrown_from[..] } else { &[] };
        let running = self.stack.frames(self.saved.at).skip(if thrown_from.is_empty() {
            0
        } else {
            (self.stack.depth() + 1).saturating_sub(self.catcher_depth)
        });
        RuntimeError {
            trap,
            stack: backtrace::capture(self.program, thrown_from.iter().copied().chain(running)),
        }
    }
}
