use super::advice::{HABITS, advise};
use crate::Code;
use crate::ast::Literal;
use crate::syntax::{Blocks, Case, Kind, Lexer, Lexicon};

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "if", "elseif", "else", "while", "for", "in", "return", "break", "continue", "try", "catch",
        "throw", "const", "null", "true", "false", "Value", "Number", "Object", "String", "Boolean",
        "local",
    ],
    symbols: &[
        "+", "-", "*", "/", "//", "%", "^", "&", "|", "~", "<<", ">>", "..", "<", "<=", ">", ">=",
        "==", "!=", "&&", "||", "~~", "!", "#", "=", "+=", "-=", "*=", "/=", ".", ",", ";", "(", ")",
        "[", "]", "{", "}", "./", "../",
    ],
    case: Case::Matters,
    scan,
    blocks: Blocks::Braces,
    habits: HABITS,
    advise,
};

pub(super) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn scan(lexer: &mut Lexer) -> bool {
    match lexer.rest().as_bytes() {
        [b'#', b'#', b'#', ..] if lexer.line_so_far().trim().is_empty() => long_comment(lexer),
        [b'#', b'#', ..] => lexer.skip_while(|byte| byte != b'\n'),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(lexer),
        [b'"', ..] => string(lexer),
        &[b'/', next, ..] if starts_name(next) => path(lexer),
        [b'.', b'.', b'/', rest @ ..]
            if !(rest.starts_with(b"../") || rest.first().copied().is_some_and(starts_name)) =>
        {
            lexer.eat("..");
            lexer.push_as("..");
        }
        &[first, ..] if starts_name(first) => {
            lexer.word();
            if lexer.peek() == Some(b'"') {
                lexer.report(
                    lexer
                        .error(Code::Syntax, "a string cannot start right after a word")
                        .help("put a space between them"),
                );
            }
        }
        _ => return false,
    }
    true
}

fn long_comment(lexer: &mut Lexer) {
    loop {
        lexer.skip_while(|byte| byte != b'\n');
        if !lexer.eat("\n") {
            return lexer.unterminated("comment", "###", "###");
        }
        let line = lexer.rest().lines().next().unwrap_or_default();
        if let Some((before, after)) = line.split_once("###") {
            lexer.begin();
            lexer.skip_while(|byte| byte != b'\n');
            if !before.is_empty() && !after.trim().is_empty() {
                lexer.report(
                    lexer.error(Code::Syntax, "nothing may follow the end of this comment"),
                );
            }
            return;
        }
    }
}

fn number(lexer: &mut Lexer) {
    lexer.skip_while(|byte| byte.is_ascii_digit() || byte == b'_' || byte == b'.');
    let digits = lexer.lexeme().replace('_', "");
    let literal = match digits.matches('.').count() {
        0 => digits
            .parse()
            .map(|it: i64| Literal::Integer(it as u64))
            .map_err(|_| "this number does not fit in 64 bits"),
        _ => digits
            .parse()
            .map(Literal::Float)
            .map_err(|_| "a number has one point at most; to join, put spaces around `..`"),
    };
    match literal {
        Ok(literal) => lexer.push(Kind::NUMBER, literal),
        Err(message) => lexer.report(lexer.error(Code::BadLiteral, message)),
    }
}

fn string(lexer: &mut Lexer) {
    let escape = |escaped| match escaped {
        'n' | 'N' => Some(b'\n'),
        't' | 'T' => Some(b'\t'),
        _ => escaped.is_ascii().then_some(escaped as u8),
    };
    if let Some(text) =
        lexer.quoted("\"", r"\n, \t, and \ before any other ASCII character", escape)
    {
        lexer.push(Kind::TEXT, Literal::Text(text));
    }
}

fn path(lexer: &mut Lexer) {
    while lexer.peek_at(1).is_some_and(starts_name) && lexer.eat("/") {
        lexer.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    }
    match lexer.lexeme().split('/').find(|part| LEXICON.keywords.contains(part)) {
        Some(word) => {
            lexer.report(lexer.error(
                Code::Syntax,
                format!("`{word}` is reserved, so it cannot be part of a path"),
            ))
        }
        None => lexer.push(Kind::PATH, Literal::Null),
    }
}
