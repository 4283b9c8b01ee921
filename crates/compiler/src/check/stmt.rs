//! Statements.

use pentad_parser::ast::{self, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::Checker;
use crate::tree::{Expr, LabelId, Place};
use crate::types::Ty;

#[derive(Clone, Copy)]
pub(super) struct LoopExits {
    break_: LabelId,
    continue_: LabelId,
}

impl<'a> Checker<'a> {
    /// Checks statements in the current scope.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt<'a>]) -> Vec<Expr> {
        let check = |stmt: &ast::Stmt<'a>| match stmt.kind {
            StmtKind::Declare(variables) => self.declaration(variables, stmt.span),
            _ => self.statement(stmt),
        };
        statements.iter().map(check).collect()
    }

    /// Checks a statement in a scope of its own.
    fn statement(&mut self, stmt: &ast::Stmt<'a>) -> Expr {
        let checked = self.nested(stmt.span, |c| c.scoped(|c| c.statement_kind(stmt)));
        checked.unwrap_or_else(|| self.nothing())
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.context.locals.mark();
        let checked = check(self);
        self.context.locals.release(mark);
        checked
    }

    fn statement_kind(&mut self, stmt: &ast::Stmt<'a>) -> Expr {
        self.locate(stmt.span, stmt.span);
        match stmt.kind {
            StmtKind::Empty => self.nothing(),
            StmtKind::Expr(expr) => {
                let effect = self.expr(expr);
                self.block(vec![effect])
            }
            StmtKind::Declare(variables) => self.declaration(variables, stmt.span),
            StmtKind::Block(statements) => {
                let steps = self.statements(statements);
                self.block(steps)
            }
            StmtKind::If { condition, then, otherwise } => {
                let (condition, then) = (self.condition(condition), self.statement(then));
                let otherwise = otherwise.map(|otherwise| self.statement(otherwise));
                self.choose(condition, then, otherwise.unwrap_or_else(|| self.nothing()))
            }
            StmtKind::Loop(loop_) => self.loop_(loop_, stmt.span),
            StmtKind::Break => self.leave_loop("break", stmt.span, |exits| exits.break_),
            StmtKind::Continue => self.leave_loop("continue", stmt.span, |exits| exits.continue_),
            StmtKind::Return(values) => self.return_statement(values.first(), stmt.span),
        }
    }

    fn declaration(&mut self, variables: &[ast::Variable<'a>], span: Span) -> Expr {
        let declare = |variable: &ast::Variable<'a>| {
            self.locate(span, variable.name.span);
            let ty = self.value_type(&variable.ty);
            let value = match variable.value {
                Some(value) => self.scoped(|c| c.value_as(value, ty)),
                None => self.zero(ty),
            };
            let local = self.declare_local(variable.name, ty);
            self.store(Place::Local(local), value)
        };
        let steps = variables.iter().map(declare).collect();
        self.block(steps)
    }

    fn condition(&mut self, condition: &ast::Expr<'a>) -> Expr {
        self.value_as(condition, Ty::BOOL)
    }

    /// The test goes at the bottom, so that each pass takes one jump.
    fn loop_(&mut self, loop_: &ast::Loop<'a>, span: Span) -> Expr {
        let [top, test, continue_, break_] = [(); 4].map(|()| self.new_label());
        let mut steps = self.statements(loop_.start);
        let condition = loop_.condition.map(|condition| self.condition(&condition));
        let step = self.statements(loop_.step);

        self.context.loops.push(LoopExits { break_, continue_ });
        let body = self.statement(&loop_.body);
        self.context.loops.pop();

        self.locate(span, span);
        let condition = condition.unwrap_or_else(|| self.constant(true));
        steps.extend([self.goto(test), self.label(top), body, self.label(continue_)]);
        steps.extend(step);
        steps.extend([self.label(test), self.goto_if(condition, top), self.label(break_)]);
        self.block(steps)
    }

    fn leave_loop(&mut self, keyword: &str, span: Span, exit: fn(&LoopExits) -> LabelId) -> Expr {
        if let Some(exits) = self.context.loops.last() {
            return self.goto(exit(exits));
        }
        let error =
            Diagnostic::new(Code::MisplacedJump, span, format!("`{keyword}` outside a loop"));
        self.report(error.here("no loop encloses this"));
        self.nothing()
    }

    fn return_statement(&mut self, value: Option<&ast::Expr<'a>>, span: Span) -> Expr {
        let function = self.context.function.expect("a statement is in a function");
        let (result, name) = (self.written_result(function), self.info(function).ast.name.text);
        let value = match (value, result) {
            (None, Ty::Void | Ty::Error) => self.nothing(),
            (None, _) => {
                let message = format!("`{name}` must return a value");
                let wanted = format!("expected {} here", self.show(result));
                self.fail(Diagnostic::new(Code::Return, span, message).here(wanted))
            }
            (Some(value), Ty::Void) => {
                let error = Diagnostic::new(
                    Code::Return,
                    value.span,
                    format!("`{name}` cannot return a value"),
                );
                self.fail(error.here("it has no result"))
            }
            (Some(value), _) => self.value_as(value, result),
        };
        self.return_(value)
    }
}
