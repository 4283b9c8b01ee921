//! The other lumps that declare names which ZScript can use: DECORATE's classes and CVARINFO's console
//! variables. Only the names are read. Whether the rest is right is not for us to judge.

use crate::ast::{Class, ClassKind, Include, Item, Name, Type};
use crate::{Input, Parsed, Span};

/// A word, a mark of punctuation or a quoted string of a lump in the engine's plain format.
#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    /// A string's is without its quotes, and has its escapes as they are written.
    pub text: &'a str,
    pub offset: usize,
    pub is_quoted: bool,
}

impl Lexeme<'_> {
    /// Whether it is this word or mark, in any letter case.
    pub fn is(self, word: &str) -> bool {
        !self.is_quoted && self.text.eq_ignore_ascii_case(word)
    }
}

pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    const PUNCTUATION: &[u8] = b"{}():;=,";
    let (bytes, mut at) = (text.as_bytes(), 0);
    let is_comment = move |at: usize| matches!(bytes[at..], [b'/', b'/' | b'*', ..]);
    std::iter::from_fn(move || {
        loop {
            let (start, past) = (at, |end: &str, from: usize| {
                text[from..].find(end).map_or(text.len(), |length| from + length + end.len())
            });
            match bytes[at..] {
                [] => return None,
                [..=b' ', ..] => at += 1,
                [b'/', b'/', ..] => at = past("\n", at),
                [b'/', b'*', ..] => at = past("*/", at + 2),
                [b'"', ..] => {
                    at += 1;
                    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
                        at += if matches!(bytes[at..], [b'\\', b'"' | b'\\', ..]) { 2 } else { 1 };
                    }
                    let content = &text[start + 1..at];
                    at = text.len().min(at + 1);
                    return Some(Lexeme { text: content, offset: start + 1, is_quoted: true });
                }
                [first, ..] => {
                    let is_plain =
                        |byte| byte > b' ' && byte != b'"' && !PUNCTUATION.contains(&byte);
                    at += 1;
                    while is_plain(first)
                        && bytes.get(at).is_some_and(|&byte| is_plain(byte) && !is_comment(at))
                    {
                        at += 1;
                    }
                    return Some(Lexeme {
                        text: &text[start..at],
                        offset: start,
                        is_quoted: false,
                    });
                }
            }
        }
    })
}

/// A DECORATE file's includes, and its actors as classes without members.
pub fn parse_decorate<'a>(input: Input<'a>) -> Parsed<'a> {
    let name = |Lexeme { text, offset, .. }: Lexeme<'a>| {
        let span =
            Span { file: input.file, start: offset as u32, end: (offset + text.len()) as u32 };
        Name { text, key: input.arena.alloc_str(&text.to_ascii_lowercase()), span }
    };
    let (mut words, mut items, mut depth) = (lexemes(input.text).peekable(), Vec::new(), 0_usize);
    while let Some(word) = words.next() {
        if word.is("{") {
            depth += 1;
        } else if depth > 0 {
            depth -= usize::from(word.is("}"));
        } else if word.is("#include") {
            let path = words.next().map(name);
            items.extend(path.map(|it| Item::Include(Include { path: it.text, span: it.span })));
        } else if DECLARING_WORDS.iter().any(|it| word.is(it))
            && let Some(own) = words.next().map(name)
        {
            let (text, key) =
                if word.is("pickup") { ("Inventory", "inventory") } else { ("Actor", "actor") };
            let written = words.next_if(|next| next.is(":")).and_then(|_| words.next());
            let base = Some(Type::named(written.map_or(Name { text, key, ..own }, name)));
            items.push(Item::Class(
                input.arena.alloc(Class { base, ..Class::new(own, ClassKind::Class, &[]) }),
            ));
        }
    }
    Parsed { items: input.arena.alloc_slice_copy(&items), errors: Vec::new(), is_unfinished: false }
}

/// All but the first are from DECORATE's old format.
const DECLARING_WORDS: [&str; 4] = ["actor", "pickup", "breakable", "projectile"];

pub struct ConsoleVariable<'a> {
    pub name: &'a str,
    /// `bool`, `int`, `float`, `color` or `string`, in any letter case.
    pub ty: &'a str,
    /// Whether each player has a value of their own.
    pub is_per_user: bool,
    pub default: Option<&'a str>,
}

/// What a CVARINFO lump declares.
pub fn console_variables(text: &str) -> Vec<ConsoleVariable<'_>> {
    let words: Vec<_> = lexemes(text).collect();
    words.split(|word| word.is(";")).filter_map(console_variable).collect()
}

fn console_variable<'a>(words: &[Lexeme<'a>]) -> Option<ConsoleVariable<'a>> {
    let equals = words.iter().position(|word| word.is("=")).unwrap_or(words.len());
    let [flags @ .., ty, name] = &words[..equals] else { return None };
    let has = |flag| flags.iter().any(|it| it.is(flag));
    let default = words.get(equals + 1).map(|it| it.text);
    Some(ConsoleVariable {
        name: name.text,
        ty: ty.text,
        is_per_user: has("user") && !has("nosave"),
        default,
    })
}
