//! What all lexers and grammars share: tokens, combinators, precedence climbing and errors.

mod advice;
mod blocks;
mod c_family;
mod error;
mod grammar;
mod lexemes;
mod lexer;
mod postfix;
mod precedence;
mod repl;
mod splice;
mod token;

use chumsky::Parser;

pub(crate) use advice::Construct;
pub use advice::Habits;
pub(crate) use advice::Mistake;
pub(crate) use blocks::Blocks;
pub(crate) use grammar::{Grammar, MAX_OPEN_ANGLES, Part, Rule};
pub use lexemes::{Lexeme, LexemeKind, Lexemes};
pub(crate) use lexer::Lexer;
pub(crate) use postfix::Suffix;
pub use precedence::{Infix, Level, Prefix};
pub use splice::Fetch;
pub(crate) use splice::parse_splicing;
pub(crate) use token::{Case, Kind, Lexicon};

use crate::ast::Item;
use crate::{Arena, Diagnostic, FileId, Span};

/// How deeply brackets may nest, and expressions and statements too.
pub const MAX_NESTING: u32 = 2000;

/// Describing an error may read its whole line, which may be the whole file.
const MAX_ERRORS: usize = 200;

/// A file to parse.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub arena: &'a Arena,
    pub file: FileId,
    /// As [`decode`](crate::decode) gives it; shorter than 4 GiB.
    pub text: &'a str,
    pub privilege: Privilege,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Privilege {
    Program,
    /// Someone else's code, which the program is loaded after. It is trusted, and checked only as
    /// far as the program needs it.
    Dependency,
    /// Pentad's own library code, which may also declare natives and use hidden names.
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    File,
    /// One expression, which becomes the only item.
    Expression,
    /// What is typed at a prompt: declarations, statements and expressions, in any order.
    Repl,
}

/// With errors, the tree lacks whatever had to be skipped.
#[derive(Default)]
pub struct Parsed<'a> {
    pub items: &'a [Item<'a>],
    pub errors: Vec<Diagnostic>,
    /// The text that the tree lacks.
    pub skipped: &'a [Span],
    pub lexemes: Lexemes<'a>,
    /// Whether the text ends inside something that more lines could finish.
    pub is_unfinished: bool,
}

impl<'a> Parsed<'a> {
    /// For a file of which nothing can be parsed.
    pub(crate) fn refusal(input: Input<'a>, error: Diagnostic) -> Self {
        Self { errors: vec![error], skipped: input.arena.alloc([input.whole()]), ..Self::default() }
    }
}

impl Input<'_> {
    fn whole(self) -> Span {
        Span { file: self.file, start: 0, end: self.text.len() as u32 }
    }
}

/// Lexes and parses a file. Lexical errors come alone, since the parser would only repeat them.
pub(crate) fn parse<'a>(
    lexer: Lexer<'a>,
    file_rule: impl FnOnce(Grammar<'a>) -> Rule<'a, &'a [Item<'a>]>,
) -> Parsed<'a> {
    let (input, lexicon) = (lexer.input, lexer.lexicon);
    let (tokens, lexed) = lexer.run();
    let parsed = parse_tokens(Grammar::new(input, lexicon, tokens), file_rule);
    if lexed.errors.is_empty() {
        return parsed;
    }
    let skipped = input.arena.alloc_slice_copy(&[lexed.skipped, parsed.skipped].concat());
    Parsed { errors: lexed.errors, is_unfinished: lexed.is_unfinished, skipped, ..parsed }
}

fn parse_tokens<'a>(
    grammar: Grammar<'a>,
    file_rule: impl FnOnce(Grammar<'a>) -> Rule<'a, &'a [Item<'a>]>,
) -> Parsed<'a> {
    let tokens = grammar.tokens;
    let (items, errors) = file_rule(grammar).parse(tokens).into_output_errors();
    let is_unfinished = errors.iter().any(|error| error.is_at_end(tokens));
    let errors = error::describe_all(errors.into_iter().take(MAX_ERRORS), grammar);
    let skipped: &[Span] = match items {
        _ if errors.is_empty() => &[],
        Some(_) => grammar.slice(&grammar.skipped.borrow()),
        None => grammar.slice(&[grammar.input.whole()]),
    };
    let lexemes = Lexemes { tokens, lexicon: Some(grammar.lexicon) };
    Parsed { items: items.unwrap_or_default(), errors, skipped, lexemes, is_unfinished }
}
