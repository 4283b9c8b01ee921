//! Turns syntax trees into a typed [`Program`], by one language's [`Rules`].
//!
//! Every function of the program's own files is checked; a library function only once something
//! needs it. Checking goes on after an error: what is wrong gets the type `Error`, which fits
//! everywhere, so that one mistake is reported once.

mod assign;
mod body;
mod build;
mod call;
mod class;
mod declare;
mod expr;
mod locals;
mod names;
mod report;
mod rules;
mod stmt;

use index_vec::IndexVec;
use pentad_parser::{Code, Diagnostic, Privilege, Span};

use crate::load::ParsedFile;
use crate::program::{ClassId, Definition, FunctionId, Program};
use crate::tree::Site;
use crate::{Goal, Sources};
use body::Context;
pub(crate) use build::{arithmetic_op, comparison_op};
use class::ClassInfo;
pub(crate) use declare::FunctionInfo;
use names::Scope;
pub(crate) use rules::{Policy, Rules};

pub(crate) struct Checker<'a> {
    rules: &'a dyn Rules,
    pub(crate) sources: &'a Sources,
    pub(crate) program: Program,
    diagnostics: &'a mut Vec<Diagnostic>,
    globals: Scope<'a>,
    classes: IndexVec<ClassId, ClassInfo<'a>>,
    /// `None` for a function that the compiler made itself.
    functions: IndexVec<FunctionId, Option<FunctionInfo<'a>>>,
    /// Needed, but not yet checked.
    pending: Vec<FunctionId>,
    /// The function being checked.
    context: Context<'a>,
    /// Where the nodes that are built now come from.
    site: Site,
    nesting: u32,
}

pub(crate) fn check<'a>(
    rules: &'a dyn Rules,
    sources: &'a Sources,
    files: &[ParsedFile<'a>],
    goal: Goal,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> Program {
    let start = Span::start_of(Sources::ROOT);
    let mut checker = Checker {
        rules,
        sources,
        program: Program::default(),
        diagnostics,
        globals: Scope::default(),
        classes: IndexVec::new(),
        functions: IndexVec::new(),
        pending: Vec::new(),
        context: Context::default(),
        site: Site { span: start, anchor: 0 },
        nesting: 0,
    };
    checker.declare(files);

    let own = checker.declared_functions().filter(|(_, info)| !checker.is_library(info.ast.span));
    checker.program.roots = own.map(|(id, _)| id).collect();
    for root in checker.program.roots.clone() {
        checker.need(root);
    }
    match rules.entry_point(&mut checker) {
        Ok(entry) => checker.program.entry = Some(entry),
        // A declaration that was refused may have been the entry point.
        Err(help)
            if goal == Goal::Program && !checker.diagnostics.iter().any(Diagnostic::is_error) =>
        {
            checker.report(
                Diagnostic::new(Code::EntryPoint, start, "the program has no entry point")
                    .help(help),
            );
        }
        Err(_) => {}
    }
    while let Some(function) = checker.pending.pop() {
        checker.check_function(function);
    }
    checker.program
}

impl<'a> Checker<'a> {
    pub(crate) fn is_library(&self, span: Span) -> bool {
        self.sources[span.file].privilege == Privilege::Library
    }

    /// The source being checked now.
    pub(crate) fn span(&self) -> Span {
        self.site.span
    }

    /// The functions that have source, in the order they were declared.
    pub(crate) fn declared_functions(
        &self,
    ) -> impl Iterator<Item = (FunctionId, FunctionInfo<'a>)> {
        self.functions.iter_enumerated().filter_map(|(id, info)| Some((id, (*info)?)))
    }

    /// Makes sure that a function will be checked, and so can be emitted.
    fn need(&mut self, function: FunctionId) {
        let definition = &mut self.program.functions[function].definition;
        if matches!(definition, Definition::Unneeded) {
            *definition = Definition::Needed;
            self.pending.push(function);
        }
    }
}
