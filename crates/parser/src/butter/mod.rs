//! The syntax of butter.

mod advice;
mod grammar;
mod lexer;

pub use advice::HABITS;

use crate::ast::BinaryOp::*;
use crate::ast::UnaryOp::*;
use crate::syntax::{self, Infix::*, Lexer, Prefix::*};
use crate::{Input, Level, Parsed};

/// The operators, tightest first. Member access, indexing and calls are tighter still, and the comma
/// is looser.
#[rustfmt::skip]
pub const PRECEDENCE: &[Level] = &[
    Level::Prefix(&[("-", Unary(Negate)), ("!", Unary(Not))]),
    Level::Left(&[("*", Binary(Multiply)), ("/", Binary(Divide)), ("%", Binary(Remainder))]),
    Level::Left(&[("+", Binary(Add)), ("-", Binary(Subtract))]),
    Level::Left(&[("<<", Binary(ShiftLeft)), (">>", Binary(ShiftRight))]),
    Level::Left(&[
        ("<", Binary(Less)), ("<=", Binary(LessOrEqual)),
        (">", Binary(Greater)), (">=", Binary(GreaterOrEqual)),
    ]),
    Level::Left(&[("==", Binary(Equal)), ("!=", Binary(NotEqual))]),
    Level::Left(&[("&", Binary(BitAnd))]),
    Level::Left(&[("^", Binary(BitXor))]),
    Level::Left(&[("|", Binary(BitOr))]),
    Level::Left(&[("&&", Binary(AndThen)), ("&&&", Binary(EagerAnd))]),
    Level::Left(&[("||", Binary(OrElse)), ("|||", Binary(EagerOr))]),
    Level::Conditional,
    Level::Right(&[
        ("=", Assign), ("+=", Compound(Add)), ("-=", Compound(Subtract)),
        ("*=", Compound(Multiply)), ("/=", Compound(Divide)), ("%=", Compound(Remainder)),
        ("&=", Compound(BitAnd)), ("|=", Compound(BitOr)), ("^=", Compound(BitXor)),
        ("<<=", Compound(ShiftLeft)), (">>=", Compound(ShiftRight)),
    ]),
];

pub fn parse(input: Input<'_>) -> Parsed<'_> {
    syntax::parse(Lexer::new(input, &lexer::LEXICON), grammar::file)
}
