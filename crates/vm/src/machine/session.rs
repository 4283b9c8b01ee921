//! Globals and a heap that stay while the code is replaced.
//!
//! The verifier's proof covers one module. It carries over to the next if that only adds to the
//! declarations, and if every live cell means the same in both. Both are checked here, so any two
//! verified modules are safe to give.

use pentad_bytecode::{FunctionId, Module, Verified, verify};

use super::Machine;
use super::memory::Memory;
use super::stack::Stack;
use crate::heap::Cell;
use crate::layout::{Shape, closure};
use crate::link::{self, Heritage};
use crate::{
    Collection, FileAccess, Fusion, Host, Limits, Program, RuntimeError, SessionError, Trap, Value,
};

/// Room for the globals and constants of a whole session.
const GLOBAL_SLOTS: u32 = 1 << 19;

pub struct Session {
    program: Program,
    /// Absent only while a machine has it. All that it holds is valid for `program`.
    memory: Option<Memory>,
}

impl Session {
    pub fn new(files: FileAccess, collection: Collection) -> Self {
        let nothing = verify(Module::default()).expect("an empty module is valid");
        let program = Program::link(nothing, Fusion::On, &[]).expect("it imports nothing");
        Self { program, memory: Some(Memory::new(GLOBAL_SLOTS, files, collection)) }
    }

    /// Goes on with a module whose lists, classes, fields, globals and constants start with those of
    /// the last. A class that has objects cannot gain fields, and a function that is held as a value
    /// must keep its number and its signature. After an error, nothing has changed.
    pub fn advance(&mut self, module: Verified) -> Result<(), SessionError> {
        let next = link::link(module.into(), Fusion::On, &[], Heritage::Inherited)?;
        let mut cells = Vec::new();
        let find_cells = |machine: &mut Machine| machine.collect(&[], |cell| cells.push(cell));
        let was_collected = self.with_machine(Host::default(), Limits::default(), find_cells);
        if !matches!(was_collected, Ok(Ok(()))) || next.globals.slots.count > GLOBAL_SLOTS {
            return Err(SessionError::Full);
        }
        let last = &self.program;
        if !only_adds(last.verified.module(), next.verified.module())
            || !cells.iter().all(|&cell| means_the_same(cell, last, &next))
        {
            return Err(SessionError::Discontinuous);
        }

        for cell in cells {
            // SAFETY: both checks have passed, so the shape describes the same contents.
            unsafe { cell.set_shape(next.layouts.renumbered(&last.layouts, cell.shape())) };
        }
        // The constants follow the globals, so they make way for the new ones. Last first.
        let slots = &self.memory.as_ref().expect("no machine is running").globals;
        let [old, new] = [last, &next].map(|it| &slots[it.globals.first_constant as usize..]);
        for constant in (0..last.verified.module().constants.len()).rev() {
            new[constant].set(old[constant].take());
        }
        self.program = next;
        // A heap that is at its limit must not keep out the code that would free it.
        _ = self.with_machine(Host::default(), Limits::default(), |it| it.make_constants());
        Ok(())
    }

    /// Calls a function of the latest module that takes nothing.
    pub fn call(
        &mut self,
        function: FunctionId,
        host: Host,
        limits: Limits,
    ) -> Result<Value, RuntimeError> {
        self.with_machine(host, limits, |machine| {
            machine.make_constants()?;
            machine.call(function, &[])?.into_value()
        })?
    }

    fn with_machine<T>(
        &mut self,
        host: Host,
        limits: Limits,
        work: impl FnOnce(&mut Machine) -> T,
    ) -> Result<T, Trap> {
        let stack = Stack::of(&self.program, limits)?;
        let memory = self.memory.take().expect("no machine is running");
        // SAFETY: `advance` keeps the memory valid for the program, and checks that there is room.
        let mut machine =
            unsafe { Machine::around(memory, stack, &self.program, host.shortened(), limits) };
        let result = work(&mut machine);
        self.memory = Some(machine.into_memory());
        Ok(result)
    }
}

fn only_adds(last: &Module, next: &Module) -> bool {
    let ancestry = |module: &Module| -> Vec<_> {
        module.classes.iter().map(|it| (it.kind, it.base, it.interfaces.clone())).collect()
    };
    next.lists.starts_with(&last.lists)
        && ancestry(next).starts_with(&ancestry(last))
        && next.fields.starts_with(&last.fields)
        && next.globals.starts_with(&last.globals)
        && next.constants.starts_with(&last.constants)
}

/// `next` must only add to `last`.
fn means_the_same(cell: Cell, last: &Program, next: &Program) -> bool {
    match &last.layouts.shapes[cell.shape()] {
        _ if cell.shape() == last.layouts.closure_shape() => {
            // SAFETY: its shape says that it is a closure, and the collection has just reached it.
            let function = FunctionId::new(unsafe { cell.slot(closure::FUNCTION).read() } as usize);
            let signature =
                |it: &Program| Some(it.verified.module().functions.get(function)?.signature);
            signature(last) == signature(next)
        }
        // Fields are only ever added, so an object of the same size has the same ones.
        Shape::Record(slots) => next.layouts.record_slots(cell.shape()) == slots.count,
        Shape::Sequence(_) | Shape::Text(_) | Shape::Table => true,
    }
}
