//! Finds where a run starts: the entry point, or the tests.

use pentad_parser::ast::{Modifier, Role};
use pentad_parser::{Code, Diagnostic, Span};

use crate::Goal;
use crate::check::{Checker, MissingEntryPoint};
use crate::ir::{Build, FunctionId, Signature, Ty};
use crate::source::Sources;

impl Checker<'_> {
    pub(super) fn find_entry_point(&mut self, goal: &Goal) {
        match self.rules().entry_point(self) {
            Ok(start) => self.program.entry_point = Some(start),
            Err(_) if self.worklist.is_open => {
                self.program.entry_point =
                    Some(self.synthesise("start", self.library_span(), Signature::BARE, |c, _| {
                        c.nothing()
                    }))
            }
            // A declaration that was refused may have been the entry point.
            Err(_) if *goal == Goal::Check || self.reports.has_errors() => {}
            Err(missing) => self.report_near_miss(missing),
        }
    }

    /// Points at a function that was probably meant to be the entry point, if there is one.
    fn report_near_miss(&mut self, MissingEntryPoint { key, help }: MissingEntryPoint) {
        let message = "the program has no entry point";
        let near = self
            .own_functions()
            .map(|it| self.ast(it).name)
            .find(|name| name.key.eq_ignore_ascii_case(key));
        let Some(name) = near else { return self.report_no_entry_point(message.into(), help) };
        let why = match name.key == key {
            true => "this is not declared as an entry point must be",
            false => "this is spelt differently, and case matters",
        };
        self.report(Diagnostic::new(Code::EntryPoint, name.span, message).here(why).help(help));
    }

    fn report_no_entry_point(&mut self, message: String, help: &str) {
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
            self.signature_if_known(function).is_some_and(|it| it.result == Ty::Void)
        });
        found
    }

    /// The first of the functions that claim to be the entry point. Any other is an error.
    pub(crate) fn sole_entry_point(&mut self, claimants: Vec<FunctionId>) -> Option<FunctionId> {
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

    pub(super) fn find_named_entry_point(&mut self, name: &str) {
        let found = self.runnable_functions(|c, function| {
            c.program.functions[function].name.eq_ignore_ascii_case(name)
        });
        self.program.entry_point = found.first().copied();
        if found.is_empty() {
            let help =
                "name a static function that has no parameters and no result, as `Class.Method`";
            self.report_no_entry_point(format!("`{name}` cannot be the entry point"), help);
        }
    }

    pub(super) fn find_tests(&mut self, filter: &str) {
        let filter = filter.to_lowercase();
        let is_named_so = |c: &Self, function| {
            c.policy.test_prefix.is_some_and(|prefix| c.ast(function).name.key.starts_with(prefix))
                && c.program.functions[function].name.to_lowercase().contains(&filter)
        };
        self.program.roots = self.runnable_functions(is_named_so);
        let is_left_out = |&it: &FunctionId| {
            is_named_so(self, it)
                && self.program.roots.binary_search(&it).is_err()
                && !self.ast(it).modifiers.has(Modifier::Override)
        };
        for function in self.own_functions().filter(is_left_out).collect::<Vec<_>>() {
            let ast = self.ast(function);
            let why = match (ast.role, ast.params) {
                (Role::Static, []) => "it has a result",
                (Role::Static, _) => "it has parameters",
                _ => "it is not static",
            };
            let warning = Diagnostic::new(
                Code::Surprising,
                ast.name.span,
                format!("`{}` is not run as a test: {why}", ast.name.text),
            );
            self.report(warning.help("a test is `static void` and has no parameters"));
        }
    }

    /// Makes an entry point that only gives the globals their first values, if any needs one.
    pub(super) fn prepare_for_tests(&mut self) {
        let initialisers = self.worklist.initialisers.clone();
        self.program.entry_point =
            (!initialisers.is_empty()).then(|| self.outermost(&initialisers));
    }

    /// Makes a run give the globals their first values, and see to whatever nothing else catches.
    pub(super) fn wrap_entry_point(&mut self) {
        let Some(start) = self
            .program
            .entry_point
            .filter(|_| self.worklist.throws || !self.worklist.initialisers.is_empty())
        else {
            return;
        };
        let functions = [&self.worklist.initialisers[..], &[start]].concat();
        self.program.entry_point = Some(self.outermost(&functions));
        if !self.is_settled() {
            self.check_needed();
        }
    }

    /// A function that calls these in turn, and ends the run in the language's way if one throws.
    pub(in crate::check) fn outermost(&mut self, functions: &[FunctionId]) -> FunctionId {
        self.synthesise("start", self.library_span(), Signature::BARE, |c, _| {
            let calls = functions.iter().map(|&it| c.call(it, Vec::new())).collect();
            if c.worklist.throws { c.catching_all(c.block(calls)) } else { c.block(calls) }
        })
    }
}
