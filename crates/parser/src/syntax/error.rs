//! Syntax errors. Most are discarded by backtracking, so making one allocates nothing.

use chumsky::DefaultExpected;
use chumsky::label::LabelError;
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::advice::Mistake;
use super::blocks::unclosed;
use super::grammar::{Grammar, Tokens};
use super::token::{Kind, KindSet, Token};
use crate::{Code, Diagnostic, Span};

/// The token at index `at` is not what the grammar wanted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mismatch {
    at: usize,
    kinds: KindSet,
    /// A whole construct that could have come, such as "an expression".
    construct: Option<&'static str>,
}

impl Mismatch {
    pub(super) fn new(at: usize, kinds: KindSet) -> Self {
        Self { at, kinds, construct: None }
    }

    pub(super) fn wanting(at: usize, construct: &'static str) -> Self {
        Self { at, construct: Some(construct), ..Self::default() }
    }

    pub(super) fn is_at_end(self, tokens: Tokens) -> bool {
        self.at + 1 >= tokens.len()
    }

    fn describe(self, grammar: Grammar) -> Diagnostic {
        let Grammar { lexicon, tokens, .. } = grammar;
        let at = self.at.min(tokens.len() - 1);
        let token = tokens[at];
        let found = match token.kind {
            Kind::END | Kind::TEXT | Kind::CHAR => lexicon.describe(token.kind),
            _ if grammar.text(token.span) == "\n" => lexicon.describe(token.kind),
            _ => format!("`{}`", grammar.text(token.span)),
        };
        let kinds = self.kinds.iter().map(|kind| lexicon.describe(kind));
        let mut wanted: Vec<String> =
            self.construct.map(Into::into).into_iter().chain(kinds).collect();
        let message = match wanted.pop() {
            None => format!("unexpected {found}"),
            Some(only) if wanted.is_empty() => format!("expected {only}, found {found}"),
            Some(last) => format!("expected {} or {last}, found {found}", wanted.join(", ")),
        };

        let (before, after) = grammar.file_text(token.span).split_at(token.span.start as usize);
        let mistake = Mistake { before, found: after, wanted: self.construct };
        let advice = lexicon.advice_on(mistake);
        let habit = |word| lexicon.habits.instead_of_word(word);
        let foreign = |(start, word)| Some((start, word, habit(word)?));
        // A foreign keyword passes for a name, so the parser stumbles only after it.
        if advice.is_none()
            && let Some((start, word, advice)) =
                mistake.earlier_words().into_iter().find_map(foreign)
        {
            let span = Span { start: start as u32, end: (start + word.len()) as u32, ..token.span };
            let error = Diagnostic::new(Code::Syntax, span, message).help(advice);
            return error.here("taken for a name").label(token.span, "so this is not expected");
        }
        let advice = advice.or_else(|| habit(mistake.word()));
        let error = Diagnostic::new(Code::Syntax, token.span, message).maybe_help(advice);
        match at.checked_sub(1).map(|previous| tokens[previous].span) {
            // Something missing from the end of one line is noticed only on the next.
            Some(previous)
                if previous.file == token.span.file
                    && before[previous.end as usize..].contains('\n') =>
            {
                error.label(previous, "expected after this").here("not expected here")
            }
            _ => error.here("not expected here"),
        }
    }
}

/// Leaves out the errors that only follow from an earlier one.
pub(super) fn describe_all(
    mismatches: impl Iterator<Item = Mismatch>,
    grammar: Grammar,
) -> Vec<Diagnostic> {
    let mut described = mismatches.map(|it| it.describe(grammar));
    let Some(first) = described.next() else { return Vec::new() };
    // From there on the parser is one block too deep, so what else it finds cannot be trusted.
    if let Some(block) = unclosed(grammar, first.span).filter(|it| it.end <= first.span.start) {
        // Anywhere but at the end, what the parser expected is beside the point.
        let error = match grammar.tokens.last().is_some_and(|end| end.span == first.span) {
            true => first,
            false => Diagnostic::new(Code::Syntax, first.span, "a block is not closed before this")
                .here("so this is taken for a part of it"),
        };
        return vec![error.label(block.opener, "this block is not closed")];
    }
    let mut errors: Vec<_> = std::iter::once(first).chain(described).collect();
    errors.dedup_by(|next, first| {
        let between =
            grammar.file_text(first.span).get(first.span.start as usize..next.span.start as usize);
        let shares_line = between.is_some_and(|it| !it.contains('\n'));
        next.span == first.span
            || (first.help.is_some() && next.span.file == first.span.file && shares_line)
    });
    errors
}

impl<'a> chumsky::error::Error<'a, Tokens<'a>> for Mismatch {
    fn merge(self, other: Self) -> Self {
        Self {
            kinds: self.kinds.union(other.kinds),
            construct: self.construct.or(other.construct),
            ..self
        }
    }
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, Token<'a>>> for Mismatch {
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'a, Token<'a>>>>(
        _: E,
        _: Option<MaybeRef<'a, Token<'a>>>,
        span: SimpleSpan,
    ) -> Self {
        Self::new(span.start, KindSet::default())
    }
}

impl<'a> LabelError<'a, Tokens<'a>, &'static str> for Mismatch {
    fn expected_found<E: IntoIterator<Item = &'static str>>(
        expected: E,
        _: Option<MaybeRef<'a, Token<'a>>>,
        span: SimpleSpan,
    ) -> Self {
        Self { at: span.start, construct: expected.into_iter().next(), ..Self::default() }
    }

    fn label_with(&mut self, construct: &'static str) {
        *self = Self { at: self.at, construct: Some(construct), ..Self::default() };
    }
}
