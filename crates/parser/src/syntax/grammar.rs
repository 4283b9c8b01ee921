//! The combinators that grammars are written with.
//!
//! The input is a slice of tokens, so chumsky's spans count tokens; [`Grammar::span`] converts.

use std::cell::RefCell;

use chumsky::input::InputRef;
use chumsky::prelude::*;

use super::error::Mismatch;
use super::token::{Case, Kind, KindSet, Lexicon, Token};
use super::{Form, Input, Privilege};
use crate::Span;
use crate::ast::{BinaryOp, Expr, ExprKind, Item, Literal, Name, Operator, Stmt, StmtKind};

pub(crate) type Tokens<'a> = &'a [Token<'a>];
pub(crate) type Extra = extra::Err<Mismatch>;

/// A named rule. Boxing each one keeps build times short.
pub(crate) type Rule<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, Extra>;

/// Any parser of tokens.
pub(crate) trait Part<'a, T>: Parser<'a, Tokens<'a>, T, Extra> + Clone + 'a {}
impl<'a, T, P: Parser<'a, Tokens<'a>, T, Extra> + Clone + 'a> Part<'a, T> for P {}

/// How deeply type arguments may nest inside an expression.
pub(crate) const MAX_OPEN_ANGLES: usize = 32;

type Cursor<'a, 'parse> = InputRef<'a, 'parse, Tokens<'a>, Extra>;

#[derive(Clone, Copy)]
pub(crate) struct Grammar<'a> {
    pub(crate) input: Input<'a>,
    pub(super) lexicon: &'static Lexicon,
    pub(super) tokens: Tokens<'a>,
    /// The other files that some of the tokens come from.
    pub(super) spliced: &'a [Input<'a>],
    /// What has been skipped after errors, perhaps on a path that was then given up.
    pub(super) skipped: &'a RefCell<bumpalo::collections::Vec<'a, Span>>,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(input: Input<'a>, lexicon: &'static Lexicon, tokens: Tokens<'a>) -> Self {
        let skipped =
            input.arena.alloc(RefCell::new(bumpalo::collections::Vec::new_in(input.arena)));
        Self { input, lexicon, tokens, spliced: &[], skipped }
    }

    /// The whole text of the file that a token comes from.
    pub(super) fn file_text(self, span: Span) -> &'a str {
        self.spliced.iter().find(|it| it.file == span.file).map_or(self.input.text, |it| it.text)
    }

    pub(crate) fn text(self, span: Span) -> &'a str {
        &self.file_text(span)[span.range()]
    }

    pub(crate) fn alloc<T>(self, node: T) -> &'a T {
        self.input.arena.alloc(node)
    }

    pub(crate) fn slice<T: Copy>(self, nodes: &[T]) -> &'a [T] {
        self.input.arena.alloc_slice_copy(nodes)
    }

    /// The text covered by a range of tokens.
    pub(crate) fn span(self, tokens: SimpleSpan) -> Span {
        let last = tokens.end.saturating_sub(1).max(tokens.start);
        self.tokens[tokens.start].span.to(self.tokens[last].span)
    }

    fn kinds(self, spellings: &[&str]) -> KindSet {
        spellings.iter().map(|spelling| self.lexicon.kind(spelling)).collect()
    }

    /// One token of the `accepted` kinds. A failure lists the `advertised` ones.
    pub(super) fn token_in(
        self,
        accepted: KindSet,
        advertised: KindSet,
    ) -> impl Part<'a, &'a Token<'a>> {
        custom(move |cursor: &mut Cursor<'a, '_>| {
            let at = *cursor.cursor().inner();
            let token = cursor.next_ref().filter(|token| accepted.contains(token.kind));
            token.ok_or(Mismatch::new(at, advertised))
        })
    }

    pub(crate) fn token(self, kind: Kind) -> impl Part<'a, &'a Token<'a>> {
        let kinds = KindSet::from_iter([kind]);
        self.token_in(kinds, kinds)
    }

    /// A keyword or symbol.
    pub(crate) fn just(self, spelling: &str) -> impl Part<'a, Span> + use<'a> {
        self.token(self.lexicon.kind(spelling)).map(|token| token.span)
    }

    /// A symbol that may continue a complete operand. An error does not list these: there are many,
    /// and the one that is missing is hardly ever among them.
    pub(crate) fn continuation(self, spelling: &str) -> impl Part<'a, Span> + use<'a> {
        self.token_in(self.kinds(&[spelling]), KindSet::default()).map(|token| token.span)
    }

    fn name_of(self, token: &Token) -> Name<'a> {
        let text = self.text(token.span);
        let ignores_case = self.lexicon.case == Case::Ignored
            || (self.lexicon.case == Case::IgnoredInKeywords && token.kind != Kind::NAME);
        let key = if ignores_case && text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            let key = self.input.arena.alloc_str(text);
            key.make_ascii_lowercase();
            key
        } else {
            text
        };
        Name { text, key: self.hide(key), span: token.span }
    }

    /// What a library starts with `_` is its own, so it gets a key that no program can spell.
    pub(crate) fn hide(self, key: &'a str) -> &'a str {
        match key.strip_prefix('_').filter(|_| self.input.privilege == Privilege::Library) {
            Some(hidden) => self.input.arena.alloc_str(&["#", hidden].concat()),
            None => key,
        }
    }

    pub(crate) fn name(self) -> impl Part<'a, Name<'a>> {
        self.token(Kind::NAME).map(move |token| self.name_of(token))
    }

    /// A word, whether it is a keyword or, being special only here, a name.
    pub(crate) fn word(self, word: &'static str) -> Rule<'a, Name<'a>> {
        if self.lexicon.find(word).is_some() {
            return self.keyword_name(&[word]).boxed();
        }
        let is_word = move |token: &&Token| {
            let text = self.text(token.span);
            token.kind == Kind::NAME
                && if self.lexicon.case == Case::Ignored {
                    text.eq_ignore_ascii_case(word)
                } else {
                    text == word
                }
        };
        custom(move |cursor: &mut Cursor<'a, '_>| {
            let at = *cursor.cursor().inner();
            let token = cursor.next_ref().filter(is_word);
            token.map(|token| self.name_of(token)).ok_or(Mismatch::new(at, KindSet::default()))
        })
        .boxed()
    }

    /// Any of the listed keywords or symbols; gives what the table pairs it with.
    pub(crate) fn one_of<T: Copy + 'a>(
        self,
        table: &[(&str, T)],
    ) -> impl Part<'a, Operator<T>> + use<'a, T> {
        let table: Vec<_> = table.iter().map(|&(text, op)| (self.lexicon.kind(text), op)).collect();
        let table = self.slice(&table);
        self.token_in(table.iter().map(|&(kind, _)| kind).collect(), KindSet::default()).map(
            move |token| {
                let found = table.iter().find(|&&(kind, _)| kind == token.kind);
                Operator {
                    kind: found.expect("the token is one of the table's").1,
                    span: token.span,
                }
            },
        )
    }

    /// The value of each member of an enumeration: its own, or one more than that of the one before.
    pub(crate) fn enumerators(
        self,
        members: &[(Name<'a>, Option<&'a Expr<'a>>)],
    ) -> impl Iterator<Item = (Name<'a>, &'a Expr<'a>)> {
        // Counting from the last explicit member keeps the chain of dependencies short.
        let (mut base, mut distance) = (None, 0);
        members.iter().map(move |&(name, written)| {
            let node = |kind| self.alloc(Expr { kind, span: name.span });
            if written.is_some() {
                (base, distance) = (Some(node(ExprKind::Name(name))), 0);
            }
            let offset = node(ExprKind::Literal(Literal::Integer(distance)));
            distance += 1;
            let add = Operator { kind: BinaryOp::Add, span: name.span };
            (
                name,
                written.unwrap_or_else(|| {
                    base.map_or(offset, |base| node(ExprKind::Binary(add, base, offset)))
                }),
            )
        })
    }

    /// Joins the lists that a rule gives for each of its items.
    pub(crate) fn flattened<T: Copy + 'a>(
        self,
        lists: impl Part<'a, &'a [&'a [T]]>,
    ) -> Rule<'a, &'a [T]> {
        lists.map(move |lists| self.slice(&lists.concat())).boxed()
    }

    /// A name, or any keyword used as one.
    pub(crate) fn any_word(self) -> impl Part<'a, Name<'a>> {
        let keywords = self.lexicon.spellings().take(self.lexicon.keywords.len());
        let accepted = keywords.map(|(kind, _)| kind).chain([Kind::NAME]).collect();
        self.token_in(accepted, KindSet::from_iter([Kind::NAME]))
            .map(move |token| self.name_of(token))
    }

    /// One of these keywords, as a name.
    pub(crate) fn keyword_name(self, keywords: &[&str]) -> impl Part<'a, Name<'a>> + use<'a> {
        let kinds = self.kinds(keywords);
        self.token_in(kinds, kinds).map(move |token| self.name_of(token))
    }

    /// A literal token, or one of the keywords that stand for one.
    pub(crate) fn literal(self, keywords: &[(&str, Literal<'a>)]) -> Rule<'a, Literal<'a>> {
        let keywords: Vec<_> =
            keywords.iter().map(|&(word, value)| (self.lexicon.kind(word), value)).collect();
        let kinds = keywords
            .iter()
            .map(|&(kind, _)| kind)
            .chain([Kind::NUMBER, Kind::TEXT, Kind::CHAR])
            .collect();
        self.token_in(kinds, kinds)
            .map(move |token| {
                let keyword = keywords.iter().find(|&&(kind, _)| kind == token.kind);
                keyword.map_or(token.literal, |&(_, value)| value)
            })
            .boxed()
    }

    /// A string literal, as text.
    pub(crate) fn string(self) -> impl Part<'a, &'a str> {
        self.token(Kind::TEXT).map(move |token| match token.literal {
            Literal::Text(bytes) => &*self.input.arena.alloc_str(&String::from_utf8_lossy(bytes)),
            _ => unreachable!("a string token holds text"),
        })
    }

    /// Pairs a result with the text that it came from.
    pub(crate) fn spanned<T>(self, part: impl Part<'a, T>) -> impl Part<'a, (T, Span)>
    where
        T: 'a,
    {
        part.map_with(move |node, extra| (node, self.span(extra.span())))
    }

    pub(crate) fn expr(self, kind: impl Part<'a, ExprKind<'a>>) -> Rule<'a, Expr<'a>> {
        self.spanned(kind).map(|(kind, span)| Expr { kind, span }).boxed()
    }

    pub(crate) fn stmt(self, kind: impl Part<'a, StmtKind<'a>>) -> Rule<'a, Stmt<'a>> {
        self.spanned(kind).map(|(kind, span)| Stmt { kind, span }).boxed()
    }

    /// Moves a result to the arena.
    pub(crate) fn stored<T: 'a>(self, part: impl Part<'a, T>) -> impl Part<'a, &'a T> {
        part.map(move |node| self.alloc(node))
    }

    /// Any number of items.
    pub(crate) fn many<T: Copy + 'a>(self, item: impl Part<'a, T>) -> Rule<'a, &'a [T]> {
        item.repeated().collect::<Vec<T>>().map(move |items| self.slice(&items)).boxed()
    }

    /// At least `least` items, separated by commas.
    pub(crate) fn commas<T: Copy + 'a>(
        self,
        least: usize,
        item: impl Part<'a, T>,
    ) -> Rule<'a, &'a [T]> {
        let items = item.separated_by(self.just(",")).at_least(least).collect::<Vec<T>>();
        items.map(move |items| self.slice(&items)).boxed()
    }

    pub(crate) fn between<T: 'a>(
        self,
        open: &str,
        inside: impl Part<'a, T>,
        close: &str,
    ) -> Rule<'a, T> {
        inside.delimited_by(self.just(open), self.just(close)).boxed()
    }

    /// Items between braces, in a language with C's braces and semicolons. A broken item is reported
    /// and skipped, so that the ones after it are still parsed.
    pub(crate) fn braced<T: Copy + 'a>(self, item: impl Part<'a, T>) -> Rule<'a, &'a [T]> {
        // A block that the file's end cuts short is kept, and with it the errors inside it.
        let close = self.just("}").ignored().recover_with(via_parser(self.end().rewind()));
        self.recovering(item).delimited_by(self.just("{"), close).boxed()
    }

    pub(crate) fn recovering<T: Copy + 'a>(self, item: impl Part<'a, T>) -> Rule<'a, &'a [T]> {
        self.recovering_by(item, self.skip_item())
    }

    /// Any number of items. Where one is broken but `skip` gets past it, that is reported.
    pub(crate) fn recovering_by<T: Copy + 'a>(
        self,
        item: impl Part<'a, T>,
        skip: impl Part<'a, ()>,
    ) -> Rule<'a, &'a [T]> {
        let skip = self.spanned(skip).map(move |((), span)| self.skipped.borrow_mut().push(span));
        let items = item
            .map(Some)
            .recover_with(via_parser(skip.map(|()| None)))
            .repeated()
            .collect::<Vec<Option<T>>>();
        items.map(move |items| self.slice(&items.into_iter().flatten().collect::<Vec<T>>())).boxed()
    }

    /// For a rule that has read `tokens`, and finds that they are not the `wanted` construct.
    pub(crate) fn mismatch_after(self, tokens: SimpleSpan, wanted: &'static str) -> Mismatch {
        Mismatch::wanting(tokens.end, wanted)
    }

    /// Any token but these and the end of the file.
    pub(crate) fn none_of(self, spellings: &[&str]) -> impl Part<'a, ()> + use<'a> {
        let refused = self.kinds(spellings).union(KindSet::from_iter([Kind::END]));
        self.token_in(refused.complement(), KindSet::default()).ignored()
    }

    /// Looks ahead for a `<` that is closed on its line, with few others open meanwhile. Without this
    /// test, trying each of a long run of `<` as the start of type arguments takes quadratic time.
    pub(crate) fn closed_angle(self) -> impl Part<'a, ()> {
        let [open, close, line_end] = ["<", ">", "\n"].map(|it| self.lexicon.kind(it));
        custom(move |cursor: &mut Cursor<'a, '_>| {
            let (at, mut depth) = (*cursor.cursor().inner(), 0);
            for token in self.tokens[at..].iter().take_while(|token| token.kind != line_end) {
                depth += usize::from(token.kind == open);
                match depth {
                    1 if token.kind == close => return Ok(()),
                    1..=MAX_OPEN_ANGLES => depth -= usize::from(token.kind == close),
                    _ => break,
                }
            }
            Err(Mismatch::new(at, KindSet::default()))
        })
    }

    /// Any line ends, in a language that has them as tokens.
    pub(crate) fn line_ends(self) -> impl Part<'a, ()> {
        self.token_in(self.lexicon.find("\n").into_iter().collect(), KindSet::default()).repeated()
    }

    /// Skips to the end of a statement or declaration: its `;`, or the `}` of its last block.
    fn skip_item(self) -> impl Part<'a, ()> {
        let [open, close, semicolon, else_, for_] =
            ["{", "}", ";", "else", "for"].map(|it| self.lexicon.kind(it));
        custom(move |cursor: &mut Cursor<'a, '_>| {
            let start = *cursor.cursor().inner();
            let (mut depth, mut header_semicolons) = (0, 0);
            loop {
                let kind = cursor.peek_ref().map_or(Kind::END, |token| token.kind);
                let has_moved = *cursor.cursor().inner() > start;
                match kind {
                    _ if kind == close && depth == 0 && has_moved => return Ok(()),
                    _ if kind == Kind::END && has_moved => return Ok(()),
                    _ if kind == Kind::END || (kind == close && depth == 0) => {
                        return Err(Mismatch::new(start, KindSet::default()));
                    }
                    _ if kind == open => (depth, header_semicolons) = (depth + 1, 0),
                    _ if kind == close => depth -= 1,
                    _ if kind == for_ && depth == 0 => header_semicolons = 2,
                    _ => {}
                }
                cursor.skip();
                if kind == semicolon && header_semicolons > 0 {
                    header_semicolons -= 1;
                } else if depth == 0
                    && (kind == semicolon || kind == close)
                    && cursor.peek_ref().is_none_or(|next| next.kind != else_)
                {
                    return Ok(());
                }
            }
        })
    }

    /// In a language of lines, skips one with all that is indented below it, and with the lines that
    /// continue or close its block. It does not skip a line that starts with one of those words or of
    /// the `others`. The first of the `closers` can close any block.
    pub(crate) fn skip_indented(
        self,
        middles: &[&str],
        closers: &[&str],
        others: &[&str],
    ) -> impl Part<'a, ()> + use<'a> {
        let any_closer = self.lexicon.kind(closers[0]);
        let [middles, closers, others] = [middles, closers, others].map(|it| self.kinds(it));
        let (line_end, refused) = (self.lexicon.kind("\n"), middles.union(closers).union(others));
        let indent = move |token: &Token| {
            let before = &self.input.text[..token.span.start as usize];
            before.bytes().rev().take_while(|&it| it == b' ' || it == b'\t').count()
        };
        custom(move |cursor: &mut Cursor<'a, '_>| {
            let start = *cursor.cursor().inner();
            let first =
                cursor.peek_ref().filter(|it| !refused.contains(it.kind) && it.kind != Kind::END);
            let own = indent(first.ok_or(Mismatch::new(start, KindSet::default()))?);
            let (mut has_body, mut is_closed) = (false, false);
            while let Some(token) = cursor.peek_ref().filter(|it| it.kind != Kind::END) {
                cursor.skip();
                let Some(next) =
                    cursor.peek_ref().filter(|it| token.kind == line_end && it.kind != line_end)
                else {
                    continue;
                };
                // In code that is not indented, this more likely closes the block around the line.
                let is_outer = own == 0 && !has_body && next.kind == any_closer;
                let (depth, closes) = (indent(next), closers.contains(next.kind) && !is_outer);
                if is_closed
                    || depth < own
                    || (depth == own && !closes && !middles.contains(next.kind))
                {
                    break;
                }
                (has_body, is_closed) = (true, depth == own && closes);
            }
            Ok(())
        })
    }

    /// The rule for the whole input, if that is to be one expression.
    pub(crate) fn standalone_expression(
        self,
        expr: &Rule<'a, Expr<'a>>,
    ) -> Option<Rule<'a, &'a [Item<'a>]>> {
        let whole = self
            .stored(expr.clone())
            .then_ignore(self.line_ends())
            .then_ignore(self.token(Kind::END));
        (self.input.form == Form::Expression)
            .then(|| whole.map(move |expr| self.slice(&[Item::Expression(expr)])).boxed())
    }

    pub(crate) fn end(self) -> impl Part<'a, ()> {
        self.token_in(KindSet::from_iter([Kind::END]), KindSet::default()).ignored()
    }
}
