//! The border between a program and the Rust program around it.
//!
//! The VM knows only a few [forms](pentad_bytecode::Form) of value. So each function, field and global
//! is exported through a function that converts to and from those, supplies defaults, and reports what
//! is thrown; and each host function is imported through one that converts the other way.

mod convert;
mod exports;
mod forms;
mod imports;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{ExportId, FormId};

use super::Checker;
use crate::ir::{FunctionId, Interface, Ty};

#[derive(Clone, Default)]
pub(super) struct Border {
    forms: HashMap<Ty, FormId>,
    /// How each form's type is made of others.
    layouts: IndexVec<FormId, forms::Layout>,
    /// The functions that convert a type one way.
    converters: HashMap<(Ty, convert::Direction), FunctionId>,
    /// Those that have no body yet.
    undefined: Vec<(Ty, convert::Direction)>,
    /// The function types whose exports, which call a value, are still to be made.
    uncallable: Vec<(Ty, ExportId)>,
    /// Whether a host function takes or gives more than numbers and text.
    has_rich_imports: bool,
}

impl Checker<'_> {
    /// It is made when first wanted, and dropped again if nothing needs it.
    fn interface(&mut self) -> &mut Interface {
        let letter_case = self.policy.letter_case;
        self.program.interface.get_or_insert_with(|| Interface {
            letter_case,
            forms: IndexVec::new(),
            exports: IndexVec::new(),
            imports: Vec::new(),
            host_classes: Vec::new(),
        })
    }
}
