//! Emits the modules of a REPL session, each of which starts with the declarations of the last.

use pentad_bytecode as bytecode;
use pentad_bytecode::Module;

use super::{Emitter, Numbers};
use crate::Options;
use crate::ir::{Program, Ty};
use crate::source::Sources;

/// What the modules of a session have declared so far.
#[derive(Clone, Default)]
pub(crate) struct Declared {
    numbers: Numbers,
    /// Without any code.
    module: Module,
}

/// Emits a module that starts with what has been `declared`, which it adds to.
pub(crate) fn emit_after(
    declared: &mut Declared,
    program: &Program,
    sources: &Sources,
    options: &Options,
) -> Module {
    let Declared { numbers, module } = std::mem::take(declared);
    let mut emitter = Emitter::run(program, sources, options, module, numbers);
    // An object cannot grow, so it gets the fields that no code mentions yet too.
    let mut classes = None;
    while classes.replace(emitter.module.classes.len()) != Some(emitter.module.classes.len()) {
        for (id, field) in program.fields.iter_enumerated() {
            if field.ty != Ty::Error && emitter.numbers.classes.contains_key(&field.owner) {
                emitter.field(id);
            }
        }
    }
    let Emitter { module, numbers, .. } = emitter;
    let unbound =
        |class: &bytecode::Class| bytecode::Class { bindings: Vec::new(), ..class.clone() };
    let declarations = Module {
        lists: module.lists.clone(),
        classes: module.classes.iter().map(unbound).collect(),
        fields: module.fields.clone(),
        globals: module.globals.clone(),
        constants: module.constants.clone(),
        ..Module::default()
    };
    *declared = Declared { numbers, module: declarations };
    module
}
