//! Puts an included file's tokens in the place of an include that stands inside braces.

use super::grammar::{Grammar, Rule};
use super::token::{Kind, Lexicon, Token};
use super::{Input, Lexer, MAX_NESTING, Parsed, parse_tokens};
use crate::ast::{Include, Item, Literal};
use crate::{Code, Diagnostic};

/// Loads the file that an include names. It must refuse to go on for ever.
pub type Fetch<'f, 'a> = &'f mut dyn FnMut(Include<'a>) -> Result<Input<'a>, Diagnostic>;

struct Splicer<'f, 'a> {
    lexicon: &'static Lexicon,
    keyword: &'static str,
    fetch: Fetch<'f, 'a>,
    tokens: Vec<Token<'a>>,
    inputs: Vec<Input<'a>>,
    open_brackets: u32,
}

/// An include is `keyword` at the start of a line, and a string.
pub(crate) fn parse_splicing<'a>(
    input: Input<'a>,
    (lexicon, keyword): (&'static Lexicon, &'static str),
    fetch: Fetch<'_, 'a>,
    file_rule: impl FnOnce(Grammar<'a>) -> Rule<'a, &'a [Item<'a>]>,
) -> Parsed<'a> {
    let (tokens, inputs) = (Vec::new(), Vec::new());
    let mut splicer = Splicer { lexicon, keyword, fetch, tokens, inputs, open_brackets: 0 };
    match splicer.add(input) {
        Ok(end) => splicer.tokens.push(end),
        Err(refusal) => return Parsed { skipped: input.arena.alloc([input.whole()]), ..refusal },
    }
    let grammar = Grammar::new(input, lexicon, input.arena.alloc_slice_copy(&splicer.tokens));
    parse_tokens(Grammar { spliced: grammar.slice(&splicer.inputs), ..grammar }, file_rule)
}

impl<'a> Splicer<'_, 'a> {
    /// Adds all of a file's tokens but its end, and gives that.
    fn add(&mut self, input: Input<'a>) -> Result<Token<'a>, Parsed<'a>> {
        let (mut rest, lexed) = Lexer::new(input, self.lexicon).run();
        let refusal = |error| Parsed::refusal(input, error);
        if !lexed.errors.is_empty() {
            return Err(lexed);
        }
        while let [token, next, ..] = rest {
            let (before, text) =
                (&input.text[..token.span.start as usize], &input.text[token.span.range()]);
            if let (Kind::TEXT, Literal::Text(path)) = (next.kind, next.literal)
                && (text == self.keyword
                    && before.chars().next_back().is_none_or(|it| it == '\n')
                    && self.open_brackets > 0)
            {
                let path = input.arena.alloc_str(&String::from_utf8_lossy(path));
                let included = (self.fetch)(Include { path, span: next.span }).map_err(refusal)?;
                self.inputs.push(included);
                self.add(included)?;
                rest = &rest[2..];
                continue;
            }
            match text {
                "{" | "(" | "[" => self.open_brackets += 1,
                "}" | ")" | "]" => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            if self.open_brackets > MAX_NESTING {
                let message = format!("brackets nest more than {MAX_NESTING} deep");
                return Err(refusal(Diagnostic::new(Code::Limit, token.span, message)));
            }
            self.tokens.push(*token);
            rest = &rest[1..];
        }
        Ok(rest[0])
    }
}
