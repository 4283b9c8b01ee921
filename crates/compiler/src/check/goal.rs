//! Decides what gets checked: first what a run can reach, then the rest of the program's own code.
//!
//! A program that is written for a host application has code that only the host could check or run.
//! Such code is an error if a run can reach it, and is otherwise left alone.

use std::rc::Rc;

use pentad_parser::ast::Role;
use pentad_parser::{Code, Diagnostic, Span};

use super::{Checker, LateId, Rules};
use crate::load::ParsedFile;
use crate::program::{ClassId, Definition, FunctionId, Program};
use crate::types::{Signature, Ty};
use crate::{Goal, Sources, Variable};

pub(crate) fn check<'a>(
    rules: Rc<dyn Rules>,
    sources: &Sources,
    files: &[ParsedFile<'a>],
    goal: &Goal,
    variables: &[Variable],
) -> (Program, Vec<Diagnostic>) {
    let mut c = Checker::new(rules, sources.clone());
    let is_expression = matches!(goal, Goal::Evaluate | Goal::Print | Goal::Repeat);
    c.is_open = is_expression || *goal == Goal::Library;
    if !c.take_in(files) {
        return c.into_findings();
    }
    match goal {
        Goal::Tests { filter } => c.find_tests(filter),
        Goal::Function(name) => c.find_named_entry(name),
        _ => c.find_entry(goal),
    }
    if is_expression {
        c.export_expression(goal, variables);
    }
    if *goal != Goal::Check {
        c.program.entry.into_iter().chain(c.program.roots.clone()).for_each(|root| c.need(root));
        c.check_needed();
    }
    if !matches!(goal, Goal::Tests { .. }) {
        if !is_expression {
            c.check_the_rest(Frontier::default());
        }
        c.surround_entry();
    }
    c.into_findings()
}

/// How many of each kind of declaration have been looked at.
#[derive(Clone, Copy, Default)]
pub(super) struct Frontier {
    lates: usize,
    classes: usize,
    functions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    Whole,
    /// There is code for a host, so only what a run can reach is kept.
    Reached,
}

