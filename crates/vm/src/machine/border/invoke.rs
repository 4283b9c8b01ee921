//! Calls from outside the machine: the host's own, and those that a host function makes meanwhile.

use std::borrow::Cow;
use std::panic::{self, AssertUnwindSafe};

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Export, Form, FunctionId, Interface, LetterCase, Role, Type, Unit};

use super::inbound::footprint;
use super::target::Shortcut;
use super::{Refusal, States, Target};
use crate::error::Stop;
use crate::exec::{self, Instr, Position};
use crate::machine::frame::Operand;
use crate::machine::location::Location;
use crate::machine::{Machine, Stack, backtrace};
use crate::plain::PlainForm;
use crate::{ConversionError, Handle, Plain, Program, RuntimeError, Trap, Value};

/// Callbacks nest on the native stack, so there must be few, and room for one more.
const MAX_CALLBACKS: usize = 200;
const NATIVE_BYTES_PER_CALLBACK: usize = 64 << 10;

pub struct Invocation<'a, A = Value> {
    pub target: &'a Target,
    /// For messages, and for an export that stands for every name.
    pub name: &'a str,
    pub arguments: &'a [A],
}

impl<A> Clone for Invocation<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Invocation<'_, A> {}

/// The outcome of a call, if that is not a plain result.
pub type Remainder = Option<Box<Result<Value, RuntimeError>>>;

/// A [`Value`] or a [`Plain`].
trait Argument {
    fn plain(&self) -> Plain;
    fn value(&self) -> Cow<'_, Value>;
    fn footprint(&self) -> usize;
}

impl Argument for Value {
    #[inline(always)]
    fn plain(&self) -> Plain {
        Plain::of(self)
    }

    fn value(&self) -> Cow<'_, Value> {
        Cow::Borrowed(self)
    }

    #[inline(always)]
    fn footprint(&self) -> usize {
        footprint(self)
    }
}

impl Argument for Plain {
    #[inline(always)]
    fn plain(&self) -> Plain {
        *self
    }

    fn value(&self) -> Cow<'_, Value> {
        Cow::Owned(self.to_value())
    }

    #[inline(always)]
    fn footprint(&self) -> usize {
        0
    }
}

/// A machine, between two calls or during a host function.
pub trait Access {
    fn program(&self) -> &Program;
    /// No other machine of this process has had it.
    fn id(&self) -> u64;
    /// Works out once what each call would, for a target that will be called often.
    fn prepare(&self, target: &mut Target);
    fn invoke(&mut self, call: Invocation) -> Result<Value, RuntimeError>;
    /// Gives [`Plain::OTHER`] if it leaves the outcome in `rest`.
    fn invoke_plainly(&mut self, call: &Invocation<Plain>, rest: &mut Remainder) -> Plain;
    fn states(&mut self) -> &mut States;
    fn collect_garbage(&mut self) -> Result<(), Trap>;
}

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

/// A function with the forms that it takes and gives.
#[derive(Clone, Copy)]
struct Callee<'a> {
    interface: &'a Interface,
    export: &'a Export,
}

impl<'a> Machine<'a> {
    pub(crate) fn id(&self) -> u64 {
        self.border.roots.machine
    }

    pub(crate) fn states(&mut self) -> &mut States {
        &mut self.border.states
    }

