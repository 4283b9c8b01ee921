use super::{Expr, Variable};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StmtKind<'a> {
    Empty,
    Expr(&'a Expr<'a>),
    Declare(&'a [Variable<'a>]),
    Block(&'a [Stmt<'a>]),
    If { condition: &'a Expr<'a>, then: &'a Stmt<'a>, otherwise: Option<&'a Stmt<'a>> },
    Loop(&'a Loop<'a>),
    Break,
    Continue,
    Return(&'a [Expr<'a>]),
}

/// Every loop that is driven by a condition.
#[derive(Clone, Copy, Debug)]
pub struct Loop<'a> {
    /// Runs once, in a scope around the loop.
    pub start: &'a [Stmt<'a>],
    /// Absent means true.
    pub condition: Option<Expr<'a>>,
    /// Runs after each pass, and after `continue`.
    pub step: &'a [Stmt<'a>],
    pub body: Stmt<'a>,
}
