//! What one rule has seen of an expression, for another that meets it later.

use foldhash::HashMap;
use pentad_parser::Span;

use crate::ir::{Expr, FunctionId};

#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// The `Super` of the call that is being checked.
    pub(super) calling_super: Option<Span>,
    /// The value of the assignment that is being checked.
    assigned: Option<Span>,
    /// The latest call of a method of an array of classes. The engine lets that take any class.
    pub(crate) class_array_call: Option<Span>,
    pub(super) frames: HashMap<FunctionId, Frame>,
    /// For each function, the first call that it returns which has more results than it does.
    pub(super) long_returns: HashMap<FunctionId, Span>,
}

/// What a function keeps on the engine's stack: its structs, arrays and maps.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) bytes: u32,
    /// The first of them that a method is called on.
    pub(super) local_receiver: Option<Span>,
}

impl Notes {
    pub(super) fn note_assigned(&mut self, value: &Expr) {
        self.assigned = Some(value.span());
    }

    pub(crate) fn is_assigned(&self, value: &Expr) -> bool {
        self.assigned == Some(value.span())
    }
}
