//! The scanning loop, and the cursor that each language's own scanner works with.

use std::cmp::Reverse;

use super::Mistake;
use super::token::{Case, Kind, Lexicon, Token};
use super::{Input, MAX_NESTING, Parsed};
use crate::ast::Literal;
use crate::{Code, Diagnostic, Span};

/// A file with this many lexical errors is probably not source code.
const MAX_ERRORS: usize = 20;
/// In bytes. A name is copied and compared wherever it is used.
const MAX_NAME_LENGTH: usize = 500;
const MAX_RESERVED_TOKENS: usize = 4 << 20;

pub(crate) struct Lexer<'a> {
    pub(crate) input: Input<'a>,
    pub(super) lexicon: &'static Lexicon,
    /// Keywords and symbols, sorted by first byte and then longest first.
    spellings: Vec<(Kind, &'static str)>,
    /// Where the current token starts.
    start: usize,
    position: usize,
    open_brackets: u32,
    tokens: bumpalo::collections::Vec<'a, Token<'a>>,
    errors: Vec<Diagnostic>,
    /// The text that those errors are about, which has given no token.
    skipped: Vec<Span>,
    is_unfinished: bool,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(input: Input<'a>, lexicon: &'static Lexicon) -> Self {
        let mut spellings: Vec<_> = lexicon.spellings().collect();
        spellings.sort_by_key(|(_, text)| (text.as_bytes()[0], Reverse(text.len())));
        // Room for dense code, so that the tokens are seldom moved. Untouched pages cost nothing.
        let room = (input.text.len() / 2).min(MAX_RESERVED_TOKENS);
        let (tokens, errors) =
            (bumpalo::collections::Vec::with_capacity_in(room, input.arena), Vec::new());
        Self {
            input,
            lexicon,
            spellings,
            start: 0,
            position: 0,
            open_brackets: 0,
            tokens,
            errors,
            skipped: Vec::new(),
            is_unfinished: false,
        }
    }

    /// Takes keywords or symbols out of the language.
    pub(crate) fn without(mut self, is_absent: impl Fn(&str) -> bool) -> Self {
        self.spellings.retain(|&(_, spelling)| !is_absent(spelling));
        self
    }

    /// The tokens, and what is wrong with the text between them.
    pub(crate) fn run(mut self) -> (&'a [Token<'a>], Parsed<'a>) {
        while self.step() {}
        if self.errors.len() >= MAX_ERRORS || self.errors.iter().any(|it| it.code == Code::Limit) {
            (self.start, self.position) = (0, self.input.text.len());
            self.skipped.push(self.span_from(0));
            self.tokens.clear();
        }
        // The end is reported just after the last token, not on the blank lines that follow it.
        let end = self.tokens.last().map_or(0, |last| last.span.end as usize);
        (self.start, self.position) = (end, end);
        self.push(Kind::END, Literal::Null);
        let Self { tokens, errors, is_unfinished, skipped, input, .. } = self;
        let skipped = input.arena.alloc_slice_copy(&skipped);
        (tokens.into_bump_slice(), Parsed { errors, is_unfinished, skipped, ..Parsed::default() })
    }

    /// Scans one token, comment or run of blanks; false at the end.
    pub(crate) fn step(&mut self) -> bool {
        let Some(byte) = self.peek().filter(|_| self.errors.len() < MAX_ERRORS) else {
            return false;
        };
        self.begin();
        if !(self.lexicon.scan)(self) {
            match byte {
                _ if byte.is_ascii_whitespace() => {
                    self.skip_while(|byte| byte.is_ascii_whitespace())
                }
                _ if byte.is_ascii_alphabetic() => self.word(),
                _ => self.symbol(byte),
            }
        }
        true
    }

    /// Starts a token here.
    pub(crate) fn begin(&mut self) {
        self.start = self.position;
    }

    /// The text of the tokens so far, latest first.
    pub(crate) fn previous(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.iter().rev().map(|token| &self.input.text[token.span.range()])
    }

    /// The text of the current token's line, up to the token.
    pub(crate) fn line_so_far(&self) -> &'a str {
        self.input.text[..self.start].rsplit('\n').next().unwrap_or_default()
    }

    /// Whether this keyword or symbol is part of the language.
    pub(crate) fn knows(&self, spelling: &str) -> bool {
        self.starting_with(spelling.as_bytes()[0]).any(|(_, known)| known == spelling)
    }

    /// Ends the current token, as this keyword or symbol.
    pub(crate) fn push_as(&mut self, spelling: &str) {
        let known = self.starting_with(spelling.as_bytes()[0]).find(|&(_, it)| it == spelling);
        self.push(known.map_or_else(|| self.lexicon.kind(spelling), |it| it.0), Literal::Null);
        self.count_bracket(spelling.as_bytes()[0]);
    }

    /// Skips a `//` or `/* */` comment, if one starts here.
    pub(crate) fn c_comment(&mut self) -> bool {
        if self.eat("//") {
            self.skip_while(|byte| byte != b'\n');
        } else if self.eat("/*") {
            let length = self.rest().find("*/");
            self.position =
                length.map_or(self.input.text.len(), |length| self.position + length + 2);
            if length.is_none() {
                self.unterminated("comment", "/*", "*/");
            }
        } else {
            return false;
        }
        true
    }

    /// Steps over digits in this base; gives their value, wrapped to 64 bits, if there are any.
    pub(crate) fn digits(&mut self, base: u32, most: usize) -> Option<u64> {
        let digits = self.rest().chars().take(most).map_while(|digit| digit.to_digit(base));
        let append = |(count, sum): (usize, u64), digit: u32| {
            (count + 1, sum.wrapping_mul(base.into()).wrapping_add(digit.into()))
        };
        let (count, value) = digits.fold((0, 0), append);
        self.position += count;
        (count > 0).then_some(value)
    }

    /// Steps over an exponent such as `e-3`, if one comes next.
    pub(crate) fn exponent(&mut self) -> bool {
        let sign = usize::from(matches!(self.peek_at(1), Some(b'+' | b'-')));
        let found = matches!(self.peek(), Some(b'e' | b'E'))
            && self.peek_at(1 + sign).is_some_and(|byte| byte.is_ascii_digit());
        if found {
            self.position += 1 + sign;
            self.digits(10, usize::MAX);
        }
        found
    }

    /// Scans a name or keyword.
    pub(crate) fn word(&mut self) {
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let word = self.lexeme();
        let first = word.as_bytes()[0];
        let keyword = match self.lexicon.case {
            Case::Matters => self.starting_with(first).find(|&(_, keyword)| keyword == word),
            Case::Ignored | Case::IgnoredInKeywords => self
                .starting_with(first.to_ascii_lowercase())
                .find(|(_, keyword)| keyword.eq_ignore_ascii_case(word)),
        };
        self.push(keyword.map_or(Kind::NAME, |(kind, _)| kind), Literal::Null);
    }

    fn starting_with(&self, byte: u8) -> impl Iterator<Item = (Kind, &'static str)> {
        let first = self.spellings.partition_point(|(_, text)| text.as_bytes()[0] < byte);
        self.spellings[first..]
            .iter()
            .copied()
            .take_while(move |(_, text)| text.as_bytes()[0] == byte)
    }

    fn symbol(&mut self, byte: u8) {
        let found = self.starting_with(byte).find(|(_, symbol)| self.rest().starts_with(symbol));
        let Some((kind, symbol)) = found else { return self.unexpected_character() };
        self.position += symbol.len();
        self.push(kind, Literal::Null);
        self.count_bracket(byte);
    }

    fn count_bracket(&mut self, byte: u8) {
        match byte {
            b'(' | b'[' | b'{' => self.open_brackets += 1,
            b')' | b']' | b'}' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => return,
        }
        if self.open_brackets > MAX_NESTING {
            self.report(
                self.error(Code::Limit, format!("brackets nest more than {MAX_NESTING} deep")),
            );
            self.position = self.input.text.len();
        }
    }

    fn unexpected_character(&mut self) {
        let before = &self.input.text[..self.position];
        let advice = self.lexicon.advice_on(Mistake { before, found: self.rest(), wanted: None });
        let Some(found) = self.next_char() else { return };
        // One report for `&&`, or for a run of the same stray character.
        while self.rest().starts_with(found) {
            self.next_char();
        }
        let (name, help) = match found {
            '“' | '”' => ("a curly quotation mark", Some("use the straight `\"`")),
            '‘' | '’' => ("a curly apostrophe", Some("use the straight `'`")),
            '\u{a0}' => ("a no-break space", Some("use an ordinary space")),
            '–' | '—' | '−' => ("a dash", Some("use the plain `-`")),
            _ => ("", advice),
        };
        let code_point = format!("U+{:04X}", u32::from(found));
        let message = match found {
            _ if !name.is_empty() => format!("unexpected character: {name} ({code_point})"),
            '!'..='~' => format!("unexpected character `{found}`"),
            _ if found.is_alphanumeric() => {
                format!("unexpected character `{found}` ({code_point})")
            }
            _ => format!("unexpected character {code_point}"),
        };
        self.report(self.error(Code::UnexpectedCharacter, message).maybe_help(help));
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.input.text[self.position..]
    }

    pub(crate) fn peek(&self) -> Option<u8> {
        self.peek_at(0)
    }

    pub(crate) fn peek_at(&self, distance: usize) -> Option<u8> {
        self.input.text.as_bytes().get(self.position + distance).copied()
    }

    pub(crate) fn next_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.position += next.len_utf8();
        Some(next)
    }

    /// Steps over `text` if it comes next.
    pub(crate) fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.position += text.len();
        }
        found
    }

    /// `accept` must treat all bytes above 127 alike, so that we stop between characters.
    pub(crate) fn skip_while(&mut self, accept: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&accept) {
            self.position += 1;
        }
    }

    /// The text of the current token so far.
    pub(crate) fn lexeme(&self) -> &'a str {
        &self.input.text[self.start..self.position]
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.input.file, start: start as u32, end: self.position as u32 }
    }

    /// Ends the current token.
    pub(crate) fn push(&mut self, kind: Kind, literal: Literal<'a>) {
        if self.position - self.start > MAX_NAME_LENGTH && [Kind::NAME, Kind::PATH].contains(&kind)
        {
            let message = format!("this name is longer than {MAX_NAME_LENGTH} characters");
            self.report(self.error(Code::Limit, message));
        }
        self.tokens.push(Token { kind, span: self.span_from(self.start), literal });
    }

    /// An error at the current token.
    pub(crate) fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span_from(self.start), message)
    }

    pub(crate) fn report(&mut self, error: Diagnostic) {
        self.skipped.push(self.span_from(self.start.min(self.position)));
        self.errors.push(error);
    }

    /// Reports that the text ends inside the current token, which starts with `opener`.
    pub(crate) fn unterminated(&mut self, what: &str, opener: &str, closer: &str) {
        self.is_unfinished = true;
        self.unterminated_on_line(what, opener, closer);
    }

    /// Likewise, for a token that must end on its own line.
    pub(crate) fn unterminated_on_line(&mut self, what: &str, opener: &str, closer: &str) {
        let mut error = self.error(Code::Unterminated, format!("this {what} is never closed"));
        error.span.end = error.span.start + opener.len() as u32;
        self.report(error.here("it starts here").help(format!("close it with `{closer}`")));
    }

    /// [`Self::quoted`], with the commonest of C's escapes.
    pub(crate) fn simply_quoted(&mut self, quote: &str) -> Option<&'a [u8]> {
        self.quoted(quote, r#"\n \r \t \\ \' \""#, |escaped| match escaped {
            'n' => Some(b'\n'),
            'r' => Some(b'\r'),
            't' => Some(b'\t'),
            '\\' | '\'' | '"' => Some(escaped as u8),
            _ => None,
        })
    }

    /// Scans text between two `quote`s on one line, starting at the first. `escape` is called after
    /// each backslash, and gives `None` for a sequence that is not among the `known` ones.
    pub(crate) fn quoted(
        &mut self,
        quote: &str,
        known: &str,
        escape: impl Fn(char) -> Option<u8>,
    ) -> Option<&'a [u8]> {
        let errors_before = self.errors.len();
        let mut bytes = Vec::new();
        self.eat(quote);
        while !self.eat(quote) {
            let at = self.position;
            match self.next_char() {
                None | Some('\n') => {
                    self.unterminated_on_line("literal", quote, quote);
                    return None;
                }
                Some('\\') if self.peek() != Some(b'\n') => {
                    match self.next_char().and_then(&escape) {
                        Some(byte) => bytes.push(byte),
                        None => {
                            let error = Diagnostic::new(
                                Code::BadLiteral,
                                self.span_from(at),
                                "unknown escape",
                            );
                            self.report(error.help(format!("the escapes are {known}")));
                        }
                    }
                }
                Some(_) => bytes.extend(self.input.text[at..self.position].bytes()),
            }
        }
        (self.errors.len() == errors_before).then(|| &*self.input.arena.alloc_slice_copy(&bytes))
    }
}
