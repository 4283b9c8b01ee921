//! Checks the program's own code that no run can reach.
//!
//! A program that is written for a host application has code that only the host could check or run.
//! Such code is an error if a run can reach it, and is otherwise left alone.

use pentad_parser::{Code, Diagnostic};

use crate::check::Checker;
use crate::check::declarations::LazyId;
use crate::ir::{ClassId, Definition, Expr, FunctionId};

/// How many of each kind of declaration have been looked at.
#[derive(Clone, Copy, Default)]
pub(in crate::check) struct Checkpoint {
    lazies: usize,
    classes: usize,
    functions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::check) enum Coverage {
    Whole,
    /// There is code for a host, so only what a run can reach is kept.
    Reached,
}

pub(in crate::check) struct Outcome {
    pub(in crate::check) coverage: Coverage,
    /// How many functions were passed over, since only the host could judge them.
    pub(in crate::check) unchecked: usize,
}

impl Checker<'_> {
    pub(in crate::check) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            lazies: self.declarations.lazy_count(),
            classes: self.program.classes.len(),
            functions: self.program.functions.len(),
        }
    }

    pub(in crate::check) fn check_unreached(&mut self, from: Checkpoint) -> Outcome {
        let reached: Vec<bool> =
            self.program.functions.indices().map(|function| self.is_needed(function)).collect();

        // The diagnostics of each declaration, so that those of one can be dropped together.
        let (mut units, mut unchecked, mut has_refusals) = (Vec::new(), 0, false);
        // Checking may make more of each, by instantiating generics.
        let (mut lazy, mut class, mut function) =
            (LazyId::new(from.lazies), ClassId::new(from.classes), FunctionId::new(from.functions));
        let borrowings = self.worklist.borrowings;
        while !self.is_exhausted() {
            let earlier = self.worklist.borrowings;
            let ((), mut unit) = if let Some(needed) = self.worklist.pending.pop() {
                let checked = self.capture(|c| c.check_function(needed));
                // A type that is unknown has been reported where it is written, and not again.
                let mut body = self.program.body_mut(needed).into_iter();
                let has_gaps = checked.1.iter().any(may_be_foreign)
                    || body.any(|it| it.root.any(&mut Expr::is_error));
                unchecked += usize::from(self.is_own(needed) && has_gaps);
                checked
            } else if class < self.program.classes.len() {
                class += 1;
                self.capture(|c| {
                    if c.declarations.class(class - 1).is_own && c.is_class_in_focus(class - 1) {
                        c.check_class(class - 1)
                    }
                })
            } else if lazy < self.declarations.lazy_count() {
                lazy += 1;
                self.capture(|c| {
                    let span = c.declarations.lazy_name(lazy - 1).span;
                    if c.is_program(span) && c.is_file_in_focus(span) {
                        c.resolve_lazy(lazy - 1);
                    }
                })
            } else if function < self.program.functions.len() {
                function += 1;
                self.capture(|c| {
                    if c.is_own(function - 1) && c.is_file_in_focus(c.ast(function - 1).span) {
                        c.need(function - 1)
                    }
                })
            } else {
                break;
            };
            if self.worklist.borrowings > earlier && !unit.iter().any(may_be_foreign) {
                for error in unit.iter_mut().filter(|it| it.is_error() && it.code != Code::Limit) {
                    (error.code, has_refusals) = (Code::Refused, true);
                    error.message.insert_str(0, "the game refuses this: ");
                }
            }
            units.extend((!unit.is_empty()).then_some(unit));
        }

        let has_borrowed = self.worklist.borrowings > borrowings;
        let points_to_host =
            |it: &Diagnostic| it.code == Code::Foreign || (has_borrowed && may_be_foreign(it));
        let is_for_host = has_refusals || units.iter().flatten().any(points_to_host);
        let outcome = if is_for_host && !self.sources.has_host {
            for unit in units.iter_mut().filter(|unit| unit.iter().any(may_be_foreign)) {
                unit.retain(|it| it.code == Code::Misspelt);
            }
            for (id, function) in self.program.functions.iter_mut_enumerated() {
                if reached.get(id.index()) != Some(&true)
                    && matches!(function.definition, Definition::Body(_))
                {
                    function.definition = Definition::Unneeded;
                }
            }
            self.worklist.initialisers.retain(|it| reached.get(it.index()) == Some(&true));
            Outcome { coverage: Coverage::Reached, unchecked }
        } else {
            self.check_needed();
            self.program.roots =
                self.own_functions().filter(|&it| self.program.body(it).is_some()).collect();
            Outcome { coverage: Coverage::Whole, unchecked: 0 }
        };
        self.reports.extend(units.into_iter().flatten());
        outcome
    }
}

fn may_be_foreign(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::Foreign | Code::UnknownName | Code::UnknownMember)
}
