//! Finds likely slips among the names that only the host application could rule out.
//!
//! Such a name is usually the host's, so a warning needs more evidence than "did you mean" does: the
//! program has the name just once, and it is one slip of the hand from a name of the program's own.

use foldhash::HashMap;
use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, Privilege};

use crate::check::Checker;

const MIN_LENGTH: usize = 4;

/// How many names may be compared with unknown ones.
pub(super) const NEAR_MISS_STEPS: usize = 50_000_000;

impl<'a> Checker<'a> {
    /// The warning is kept only if the error for the unknown name is dropped.
    pub(crate) fn warn_of_near_miss<'n>(
        &mut self,
        name: Name,
        known: impl FnOnce(&Self) -> Vec<&'n str>,
    ) {
        let is_uncertain = self.policy.is_embedded && !self.sources.has_host;
        if !is_uncertain
            || self.word_counts().get(name.key) != Some(&1)
            || !self.reports.near_misses.take(1)
        {
            return;
        }
        let known = known(self);
        self.reports.near_misses.take(known.len());
        if let Some(known) = known.into_iter().filter(|known| is_slip(name.key, known)).min() {
            let message = format!("`{}` is not declared here, but `{known}` is", name.text);
            let warning = Diagnostic::new(Code::Misspelt, name.span, message);
            self.report(warning.help(self.suggestion(name, known)));
        }
    }

    fn word_counts(&self) -> &HashMap<String, usize> {
        self.reports.word_counts.get_or_init(|| {
            let mut counts = HashMap::default();
            for source in self.sources.iter().filter(|it| it.privilege == Privilege::Program) {
                let words = source.text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
                for word in words.filter(|word| word.len() >= MIN_LENGTH) {
                    *counts.entry(word.to_ascii_lowercase()).or_default() += 1;
                }
            }
            counts
        })
    }
}

/// Names that differ in their first letter, in a digit or in an axis are mostly meant to: `ppitch`,
/// `ammo2`, `scalex`.
fn is_slip(unknown: &str, known: &str) -> bool {
    if unknown.len().abs_diff(known.len()) > 1 || known.len() < MIN_LENGTH || known.starts_with('_')
    {
        return false;
    }
    let known = known.to_ascii_lowercase();
    let stem = |name: &str| name.trim_end_matches(['x', 'y', 'z']).replace(char::is_numeric, "");
    strsim::osa_distance(unknown, &known) == 1
        && stem(unknown) != stem(&known)
        && unknown[1..] != known[1..]
        && unknown[1..] != known
        && *unknown != known[1..]
}