impl<'a> Checker<'a> {
    /// Declares what the files hold; false if there is no point in going on.
    pub(super) fn take_in(&mut self, files: &[ParsedFile<'a>]) -> bool {
        if self.first_new_file == Sources::ROOT {
            self.rules.start(&mut self.program.types);
        }
        let first_function = self.functions.next_idx();
        self.declare_files(files);
        self.replace_functions(first_function);
        // Every use of what it would have declared would be an error too.
        let may_go_on =
            self.diagnostics.iter().all(|it| it.code != Code::Unsupported) && !self.is_exhausted();
        if may_go_on {
            self.rules().survey(self);
            self.resolve_globals();
        }
        may_go_on
    }

    fn into_findings(mut self) -> (Program, Vec<Diagnostic>) {
        let diagnostics = self.take_diagnostics();
        (self.program, diagnostics)
    }

    pub(super) fn frontier(&self) -> Frontier {
        Frontier {
            lates: self.lates.len(),
            classes: self.classes.len(),
            functions: self.functions.len(),
        }
    }

    fn find_entry(&mut self, goal: &Goal) {
        match self.rules().entry_point(self) {
            Ok(entry) => self.program.entry = Some(entry),
            Err(_) if self.is_open => {
                self.program.entry =
                    Some(self.synthesise("start", self.library_span(), Signature::BARE, |c, _| {
                        c.nothing()
                    }))
            }
            // A declaration that was refused may have been the entry point.
            Err(_) if *goal == Goal::Check || self.diagnostics.iter().any(Diagnostic::is_error) => {
            }
            Err(help) => self.report_no_entry("the program has no entry point".into(), help),
        }
    }

    fn report_no_entry(&mut self, message: String, help: &str) {
        self.report(
            Diagnostic::new(Code::EntryPoint, Span::start_of(Sources::ROOT), message).help(help),
        );
    }

    /// The program's own functions that can be run with nothing given and nothing taken back.
    pub(crate) fn runnable_functions(
        &mut self,
        select: impl Fn(&Self, FunctionId) -> bool,
    ) -> Vec<FunctionId> {
        let is_bare = |function| {
            self.ast(function).role == Role::Static && self.ast(function).params.is_empty()
        };
        let mut found: Vec<_> =
            self.own_functions().filter(|&it| is_bare(it) && select(self, it)).collect();
        found.retain(|&function| {
            self.quietly(|c| c.resolve_signature(function)).is_some_and(|it| it.result == Ty::Void)
        });
        found
    }

    /// The first of the functions that claim to be the entry point. Any other is an error.
    pub(crate) fn sole_entry(&mut self, claimants: Vec<FunctionId>) -> Option<FunctionId> {
        let (&first, others) = claimants.split_first()?;
        for &other in others {
            let name = self.ast(other).name;
            let error = Diagnostic::new(
                Code::EntryPoint,
                name.span,
                format!("the program has a second `{}`", name.text),
            );
            self.report(
                error
                    .label(self.ast(first).name.span, "the first is here")
                    .here("the second is here"),
            );
        }
        Some(first)
    }

    fn find_named_entry(&mut self, name: &str) {
        let found = self.runnable_functions(|c, function| {
            c.program.functions[function].name.eq_ignore_ascii_case(name)
        });
        self.program.entry = found.first().copied();
        if found.is_empty() {
            let help =
                "name a static function that has no parameters and no result, as `Class.Method`";
            self.report_no_entry(format!("`{name}` cannot be the entry point"), help);
        }
    }

    fn find_tests(&mut self, filter: &str) {
        let filter = filter.to_lowercase();
        self.program.roots = self.runnable_functions(|c, function| {
            c.rules().is_test(c.ast(function))
                && c.program.functions[function].name.to_lowercase().contains(&filter)
        });
    }

    /// Makes a run give the globals their first values, and see to whatever nothing else catches.
    fn surround_entry(&mut self) {
        let Some(entry) =
            self.program.entry.filter(|_| self.throws || !self.initialisers.is_empty())
        else {
            return;
        };
        let functions = [&self.initialisers[..], &[entry]].concat();
        self.program.entry = Some(self.outermost(&functions));
        self.check_needed();
    }

    /// A function that calls these in turn, and ends the run in the language's way if one throws.
    pub(super) fn outermost(&mut self, functions: &[FunctionId]) -> FunctionId {
        self.synthesise("start", self.library_span(), Signature::BARE, |c, _| {
            let calls = functions.iter().map(|&it| c.call(it, Vec::new())).collect();
            if c.throws { c.catching_all(c.block(calls)) } else { c.block(calls) }
        })
    }

    /// Checks every function that is needed, and those that they need.
    pub(super) fn check_needed(&mut self) {
        loop {
            while let Some(function) = self.pending.pop() {
                self.check_function(function);
            }
            self.spend(self.classes.len());
            if self.is_exhausted() {
                break;
            }
            self.bind_interfaces();
            self.rules().complete(self);
            self.lay_out_structs();
            if self.pending.is_empty() {
                break;
            }
        }
    }

    pub(super) fn check_the_rest(&mut self, from: Frontier) -> Coverage {
        let reached: Vec<bool> =
            self.program.functions.indices().map(|function| self.is_needed(function)).collect();

        // The diagnostics of each declaration, so that those of one can be dropped together.
        let mut units = Vec::new();
        // Checking may make more of each, by instantiating generics.
        let (mut late, mut class, mut function) =
            (LateId::new(from.lates), ClassId::new(from.classes), FunctionId::new(from.functions));
        while !self.is_exhausted() {
            let ((), unit) = if let Some(needed) = self.pending.pop() {
                self.capture(|c| c.check_function(needed))
            } else if class < self.classes.len() {
                class += 1;
                self.capture(|c| {
                    if c.classes[class - 1].is_own {
                        c.audit_class(class - 1)
                    }
                })
            } else if late < self.lates.len() {
                late += 1;
                self.capture(|c| {
                    if !c.is_library(c.lates[late - 1].name().span) {
                        c.resolve_late(late - 1);
                    }
                })
            } else if function < self.functions.len() {
                function += 1;
                self.capture(|c| {
                    if c.is_own(function - 1) {
                        c.need(function - 1)
                    }
                })
            } else {
                break;
            };
            units.extend((!unit.is_empty()).then_some(unit));
        }

        let coverage = if units.iter().flatten().any(|diagnostic| diagnostic.code == Code::Foreign)
        {
            let may_be_foreign = |it: &Diagnostic| {
                matches!(it.code, Code::Foreign | Code::UnknownName | Code::UnknownMember)
            };
            units.retain(|unit| !unit.iter().any(may_be_foreign));
            for (id, function) in self.program.functions.iter_mut_enumerated() {
                if reached.get(id.index()) != Some(&true)
                    && matches!(function.definition, Definition::Body(_))
                {
                    function.definition = Definition::Unneeded;
                }
            }
            Coverage::Reached
        } else {
            self.check_needed();
            self.program.roots =
                self.own_functions().filter(|&it| self.program.body(it).is_some()).collect();
            Coverage::Whole
        };
        self.diagnostics.extend(units.into_iter().flatten());
        coverage
    }
}
