use super::advice::{HABITS, advise};
use crate::Code;
use crate::ast::Literal;
use crate::syntax::{Blocks, Case, Kind, Lexer, Lexicon};

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "break", "case", "continue", "default", "delete", "do", "else", "float", "for", "goto", "if",
        "int", "new", "null", "return", "string", "struct", "switch", "this", "void", "while",
    ],
    symbols: &[
        "+", "-", "*", "/", "%", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "&", "^", "|", "&&",
        "&&&", "||", "|||", "!", "?", ":", "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=",
        ">>=", ",", ".", ";", "(", ")", "[", "]", "{", "}", "~", "#include",
    ],
    case: Case::Matters,
    scan,
    blocks: Blocks::Braces,
    habits: HABITS,
    advise,
};

fn scan(lexer: &mut Lexer) -> bool {
    match lexer.peek() {
        Some(b'0'..=b'9') => match number(lexer) {
            Ok(literal) => lexer.push(Kind::NUMBER, literal),
            Err(message) => lexer.report(lexer.error(Code::BadLiteral, message)),
        },
        Some(b'"') => match lexer.simply_quoted("\"") {
            Some(text) if text.contains(&0) => {
                lexer.report(lexer.error(Code::BadLiteral, "a string cannot hold a zero byte"))
            }
            Some(text) => lexer.push(Kind::TEXT, Literal::Text(text)),
            None => {}
        },
        Some(b'_') => lexer.word(),
        _ => return lexer.c_comment(),
    }
    true
}

fn number<'a>(lexer: &mut Lexer<'a>) -> Result<Literal<'a>, &'static str> {
    let integer = |digits, base| {
        u32::from_str_radix(digits, base)
            .map(|it| Literal::Integer(it.into()))
            .map_err(|_| "this number does not fit in 32 bits")
    };
    if lexer.eat("0x") || lexer.eat("0X") {
        lexer.digits(16, usize::MAX).ok_or("hexadecimal digits must follow `0x`")?;
        return integer(&lexer.lexeme()[2..], 16);
    }
    lexer.digits(10, usize::MAX);
    let has_fraction = lexer.peek_at(1).is_some_and(|byte| byte.is_ascii_digit()) && lexer.eat(".");
    lexer.digits(10, usize::MAX);
    let (is_real, digits) = (lexer.exponent() || has_fraction, lexer.lexeme());
    match lexer.eat("f") {
        true => Ok(Literal::Float(digits.parse::<f32>().expect("these digits are a float").into())),
        false if is_real => Err("a float must end in `f`"),
        false => integer(digits, 10),
    }
}
