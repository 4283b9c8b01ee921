//! Checks one function, from its signature to its last statement.

use pentad_parser::ast::{self, Modifier, Role};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::{Checker, Shadowing};
use crate::ir::{Build, Expr, FunctionId, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn check_function(&mut self, id: FunctionId) {
        let info = self.info(id);
        if !self.worklist.mark_checked(id) || self.is_exhausted() {
            return;
        }
        self.check_size(id);
        self.check_distinct(id);
        info.overrides.inspect(|&inherited| self.check_override(id, inherited));
        let ast::Function { name, modifiers, body, .. } = *info.ast;
        let (code, problem) = match body {
            ast::Body::Block(..) if modifiers.has(Modifier::Abstract) => {
                (Code::Declaration, "is abstract, so it cannot have a body")
            }
            ast::Body::Block(statements, span) => {
                return self
                    .outside_body(info.scope, name.span, |c| c.check_body(id, statements, span));
            }
            _ if modifiers.has(Modifier::Abstract) || self.is_library(name.span) => return,
            _ if modifiers.has(Modifier::Foreign) => {
                (Code::Foreign, "is native, so it needs the engine")
            }
            _ => (Code::Declaration, "has no body"),
        };
        self.report(Diagnostic::new(code, name.span, format!("`{}` {problem}", name.text)));
    }

    pub(super) fn check_body(&mut self, id: FunctionId, statements: &[ast::Stmt<'a>], span: Span) {
        let ast = self.ast(id);
        self.body.function = Some(id);
        let mut params = self.signature(id).params.clone().into_iter();
        if params.len() > ast.params.len() {
            // A lambda's extra parameter is what it captured, not an object of the program's.
            let first = params.next().map(|receiver| self.temporary(receiver));
            self.body.receiver = first.filter(|_| self.body.captures.is_none());
        }
        for (param, ty) in ast.params.iter().zip(params) {
            self.declare_local(param.name, ty);
        }
        if self.policy.shadowing == Shadowing::OuterAndParameters {
            self.body.locals.open_scope();
        }
        let mut steps = if ast.role == Role::Constructor {
            self.constructor_steps(id, statements)
        } else {
            self.statements(statements)
        };

        let result = self.written_result(id);
        if !matches!(result, Ty::Void | Ty::Error)
            && let Err((span, help)) = self.rules().always_returns(ast, statements)
        {
            let error = Diagnostic::new(
                Code::Return,
                span,
                format!("`{}` does not end by returning a value", ast.name.text),
            );
            self.report(error.here(format!("declared to return {}", self.show(result))).help(help));
        }
        self.locate_statement(Span { start: span.end.saturating_sub(1), ..span });
        steps.push(self.return_(self.zero(result)));
        steps.extend(self.finish_jumps());
        self.finish_body(id, steps);
    }

    /// The type that the function's `return` statements give.
    pub(in crate::check) fn written_result(&mut self, function: FunctionId) -> Ty {
        if self.ast(function).role == Role::Constructor {
            Ty::Void
        } else {
            self.signature(function).result
        }
    }

    /// Leaves the current function, with a value of its written result type.
    pub(crate) fn return_(&self, value: Expr) -> Expr {
        let gives_object = |it| {
            self.ast(it).role == Role::Constructor
                && self.program.functions[it].signature.result != Ty::Void
        };
        let value = match self.body.receiver {
            Some(this) if self.body.function.is_some_and(gives_object) => self.read_local(this),
            _ => value,
        };
        self.node(Ty::Void, Kind::Return(Box::new(value)))
    }
}
