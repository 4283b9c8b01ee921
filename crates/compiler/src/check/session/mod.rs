//! What only the REPL needs. The rest of the checker calls in here only to let a declaration take the
//! place of an earlier input's, and outside a session there is none.

mod contents;
mod input;
mod redefine;
mod top_level;

use std::rc::Rc;

use foldhash::HashSet;
use pentad_parser::ast::Name;
use pentad_parser::{Diagnostic, FileId, Span};

use super::{Checker, Rules};
use crate::ir::{FunctionId, Program};
use crate::source::Sources;
use crate::{Explanation, Reach};
pub(crate) use input::{Plan, ReplInput};

#[derive(Clone)]
pub(super) struct SessionState {
    /// The program's files before this one are those of earlier inputs.
    first_new_file: FileId,
    /// The statements of the current input, in order.
    statements: Vec<FunctionId>,
    /// The names of the declarations that later inputs have replaced.
    replaced: HashSet<Span>,
}

impl SessionState {
    pub(super) fn new() -> Self {
        Self { first_new_file: Sources::ROOT, statements: Vec::new(), replaced: HashSet::default() }
    }

    /// Always so outside a session.
    pub(super) fn is_first_input(&self) -> bool {
        self.first_new_file == Sources::ROOT
    }

    pub(super) fn add_statement(&mut self, statement: FunctionId) {
        self.statements.push(statement);
    }

    /// Whether the declaration that has this name has been replaced.
    pub(super) fn is_replaced(&self, name: Name) -> bool {
        self.replaced.contains(&name.span)
    }
}

/// A checker that has taken in the inputs so far.
pub(crate) struct SessionChecker<'a>(Checker<'a>);

impl<'a> SessionChecker<'a> {
    pub(crate) fn new(rules: Rc<dyn Rules>) -> Self {
        Self(Checker::new(rules, Sources::default()))
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.0.sources
    }

    pub(crate) fn program(&self) -> &Program {
        &self.0.program
    }

    /// Gives the checker that has taken one more input in. This one stays as it is.
    pub(crate) fn enter(&self, input: &ReplInput<'_, 'a>) -> (Self, Plan<'a>, Vec<Diagnostic>) {
        let (next, plan, diagnostics) = self.0.enter(input);
        (Self(next), plan, diagnostics)
    }

    /// How the last input was understood, if it was a standalone expression.
    pub(crate) fn take_explanation(&mut self) -> Option<Explanation> {
        self.0.take_explanation()
    }

    /// Takes note of how the last input ran: `finished` steps ran to their ends, and the next, if
    /// there is one, failed.
    pub(crate) fn conclude(&mut self, plan: Plan<'a>, finished: usize, state_dump: &str) {
        self.0.conclude(plan, finished, state_dump);
    }

    pub(crate) fn names(&self, reach: Reach) -> Vec<String> {
        let declared = || self.0.declared_names(reach).map(Into::into).collect();
        self.0.rules().names(reach).unwrap_or_else(declared)
    }

    /// The program's own functions that have code, and have not been declared again.
    pub(crate) fn current_functions(&self) -> Vec<FunctionId> {
        let c = &self.0;
        let mut functions = c.declared_functions();
        functions.retain(|&it| {
            !c.is_replaced(it)
                && c.program.body(it).is_some()
                && !c.is_library(c.program.functions[it].span)
        });
        functions
    }
}
