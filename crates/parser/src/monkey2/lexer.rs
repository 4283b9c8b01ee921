use super::advice::{HABITS, advise};
use crate::ast::Literal;
use crate::syntax::{Blocks, Case, Kind, Lexer, Lexicon};

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "abstract", "alias", "and", "array", "bool", "byte", "case", "cast", "catch", "class", "const",
        "continue", "cstring", "default", "delete", "double", "eachin", "else", "elseif", "end",
        "endif", "enum", "exit", "extends", "extension", "extern", "false", "field", "final",
        "finalize", "float", "for", "forever", "friend", "function", "getter", "global", "if",
        "implements", "import", "inline", "int", "interface", "internal", "lambda", "local", "long",
        "method", "mod", "namespace", "new", "next", "not", "null", "object", "operator", "or",
        "override", "print", "private", "property", "protected", "protocol", "ptr", "public",
        "repeat", "return", "select", "self", "setter", "shl", "short", "shr", "static", "step",
        "string", "struct", "super", "then", "throw", "throwable", "to", "true", "try", "typeinfo",
        "typeof", "ubyte", "uint", "ulong", "until", "ushort", "using", "var", "variant", "varptr",
        "virtual", "void", "wend", "where", "while", "wstring",
    ],
    symbols: &[
        "+", "-", "*", "/", "&", "|", "~", "<", ">", "=", "<=>", "<=", ">=", "<>", "->", ":=", "*=",
        "/=", "+=", "-=", "&=", "|=", "~=", "?", "?.", ":", ".", "..", ",", ";", "(", ")", "[", "]", "#",
        "@", "\n",
    ],
    case: Case::IgnoredInKeywords,
    scan,
    blocks: Blocks::Words {
        openers: &[
            "class", "enum", "for", "function", "if", "interface", "method", "operator", "property",
            "repeat", "select", "struct", "try", "while",
        ],
        closers: &["end", "endif", "forever", "next", "until", "wend"],
    },
    habits: HABITS,
    advise,
};

fn scan(lexer: &mut Lexer) -> bool {
    let next = lexer.peek_at(1).unwrap_or(0);
    match lexer.peek() {
        Some(b'\n') => {
            lexer.eat("\n");
            if lexer.previous().next().is_some_and(|last| !matches!(last, "\n" | "(" | "[" | ",")) {
                lexer.push_as("\n");
            }
        }
        Some(0..=b' ') => lexer.skip_while(|byte| byte <= b' ' && byte != b'\n'),
        Some(b'\'') => lexer.skip_while(|byte| byte != b'\n'),
        Some(b'$') if next.is_ascii_hexdigit() => {
            lexer.eat("$");
            let value = lexer.digits(16, usize::MAX).unwrap_or(0);
            lexer.push(Kind::NUMBER, Literal::Integer(value));
        }
        Some(b'0'..=b'9') => number(lexer),
        Some(b'.') if next.is_ascii_digit() => number(lexer),
        // `c ?.5 Else 1` is no member access.
        Some(b'?')
            if next == b'.' && lexer.peek_at(2).is_some_and(|byte| byte.is_ascii_digit()) =>
        {
            lexer.eat("?");
            lexer.push_as("?");
        }
        Some(b'_') => lexer.word(),
        Some(b'"') => string(lexer),
        _ => return false,
    }
    true
}

fn number(lexer: &mut Lexer) {
    let whole = lexer.digits(10, usize::MAX).unwrap_or(0);
    let has_fraction = lexer.peek_at(1).is_some_and(|byte| byte.is_ascii_digit()) && lexer.eat(".");
    lexer.digits(10, usize::MAX);
    let literal = if lexer.exponent() || has_fraction {
        Literal::Float(lexer.lexeme().parse().expect("the text has the form of a float"))
    } else {
        Literal::Integer(whole)
    };
    lexer.push(Kind::NUMBER, literal);
}

fn string(lexer: &mut Lexer) {
    const ESCAPES: [(&str, char); 5] =
        [("~q", '"'), ("~n", '\n'), ("~r", '\r'), ("~t", '\t'), ("~~", '~')];
    lexer.eat("\"");
    let mut text = String::new();
    while !lexer.eat("\"") {
        let escaped =
            ESCAPES.iter().find(|(escape, _)| lexer.eat(escape)).map(|&(_, meaning)| meaning);
        let Some(next) = escaped.or_else(|| lexer.next_char()) else {
            return lexer.unterminated("string", "\"", "\"");
        };
        text.push(next);
    }
    let text = lexer.input.arena.alloc_str(&text);
    lexer.push(Kind::TEXT, Literal::Text(text.as_bytes()));
}
