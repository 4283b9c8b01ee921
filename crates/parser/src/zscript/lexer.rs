use super::advice::{HABITS, advise};
use super::{states, version};
use crate::ast::Literal;
use crate::ast::Version;
use crate::syntax::{Blocks, Case, Kind, Lexer, Lexicon};
use crate::{Form, Input};

#[rustfmt::skip]
static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "abstract", "action", "alignof", "auto", "break", "case", "char", "class", "clearscope",
        "const", "continue", "cross", "deprecated", "do", "dot", "else", "enum", "extend", "false",
        "final", "flagdef", "for", "foreach", "function", "goto", "if", "in", "internal", "is",
        "let", "long", "meta", "mixin", "native", "null", "nullptr", "out", "override", "play",
        "private", "protected", "readonly", "replaces", "return", "sealed", "sizeof", "states",
        "static", "stop", "struct", "super", "switch", "transient", "true", "ui", "ulong", "unsafe",
        "until", "var", "vararg", "version", "virtual", "virtualscope", "volatile", "while",
    ],
    symbols: &[
        "+", "-", "*", "/", "%", "**", "++", "--", "<<", ">>", ">>>", "&", "|", "^", "~", "!", "&&",
        "||", "..", "...", "<", "<=", ">", ">=", "<>=", "<=>", "==", "!=", "~==", "=", "+=", "-=",
        "*=", "/=", "%=", "<<=", ">>=", ">>>=", "&=", "|=", "^=", "?", ":", "::", ".", ",", ";", "(",
        ")", "[", "]", "{", "}", "@", "#include",
    ],
    case: Case::Ignored,
    scan,
    blocks: Blocks::Braces,
    habits: HABITS,
    advise,
};

pub(super) fn new(input: Input<'_>, version: Version) -> Lexer<'_> {
    Lexer::new(input, &LEXICON).without(|spelling| version < version::introducing(spelling))
}

fn scan(lexer: &mut Lexer) -> bool {
    let is_digit_next = lexer.peek_at(1).is_some_and(|byte| byte.is_ascii_digit());
    match lexer.peek() {
        Some(b'/') => return comment(lexer),
        Some(b'#') => return directive(lexer),
        Some(b'{') => return states::scan(lexer),
        Some(b'>') if closes_inner_type_arguments(lexer) => {
            lexer.eat(">");
            lexer.push_as(">");
        }
        Some(b'0'..=b'9') => number(lexer),
        Some(b'.') if is_digit_next => number(lexer),
        Some(b'_') => lexer.word(),
        Some(b'"') => string(lexer),
        Some(b'\'') => name(lexer),
        // The engine takes every control character for a blank.
        Some(0..=8 | 0x0b | 0x0e..=0x1f) => _ = lexer.next_char(),
        _ => return false,
    }
    true
}

pub(super) fn comment(lexer: &mut Lexer) -> bool {
    // The end of a file closes a comment. At a prompt, more may follow.
    let is_open = lexer.rest().strip_prefix("/*").is_some_and(|rest| !rest.contains("*/"));
    if is_open && lexer.input.form == Form::File {
        lexer.skip_while(|_| true);
        return true;
    }
    lexer.c_comment()
}

fn directive(lexer: &mut Lexer) -> bool {
    let word =
        lexer.rest()[1..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    match &*word.to_ascii_lowercase() {
        "region" | "endregion" => lexer.skip_while(|byte| byte != b'\n'),
        "include" => {
            lexer.eat("#");
            lexer.eat(word);
            lexer.push_as("#include");
        }
        _ => return false,
    }
    true
}

/// Whether a `>>` here is two closing brackets, as it may be from the version that has `<=>`.
fn closes_inner_type_arguments(lexer: &Lexer) -> bool {
    const GENERIC: [&str; 6] = ["array", "map", "mapiterator", "class", "readonly", "function"];
    if !(lexer.rest().starts_with(">>") && lexer.knows("<=>")) {
        return false;
    }
    let recent: Vec<&str> =
        lexer.previous().take(64).take_while(|text| !matches!(*text, ";" | "{" | "}")).collect();
    let opens = |pair: &&[&str]| {
        pair[0] == "<" && GENERIC.iter().any(|name| name.eq_ignore_ascii_case(pair[1]))
    };
    recent.windows(2).filter(opens).count()
        >= recent.iter().filter(|&&text| text == ">").count() + 2
}

fn number(lexer: &mut Lexer) {
    let is_hex = lexer.peek_at(2).is_some_and(|byte| byte.is_ascii_hexdigit())
        && (lexer.eat("0x") || lexer.eat("0X"));
    let mut value = lexer.digits(if is_hex { 16 } else { 10 }, usize::MAX).unwrap_or(0);
    let has_point = !is_hex && lexer.eat(".");
    if has_point {
        lexer.digits(10, usize::MAX);
    }
    if (!is_hex && lexer.exponent()) || has_point {
        let value = lexer.lexeme().parse().expect("the text has the form of a float");
        _ = lexer.eat("f") || lexer.eat("F");
        return lexer.push(Kind::NUMBER, Literal::Float(value));
    }
    if !is_hex && lexer.lexeme().starts_with('0') {
        // An 8 or a 9 ends an octal number's value, though not the number.
        let digits = lexer.lexeme().chars().map_while(|digit| digit.to_digit(8));
        value = digits.fold(0, |sum, digit| sum.wrapping_mul(8).wrapping_add(digit.into()));
    }
    for _ in 0..2 {
        _ = ["u", "U", "l", "L"].iter().any(|suffix| lexer.eat(suffix));
    }
    let is_unsigned = lexer.lexeme().contains(['u', 'U']);
    lexer.push(
        Kind::NUMBER,
        if is_unsigned { Literal::Unsigned(value) } else { Literal::Integer(value) },
    );
}

fn name(lexer: &mut Lexer) {
    lexer.eat("'");
    lexer.skip_while(|byte| byte != b'\'' && byte != b'\n');
    let text = &lexer.lexeme()[1..];
    if lexer.eat("'") {
        lexer.push(Kind::CHAR, Literal::Symbol(text))
    } else {
        lexer.unterminated_on_line("name", "'", "'")
    }
}

pub(super) fn string(lexer: &mut Lexer) {
    lexer.eat("\"");
    let mut bytes = Vec::new();
    while !lexer.eat("\"") {
        if !character(lexer, &mut bytes) {
            return lexer.unterminated("string", "\"", "\"");
        }
    }
    let text = lexer.input.arena.alloc_slice_copy(&bytes);
    lexer.push(Kind::TEXT, Literal::Text(text));
}

/// Adds the next character or escape; false at the end of the text.
fn character(lexer: &mut Lexer, bytes: &mut Vec<u8>) -> bool {
    let is_escape = lexer.eat("\\");
    if is_escape && let Some(octal) = lexer.digits(8, 3) {
        bytes.push(octal as u8);
        return true;
    }
    let Some(next) = lexer.next_char() else { return false };
    match (is_escape, next, "abcfnrtv".find(next)) {
        (true, '\n', _) => {}
        (true, 'x' | 'X', _) => bytes.push(lexer.digits(16, 2).unwrap_or(0) as u8),
        (true, _, Some(letter)) => bytes.push(b"\x07\x08\x1c\x0c\n\r\t\x0b"[letter]),
        _ => bytes.extend(next.encode_utf8(&mut [0; 4]).bytes()),
    }
    true
}
