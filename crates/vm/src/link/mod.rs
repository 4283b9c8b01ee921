//! Turns verified stack code into linked code.
//!
//! Each position on the operand stack becomes a slot of the frame. [`operands`] follows where each
//! value really is, so that most pushes and pops cost nothing, and [`function`] picks a handler for
//! what remains. Every step takes constant time, amortised.

mod catches;
mod checkpoints;
mod dynamic;
mod function;
mod operands;
mod routines;

use std::sync::Arc;

use index_vec::IndexVec;
use pentad_bytecode::{FunctionId, Module, Op, OpId, Verified};

use crate::exec::select;
use crate::layout::{Layouts, Slots};
use crate::methods::MethodTables;
use crate::natives::{self, Import};
use crate::program::{Code, Globals, Hazards, Program};
use crate::{HostFunction, LinkError};
pub(crate) use catches::Catches;
pub(crate) use checkpoints::checkpoints;
#[cfg(jit)]
pub(crate) use routines::question;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fusion {
    /// Operands are read where they are, and neighbouring instructions are merged.
    On,
    /// Every value is pushed and popped, as the bytecode says. Slow; a reference for testing.
    Off,
}

/// Where the objects that the code will meet come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heritage {
    Own,
    /// Other modules have had them before.
    Inherited,
}

/// The tables that every function is linked against.
struct Context<'a> {
    verified: &'a Verified,
    layouts: &'a Layouts,
    methods: &'a MethodTables,
    globals: &'a Globals,
    natives: &'a [Import],
    fusion: Fusion,
    hazards: Hazards,
}

impl Program {
    /// Fails if the module needs a function that neither this VM nor the `host` has.
    pub fn link(
        module: impl Into<Arc<Verified>>,
        fusion: Fusion,
        host: &[HostFunction],
    ) -> Result<Self, LinkError> {
        link(module.into(), fusion, host, Heritage::Own)
    }
}

pub(crate) fn link(
    verified: Arc<Verified>,
    fusion: Fusion,
    host: &[HostFunction],
    heritage: Heritage,
) -> Result<Program, LinkError> {
    let module = verified.module();
    let natives = natives::resolve_all(module, host)?;
    let layouts = Layouts::new(module);
    let methods = MethodTables::new(module);
    let globals = lay_out_globals(module);

    // The outermost function returns as if called from instruction 0, and so goes on to instruction 1.
    // Growing the lists would touch twice as many pages, which is much of a short run's time.
    let estimate = 2 + module.functions.iter().map(|function| function.code.len()).sum::<usize>();
    let mut code = Code {
        instrs: Vec::with_capacity(estimate),
        sources: Vec::with_capacity(estimate),
        ..Code::default()
    };
    code.instrs.resize(2, select::halt());
    code.sources.resize(2, (FunctionId::new(0), OpId::new(0)));
    let mut hazards = {
        let is_unknown = heritage == Heritage::Inherited;
        Hazards { deletion: is_unknown, retirement: is_unknown, posing: is_unknown }
    };
    for op in module.functions.iter().flat_map(|function| &function.code) {
        hazards.deletion |= matches!(op, Op::Delete);
        hazards.retirement |= matches!(op, Op::Retire);
        hazards.posing |= matches!(op, Op::Pose(_));
    }
    let context = Context {
        verified: &verified,
        layouts: &layouts,
        methods: &methods,
        globals: &globals,
        natives: &natives.raw,
        fusion,
        hazards,
    };
    let mut calls: Vec<(usize, FunctionId)> = Vec::new();
    for id in module.functions.indices() {
        let linked = function::link(&context, id, &mut code, &mut calls);
        code.functions.push(linked);
    }
    for (call, callee) in calls {
        code.instrs[call].aim(call, code.functions[callee].start);
    }
    Ok(Program {
        verified,
        layouts,
        methods,
        globals,
        natives,
        code,
        exports: Default::default(),
        #[cfg(jit)]
        hazards,
        #[cfg(jit)]
        tier: Default::default(),
    })
}

fn lay_out_globals(module: &Module) -> Globals {
    let mut slots = Slots::default();
    let starts: IndexVec<_, _> =
        module.globals.iter().map(|global| slots.append(global.ty)).collect();
    let first_constant = slots.count;
    for constant in &module.constants {
        slots.append(constant.ty);
    }
    Globals { slots, starts, first_constant }
}
