//! `try` and `throw`. What is thrown travels as an `Any`.

use pentad_bytecode::Op;
use pentad_parser::{Code, Diagnostic, ast};

use crate::check::{Checker, Usage};
use crate::ir::{Build, Expr, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn try_(
        &mut self,
        body: &ast::Stmt<'a>,
        catches: &[ast::Catch<'a>],
    ) -> Expr {
        self.body.require_own_frame();
        let (thrown, body) = (self.temporary(Ty::Any), self.statement(body));
        self.body.jumps.caught.push(thrown);
        let end = self.new_label();
        let mut handler = Vec::new();
        for catch in catches {
            handler.push(self.scoped(|c| {
                let (any, throwable) = (c.read_local(thrown), c.throwable());
                let ty = c.declared_type_of(&catch.variable, Usage::Local).unwrap_or(throwable);
                if c.upcast(c.zero(ty), throwable).is_err() && ty != throwable && ty != Ty::Error {
                    let message = format!(
                        "{} cannot be thrown, since it is not {}",
                        c.show(ty),
                        c.show(throwable)
                    );
                    c.report(Diagnostic::new(Code::Mismatch, catch.variable.ty.span, message));
                }
                let local = c.declare_local(catch.variable.name, ty);
                let (fits, value) = match ty {
                    Ty::Any => (c.constant(true), any),
                    _ => (
                        c.node(Ty::BOOL, Kind::Holds(Box::new(any.clone()), ty)),
                        c.node(ty, Kind::Unwrap(Box::new(any))),
                    ),
                };
                let steps = vec![value.stored_in(local), c.statement(&catch.body), c.goto(end)];
                c.when(fits, c.block(steps))
            }));
        }
        self.body.jumps.caught.pop();
        handler.extend([
            self.apply(Op::Rethrow, [self.read_local(thrown)], Ty::Void),
            self.label(end),
        ]);
        self.node(Ty::Void, Kind::Try(thrown, Box::new([body, self.block(handler)])))
    }

    /// Runs a statement, and ends the run in the language's way if it throws.
    pub(in crate::check) fn catching_all(&mut self, body: Expr) -> Expr {
        self.body.require_own_frame();
        let thrown = self.temporary(Ty::Any);
        let handler = self.uncaught(self.read_local(thrown));
        self.node(Ty::Void, Kind::Try(thrown, Box::new([body, handler])))
    }

    fn uncaught(&mut self, thrown: Expr) -> Expr {
        let Some(handler) = self.policy.uncaught_handler else {
            return self.apply(Op::Rethrow, [thrown], Ty::Void);
        };
        let value = match self.throwable() {
            Ty::Any => thrown,
            class => thrown.wrap(class, |any| Kind::Unwrap(Box::new(any))),
        };
        self.call_helper(handler, [value])
    }

    /// The type of what may be thrown.
    fn throwable(&mut self) -> Ty {
        self.policy.throwable_class.map_or(Ty::Any, |key| Ty::Class(self.library_class(key, &[])))
    }

    pub(super) fn throw(&mut self, written: Option<&ast::Expr<'a>>) -> Expr {
        self.worklist.throws = true;
        let any = match (written, self.body.jumps.caught.last()) {
            (Some(written), _) => {
                let throwable = self.throwable();
                let value = self.value_as(written, throwable);
                self.to_any(value)
            }
            (None, Some(&caught)) => self.read_local(caught),
            (None, None) => {
                return self.fail(Diagnostic::new(
                    Code::MisplacedJump,
                    self.span(),
                    "there is nothing to throw again here",
                ));
            }
        };
        self.apply(Op::Throw, [any], Ty::Void)
    }
}
