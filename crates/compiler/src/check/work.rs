//! Bounds the work of checking by the size of the source.
//!
//! A little source can ask for a great deal: a default, a mixin or a generic is checked anew for each
//! use, and a call looks at every overload. So whatever is not done just once for a piece of source
//! is counted, in steps that each stand for a look at one item of a list.

use std::cell::{Cell, OnceCell};

use pentad_parser::{Code, Diagnostic, Span};

use super::Checker;
use crate::Sources;

const FREE_STEPS: usize = 16_000_000;
const STEPS_PER_BYTE: usize = 32;

/// The steps for checking a node of the syntax tree or building one of the typed tree, and for making
/// a declaration.
pub(crate) const NODE: usize = 8;
pub(super) const DECLARATION: usize = 64;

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
pub(super) struct Work {
    allowance: Allowance,
    /// The limit that has stopped the checking. It is kept apart, so that nothing can drop it.
    exhaustion: OnceCell<Diagnostic>,
}

impl Work {
    pub(super) fn allowed_for(sources: &Sources) -> Self {
        let bytes: usize = sources.iter().map(|source| source.text.len()).sum();
        let steps = FREE_STEPS.saturating_add(bytes.saturating_mul(STEPS_PER_BYTE));
        Self { allowance: Allowance::new(steps), exhaustion: OnceCell::new() }
    }
}

impl Checker<'_> {
    pub(crate) fn spend(&self, steps: usize) {
        self.spend_on(self.span(), steps);
    }

    #[inline]
    pub(crate) fn spend_on(&self, span: Span, steps: usize) {
        if !self.work.allowance.take(steps) && !self.is_exhausted() {
            let message = "checking this takes far more work than the size of the source allows";
            let help =
                "look for what multiplies: defaults, mixins, generics, or thousands of overloads";
            self.exhaust(
                Diagnostic::new(Code::Limit, Span { end: span.start, ..span }, message).help(help),
            );
        }
    }

    /// Reports a limit. Whatever is checked from now on is an error, in silence.
    pub(super) fn exhaust(&self, limit: Diagnostic) {
        self.work.exhaustion.get_or_init(|| self.attributed(limit));
    }

    /// Code that the compiler writes has no place, so a limit reached there moves to what is around it.
    #[cold]
    pub(super) fn place_exhaustion(&mut self, around: Span) {
        if let Some(mut limit) = self.work.exhaustion.take() {
            if self.is_library(limit.span) && !self.is_library(around) {
                limit.span = Span { end: around.start, ..around };
            }
            self.work.exhaustion = limit.into();
        }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.work.exhaustion.get().is_some()
    }

    pub(super) fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        self.place_exhaustion(Span::start_of(Sources::ROOT));
        let found = std::mem::take(&mut self.diagnostics);
        found.into_iter().chain(self.work.exhaustion.get().cloned()).collect()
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
