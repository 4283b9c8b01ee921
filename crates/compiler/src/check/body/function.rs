//! Checks one function, from its signature to its last statement.

use pentad_parser::ast::{self, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic, Privilege, Span};

use crate::check::{Checker, Event, Shadowing};
use crate::ir::{Build, Expr, FunctionId, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn check_function(&mut self, id: FunctionId) {
        let info = self.info(id);
        if !self.is_in_focus(info.ast.extent())
            || !self.worklist.mark_checked(id)
            || self.is_exhausted()
        {
            return;
        }
        self.complete_override(id);
        self.check_size(id);
        self.check_distinct(id);
        self.check_overriding(id);
        let ast::Function { name, modifiers, body, .. } = *info.ast;
        let (code, problem) = match body {
            ast::Body::Block(..) if modifiers.has(Modifier::Abstract) => {
                (Code::Declaration, "is abstract, so it cannot have a body")
            }
            ast::Body::Block(statements, span) => {
                let check = |c: &mut Self| {
                    c.outside_body(info.scope, name.span, |c| c.check_body(id, statements, span))
                };
                let is_generic =
                    info.owner.is_some_and(|class| !self.type_arguments(class).is_empty());
                let relies_on_host =
                    self.sources.has_host && self.is_library(name.span) && !is_generic;
                return if relies_on_host {
                    self.check_against_host(id, check)
                } else {
                    check(self)
                };
            }
            ast::Body::Native(native) if self.is_lent(name.span) => return self.import(id, native),
            _ if self.sources[name.span.file].privilege == Privilege::Dependency
                && !modifiers.has(Modifier::Abstract) =>
            {
                // So a run-time error names the line that has called it.
                self.program.functions[id].span = self.library_span();
                return self.define(id, |c, params| c.rules().stand_in(c, id, params));
            }
            _ if modifiers.has(Modifier::Abstract) || !self.is_program(name.span) => return,
            _ if modifiers.has(Modifier::Foreign) => {
                (Code::Foreign, "is native, which only the engine's own functions can be")
            }
            _ => (Code::Declaration, "has no body"),
        };
        self.report(Diagnostic::new(code, name.span, format!("`{}` {problem}", name.text)));
    }

    /// Hosts differ. A function of the library that does not fit this one fails only if it is called.
    fn check_against_host(&mut self, id: FunctionId, check: impl FnOnce(&mut Self)) {
        let ((), reports) = self.capture(check);
        let error = reports.into_iter().find(Diagnostic::is_error);
        let has_gaps =
            self.program.body_mut(id).is_some_and(|body| body.root.any(&mut Expr::is_error));
        if error.is_some() || has_gaps {
            let cause = error.map_or("it lacks a type".into(), |error| error.message);
            let message = format!(
                "Pentad's `{}` does not fit this engine: {cause}",
                self.program.functions[id].name.replace("._", ".")
            );
            let result = self.signature(id).result;
            self.define(id, |c, _| c.abort(&message, result));
        }
    }

    pub(super) fn check_body(&mut self, id: FunctionId, statements: &[ast::Stmt<'a>], span: Span) {
        let ast = self.ast(id);
        self.body.function = Some(id);
        let mut params = self.signature(id).params.clone().into_iter();
        if params.len() > self.parameter_count(id) {
            // A lambda's extra parameter is what it captured, not an object of the program's.
            let first = params.next().map(|receiver| self.temporary(receiver));
            self.body.receiver = first.filter(|_| self.body.captures.is_none());
        }
        for (key, ty) in self.implicit_parameters(id).map(|it| it.others).unwrap_or_default() {
            params.next();
            self.declare_local(Name { text: key, key, ..ast.name }, ty);
        }
        for (param, ty) in ast.params.iter().zip(&mut params) {
            match self.body.locals.find(param.name.key) {
                Some(_) if self.policy.shadowing == Shadowing::OuterAndParameters => {
                    self.temporary(ty)
                }
                _ => self.declare_local(param.name, ty),
            };
        }
        params.for_each(|left_out| _ = self.temporary(left_out));
        if self.policy.shadowing == Shadowing::OuterAndParameters {
            self.body.locals.open_scope();
        }
        let mut steps = if ast.role == Role::Constructor {
            self.constructor_steps(id, statements)
        } else {
            self.statements(statements)
        };

        self.rules().observe(self, Event::Finished(&steps));
        let result = self.written_result(id);
        if !matches!(result, Ty::Void | Ty::Error)
            && let Err((span, help)) = self.rules().always_returns(self, ast, statements)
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
