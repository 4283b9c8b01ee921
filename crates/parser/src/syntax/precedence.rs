//! Builds an expression parser from a language's precedence table.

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

/// An operator that lacks its last operand.
enum Waiting<'a> {
    Prefix(Operator<Prefix>),
    Infix(Expr<'a>, Operator<Infix>),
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
    ///
    /// It reads a flat run and groups it afterwards. A Pratt parser would try each level in turn at
    /// every operand, which took a quarter of all compile time.
    pub(crate) fn operators(
        self,
        operand: Rule<'a, Expr<'a>>,
        levels: &[Level],
    ) -> Rule<'a, Expr<'a>> {
        let (mut prefixes, mut infixes) = (Vec::new(), Vec::new());
        // Each level has two ranks, so that an operator can take more on its right than on its left.
        for (&level, rank) in levels.iter().rev().zip((0..).step_by(2)) {
            match level {
                Level::Conditional => {
                    unreachable!("`operators_with_conditional` splits the table here")
                }
                Level::Prefix(all) => {
                    prefixes.extend(all.iter().map(|&(text, op)| (text, (op, rank))))
                }
                Level::Left(all) => {
                    infixes.extend(all.iter().map(|&(text, op)| (text, (op, [rank, rank + 1]))))
                }
                Level::Right(all) => {
                    infixes.extend(all.iter().map(|&(text, op)| (text, (op, [rank + 1, rank]))))
                }
            }
        }
        let term = self.one_of(&prefixes).repeated().collect::<Vec<_>>().then(operand);
        let rest = self
            .one_of(&infixes)
            .then_ignore(self.line_ends())
            .then(term.clone())
            .repeated()
            .collect::<Vec<_>>();
        term.then(rest)
            .map(move |((prefixes, mut last), rest)| {
                let waits = |Operator { kind: (kind, rank), span }| {
                    (Waiting::Prefix(Operator { kind, span }), rank)
                };
                let mut waiting: Vec<_> = prefixes.into_iter().map(waits).collect();
                for (Operator { kind: (kind, [left, right]), span }, (prefixes, next)) in rest {
                    let operand = self.reduce(&mut waiting, last, left);
                    waiting.push((Waiting::Infix(operand, Operator { kind, span }), right));
                    waiting.extend(prefixes.into_iter().map(waits));
                    last = next;
                }
                self.reduce(&mut waiting, last, 0)
            })
            .boxed()
    }

    /// Gives an operand to each waiting operator that holds it at least as tightly as `rank`.
    fn reduce(
        self,
        waiting: &mut Vec<(Waiting<'a>, u8)>,
        mut operand: Expr<'a>,
        rank: u8,
    ) -> Expr<'a> {
        while let Some((operator, _)) = waiting.pop_if(|(_, holds)| *holds >= rank) {
            operand = match operator {
                Waiting::Prefix(op) => self.prefix(op, operand),
                Waiting::Infix(left, op) => self.infix(left, op, operand),
            };
        }
        operand
    }

    /// Like [`Self::operators`], for a table with a [`Level::Conditional`], whose middle operand is
    /// `whole`.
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
