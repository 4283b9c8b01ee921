//! The syntax of ZScript, and as much of DECORATE and CVARINFO as checking a mod needs.

mod actor;
mod advice;
mod companions;
mod decorate;
mod expression;
mod item;
mod lexer;
mod qualifiers;
mod statement;
mod states;
mod version;

pub use advice::HABITS;
pub use companions::{ConsoleVariable, Lexeme, console_variables, lexemes, lexemes_with};
pub use decorate::parse_decorate;
pub use states::STATE_CODE;
pub use version::{LATEST, OLDEST, check_version, declared_version};

use crate::ast::Version;

use crate::ast::BinaryOp::*;
use crate::ast::Literal;
use crate::ast::UnaryOp::*;
use crate::syntax::{self, Infix::*, Kind, Prefix::*};
use crate::{Input, Level, Parsed};

/// The operators, tightest first. Calls, indexing, member access and postfix `++` and `--` are
/// tighter still.
#[rustfmt::skip]
pub const PRECEDENCE: &[Level] = &[
    Level::Prefix(&[
        ("-", Unary(Negate)), ("+", Unary(Plus)), ("!", Unary(Not)), ("~", Unary(Complement)),
        ("++", Step(Add)), ("--", Step(Subtract)),
        ("sizeof", Unary(SizeOf)), ("alignof", Unary(AlignOf)),
    ]),
    Level::Left(&[("**", Binary(Power))]),
    Level::Left(&[
        ("*", Binary(Multiply)), ("/", Binary(Divide)), ("%", Binary(Remainder)),
        ("dot", Binary(Dot)), ("cross", Binary(Cross)),
    ]),
    Level::Left(&[("+", Binary(Add)), ("-", Binary(Subtract))]),
    Level::Left(&[
        ("<<", Binary(ShiftLeft)), (">>", Binary(ShiftRight)), (">>>", Binary(ShiftRightUnsigned)),
    ]),
    Level::Left(&[("&", Binary(BitAnd))]),
    Level::Left(&[("^", Binary(BitXor))]),
    Level::Left(&[("|", Binary(BitOr))]),
    Level::Left(&[("..", Binary(Concatenate))]),
    Level::Left(&[
        ("<", Binary(Less)), ("<=", Binary(LessOrEqual)),
        (">", Binary(Greater)), (">=", Binary(GreaterOrEqual)),
        ("<>=", Binary(ThreeWay)), ("<=>", Binary(ThreeWay)), ("is", Binary(Is)),
    ]),
    Level::Left(&[("==", Binary(Equal)), ("!=", Binary(NotEqual)), ("~==", Binary(NearlyEqual))]),
    Level::Left(&[("&&", Binary(AndThen))]),
    Level::Left(&[("||", Binary(OrElse))]),
    Level::Conditional,
    Level::Right(&[
        ("=", Assign), ("+=", Compound(Add)), ("-=", Compound(Subtract)),
        ("*=", Compound(Multiply)), ("/=", Compound(Divide)), ("%=", Compound(Remainder)),
        ("<<=", Compound(ShiftLeft)), (">>=", Compound(ShiftRight)),
        (">>>=", Compound(ShiftRightUnsigned)),
        ("&=", Compound(BitAnd)), ("|=", Compound(BitOr)), ("^=", Compound(BitXor)),
    ]),
];

/// `version` is that of the root file, since an included file has none of its own.
pub fn parse(input: Input<'_>, version: Version) -> Parsed<'_> {
    syntax::parse(lexer::new(input, version), item::file)
}

/// The identifiers and name literals of a file, in order. The first spelling of each is how the
/// engine prints it.
pub fn spellings(input: Input<'_>, version: Version) -> impl Iterator<Item = &str> {
    let tokens = lexer::new(input, version).run().0;
    tokens.iter().filter_map(move |token| match token.literal {
        Literal::Symbol(name) => Some(name),
        _ => (token.kind == Kind::NAME).then(|| &input.text[token.span.range()]),
    })
}
