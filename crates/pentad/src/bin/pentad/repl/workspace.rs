//! The compiler's session and the VM's, kept in step.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pentad::{Disk, Host, Language, Limits, Loader, NoFiles, Root, RuntimeError, Trap, Value};
use pentad_bytecode::{FunctionId, Origin, Verified};
use pentad_compiler::{Arena, Environment, Pending, Session};
use pentad_vm::{Collection, CommandAccess};

use super::Next;
use super::streams::{Bytewise, WholeLines};
use crate::arguments::Reading;
use crate::shared::console::AnyBytes;
use crate::shared::{self, Failure, LimitOptions, Outcome};
use crate::{explain, messages};

pub(super) struct Workspace<'a> {
    pub(super) session: Session<'a>,
    vm: pentad_vm::Session,
    limits: Limits,
    commands: CommandAccess,
    interrupt: Arc<AtomicBool>,
    /// How many have been typed, refused ones too.
    inputs: usize,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(
        arena: &'a Arena,
        language: Language,
        limits: LimitOptions,
        interrupt: Arc<AtomicBool>,
    ) -> Self {
        Self {
            session: Session::new(arena, language),
            vm: pentad_vm::Session::new(limits.files(), Collection::Paced),
            limits: limits.limits(),
            commands: limits.commands(),
            interrupt,
            inputs: 0,
        }
    }

    pub(super) fn enter_text(&mut self, text: &str) -> Outcome<Next> {
        self.inputs += 1;
        self.enter(
            &Environment::default(),
            self.session.input(&format!("<entry {}>", self.inputs), text),
            &Disk,
        )
    }

    pub(super) fn enter(
        &mut self,
        environment: &Environment,
        root: Root,
        loader: &dyn Loader,
    ) -> Outcome<Next> {
        let (compilation, pending) = self.session.enter_in(environment, root, loader);
        let module = messages::report(compilation, Reading::default())?.module;
        let (module, pending) = module.zip(pending).ok_or(Failure::Program)?;
        let Some(mut error) = self.run(module, pending, &mut shared::standard_output())? else {
            return Ok(Next::Prompt);
        };
        // The calls that lead to an input's statement are of no interest.
        while error.stack.pop_if(|call| call.origin == Origin::Library).is_some() {}
        match error.trap {
            Trap::Exited(status) => Ok(Next::Exit(ExitCode::from(status as u8))),
            Trap::Output(_) => Ok(Next::Exit(shared::exit_code(shared::conclude(Err(error))))),
            Trap::Interrupted => {
                // The terminal has echoed `^C`.
                shared::write_to_errors("\n");
                Err(Failure::Program.report(error))
            }
            _ => Err(Failure::Program.report(error)),
        }
    }

    /// Runs an expression. Gives its value as the language prints it, or why there is none.
    pub(super) fn value_of(&mut self, expression: Root) -> String {
        let (mut compilation, pending) = self.session.enter(expression, &NoFiles);
        let Some((module, pending)) = compilation.module.take().zip(pending) else {
            return explain::first_error(&compilation).unwrap_or_default();
        };
        let mut output = Vec::new();
        let error = self.run(module, pending, &mut output).unwrap_or_default();
        explain::printed(&output, error)
    }

    /// Gives the error that ended the run, if one did.
    fn run(
        &mut self,
        module: Verified,
        pending: Pending<'a>,
        output: &mut dyn Write,
    ) -> Outcome<Option<RuntimeError>> {
        let refuse = |error| Failure::Program.report(format_args!("the entry cannot run: {error}"));
        self.vm.advance(module).map_err(refuse)?;
        self.interrupt.store(false, Ordering::Relaxed);
        let mut output = WholeLines::new(output);
        let mut steps = pending.steps.iter().enumerate();
        let failure =
            steps.find_map(|(done, &step)| Some((done, self.take(step, &mut output).err()?)));
        let (finished, error) = failure.unzip();

        // The session's own work is not the user's to limit or interrupt.
        let state_dump =
            pending.state_dump.map(|it| self.vm.call(it, Host::default(), Limits::default()));
        let state_dump =
            if let Some(Ok(Value::Text(text))) = state_dump { text } else { String::new() };
        let finished = finished.unwrap_or(pending.steps.len());
        self.session = pending.conclude(finished, &state_dump);
        Ok(error.or(output.finish().err().map(|cause| Trap::Output(cause).into())))
    }

    fn take(&mut self, step: FunctionId, output: &mut dyn Write) -> Result<(), RuntimeError> {
        let (mut input, mut errors, mut host) =
            (Bytewise(io::stdin()), AnyBytes::new(io::stderr()), Host::default());
        let name = [b"pentad".to_vec()];
        (host.input, host.output, host.errors) = (&mut input, &mut *output, &mut errors);
        (host.arguments, host.interrupt) = (&name, Some(&*self.interrupt));
        host.commands = self.commands;
        self.vm.call(step, host, self.limits).map(drop)
    }
}
