//! What the checker has to say, and how much work it may still do.

mod budget;
mod explain;
mod near_miss;
mod suggestions;

pub(super) use budget::DECLARATION;
pub(crate) use budget::NODE;

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, Privilege, Span};

use super::Checker;
use crate::Explanation;
use crate::ir::{Build, Expr, Ty};
use crate::source::Sources;
use budget::{Allowance, Budget};
use suggestions::SUGGESTION_STEPS;

#[derive(Clone)]
pub(super) struct Reports {
    diagnostics: Vec<Diagnostic>,
    budget: Budget,
    /// For finding names that are like unknown ones. When it is used up, errors go without.
    suggestions: Allowance,
    near_misses: Allowance,
    /// How often the program has each word, in lower case, once that has mattered.
    word_counts: OnceCell<HashMap<String, usize>>,
    /// While an expression is being explained: what each part of it turned out to be.
    observed: Option<HashMap<Span, Expr>>,
    explanation: Option<Explanation>,
}

impl Reports {
    pub(super) fn new(sources: &Sources) -> Self {
        Self {
            diagnostics: Vec::new(),
            budget: Budget::allowed_for(sources),
            suggestions: Allowance::new(SUGGESTION_STEPS),
            near_misses: Allowance::new(near_miss::NEAR_MISS_STEPS),
            word_counts: OnceCell::new(),
            observed: None,
            explanation: None,
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub(super) fn has(&self, code: Code) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.code == code)
    }

    /// Puts back what [`Checker::capture`] has taken.
    pub(super) fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }
}

impl<'a> Checker<'a> {
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        let help = diagnostic.help.as_deref().unwrap_or_default();
        self.spend((diagnostic.message.len() + help.len()) / 4);
        // Nobody can act on a warning about someone else's code.
        if !self.is_exhausted() && (diagnostic.is_error() || self.is_program(diagnostic.span)) {
            self.reports.diagnostics.push(self.attributed(diagnostic));
        }
    }

    /// Moves an error in the library to the program's own code that led there.
    fn attributed(&self, error: Diagnostic) -> Diagnostic {
        match self.blame().filter(|_| self.is_library(error.span)) {
            Some(span) => Diagnostic::new(error.code, span, error.message)
                .here("the library needs that for this"),
            None => error,
        }
    }

    /// The place in the program's own code that led to what is being checked.
    pub(super) fn blame(&self) -> Option<Span> {
        if self.is_library(self.span()) {
            self.worklist.needed_at(self.current_function()?)
        } else {
            Some(self.span())
        }
    }

    /// Runs `check`, and takes the diagnostics that it reports.
    pub(crate) fn capture<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Diagnostic>) {
        let earlier = self.reports.diagnostics.len();
        let result = check(self);
        (result, self.reports.diagnostics.split_off(earlier))
    }

    /// Runs `check`, which must leave no trace, and gives its result if it finds nothing wrong.
    pub(crate) fn quietly<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (result, diagnostics) = self.capture(check);
        (!diagnostics.iter().any(Diagnostic::is_error)).then_some(result)
    }

    /// Reports an unknown name, once in each function.
    pub(super) fn report_unknown(&mut self, name: Name<'a>, report: Diagnostic) {
        if self.body.note_unknown(name.key) {
            let habit = self.instead_of_habit(name);
            let report = if report.help.is_none() { report.maybe_help(habit) } else { report };
            self.report(self.rules().improve_unknown(self, name, report));
        }
    }

    /// What to write in place of a word that belongs to another language.
    pub(crate) fn instead_of_habit(&self, name: Name) -> Option<&'static str> {
        self.rules().habits().instead_of_word(name.text)
    }

    /// Likewise, for a name that follows a dot.
    pub(crate) fn instead_of_member(&self, name: Name) -> Option<&'static str> {
        self.rules().habits().instead_of_member(name.text)
    }

    /// A list of types in parentheses, in the language's words.
    pub(crate) fn show_list(&self, types: impl IntoIterator<Item = Ty>) -> String {
        format!("`({})`", self.type_names(types))
    }

    pub(crate) fn type_names(&self, types: impl IntoIterator<Item = Ty>) -> String {
        let names = types.into_iter().map(|ty| self.rules.type_name(self, ty));
        names.inspect(|name| self.spend(name.len() / 4)).collect::<Vec<_>>().join(", ")
    }

    /// Reports, and gives an expression to go on with.
    pub(crate) fn fail(&mut self, diagnostic: Diagnostic) -> Expr {
        self.report(diagnostic);
        self.poison()
    }

    /// A type in the language's words, quoted.
    pub(crate) fn show(&self, ty: Ty) -> String {
        let is_replaced = matches!(ty, Ty::Class(class) | Ty::Struct(class) if self.session.is_replaced(self.class_ast(class).name));
        format!("{}`{}`", if is_replaced { "an earlier " } else { "" }, self.type_names([ty]))
    }

    pub(crate) fn source_text(&self, span: Span) -> &str {
        &self.sources[span.file].text[span.range()]
    }

    pub(crate) fn report_duplicate(&mut self, what: &str, name: Name, earlier: Span) {
        // What a dependency declares twice is its own affair, and the first stands.
        let privileges = [name.span, earlier].map(|span| self.sources[span.file].privilege);
        if matches!(
            privileges,
            [Privilege::Dependency, _] | [Privilege::Library, Privilege::Dependency]
        ) {
            return;
        }
        let message = format!("there is already a {what} named `{}`", name.text);
        let error = Diagnostic::new(Code::Duplicate, name.span, message);
        self.report(if self.is_library(earlier) {
            error.here("the library declares this name")
        } else {
            error.label(earlier, "first declared here").here("declared again here")
        });
    }

    pub(super) fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        self.place_exhaustion(Span::start_of(Sources::ROOT));
        let mut found = std::mem::take(&mut self.reports.diagnostics);
        // A guess at a slip says nothing that an error at the same place does not.
        let errors: HashSet<Span> =
            found.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        found.retain(|it| it.code != Code::Misspelt || !errors.contains(&it.span));
        found.into_iter().chain(self.reports.budget.exhaustion.get().cloned()).collect()
    }
}
