//! The checker's common complaints.

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, MAX_NESTING, Span};

use super::{Checker, NODE};
use crate::tree::{Expr, Kind};
use crate::types::Ty;

pub(super) const SUGGESTION_STEPS: usize = 50_000_000;

impl<'a> Checker<'a> {
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        let help = diagnostic.help.as_deref().unwrap_or_default();
        self.spend((diagnostic.message.len() + help.len()) / 4);
        // Nobody can act on a warning about the library.
        if !self.is_exhausted() && (diagnostic.is_error() || !self.is_library(diagnostic.span)) {
            self.diagnostics.push(self.attributed(diagnostic));
        }
    }

    /// Moves an error in the library to the program's own code that led there.
    pub(super) fn attributed(&self, error: Diagnostic) -> Diagnostic {
        match self.blame().filter(|_| self.is_library(error.span)) {
            Some(span) => Diagnostic::new(error.code, span, error.message)
                .here("the library needs that for this"),
            None => error,
        }
    }

    /// The place in the program's own code that led to what is being checked.
    pub(super) fn blame(&self) -> Option<Span> {
        if self.is_library(self.span()) {
            self.info(self.context.function?).needed_at
        } else {
            Some(self.span())
        }
    }

    /// Runs `check`, and takes the diagnostics that it reports.
    pub(super) fn capture<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Diagnostic>) {
        let earlier = self.diagnostics.len();
        let result = check(self);
        (result, self.diagnostics.split_off(earlier))
    }

    /// Runs `check`, which must leave no trace, and gives its result if it finds nothing wrong.
    pub(super) fn quietly<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (result, diagnostics) = self.capture(check);
        (!diagnostics.iter().any(Diagnostic::is_error)).then_some(result)
    }

    /// Reports an unknown name, once in each function.
    pub(super) fn report_unknown(&mut self, name: Name<'a>, report: Diagnostic) {
        if self.context.unknown.insert(name.key) {
            self.report(self.rules().unknown(self, name, report));
        }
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

    /// Stands for an expression whose error has been reported.
    pub(crate) fn poison(&self) -> Expr {
        self.node(Ty::Error, Kind::Zero)
    }

    /// A type in the language's words, quoted.
    pub(crate) fn show(&self, ty: Ty) -> String {
        let is_replaced = matches!(ty, Ty::Class(class) | Ty::Struct(class) if self.replaced.contains(&self.class_ast(class).name.span));
        format!("{}`{}`", if is_replaced { "an earlier " } else { "" }, self.type_names([ty]))
    }

    pub(crate) fn source_text(&self, span: Span) -> &str {
        &self.sources[span.file].text[span.range()]
    }

    pub(crate) fn report_duplicate(&mut self, what: &str, name: Name, earlier: Span) {
        let message = format!("there is already a {what} named `{}`", name.text);
        let error = Diagnostic::new(Code::Duplicate, name.span, message);
        self.report(if self.is_library(earlier) {
            error.here("the library declares this name")
        } else {
            error.label(earlier, "first declared here").here("declared again here")
        });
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
        if (self.is_exhausted() || self.nesting >= MAX_NESTING) && !self.is_library(span) {
            if self.diagnostics.last().is_none_or(|last| last.code != Code::Limit) {
                let message = format!("this nests more than {MAX_NESTING} deep");
                let start = Span { end: span.start, ..span };
                self.report(
                    Diagnostic::new(Code::Limit, start, message)
                        .help("split it into smaller parts"),
                );
            }
            return None;
        }
        self.nesting += 1;
        let result = check(self);
        self.nesting -= 1;
        if self.is_exhausted() {
            self.place_exhaustion(span);
        }
        Some(result)
    }

    /// Offers the known name that is nearest to an unknown one, if any is near.
    pub(crate) fn did_you_mean<'n, Names: IntoIterator<Item = &'n str>>(
        &self,
        unknown: Name,
        known: impl FnOnce() -> Names,
    ) -> Option<String> {
        let unknown = unknown.text.to_lowercase();
        let tolerance = unknown.len() / 3;
        let known = self.suggestions.take(1).then(known)?.into_iter();
        let nearest = known
            .take_while(|_| self.suggestions.take(8))
            .filter(|name| {
                name.len().abs_diff(unknown.len()) <= tolerance && !name.starts_with('_')
            })
            .take_while(|name| self.suggestions.take(name.len() * unknown.len()))
            .map(|name| (strsim::osa_distance(&name.to_lowercase(), &unknown), name))
            .filter(|&(distance, _)| distance <= tolerance)
            .min()?;
        // Which names a search that was cut short has seen is a matter of chance.
        self.suggestions.take(1).then(|| format!("did you mean `{}`?", nearest.1))
    }
}
