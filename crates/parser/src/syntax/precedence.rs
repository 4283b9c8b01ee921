//! Builds an expression parser from a language's precedence table.

use chumsky::pratt::{self, Operator as _};
use chumsky::prelude::*;

use super::{Grammar, Rule};
use crate::ast::{BinaryOp, Expr, ExprKind, Fixity, Operator, UnaryOp};

/// Operators that bind equally tightly, each with its spelling.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    /// The operand takes in every operator of a tighter level.
    Prefix(&'static [(&'static str, Prefix)]),
    Left(&'static [(&'static str, Infix)]),
    Right(&'static [(&'static str, Infix)]),
    /// C's `? :`, which groups to the right.
    Conditional,
}

#[derive(Clone, Copy, Debug)]
pub enum Prefix {
    Unary(UnaryOp),
    Step(BinaryOp),
}

#[derive(Clone, Copy, Debug)]
pub enum Infix {
    Binary(BinaryOp),
    Assign,
    Compound(BinaryOp),
}

impl Level {
    pub fn spellings(self) -> Vec<&'static str> {
        match self {
            Self::Conditional => vec!["? :"],
            Self::Prefix(operators) => operators.iter().map(|&(spelling, _)| spelling).collect(),
            Self::Left(operators) | Self::Right(operators) => {
                operators.iter().map(|&(spelling, _)| spelling).collect()
            }
        }
    }
}

impl<'a> Grammar<'a> {
    /// Expressions made of `operand`s and the operators of `levels`, which lists the tightest first.
    pub(crate) fn operators(
        self,
        operand: Rule<'a, Expr<'a>>,
        levels: &[Level],
    ) -> Rule<'a, Expr<'a>> {
        let infix = |associativity, operators| {
            pratt::infix(
                associativity,
                self.one_of(operators).then_ignore(self.line_ends()),
                move |left, operator, right, _| self.infix(left, operator, right),
            )
        };
        let table: Vec<_> = (levels.iter().rev().zip(1..))
            .map(|(&level, power)| match level {
                Level::Conditional => {
                    unreachable!("`operators_with_conditional` splits the table here")
                }
                Level::Left(operators) => infix(pratt::left(power), operators).boxed(),
                Level::Right(operators) => infix(pratt::right(power), operators).boxed(),
                Level::Prefix(operators) => {
                    pratt::prefix(power, self.one_of(operators), move |operator, operand, _| {
                        self.prefix(operator, operand)
                    })
                    .boxed()
                }
            })
            .collect();
        operand.pratt(table).boxed()
    }

    /// Like [`Self::operators`], for a table with a [`Level::Conditional`], whose middle operand is
    /// `whole`. It stays out of the Pratt parser, which would parse that operand once per level.
    pub(crate) fn operators_with_conditional(
        self,
        operand: Rule<'a, Expr<'a>>,
        whole: Rule<'a, Expr<'a>>,
        levels: &[Level],
    ) -> Rule<'a, Expr<'a>> {
        let split = levels
            .iter()
            .position(|level| matches!(level, Level::Conditional))
            .expect("the table has one");
        let tighter = self.operators(operand, &levels[..split]);
        let conditional = recursive(|conditional| {
            let arms = self
                .continuation("?")
                .ignore_then(whole)
                .then_ignore(self.just(":"))
                .then(conditional);
            tighter.then(arms.or_not()).map(move |(condition, arms)| match arms {
                Some((then, otherwise)) => self.conditional(condition, then, otherwise),
                None => condition,
            })
        });
        self.operators(conditional.boxed(), &levels[split + 1..])
    }

    pub(crate) fn binary(
        self,
        op: Operator<BinaryOp>,
        left: Expr<'a>,
        right: Expr<'a>,
    ) -> Expr<'a> {
        self.infix(left, Operator { kind: Infix::Binary(op.kind), span: op.span }, right)
    }

    pub(crate) fn conditional(
        self,
        condition: Expr<'a>,
        then: Expr<'a>,
        otherwise: Expr<'a>,
    ) -> Expr<'a> {
        let kind = ExprKind::Conditional(self.alloc([condition, then, otherwise]));
        Expr { kind, span: condition.span.to(otherwise.span) }
    }

    fn prefix(self, Operator { kind, span }: Operator<Prefix>, operand: Expr<'a>) -> Expr<'a> {
        let kind = match kind {
            Prefix::Unary(kind) => ExprKind::Unary(Operator { kind, span }, self.alloc(operand)),
            Prefix::Step(kind) => {
                ExprKind::Step(Operator { kind, span }, Fixity::Prefix, self.alloc(operand))
            }
        };
        Expr { kind, span: span.to(operand.span) }
    }

    fn infix(
        self,
        left: Expr<'a>,
        Operator { kind, span }: Operator<Infix>,
        right: Expr<'a>,
    ) -> Expr<'a> {
        let (a, b) = (self.alloc(left), self.alloc(right));
        let kind = match kind {
            Infix::Binary(kind) => ExprKind::Binary(Operator { kind, span }, a, b),
            Infix::Assign => ExprKind::Assign(Operator { kind: None, span }, a, b),
            Infix::Compound(op) => ExprKind::Assign(Operator { kind: Some(op), span }, a, b),
        };
        Expr { kind, span: left.span.to(right.span) }
    }
}
