//! The walk over statements, and `return`.

mod exception;
mod jump;
mod loops;
mod switch;
mod variable;

pub(super) use jump::Jumps;

use pentad_parser::ast::{self, ExprKind, Fixity, StmtKind};
use pentad_parser::{Code, Diagnostic};

use super::{Checker, Event};
use crate::ir::{Build, Expr, Kind, Ty};

impl<'a> Checker<'a> {
    /// Checks statements in the current scope.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt<'a>]) -> Vec<Expr> {
        let check = |stmt: &ast::Stmt<'a>| match stmt.kind {
            StmtKind::Declare(_) | StmtKind::DeclareAll(..) => self.unscoped(stmt),
            _ => self.statement(stmt),
        };
        statements.iter().map(check).collect()
    }

    /// Checks a statement in a scope of its own.
    pub(crate) fn statement(&mut self, stmt: &ast::Stmt<'a>) -> Expr {
        self.scoped(|c| c.unscoped(stmt))
    }

    fn unscoped(&mut self, stmt: &ast::Stmt<'a>) -> Expr {
        let outer = self.site;
        self.locate_statement(stmt.span);
        let check = |c: &mut Self| {
            c.rules().special_statement(c, stmt).unwrap_or_else(|| c.statement_kind(stmt.kind))
        };
        let checked = self.nested(stmt.span, check).unwrap_or_else(|| self.nothing());
        let checked = self.block(vec![checked]);
        self.site = outer;
        checked
    }

    fn statement_kind(&mut self, kind: StmtKind<'a>) -> Expr {
        match kind {
            StmtKind::Empty => self.nothing(),
            // Nothing uses the old value, so there is no need to keep it.
            StmtKind::Expr(&ast::Expr { kind: ExprKind::Step(op, _, target), span }) => {
                self.expr(&ast::Expr { kind: ExprKind::Step(op, Fixity::Prefix, target), span })
            }
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Declare(variables) => {
                let steps = variables.iter().map(|variable| self.declaration(variable)).collect();
                self.block(steps)
            }
            StmtKind::DeclareAll(names, call) => self.declare_all(names, call),
            StmtKind::AssignAll(targets, call) => self.assign_all(targets, call),
            StmtKind::Block(statements) => {
                let steps = self.statements(statements);
                self.block(steps)
            }
            StmtKind::If { condition, then, otherwise } => {
                let (span, condition) = (condition.span, self.condition(condition));
                self.rules().observe(self, Event::Branched(span, &condition));
                let then = self.statement(then);
                let otherwise = otherwise.map(|otherwise| self.statement(otherwise));
                self.choose(condition, then, otherwise.unwrap_or_else(|| self.nothing()))
            }
            StmtKind::Loop(written) => self.loop_(written),
            StmtKind::ForEach { variables, collection, body } => {
                self.for_each(variables, collection, body)
            }
            StmtKind::Switch(value, statements) => self.switch(value, statements),
            StmtKind::Select(subject, branches) => self.select(subject, branches),
            StmtKind::Try(body, catches) => self.try_(body, catches),
            StmtKind::Throw(value) => self.throw(value),
            StmtKind::Case(_) => {
                let error = Diagnostic::new(
                    Code::MisplacedJump,
                    self.span(),
                    "this label is outside a `switch`",
                );
                self.fail(
                    error.help("a label must stand directly between the braces of its `switch`"),
                )
            }
            StmtKind::Break(count) => self.leave(count, |exits| Some(exits.break_)),
            StmtKind::Continue => self.leave(1, |exits| exits.continue_),
            StmtKind::Label(name) => self.place_named_label(name),
            StmtKind::Goto(name) => self.goto_named(name),
            StmtKind::Return(values) => self.return_statement(values),
        }
    }

    /// Adds steps that make a call, and gives at least `count` of its results.
    pub(super) fn results(
        &mut self,
        written: &ast::Expr<'a>,
        count: usize,
        steps: &mut Vec<Expr>,
    ) -> Vec<Expr> {
        let call = self.expr(written);
        let given = self.program.types.members(call.ty).len();
        if given >= count.max(2) {
            return self.unpack(call, steps);
        } else if !call.is_error() {
            let error = Diagnostic::new(
                Code::Mismatch,
                written.span,
                format!("expected {} results", count.max(2)),
            );
            self.report(error.here(format!("this gives {given}")));
        }
        vec![self.poison(); count]
    }

    fn return_statement(&mut self, written: &[ast::Expr<'a>]) -> Expr {
        let function = self.current_function().expect("a statement is in a function");
        let (result, name) = (self.written_result(function), self.ast(function).name.text);
        let wanted = self.program.types.members(result);
        let mut values: Vec<Expr> = written
            .iter()
            .zip(&wanted)
            .map(|(value, &ty)| {
                let value = self.value_for(value, ty);
                if written.len() == 1 {
                    self.rules().observe(self, Event::Returned(&value, ty));
                }
                self.coerce(value, ty)
            })
            .collect();
        if result == Ty::Error {
            return self.poison();
        } else if let Some(extra) = written.get(wanted.len()) {
            let what = if wanted.is_empty() { "a value" } else { "this many values" };
            let error =
                Diagnostic::new(Code::Return, extra.span, format!("`{name}` cannot return {what}"));
            return self
                .fail(error.here(format!("it is declared to return {}", self.show(result))));
        } else if values.is_empty() && !wanted.is_empty() {
            let error =
                Diagnostic::new(Code::Return, self.span(), format!("`{name}` must return a value"));
            return self.fail(error.here(format!("expected {} here", self.show(result))));
        } else if values.len() < wanted.len() {
            self.rules().observe(self, Event::ShortReturn);
            values.extend(wanted[values.len()..].iter().map(|&ty| self.zero(ty)));
        }
        let value = match values.len() {
            0 => self.nothing(),
            1 => values.remove(0),
            _ => self.node(result, Kind::Tuple(values)),
        };
        self.return_(value)
    }
}
