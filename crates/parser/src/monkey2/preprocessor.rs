//! Blanks out the lines that `#If` and `#Rem` skip, and the directives themselves, keeping every
//! other byte where it is. Only `#Reflect` is left for the grammar.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::Symbols;
use crate::ast::{Include, Item};
use crate::{Code, Diagnostic, Form, Input, MAX_NESTING, Span};

/// The state of an open `#If` or `#Rem`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Taken,
    /// No branch has been taken yet.
    Waiting,
    Finished,
}

pub(super) struct Preprocessed<'a> {
    pub(super) text: &'a str,
    /// They may stand anywhere, even inside a function.
    pub(super) imports: Vec<Item<'a>>,
    /// No errors.
    pub(super) remarks: Vec<Diagnostic>,
}

pub(super) fn run<'a>(input: Input<'a>, symbols: Symbols) -> Result<Preprocessed<'a>, Diagnostic> {
    let mut out = Preprocessed { text: input.text, imports: Vec::new(), remarks: Vec::new() };
    if !input.text.contains('#') {
        return Ok(out);
    }
    let mut kept = String::with_capacity(input.text.len());
    let (mut open, mut is_in_string) = (Vec::<(Block, Span)>::new(), false);
    for line in input.text.split_inclusive('\n') {
        let content = line.trim_end_matches('\n');
        let span = Span {
            file: input.file,
            start: kept.len() as u32,
            end: (kept.len() + content.len()) as u32,
        };
        let is_active = open.last().is_none_or(|&(block, _)| block == Block::Taken);
        let is_kept = match content.trim_start().strip_prefix('#').filter(|_| !is_in_string) {
            Some(text) => directive(Words::of(text, symbols), is_active, span, &mut open, &mut out)
                .map_err(|why| Diagnostic::new(Code::Syntax, span, why))?,
            None => is_active,
        };
        if is_kept {
            is_in_string = ends_in_string(content, is_in_string);
            kept += line;
        } else {
            kept.extend(
                std::iter::repeat_n(' ', content.len()).chain(line[content.len()..].chars()),
            );
        }
    }
    if let Some((_, span)) = open.pop() {
        let report = |code| {
            Diagnostic::new(code, span, "this block is never closed").help("close it with `#End`")
        };
        // The end of a file closes it, but at a prompt there is more to come.
        if input.form != Form::File {
            return Err(report(Code::Unterminated));
        }
        out.remarks.push(report(Code::Surprising));
    }
    Ok(Preprocessed { text: input.arena.alloc_str(&kept), ..out })
}

fn ends_in_string(line: &str, mut is_in_string: bool) -> bool {
    for byte in line.bytes() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\'' if !is_in_string => break,
            _ => {}
        }
    }
    is_in_string
}

/// Obeys what follows a `#`; true if the line is to be kept.
fn directive<'a>(
    mut words: Words<'a, '_>,
    is_active: bool,
    span: Span,
    open: &mut Vec<(Block, Span)>,
    out: &mut Preprocessed<'a>,
) -> Result<bool, String> {
    let keyword = words.0.next().unwrap_or_default().to_ascii_lowercase();
    let is_else_if = keyword == "elseif" || (keyword == "else" && words.eat("if"));
    let mut branch =
        || Ok::<_, String>(if is_true(words.value()?) { Block::Taken } else { Block::Waiting });
    match (&*keyword, open.last_mut()) {
        ("if", _) if is_active => open.push((branch()?, span)),
        ("if" | "rem", _) => open.push((Block::Finished, span)),
        ("else" | "elseif", Some((block @ Block::Waiting, _))) => {
            *block = if is_else_if { branch()? } else { Block::Taken }
        }
        ("else" | "elseif", Some((block, _))) => *block = Block::Finished,
        ("end" | "endif", Some(_)) => _ = open.pop(),
        ("else" | "elseif" | "end" | "endif", None) => return Err("no `#If` is open here".into()),
        ("reflect", _) => return Ok(is_active),
        ("import", _) if is_active => {
            let (Some(quoted), None) = (words.0.next(), words.0.next()) else {
                return Err("expected one path, in quotes".into());
            };
            let path = unquoted(quoted).ok_or("expected a path, in quotes")?;
            let start = span.start + out.text[span.range()].find('"').unwrap_or(0) as u32;
            let span = Span { start, end: start + quoted.len() as u32, ..span };
            out.imports.push(Item::Include(Include { path, span }));
        }
        ("print", _) if is_active => {
            out.remarks.push(Diagnostic::new(Code::Requested, span, words.value()?));
        }
        _ if is_active => return Err("unknown directive".into()),
        _ => {}
    }
    Ok(false)
}

