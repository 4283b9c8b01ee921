//! Tokens. One type serves every language: a token's kind is its position in the [`Lexicon`].

use super::Lexer;
use super::{Blocks, Habits, Mistake};
use crate::Span;
use crate::ast::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind(pub(super) u8);

impl Kind {
    pub(crate) const NAME: Self = Self(0);
    pub(crate) const NUMBER: Self = Self(1);
    pub(crate) const TEXT: Self = Self(2);
    pub(crate) const CHAR: Self = Self(3);
    pub(crate) const PATH: Self = Self(4);
    /// Ends every file, so there is always a token to point at.
    pub(crate) const END: Self = Self(5);
    pub(super) const FIRST_SPELLING: usize = Self::DESCRIPTIONS.len();
    const DESCRIPTIONS: [&str; 6] =
        ["a name", "a number", "a string", "a character", "a path", "the end of the file"];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    pub(crate) literal: Literal<'a>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct KindSet([u64; 4]);

impl KindSet {
    pub(crate) fn contains(self, Kind(kind): Kind) -> bool {
        self.0[usize::from(kind / 64)] >> (kind % 64) & 1 == 1
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub(super) fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Kind> {
        (0..=u8::MAX).map(Kind).filter(move |&kind| self.contains(kind))
    }
}

impl FromIterator<Kind> for KindSet {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        let mut set = Self::default();
        for Kind(kind) in kinds {
            set.0[usize::from(kind / 64)] |= 1 << (kind % 64);
        }
        set
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Matters,
    /// Keywords are listed in lower case.
    Ignored,
    /// In keywords, which are listed in lower case, but not in names.
    IgnoredInKeywords,
}

/// A language's words and symbols.
pub(crate) struct Lexicon {
    pub(crate) keywords: &'static [&'static str],
    pub(crate) symbols: &'static [&'static str],
    pub(crate) case: Case,
    /// Scans a comment, a literal or whatever else is the language's own; false if none starts here.
    pub(crate) scan: fn(&mut Lexer) -> bool,
    pub(crate) blocks: Blocks,
    pub(crate) habits: &'static Habits,
    /// Advice for a mistake that is not one foreign word.
    pub(crate) advise: fn(Mistake) -> Option<&'static str>,
}

impl Lexicon {
    pub(super) fn advice_on(&self, mistake: Mistake) -> Option<&'static str> {
        (self.advise)(mistake).or_else(|| self.habits.advise(mistake))
    }

    /// The keywords, then the symbols.
    pub(super) fn spellings(&self) -> impl Iterator<Item = (Kind, &'static str)> {
        let kinds = (Kind::FIRST_SPELLING as u8..).map(Kind);
        kinds.zip(self.keywords.iter().chain(self.symbols).copied())
    }

    pub(super) fn find(&self, spelling: &str) -> Option<Kind> {
        let is_it =
            |known: &str| known.bytes().next() == spelling.bytes().next() && known == spelling;
        self.spellings().find(|&(_, known)| is_it(known)).map(|(kind, _)| kind)
    }

    pub(crate) fn kind(&self, spelling: &str) -> Kind {
        self.find(spelling).unwrap_or_else(|| panic!("the lexicon lacks `{spelling}`"))
    }

    pub(super) fn describe(&self, kind: Kind) -> String {
        match self.spellings().find(|&(known, _)| known == kind) {
            Some((_, "\n")) => "the end of the line".into(),
            Some((_, spelling)) => format!("`{spelling}`"),
            None => Kind::DESCRIPTIONS[usize::from(kind.0)].into(),
        }
    }
}
