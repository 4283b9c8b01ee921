//! The syntax of JFlat and of its later form, Dice.

mod advice;
mod grammar;
mod lexer;

pub use advice::HABITS;

use crate::ast::BinaryOp::*;
use crate::ast::UnaryOp::*;
use crate::syntax::{self, Infix::*, Lexer, Prefix::*};
use crate::{Input, Level, Parsed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The language of the manual's expressions chapter.
    JFlat,
    /// The language of the final compiler.
    Dice,
}

const PRODUCT: Level =
    Level::Left(&[("*", Binary(Multiply)), ("/", Binary(Divide)), ("%", Binary(Remainder))]);
const SUM: Level = Level::Left(&[("+", Binary(Add)), ("-", Binary(Subtract))]);
const ORDER: Level = Level::Left(&[
    ("<", Binary(Less)),
    ("<=", Binary(LessOrEqual)),
    (">", Binary(Greater)),
    (">=", Binary(GreaterOrEqual)),
]);
const EQUALITY: Level = Level::Left(&[("==", Binary(Equal)), ("!=", Binary(NotEqual))]);
const ASSIGNMENT: Level = Level::Right(&[
    ("=", Assign),
    ("+=", Compound(Add)),
    ("-=", Compound(Subtract)),
    ("*=", Compound(Multiply)),
    ("/=", Compound(Divide)),
    ("%=", Compound(Remainder)),
]);

impl Dialect {
    /// The operators, tightest first. Member access, indexing and calls are tighter still.
    pub const fn precedence(self) -> &'static [Level] {
        match self {
            Self::JFlat => &[
                Level::Prefix(&[
                    ("-", Unary(Negate)),
                    ("not", Unary(Not)),
                    ("delete", Unary(Delete)),
                ]),
                PRODUCT,
                SUM,
                ORDER,
                EQUALITY,
                Level::Left(&[("and", Binary(AndThen))]),
                Level::Left(&[("or", Binary(OrElse))]),
                ASSIGNMENT,
            ],
            Self::Dice => &[
                Level::Prefix(&[("not", Unary(Not)), ("delete", Unary(Delete))]),
                PRODUCT,
                Level::Prefix(&[("-", Unary(Negate))]),
                SUM,
                ORDER,
                EQUALITY,
                Level::Left(&[("and", Binary(EagerAnd)), ("or", Binary(EagerOr))]),
                ASSIGNMENT,
            ],
        }
    }
}

pub fn parse(input: Input<'_>, dialect: Dialect) -> Parsed<'_> {
    syntax::parse(Lexer::new(input, &lexer::LEXICON), |grammar| grammar::file(grammar, dialect))
}
