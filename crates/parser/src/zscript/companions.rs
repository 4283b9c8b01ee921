//! The engine's plain format, which most other lumps have, and the console variables of CVARINFO.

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
    lexemes_with(text, b"{}():;=,")
}

/// Each of the marks of `punctuation` is a lexeme by itself.
pub fn lexemes_with<'a>(
    text: &'a str,
    punctuation: &'static [u8],
) -> impl Iterator<Item = Lexeme<'a>> {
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
                        |byte| byte > b' ' && byte != b'"' && !punctuation.contains(&byte);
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
