//! The syntax of Monkey2.

mod advice;
mod expression;
mod item;
mod lexer;
mod preprocessor;
mod statement;
mod symbols;

pub use advice::HABITS;

use crate::ast::BinaryOp::*;
use crate::ast::UnaryOp::*;
use crate::syntax::{self, Infix::*, Lexer, Prefix::*};
use crate::{Code, Input, Level, Parsed};
pub use symbols::Symbols;

/// The operators, tightest first. Member access, calls, indexing and type arguments are tighter
/// still, and `? Else` and `?Else` are looser.
#[rustfmt::skip]
pub const PRECEDENCE: &[Level] = &[
    Level::Prefix(&[
        ("varptr", Unary(AddressOf)), ("+", Unary(Plus)), ("-", Unary(Negate)),
        ("~", Unary(Complement)), ("not", Unary(Not)),
    ]),
    Level::Left(&[("*", Binary(Multiply)), ("/", Binary(Divide)), ("mod", Binary(Remainder))]),
    Level::Left(&[("+", Binary(Add)), ("-", Binary(Subtract))]),
    Level::Left(&[("shl", Binary(ShiftLeft)), ("shr", Binary(ShiftRight))]),
    Level::Left(&[("&", Binary(BitAnd)), ("~", Binary(BitXor))]),
    Level::Left(&[("|", Binary(BitOr))]),
    Level::Left(&[("<=>", Binary(ThreeWay))]),
    Level::Left(&[
        ("<", Binary(Less)), (">", Binary(Greater)),
        ("<=", Binary(LessOrEqual)), (">=", Binary(GreaterOrEqual)),
    ]),
    Level::Left(&[("extends", Binary(Is)), ("implements", Binary(Is))]),
    Level::Left(&[("=", Binary(Equal)), ("<>", Binary(NotEqual))]),
    Level::Left(&[("and", Binary(AndThen))]),
    Level::Left(&[("or", Binary(OrElse))]),
];

pub fn parse(input: Input<'_>) -> Parsed<'_> {
    parse_with(input, Symbols::default())
}

pub fn parse_with<'a>(input: Input<'a>, symbols: Symbols) -> Parsed<'a> {
    match preprocessor::run(input, symbols) {
        Ok(preprocessor::Preprocessed { text, imports, remarks }) => {
            let lexer = Lexer::new(Input { text, ..input }, &lexer::LEXICON);
            let mut parsed = syntax::parse(lexer, item::file);
            if !imports.is_empty() {
                parsed.items = input.arena.alloc_slice_copy(&[parsed.items, &imports].concat());
            }
            parsed.errors.extend(remarks);
            parsed
        }
        Err(error) => Parsed {
            is_unfinished: error.code == Code::Unterminated,
            ..Parsed::refusal(input, error)
        },
    }
}
