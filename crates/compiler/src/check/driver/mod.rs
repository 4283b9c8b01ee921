//! Checks a whole program: first what a run can reach, then the rest of the program's own code.

mod entry_point;
mod standalone;

use std::rc::Rc;

use pentad_parser::{Code, Diagnostic, Span};

use super::worklist::{Checkpoint, Coverage, Outcome};
use super::{Checker, Rules};
use crate::ir::Program;
use crate::source::{ParsedFile, Sources};
use crate::{Explanation, Goal, Variable};

/// What checking has found. With errors, the program is not fit to emit.
pub(crate) struct Checked {
    pub(crate) program: Program,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) explanation: Option<Explanation>,
}

pub(crate) fn check<'a>(
    rules: Rc<dyn Rules>,
    sources: &Sources,
    files: &[ParsedFile<'a>],
    goal: &Goal,
    variables: &[Variable],
) -> Checked {
    let mut c = Checker::new(rules, sources.clone());
    run(&mut c, files, goal, variables);
    let (diagnostics, explanation) = (c.take_diagnostics(), c.take_explanation());
    Checked { program: c.program, diagnostics, explanation }
}

pub(super) fn run<'a>(
    c: &mut Checker<'a>,
    files: &[ParsedFile<'a>],
    goal: &Goal,
    variables: &[Variable],
) {
    let is_expression = matches!(goal, Goal::Evaluate | Goal::Print | Goal::Repeat);
    c.worklist.is_open = is_expression || *goal == Goal::Library;
    c.worklist.is_verdict_only |= *goal == Goal::Check && c.sources.has_host;
    if !c.declare_program(files) {
        return;
    }
    match goal {
        Goal::Tests { filter } => c.find_tests(filter),
        Goal::Function(name) => c.find_named_entry_point(name),
        _ if !c.will_run() => {}
        _ => c.find_entry_point(goal),
    }
    if is_expression {
        c.export_expression(goal, variables);
    }
    if *goal != Goal::Check {
        c.program
            .entry_point
            .into_iter()
            .chain(c.program.roots.clone())
            .for_each(|root| c.need(root));
        c.check_needed();
    }
    if let Goal::Tests { .. } = goal {
        c.prepare_for_tests();
    } else {
        let mut coverage = Coverage::Whole;
        if !is_expression {
            let unchecked;
            Outcome { coverage, unchecked } = c.check_unreached(Checkpoint::default());
            if *goal == Goal::Check && unchecked > 0 {
                let plural = if unchecked == 1 { "" } else { "s" };
                let message =
                    format!("{unchecked} function{plural} could not be checked without the engine");
                let note = Diagnostic::new(Code::Unchecked, Span::start_of(Sources::ROOT), message);
                c.report(note.maybe_help(c.rules().host_hint()));
            }
        }
        c.export_for(goal, coverage);
        c.wrap_entry_point();
    }
}

impl<'a> Checker<'a> {
    /// Declares what the files hold; false if there is no point in going on.
    pub(super) fn declare_program(&mut self, files: &[ParsedFile<'a>]) -> bool {
        if self.session.is_first_input() {
            self.rules.declare_brands(&mut self.program.types);
        }
        let first_function = self.program.functions.next_idx();
        self.declare_files(files);
        self.replace_functions(first_function);
        // Every use of what it would have declared would be an error too.
        let may_go_on =
            (!self.reports.has(Code::Unsupported) || self.index.is_some()) && !self.is_exhausted();
        if may_go_on {
            self.rules().analyse(self);
            self.resolve_globals();
        }
        may_go_on
    }
}
