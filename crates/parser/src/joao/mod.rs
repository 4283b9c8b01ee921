//! The syntax of João.
//!
//! Every function is static. A method's name is its whole path, and its receiver is its first
//! parameter. A declaration's type, and that of a thrown value, become casts of the value.

mod advice;
mod grammar;
mod lexer;

pub use advice::HABITS;

use crate::ast::BinaryOp::*;
use crate::ast::UnaryOp::*;
use crate::syntax::{self, Infix::*, Lexer, Prefix::*};
use crate::{Input, Level, Parsed};

/// The key of a method's first parameter.
pub const RECEIVER: &str = "./";

/// The operators, tightest first. Member access, indexing and calls are tighter still.
#[rustfmt::skip]
pub const PRECEDENCE: &[Level] = &[
    Level::Right(&[("^", Binary(Power))]),
    Level::Prefix(&[
        ("-", Unary(Negate)), ("!", Unary(Not)), ("~", Unary(Complement)), ("#", Unary(Length)),
    ]),
    Level::Left(&[
        ("*", Binary(Multiply)), ("/", Binary(Divide)),
        ("//", Binary(FloorDivide)), ("%", Binary(Remainder)),
    ]),
    Level::Left(&[("+", Binary(Add)), ("-", Binary(Subtract))]),
    Level::Left(&[("..", Binary(Concatenate))]),
    Level::Left(&[
        ("&", Binary(BitAnd)), ("~", Binary(BitXor)), ("|", Binary(BitOr)),
        ("<<", Binary(ShiftLeft)), (">>", Binary(ShiftRight)),
    ]),
    Level::Left(&[
        ("<", Binary(Less)), ("<=", Binary(LessOrEqual)), (">", Binary(Greater)),
        (">=", Binary(GreaterOrEqual)), ("==", Binary(Equal)), ("!=", Binary(NotEqual)),
    ]),
    Level::Left(&[("&&", Binary(EagerAnd)), ("||", Binary(EagerOr)), ("~~", Binary(EagerXor))]),
];

pub fn parse(input: Input<'_>) -> Parsed<'_> {
    syntax::parse(Lexer::new(input, &lexer::LEXICON), grammar::file)
}

/// Like [`parse`], for a file that may have an include inside a block.
pub fn parse_splicing<'a>(input: Input<'a>, fetch: crate::Fetch<'_, 'a>) -> Parsed<'a> {
    syntax::parse_splicing(input, (&lexer::LEXICON, "include"), fetch, grammar::file)
}
