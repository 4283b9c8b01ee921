//! What may follow an operand: member access, indexing and calls.

use chumsky::prelude::*;

use super::{Grammar, Part, Rule};
use crate::Span;
use crate::ast::{BinaryOp, Expr, ExprKind, Fixity, Literal, Name, Operator, Type};

#[derive(Clone, Copy)]
pub(crate) enum Suffix<'a> {
    Member(Name<'a>),
    Index(Span, &'a [Expr<'a>]),
    Instance(&'a [Type<'a>]),
    /// `?.name`, perhaps with arguments.
    Guarded(Name<'a>, Option<&'a [Expr<'a>]>),
    /// `->name`.
    Arrow(Name<'a>),
    Call(&'a [Expr<'a>]),
    Step(Operator<BinaryOp>),
}

impl<'a> Grammar<'a> {
    /// `.name`, `[index]` or `(arguments)`, as C writes them.
    pub(crate) fn c_suffix(
        self,
        index: impl Part<'a, Expr<'a>>,
        arguments: impl Part<'a, &'a [Expr<'a>]>,
    ) -> Rule<'a, Suffix<'a>> {
        let index = self.continuation("[").then(self.stored(index)).then_ignore(self.just("]"));
        choice((
            self.continuation(".").ignore_then(self.name()).map(Suffix::Member),
            index.map(|(bracket, index)| Suffix::Index(bracket, std::slice::from_ref(index))),
            arguments.delimited_by(self.continuation("("), self.just(")")).map(Suffix::Call),
        ))
        .boxed()
    }

    /// An operand with any number of suffixes.
    pub(crate) fn postfix(
        self,
        operand: impl Part<'a, Expr<'a>>,
        suffix: impl Part<'a, Suffix<'a>>,
    ) -> Rule<'a, Expr<'a>> {
        let apply = move |operand: Expr<'a>, (suffix, span): (Suffix<'a>, Span)| {
            let target = self.alloc(operand);
            let kind = match suffix {
                Suffix::Member(name) => ExprKind::Member(target, name),
                Suffix::Index(bracket, indices) => ExprKind::Index { target, bracket, indices },
                Suffix::Instance(arguments) => ExprKind::Instance(target, arguments),
                Suffix::Arrow(name) => {
                    let indices =
                        self.slice(&[Expr { kind: ExprKind::Literal(Literal::Integer(0)), span }]);
                    ExprKind::Member(
                        self.alloc(Expr {
                            kind: ExprKind::Index { target, bracket: span, indices },
                            ..operand
                        }),
                        name,
                    )
                }
                Suffix::Guarded(name, arguments) => {
                    let (subject, span) = (
                        Name { text: "", key: "#guarded", span: operand.span },
                        operand.span.to(span),
                    );
                    let member = Expr {
                        kind: ExprKind::Member(
                            self.alloc(Expr { kind: ExprKind::Name(subject), ..operand }),
                            name,
                        ),
                        span,
                    };
                    let call = arguments.map(|arguments| Expr {
                        kind: ExprKind::Call { callee: self.alloc(member), arguments },
                        span,
                    });
                    ExprKind::Guarded(subject, self.alloc([operand, call.unwrap_or(member)]))
                }
                Suffix::Step(op) => ExprKind::Step(op, Fixity::Postfix, target),
                Suffix::Call(arguments) => ExprKind::Call { callee: target, arguments },
            };
            Expr { kind, span: operand.span.to(span) }
        };
        operand.labelled("an expression").foldl(self.spanned(suffix).repeated(), apply).boxed()
    }

    /// `(expression)`. Its span takes in the parentheses.
    pub(crate) fn parenthesised(self, inner: impl Part<'a, Expr<'a>>) -> Rule<'a, ExprKind<'a>> {
        self.between("(", inner, ")").map(|inner| inner.kind).boxed()
    }
}