    /// Calls any function of the module, with plain values.
    pub(crate) fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
    ) -> Result<Ending, RuntimeError> {
        let module = self.program.verified.module();
        let name = &module.functions.get(function).ok_or(Trap::NoEntry)?.name;
        let mut interface = Interface::new(LetterCase::Matters);
        let export = interface.export_plainly(function, module);
        let target = &Target::new(self.id(), export, None);
        let callee = Callee { interface: &interface, export: &interface.exports[export] };
        let call = Invocation { target, name, arguments };
        self.run_afresh(callee, &call).map_err(|trap| *trap)?;
        self.ending(callee, name)
    }

    pub(crate) fn invoke(&mut self, call: &Invocation, rest: &mut Remainder) -> Plain {
        self.invoke_with(call, rest)
    }

    pub(crate) fn invoke_plainly(
        &mut self,
        call: &Invocation<Plain>,
        rest: &mut Remainder,
    ) -> Plain {
        self.invoke_with(call, rest)
    }

    #[inline(always)]
    fn invoke_with(&mut self, call: &Invocation<impl Argument>, rest: &mut Remainder) -> Plain {
        let Some((shortcut, start)) = self.start_by_shortcut(call) else {
            return self.invoke_by_export(call, rest);
        };
        // SAFETY: the arguments are in place, and the shortcut has the form of the result.
        let result = unsafe {
            self.run_from(start);
            self.plain_result(shortcut.result)
        };
        if result.is_other() {
            self.leave_remainder(Ok(()), call.target, call.name, rest)
        } else {
            result
        }
    }

    /// Puts a call on record with its arguments, if all of them are plain and nothing is amiss.
    #[inline(always)]
    fn start_by_shortcut<'t>(
        &mut self,
        call: &Invocation<'t, impl Argument>,
    ) -> Option<(&'t Shortcut, Position)> {
        let shortcut =
            self.shortcut(call.target).filter(|it| it.params.len() == call.arguments.len())?;
        let mut slot = self.stack.first_frame();
        for (argument, &form) in call.arguments.iter().zip(&shortcut.params) {
            // SAFETY: the first frame has room for the parameters, which have the types of their forms.
            slot = slot.wrapping_add(unsafe { argument.plain().write(slot, form) }?);
        }
        if shortcut.takes_count {
            // SAFETY: as above.
            unsafe { slot.write((call.arguments.len() as i32).to_slot()) };
        }
        self.reset();
        Some((shortcut, self.first_call(self.program.instr(shortcut.start))?))
    }

    #[inline(never)]
    fn invoke_by_export(
        &mut self,
        call: &Invocation<impl Argument>,
        rest: &mut Remainder,
    ) -> Plain {
        let result = self.callee(call.target, call.name).and_then(|callee| {
            self.run_afresh(callee, call)?;
            let form = PlainForm::of(&callee.interface.forms[callee.export.result]);
            // SAFETY: the function has run, and that is the form of its result.
            Ok(unsafe { self.plain_result(form) })
        });
        match result {
            Ok(result) if !result.is_other() => result,
            ran => self.leave_remainder(ran.map(drop), call.target, call.name, rest),
        }
    }

    /// [`Plain::OTHER`] unless the function has returned a plain value.
    ///
    /// # Safety
    /// A function with a result of this form has just run in the first frame.
    #[inline(always)]
    unsafe fn plain_result(&self, form: PlainForm) -> Plain {
        match self.stop {
            // SAFETY: it has returned, so its results start the frame.
            None => unsafe { Plain::read(self.stack.first_frame(), form) },
            Some(_) => Plain::OTHER,
        }
    }

    #[inline(never)]
    fn leave_remainder(
        &mut self,
        ran: Result<(), Box<Trap>>,
        target: &Target,
        name: &str,
        rest: &mut Remainder,
    ) -> Plain {
        let callee = ran.and_then(|()| self.callee(target, name));
        let ending =
            callee.map_err(|trap| (*trap).into()).and_then(|callee| self.ending(callee, name));
        *rest = Some(Box::new(ending.and_then(Ending::into_value)));
        Plain::OTHER
    }

    /// After the function has run in the first frame.
    fn ending(&mut self, callee: Callee, name: &str) -> Result<Ending, RuntimeError> {
        if self.stop.is_some() {
            return self.stopped(0);
        }
        // SAFETY: the function has returned.
        Ok(Ending::Returned(unsafe { self.result(self.stack.first_frame(), callee, name) }?))
    }

    /// Errors are boxed on this path, so that its results stay in registers.
    #[inline(always)]
    fn callee(&self, target: &Target, name: &str) -> Result<Callee<'a>, Box<Trap>> {
        target.require_of(self.id()).map_err(|it| it.about(&format!("`{name}`")))?;
        let interface = &self.program.exports().interface;
        let export =
            interface.exports.get(target.export()).ok_or_else(|| Box::new(Trap::NoEntry))?;
        Ok(Callee { interface, export })
    }

    /// Forgets the calls that a trap or a panic has left unfinished.
    #[inline]
    pub(crate) fn reset(&mut self) {
        self.stack.clear();
        self.meter.lift();
        self.thrown_from.clear();
        if self.border.fatal.is_some() {
            self.border.fatal = None;
        }
    }

    /// Fails only if the function cannot be started.
    #[inline(always)]
    fn run_afresh(
        &mut self,
        callee: Callee,
        call: &Invocation<impl Argument>,
    ) -> Result<(), Box<Trap>> {
        self.reset();
        self.make_room_for(call)?;
        let start = self.first_call(self.program.start_of(callee.export.function));
        let start = start.ok_or_else(|| Box::new(Trap::StackOverflow))?;
        self.pass(start.fp, callee, call)?;
        // SAFETY: the call is on record, with its arguments.
        unsafe { self.run_from(start) };
        Ok(())
    }

    /// Records the outermost call, unless the limits allow none.
    #[inline(always)]
    fn first_call(&mut self, ip: *const Instr) -> Option<Position> {
        let fp = self.stack.first_frame();
        self.stack
            .push(Position { ip: self.program.instr(0), fp }, fp)
            .then_some(Position { ip, fp })
    }

    /// Runs with a full allowance of fuel and time, until the function returns or the machine stops.
    ///
    /// # Safety
    /// [`Self::first_call`] gave the position, and the frame starts with the function's arguments.
    #[inline(always)]
    unsafe fn run_from(&mut self, start: Position) {
        #[cfg(jit)]
        self.start_tier();
        self.meter.restart();
        self.system.scratch.watch = self.meter.watch.clone();
        // SAFETY: promised by the caller.
        unsafe { exec::run(self, start, self.meter.ration) };
        if !self.system.is_flushed() {
            self.flush_at_end();
        }
    }

    #[inline(never)]
    fn flush_at_end(&mut self) {
        if let Err(trap) = self.system.flush() {
            self.stop.get_or_insert_with(|| trap.into());
        }
    }

    /// Calls on behalf of a host function, within what is left of the limits.
    ///
    /// # Safety
    /// The saved position is at the safepoint of that function's call.
    pub(super) unsafe fn call_back(&mut self, call: Invocation) -> Result<Value, RuntimeError> {
        let has_room = self.border.callbacks < MAX_CALLBACKS
            && stacker::remaining_stack().is_none_or(|left| left > NATIVE_BYTES_PER_CALLBACK);
        let refusal = self.border.fatal.as_ref().and_then(Stop::as_limit);
        let result = match refusal.or((!has_room).then_some(Trap::StackOverflow)) {
            Some(trap) => Err(trap.into()),
            None => {
                let (at, depth) = (self.saved.at, self.stack.depth());
                let thrown = (std::mem::take(&mut self.thrown_from), self.catcher_depth);
                let outer_depth = std::mem::replace(&mut self.border.outer_depth, depth);
                #[cfg(jit)]
                let tier = self.jit.suspend(depth + 1);
                self.border.callbacks += 1;
                // The host function may catch a panic and go on, so all must be put back first.
                // SAFETY: promised by the caller.
                let result =
                    panic::catch_unwind(AssertUnwindSafe(|| unsafe { self.call_above(call) }));
                self.border.callbacks -= 1;
                #[cfg(jit)]
                self.jit.resume(tier);
                self.stack.unwind_to(depth);
                (self.saved.at, self.border.outer_depth) = (at, outer_depth);
                (self.thrown_from, self.catcher_depth) = thrown;
                result.unwrap_or_else(|panic| panic::resume_unwind(panic))
            }
        };
        result.inspect_err(|error| self.border.fatal = Stop::of_limit(&error.trap))
    }

    /// # Safety
    /// As for [`Self::call_back`], which puts the stack back afterwards.
    unsafe fn call_above(&mut self, call: Invocation) -> Result<Value, RuntimeError> {
        let (callee, formats) = (
            self.callee(call.target, call.name).map_err(|it| *it)?,
            self.system.held_strings().len(),
        );
        let ip = self.program.start_of(callee.export.function);
        let start = Position { ip, fp: self.stack.frame_above(self.saved.at.fp) };
        let bytes = self.make_room_for(&call)?;
        self.meter.charge(bytes).and_then(|()| self.meter.spend(1))?;
        if !self.stack.push(self.saved.at, start.fp) {
            return Err(Trap::StackOverflow.into());
        }
        self.pass(start.fp, callee, &call).map_err(|it| *it)?;
        // A return goes on after the instruction that it lands on, and there it finds `halt`.
        let landing = self.program.instr(0);
        // SAFETY: the call is on record, and the machine is at the function's start, with its arguments.
        unsafe {
            Stack::returning_to(self.stack.next_call(), landing, |caller| {
                exec::run(self, start, self.meter.ration);
                if self.saved.at.ip == landing {
                    self.saved.at = caller;
                }
            });
        }
        if self.stop.is_some() {
            return self.stopped(formats)?.into_value();
        }
        // SAFETY: the function has returned.
        Ok(unsafe { self.result(start.fp, callee, call.name) }?)
    }

    /// Gives about how many bytes the arguments will take.
    #[inline(always)]
    fn make_room_for(&mut self, call: &Invocation<impl Argument>) -> Result<usize, Trap> {
        let bytes = call.arguments.iter().map(Argument::footprint).sum();
        if !self.heap.is_calm(bytes) && self.heap.is_due(bytes) {
            self.collect(&[], drop)?;
        }
        Ok(bytes)
    }

    /// Writes all that the function takes into its frame, for which there is room.
    #[inline(always)]
    fn pass(
        &mut self,
        mut slot: *mut u64,
        callee: Callee,
        call: &Invocation<impl Argument>,
    ) -> Result<(), Box<Trap>> {
        let (Callee { interface, export }, given) = (callee, call.arguments.len());
        if given > export.params.len() || given < export.required as usize {
            return Err(Trap::Exchange(export.describe_count(given, call.name)).into());
        }
        if export.receiver.is_some() || export.name.is_none() {
            slot = self.pass_subject(slot, callee, call.target, call.name)?;
        }
        for (position, (argument, param)) in call.arguments.iter().zip(&export.params).enumerate() {
            let form = &interface.forms[param.form];
            // SAFETY: the frame has room for the parameters, which have the types of their forms.
            slot = match unsafe { argument.plain().write(slot, PlainForm::of(form)) } {
                Some(taken) => slot.wrapping_add(taken),
                None => {
                    let subject = || export.describe_argument(position, call.name);
                    put(
                        slot,
                        self.take_in(&argument.value(), form, 0).map_err(|it| it.about(subject))?,
                    )
                }
            };
        }
        if export.has_optional_params() {
            let omitted =
                export.params[given..].iter().filter_map(|it| interface.forms[it.form].carrier());
            put(
                omitted.fold(slot, |slot, ty| put(slot, Operand::reference(ty, None))),
                (given as i32).into(),
            );
        }
        Ok(())
    }

    /// Writes the receiver and the name, as far as the function takes them; gives the slot after them.
    #[inline(never)]
    fn pass_subject(
        &mut self,
        mut slot: *mut u64,
        callee: Callee,
        target: &Target,
        name: &str,
    ) -> Result<*mut u64, Box<Trap>> {
        let Callee { interface, export } = callee;
        if let Some(form) = export.receiver {
            let receiver = self.receiver(target.receiver(), &interface.forms[form]);
            slot =
                put(slot, receiver.map_err(|it| it.about(|| format!("the object of `{name}`")))?);
        }
        let takes_name = export.name.is_none() && export.role != Role::Apply;
        Ok(if takes_name { put(slot, self.text_of(name, Unit::Byte)?) } else { slot })
    }

    fn receiver(&mut self, handle: Option<&Handle>, form: &Form) -> Result<Operand, Refusal> {
        let receiver = match (handle, form.carrier()) {
            (_, None) => None,
            (None, Some(ty @ Type::Object(_))) => Some(self.zeroed(ty)?),
            (None, _) => None,
            (Some(handle), Some(Type::Any)) => Some(self.held(handle)?),
            (Some(handle), Some(ty)) => self.held(handle)?.unwrap_any(ty, self.program),
        };
        Ok(receiver.ok_or_else(|| ConversionError::new("Rust has none of that type to give"))?)
    }

    /// # Safety
    /// The function has returned, and its results start its frame.
    unsafe fn result(
        &mut self,
        frame: *mut u64,
        callee: Callee,
        name: &str,
    ) -> Result<Value, Trap> {
        // SAFETY: the verifier has matched the form with the function, or it was made of its types.
        let result = unsafe { self.give_out(frame, &callee.interface.forms[callee.export.result]) };
        result.map_err(|it| it.about(|| callee.export.describe_result(name)))
    }

    /// After a stop. The first `formats` arguments of formats belong to calls that go on.
    #[cold]
    fn stopped(&mut self, formats: usize) -> Result<Ending, RuntimeError> {
        self.system.abandon_formats(formats);
        match self.stop.take().expect("the machine has stopped") {
            Stop::Exit(status) => Ok(Ending::Exited(status)),
            Stop::Trap(trap) => Err(self.report(trap)),
        }
    }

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

/// Writes a parameter; gives the slot after it.
#[inline(always)]
fn put(slot: *mut u64, operand: Operand) -> *mut u64 {
    operand.store(Location::slots(slot));
    slot.wrapping_add(operand.ty().slots() as usize)
}
