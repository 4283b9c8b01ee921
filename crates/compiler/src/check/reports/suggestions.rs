//! "Did you mean": finds the known name that is nearest to an unknown one.

use pentad_parser::Diagnostic;
use pentad_parser::ast::Name;
use pentad_parser::{Hint, Span};

use crate::check::Checker;

pub(super) const SUGGESTION_STEPS: usize = 50_000_000;

impl Checker<'_> {
    /// Offers the known name that is nearest to an unknown one, if any is near.
    pub(crate) fn did_you_mean<'n, Names: IntoIterator<Item = &'n str>>(
        &self,
        unknown: Name,
        known: impl FnOnce() -> Names,
    ) -> Option<Hint> {
        let (written, unknown) = (unknown, unknown.text.to_lowercase());
        let tolerance = unknown.len() / 3;
        let known = self.reports.suggestions.take(1).then(known)?.into_iter();
        let nearest = known
            .take_while(|_| self.reports.suggestions.take(8))
            .filter(|name| {
                name.len().abs_diff(unknown.len()) <= tolerance && !name.starts_with('_')
            })
            .take_while(|name| self.reports.suggestions.take(name.len() * unknown.len()))
            .map(|name| (strsim::osa_distance(&name.to_lowercase(), &unknown), name))
            .filter(|&(distance, _)| distance <= tolerance)
            .min()?;
        // Which names a search that was cut short has seen is a matter of chance.
        self.reports.suggestions.take(1).then(|| self.suggestion(written, nearest.1))
    }

    /// Whether a name seems to be given a value: a statement or a loop starts with it, and `=` follows.
    pub(crate) fn looks_assigned(&self, name: Name) -> bool {
        let text = &self.sources[name.span.file].text;
        let before = text[..name.span.start as usize].trim_end_matches([' ', '\t']);
        let after = text[name.span.end as usize..].trim_start_matches([' ', '\t']);
        let starts_statement = before.is_empty() || before.ends_with(['\n', ';', '{', '}']);
        let last_word = before.trim_end_matches(['(', ' ']).rsplit(char::is_whitespace).next();
        let starts_loop = last_word.is_some_and(|word| word.eq_ignore_ascii_case("for"));
        (starts_statement || starts_loop) && after.starts_with('=') && !after.starts_with("==")
    }

    /// Offers parentheses for the grouping that holds, and for the one that may have been meant.
    pub(crate) fn with_groupings(&self, warning: Diagnostic, groups: [Span; 2]) -> Diagnostic {
        let [own, other] = groups.map(|span| format!("({})", self.source_text(span)));
        let warning = warning.help(format!("write `{own}` for that, or else `{other}`"));
        warning.fix(groups[0], own).fix(groups[1], other)
    }

    pub(super) fn suggestion(&self, written: Name, known: &str) -> Hint {
        let text = format!("did you mean `{known}`?");
        // The name may be in quotes, or part of a path.
        let Some(offset) = self.source_text(written.span).rfind(written.text) else {
            return text.into();
        };
        let start = written.span.start + offset as u32;
        Hint::rewriting(
            text,
            Span { start, end: start + written.text.len() as u32, ..written.span },
            known,
        )
    }
}