/// The words, strings and symbols of a directive. A value is a string; `false` and `""` are false.
struct Words<'a, 's>(Peekable<IntoIter<&'a str>>, Symbols<'s>);

impl<'a, 's> Words<'a, 's> {
    fn of(mut text: &'a str, symbols: Symbols<'s>) -> Self {
        let mut words = Vec::new();
        while let Some(first) = text.trim_start().chars().next().filter(|&first| first != '\'') {
            text = text.trim_start();
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let length = match first {
                '"' => text[1..].find('"').map_or(text.len(), |inside| inside + 2),
                _ if text.starts_with("<>") => 2,
                _ if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
                _ => first.len_utf8(),
            };
            words.push(&text[..length]);
            text = &text[length..];
        }
        Self(words.into_iter().peekable(), symbols)
    }

    fn eat(&mut self, word: &str) -> bool {
        self.0.next_if(|next| next.eq_ignore_ascii_case(word)).is_some()
    }

    fn value<'v>(&mut self) -> Result<&'v str, String>
    where
        'a: 'v,
        's: 'v,
    {
        if self.0.len() > MAX_NESTING as usize {
            return Err("this condition is too long".into());
        }
        let value = self.chain(0)?;
        self.0.next().map_or(Ok(value), |extra| Err(format!("unexpected `{extra}`")))
    }

    /// Operands joined by the operators of this level or a tighter one.
    fn chain<'v>(&mut self, level: usize) -> Result<&'v str, String>
    where
        'a: 'v,
        's: 'v,
    {
        const LEVELS: [&[&str]; 3] = [&["or"], &["and"], &["=", "<>"]];
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.chain(level + 1)?;
        while let Some(&operator) = operators.iter().find(|operator| self.eat(operator)) {
            let right = self.chain(level + 1)?;
            left = truth(match operator {
                "or" => is_true(left) || is_true(right),
                "and" => is_true(left) && is_true(right),
                _ if [left, right].iter().any(|it| matches!(*it, "true" | "false")) => {
                    (is_true(left) == is_true(right)) == (operator == "=")
                }
                _ => (left == right) == (operator == "="),
            });
        }
        Ok(left)
    }

    fn operand<'v>(&mut self) -> Result<&'v str, String>
    where
        'a: 'v,
        's: 'v,
    {
        if self.eat("not") {
            return Ok(truth(!is_true(self.operand()?)));
        } else if self.eat("(") {
            let inner = self.chain(0)?;
            return if self.eat(")") { Ok(inner) } else { Err("expected `)`".into()) };
        }
        let word = self.0.next().ok_or("expected a symbol or a string")?;
        let constant =
            ["true", "false"].into_iter().find(|constant| word.eq_ignore_ascii_case(constant));
        self.1
            .get(word)
            .or(constant)
            .or(unquoted(word))
            .ok_or_else(|| format!("unknown symbol `{word}`"))
    }
}

fn unquoted(word: &str) -> Option<&str> {
    word.strip_prefix('"')?.strip_suffix('"')
}

pub(super) fn is_true(value: &str) -> bool {
    !matches!(value, "" | "false")
}

pub(super) fn truth(holds: bool) -> &'static str {
    if holds { "true" } else { "false" }
}
