use super::advice::{HABITS, advise};
use crate::ast::Literal;
use crate::syntax::{Blocks, Case, Kind, Lexer, Lexicon};
use crate::{Code, Privilege};

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "and", "bool", "break", "char", "class", "constructor", "continue", "delete", "else",
        "extends", "false", "float", "for", "if", "include", "int", "new", "not", "null", "or",
        "private", "public", "return", "this", "true", "void", "while",
    ],
    symbols: &[
        "+", "-", "*", "/", "%", "=", "==", "!=", "<", "<=", ">", ">=", "+=", "-=", "*=", "/=",
        "%=", ".", ",", ";", "(", ")", "[", "]", "{", "}", "|",
    ],
    case: Case::Matters,
    scan,
    blocks: Blocks::Braces,
    habits: HABITS,
    advise,
};

fn scan(lexer: &mut Lexer) -> bool {
    match lexer.peek() {
        Some(b'(') if lexer.eat("(*") => comment(lexer),
        Some(b'0'..=b'9') => number(lexer),
        Some(b'\'') => character(lexer),
        Some(b'"') => {
            if let Some(text) = lexer.simply_quoted("\"") {
                lexer.push(Kind::TEXT, Literal::Text(text));
            }
        }
        Some(b'_') if lexer.input.privilege == Privilege::Library => lexer.word(),
        _ => return false,
    }
    true
}

fn comment(lexer: &mut Lexer) {
    let mut depth = 1_u32;
    while depth > 0 {
        if lexer.eat("(*") {
            depth += 1;
        } else if lexer.eat("*)") {
            depth -= 1;
        } else if lexer.next_char().is_none() {
            return lexer.unterminated("comment", "(*", "*)");
        }
    }
}

fn number(lexer: &mut Lexer) {
    let whole = lexer.digits(10, usize::MAX).unwrap_or(0);
    let literal = if lexer.peek_at(1).is_some_and(|byte| byte.is_ascii_digit()) && lexer.eat(".") {
        lexer.skip_while(|byte| byte.is_ascii_digit());
        Literal::Float(lexer.lexeme().parse().expect("digits around a point are a float"))
    } else {
        Literal::Integer(whole)
    };
    lexer.push(Kind::NUMBER, literal);
}

fn character(lexer: &mut Lexer) {
    if lexer.eat("'''") {
        return lexer.push(Kind::CHAR, Literal::Char(b'\''));
    }
    let Some(bytes) = lexer.simply_quoted("'") else { return };
    let is_printable = lexer.lexeme().bytes().all(|byte| (b' '..=b'~').contains(&byte));
    match *bytes {
        [byte] if is_printable => lexer.push(Kind::CHAR, Literal::Char(byte)),
        _ => {
            let message = "a character literal holds one printable ASCII character or one escape";
            lexer.report(
                lexer.error(Code::BadLiteral, message).help("a string takes double quotes"),
            );
        }
    }
}
