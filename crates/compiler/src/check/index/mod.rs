//! Notes, for an editor, what each name stands for and what could be written at one place.
//!
//! All of it does nothing in an ordinary compilation.

mod completion;
mod references;

use std::rc::Rc;

use foldhash::HashMap;
use pentad_parser::Span;

use super::{Checker, Rules, driver};
use crate::analysis::{Completion, Findings, Focus, Reference};
use crate::ir::{ClassId, Ty};
use crate::source::{ParsedFile, Sources};
use crate::{Conversion, Explanation, Goal};

#[derive(Clone)]
pub(super) struct Index<'a> {
    focus: Focus,
    is_cancelled: &'a dyn Fn() -> bool,
    /// What is checked twice is noted twice, and the later stands.
    references: HashMap<Span, Reference>,
    overloads: HashMap<Span, Vec<Span>>,
    conversions: Vec<(Span, Conversion)>,
    explanation: Option<(Span, Explanation)>,
    completions: Vec<Completion>,
    type_names: HashMap<Ty, Rc<str>>,
    /// The names of the classes that the file in focus extends.
    extended: Vec<Span>,
}

/// `None` if it has been cancelled.
pub(crate) fn analyse<'a>(
    rules: Rc<dyn Rules>,
    sources: &Sources,
    files: &[ParsedFile<'a>],
    focus: Focus,
    is_cancelled: &'a dyn Fn() -> bool,
) -> Option<Findings> {
    let mut c = Checker::new(rules, sources.clone());
    c.index = Some(Box::new(Index {
        focus,
        is_cancelled,
        references: HashMap::default(),
        overloads: HashMap::default(),
        conversions: Vec::new(),
        explanation: None,
        completions: Vec::new(),
        type_names: HashMap::default(),
        extended: Vec::new(),
    }));
    if focus != Focus::Program {
        c.worklist.is_verdict_only = true;
        c.reports.start_observing();
    }
    driver::run(&mut c, files, &Goal::Check, &[]);
    let ties = c.ties();
    let Index { references, overloads, mut conversions, explanation, mut completions, .. } =
        *c.index.take()?;
    let mut references: Vec<_> = references.into_values().collect();
    references.sort_unstable_by_key(|it| it.span);
    conversions.sort_by_key(|&(span, _)| (span.end, std::cmp::Reverse(span.start)));
    conversions.dedup_by_key(|&mut (span, _)| span);
    // Of two with one name, the nearer was offered first.
    completions.sort_by(|a, b| a.label.cmp(&b.label));
    completions.dedup_by(|a, b| a.label == b.label);
    let diagnostics = c.take_diagnostics();
    Some(Findings {
        diagnostics,
        references,
        overloads,
        ties,
        conversions,
        explanation,
        completions,
    })
}

impl Checker<'_> {
    fn focus(&self) -> Focus {
        self.index.as_ref().map_or(Focus::Program, |index| index.focus)
    }

    /// Whether declarations in the file of this span are to be checked.
    pub(super) fn is_file_in_focus(&self, span: Span) -> bool {
        match self.focus() {
            Focus::Program => true,
            Focus::File(file) | Focus::Place(file, _) | Focus::Completion(file, _) => {
                file == span.file
            }
        }
    }

    pub(super) fn is_class_in_focus(&self, class: ClassId) -> bool {
        let name = self.class_ast(class).name.span;
        self.is_file_in_focus(name)
            || self.index.as_ref().is_some_and(|it| it.extended.contains(&name))
    }

    /// Whether the body of the function at this span is to be checked.
    pub(super) fn is_in_focus(&mut self, function: Span) -> bool {
        if self.index.as_ref().is_some_and(|index| (index.is_cancelled)()) {
            self.index = None;
            self.spend(usize::MAX);
        }
        match self.focus() {
            Focus::Program => self.will_run() || self.is_program(function),
            Focus::File(file) => file == function.file,
            Focus::Place(file, at) | Focus::Completion(file, at) => {
                file == function.file && (function.start..=function.end).contains(&at)
            }
        }
    }
}
