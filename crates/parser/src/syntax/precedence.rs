//! Builds an expression parser from a language's precedence table.

use chumsky::pratt::{self, Operator as _};
use chumsky::prelude::*;

use super::token::KindSet;
use super::{Grammar, Part, Rule};
use crate::ast::{BinaryOp, Expr, ExprKind, Operator, UnaryOp};

/// Operators that bind equally tightly, each with its spelling.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    /// The operand takes in every operator of a tighter level.
    Prefix(&'static [(&'static str, UnaryOp)]),
    Left(&'static [(&'static str, Infix)]),
    Right(&'static [(&'static str, Infix)]),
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
            pratt::infix(associativity, self.one_of(operators), move |left, operator, right, _| {
                self.infix(left, operator, right)
            })
        };
        let table: Vec<_> = (levels.iter().rev().zip(1..))
            .map(|(&level, power)| match level {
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

    fn one_of<T: Copy + 'a>(
        self,
        operators: &[(&str, T)],
    ) -> impl Part<'a, Operator<T>> + use<'a, T> {
        let table: Vec<_> =
            operators.iter().map(|&(text, op)| (self.lexicon.kind(text), op)).collect();
        let table = self.slice(&table);
        self.token_in(table.iter().map(|&(kind, _)| kind).collect(), KindSet::default()).map(
            move |token| {
                let found = table.iter().find(|&&(kind, _)| kind == token.kind);
                Operator {
                    kind: found.expect("the token is one of the table's").1,
                    span: token.span,
                }
            },
        )
    }

    fn prefix(self, operator: Operator<UnaryOp>, operand: Expr<'a>) -> Expr<'a> {
        Expr {
            kind: ExprKind::Unary(operator, self.alloc(operand)),
            span: operator.span.to(operand.span),
        }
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
