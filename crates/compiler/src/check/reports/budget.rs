//! Bounds the work of checking by the size of the source.
//!
//! A little source can ask for a great deal: a default, a mixin or a generic is checked anew for each
//! use, and a call looks at every overload. So whatever is not done just once for a piece of source
//! is counted, in steps that each stand for a look at one item of a list.

use std::cell::{Cell, OnceCell};

use pentad_parser::{Code, Diagnostic, MAX_NESTING, Span};

use crate::check::Checker;
use crate::source::Sources;

const FREE_STEPS: usize = 16_000_000;
const STEPS_PER_BYTE: usize = 32;

/// The steps for checking a node of the syntax tree or building one of the typed tree, and for making
/// a declaration.
pub(crate) const NODE: usize = 8;
pub(in crate::check) const DECLARATION: usize = 64;

#[derive(Clone)]
pub(super) struct Allowance(Cell<usize>);

impl Allowance {
    pub(super) fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// False if there are not that many left, and then none are.
    pub(super) fn take(&self, steps: usize) -> bool {
        self.0.replace(self.0.get().saturating_sub(steps)) >= steps
    }
}

#[derive(Clone)]
pub(super) struct Budget {
    allowance: Allowance,
    /// The limit that has stopped the checking. It is kept apart, so that nothing can drop it.
    pub(super) exhaustion: OnceCell<Diagnostic>,
    /// How many expressions, statements and declarations the checker is inside.
    nesting: u32,
}

impl Budget {
    pub(super) fn allowed_for(sources: &Sources) -> Self {
        let bytes: usize = sources.iter().map(|source| source.text.len()).sum();
        let steps = FREE_STEPS.saturating_add(bytes.saturating_mul(STEPS_PER_BYTE));
        Self { allowance: Allowance::new(steps), exhaustion: OnceCell::new(), nesting: 0 }
    }
}

impl Checker<'_> {
    pub(crate) fn spend(&self, steps: usize) {
        self.spend_on(self.span(), steps);
    }

    #[inline]
    pub(crate) fn spend_on(&self, span: Span, steps: usize) {
        if !self.reports.budget.allowance.take(steps) && !self.is_exhausted() {
            let message = "checking this takes far more work than the size of the source allows";
            let help =
                "look for what multiplies: defaults, mixins, generics, or thousands of overloads";
            self.exhaust(
                Diagnostic::new(Code::Limit, Span { end: span.start, ..span }, message).help(help),
            );
        }
    }

    /// Reports a limit. Whatever is checked from now on is an error, in silence.
    pub(in crate::check) fn exhaust(&self, limit: Diagnostic) {
        self.reports.budget.exhaustion.get_or_init(|| self.attributed(limit));
    }

    /// Code that the compiler writes has no place, so a limit reached there moves to what is around it.
    #[cold]
    pub(super) fn place_exhaustion(&mut self, around: Span) {
        if let Some(mut limit) = self.reports.budget.exhaustion.take() {
            if self.is_library(limit.span) && !self.is_library(around) {
                limit.span = Span { end: around.start, ..around };
            }
            self.reports.budget.exhaustion = limit.into();
        }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.reports.budget.exhaustion.get().is_some()
    }

    /// Runs `check` one level deeper, unless that would be too deep for the walks that follow, or
    /// too much work.
    pub(crate) fn nested<T>(
        &mut self,
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.spend_on(span, NODE);
        // The rules count on the library's signatures, and its own code is not deep.
        if (self.is_exhausted() || self.reports.budget.nesting >= MAX_NESTING)
            && !self.is_library(span)
        {
            if self.reports.diagnostics.last().is_none_or(|last| last.code != Code::Limit) {
                let message = format!("this nests more than {MAX_NESTING} deep");
                let start = Span { end: span.start, ..span };
                self.report(
                    Diagnostic::new(Code::Limit, start, message)
                        .help("split it into smaller parts"),
                );
            }
            return None;
        }
        self.reports.budget.nesting += 1;
        let result = check(self);
        self.reports.budget.nesting -= 1;
        if self.is_exhausted() {
            self.place_exhaustion(span);
        }
        Some(result)
    }
}

#[cfg(test)]
mod tests {
    use pentad_parser::Form;

    use super::*;
    use crate::{Language, SourceFile};

    #[test]
    fn the_last_step_that_is_allowed_passes_and_the_next_is_refused() {
        let (language, mut sources) = (Language::ALL[0], Sources::default());
        sources.add(SourceFile::typed(
            "".into(),
            "ten bytes.",
            language,
            Form::File,
            Sources::ROOT,
        ));
        let mut c = Checker::new(language.rules(), sources);
        c.spend(16_000_320);
        assert_eq!(c.take_diagnostics(), []);
        c.spend(1);
        assert_eq!(c.take_diagnostics()[0].code, Code::Limit);
    }
}
