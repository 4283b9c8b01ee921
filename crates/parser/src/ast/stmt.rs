use super::{Expr, Name, Variable};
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
    If {
        condition: &'a Expr<'a>,
        then: &'a Stmt<'a>,
        otherwise: Option<&'a Stmt<'a>>,
    },
    Loop(&'a Loop<'a>),
    /// A loop over a collection; each variable takes one part of an entry.
    ForEach {
        variables: &'a [Variable<'a>],
        collection: &'a Expr<'a>,
        body: &'a Stmt<'a>,
    },
    /// Jumps to one of the [`Case`](Self::Case)s among the statements, and falls through from there.
    Switch(&'a Expr<'a>, &'a [Stmt<'a>]),
    /// Without a value, the default.
    Case(Option<&'a Expr<'a>>),
    /// Assigns the results of a call, one to each target.
    AssignAll(&'a [Expr<'a>], &'a Expr<'a>),
    /// Declares a variable for each of the first results of a call.
    DeclareAll(&'a [Name<'a>], &'a Expr<'a>),
    /// Runs the first branch that has a value that the subject matches, or that has no values.
    Select(&'a Expr<'a>, &'a [Branch<'a>]),
    Try(&'a Stmt<'a>, &'a [Catch<'a>]),
    /// Without a value, throws again what is being caught.
    Throw(Option<&'a Expr<'a>>),
    /// Leaves this many loops or switches.
    Break(u32),
    Label(Name<'a>),
    Goto(Name<'a>),
    Continue,
    Return(&'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub values: &'a [Expr<'a>],
    pub body: Stmt<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Catch<'a> {
    pub variable: Variable<'a>,
    pub body: Stmt<'a>,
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
    pub first_test: FirstTest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstTest {
    BeforeBody,
    AfterBody,
}

impl<'a> Loop<'a> {
    pub fn new(condition: Option<Expr<'a>>, body: Stmt<'a>) -> Self {
        Self { start: &[], condition, step: &[], body, first_test: FirstTest::BeforeBody }
    }
}
