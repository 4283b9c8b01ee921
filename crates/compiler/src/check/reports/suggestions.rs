//! "Did you mean": finds the known name that is nearest to an unknown one.

use pentad_parser::ast::Name;

use crate::check::Checker;

pub(super) const SUGGESTION_STEPS: usize = 50_000_000;

impl Checker<'_> {
    /// Offers the known name that is nearest to an unknown one, if any is near.
    pub(crate) fn did_you_mean<'n, Names: IntoIterator<Item = &'n str>>(
        &self,
        unknown: Name,
        known: impl FnOnce() -> Names,
    ) -> Option<String> {
        let unknown = unknown.text.to_lowercase();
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
        self.reports.suggestions.take(1).then(|| format!("did you mean `{}`?", nearest.1))
    }
}
