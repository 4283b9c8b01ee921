//! Finds the block whose end was forgotten. Any of them could be, so the indentation decides.

use super::grammar::Grammar;
use crate::Span;

/// The words that open and close a language's blocks, in lower case.
pub(crate) enum Blocks {
    Braces,
    /// Each counts only as the first word of a line.
    Words {
        openers: &'static [&'static str],
        closers: &'static [&'static str],
    },
}

/// A token, with the indentation of its line.
#[derive(Clone, Copy)]
struct Placed<'a> {
    span: Span,
    text: &'a str,
    indent: usize,
    starts_line: bool,
}

impl Placed<'_> {
    fn is_among(self, words: &[&str]) -> bool {
        words.iter().any(|word| word.eq_ignore_ascii_case(self.text))
    }
}

/// The tokens of one file, without line ends.
fn placed(grammar: Grammar<'_>, of: Span) -> impl Iterator<Item = Placed<'_>> {
    let source = grammar.file_text(of);
    let (mut scanned, mut indent) = (0, 0);
    let spans = grammar.tokens.iter().map(|it| it.span).filter(move |it| it.file == of.file);
    spans.filter_map(move |span| {
        let text = grammar.text(span);
        if text.trim().is_empty() {
            return None;
        }
        let gap = source.get(scanned..span.start as usize)?;
        let starts_line = scanned == 0 || gap.contains('\n');
        if starts_line {
            let margin = gap.rsplit('\n').next().unwrap_or_default();
            indent = margin.chars().map(|it| if it == '\t' { 4 } else { 1 }).sum();
        }
        scanned = span.end as usize;
        Some(Placed { span, text, indent, starts_line })
    })
}

/// A block that should have been closed before an error, and how far its text seems to go.
#[derive(Clone, Copy)]
pub(super) struct Unclosed {
    pub(super) opener: Span,
    pub(super) end: u32,
}

pub(super) fn unclosed(grammar: Grammar, error: Span) -> Option<Unclosed> {
    let tokens = placed(grammar, error);
    match grammar.lexicon.blocks {
        Blocks::Braces => unclosed_brace(tokens, error),
        Blocks::Words { openers, closers } => unclosed_word(tokens, openers, closers),
    }
}

fn unclosed_brace<'a>(tokens: impl Iterator<Item = Placed<'a>>, error: Span) -> Option<Unclosed> {
    let (mut open, mut suspect) = (Vec::<Placed>::new(), None);
    let mut end = error.start;
    for token in tokens {
        end = token.span.end;
        if token.text == "{" {
            open.push(token);
        } else if token.text == "}" {
            let opener = open.pop()?;
            if token.starts_line && token.indent < opener.indent {
                suspect.get_or_insert(Unclosed { opener: opener.span, end: token.span.start });
            }
        }
    }
    let innermost = open.last()?;
    Some(suspect.unwrap_or(Unclosed { opener: innermost.span, end }))
}

fn unclosed_word<'a>(
    tokens: impl Iterator<Item = Placed<'a>>,
    openers: &[&str],
    closers: &[&str],
) -> Option<Unclosed> {
    let mut lines = tokens.filter(|it| it.starts_line).peekable();
    let (mut open, mut end) = (Vec::<Placed>::new(), 0);
    while let Some(line) = lines.next() {
        end = line.span.start;
        match open.last() {
            Some(block) if line.indent == block.indent && line.is_among(closers) => _ = open.pop(),
            Some(block)
                if line.indent < block.indent
                    || (line.indent == block.indent && line.is_among(openers)) =>
            {
                break;
            }
            // What has nothing indented under it is complete on its own line.
            _ if line.is_among(openers)
                && lines.peek().is_some_and(|it| it.indent > line.indent) =>
            {
                open.push(line)
            }
            _ => {}
        }
    }
    open.last().map(|block| Unclosed { opener: block.span, end })
}
