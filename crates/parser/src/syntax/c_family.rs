//! Statements that the languages with C's braces write alike.

use chumsky::prelude::*;

use super::{Grammar, Part, Rule};
use crate::ast::{Body, Expr, Loop, Stmt, StmtKind};

impl<'a> Grammar<'a> {
    /// A function's body.
    pub(crate) fn c_body(self, statement: impl Part<'a, Stmt<'a>>) -> Rule<'a, Body<'a>> {
        self.spanned(self.braced(statement))
            .map(|(statements, span)| Body::Block(statements, span))
            .boxed()
    }

    /// `if`, `while`, `break`, `continue` or the empty statement.
    pub(crate) fn c_statement(
        self,
        expr: Rule<'a, Expr<'a>>,
        statement: impl Part<'a, Stmt<'a>>,
    ) -> Rule<'a, StmtKind<'a>> {
        let condition = self.between("(", expr, ")");
        let if_ = (self.just("if").ignore_then(self.stored(condition.clone())))
            .then(self.stored(statement.clone()))
            .then(self.continuation("else").ignore_then(self.stored(statement.clone())).or_not())
            .map(|((condition, then), otherwise)| StmtKind::If { condition, then, otherwise });
        let while_ = (self.just("while").ignore_then(condition).then(statement.clone())).map(
            move |(condition, body)| StmtKind::Loop(self.alloc(Loop::new(Some(condition), body))),
        );
        choice((
            if_,
            while_,
            self.just("break").then(self.semicolon()).to(StmtKind::Break(1)),
            self.just("continue").then(self.semicolon()).to(StmtKind::Continue),
            self.just(";").to(StmtKind::Empty),
        ))
        .boxed()
    }

    /// `for (start; condition; step) statement`.
    pub(crate) fn c_for(
        self,
        start: impl Part<'a, &'a [Stmt<'a>]>,
        expr: Rule<'a, Expr<'a>>,
        step: impl Part<'a, &'a [Stmt<'a>]>,
        statement: impl Part<'a, Stmt<'a>>,
    ) -> Rule<'a, StmtKind<'a>> {
        let header = start
            .then_ignore(self.just(";"))
            .then(expr.or_not())
            .then_ignore(self.just(";"))
            .then(step);
        (self.just("for").ignore_then(self.between("(", header, ")")).then(statement))
            .map(move |(((start, condition), step), body)| {
                StmtKind::Loop(self.alloc(Loop { start, step, ..Loop::new(condition, body) }))
            })
            .boxed()
    }

    /// `switch (value) { ... }`, or a `case` or `default` label.
    pub(crate) fn c_switch(
        self,
        expr: Rule<'a, Expr<'a>>,
        statement: impl Part<'a, Stmt<'a>>,
    ) -> Rule<'a, StmtKind<'a>> {
        let switch =
            (self.just("switch").ignore_then(self.between("(", self.stored(expr.clone()), ")")))
                .then(self.braced(statement))
                .map(|(value, body)| StmtKind::Switch(value, body));
        let case = choice((
            self.just("case").ignore_then(self.stored(expr)).map(Some),
            self.word("default").to(None),
        ));
        choice((switch, case.then_ignore(self.just(":")).map(StmtKind::Case))).boxed()
    }

    /// An expression as a statement, without its semicolon.
    pub(crate) fn effect(self, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Stmt<'a>> {
        self.stmt(self.stored(expr).map(StmtKind::Expr))
    }
}
