//! A file's tokens, for tools that look at text and not at trees.

use super::token::{Kind, Lexicon, Token};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    Name,
    Keyword,
    Number,
    Text,
    Symbol,
}

/// Whatever lies between two is blank, a comment, or code that a preprocessor has left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: LexemeKind,
    pub span: Span,
}

#[derive(Clone, Copy, Default)]
pub struct Lexemes<'a> {
    pub(super) tokens: &'a [Token<'a>],
    pub(super) lexicon: Option<&'static Lexicon>,
}

impl<'a> Lexemes<'a> {
    /// In order. Those of a file that has been spliced in are among them.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Lexeme> + 'a {
        let first_symbol = Kind::FIRST_SPELLING + self.keywords().len();
        self.tokens.iter().filter_map(move |token| {
            let kind = match token.kind {
                Kind::END => return None,
                Kind::NAME | Kind::PATH => LexemeKind::Name,
                Kind::NUMBER => LexemeKind::Number,
                Kind::TEXT | Kind::CHAR => LexemeKind::Text,
                Kind(kind) if usize::from(kind) < first_symbol => LexemeKind::Keyword,
                _ => LexemeKind::Symbol,
            };
            Some(Lexeme { kind, span: token.span })
        })
    }

    /// All that the language has, in lower case if that does not matter.
    pub fn keywords(self) -> &'static [&'static str] {
        self.lexicon.map_or(&[], |lexicon| lexicon.keywords)
    }
}
