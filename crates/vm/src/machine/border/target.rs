//! What a call from Rust is made to.

use pentad_bytecode::ExportId;

use super::handles::require_same;
use crate::machine::Machine;
use crate::plain::PlainForm;
use crate::{ConversionError, Handle};

#[derive(Clone, Debug)]
pub struct Target {
    machine: u64,
    export: ExportId,
    receiver: Option<Handle>,
    shortcut: Option<Shortcut>,
}

/// All that a call needs to know of a function without a receiver, if it gives every argument.
#[derive(Clone, Debug)]
pub(super) struct Shortcut {
    /// The index of its first instruction.
    pub(super) start: usize,
    pub(super) params: Box<[PlainForm]>,
    /// A function with optional parameters also takes the number of arguments.
    pub(super) takes_count: bool,
    pub(super) result: PlainForm,
}

impl Target {
    /// `machine` is as [`Access::id`](crate::Access::id) gives it. Without a receiver, a method runs
    /// on a zeroed object.
    pub fn new(machine: u64, export: ExportId, receiver: Option<Handle>) -> Self {
        Self { machine, export, receiver, shortcut: None }
    }

    pub fn export(&self) -> ExportId {
        self.export
    }

    pub fn receiver(&self) -> Option<&Handle> {
        self.receiver.as_ref()
    }

    #[inline]
    pub fn require_of(&self, machine: u64) -> Result<(), ConversionError> {
        require_same(self.machine, machine)
    }
}

impl Machine<'_> {
    pub(crate) fn prepare_target(&self, target: &mut Target) {
        let interface = &self.program.exports().interface;
        let export = interface.exports.get(target.export).filter(|export| {
            target.machine == self.id() && export.receiver.is_none() && export.name.is_some()
        });
        let plain = |form| PlainForm::of(&interface.forms[form]);
        target.shortcut = export.map(|export| Shortcut {
            start: self.program.code.functions[export.function].start,
            params: export.params.iter().map(|param| plain(param.form)).collect(),
            takes_count: export.has_optional_params(),
            result: plain(export.result),
        });
    }

    /// Only this machine can have made the one that it gives.
    #[inline(always)]
    pub(super) fn shortcut<'t>(&self, target: &'t Target) -> Option<&'t Shortcut> {
        target.shortcut.as_ref().filter(|_| target.machine == self.id())
    }
}
