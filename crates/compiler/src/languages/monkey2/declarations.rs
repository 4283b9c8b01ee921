//! The rules for declarations.

use pentad_parser::ast::{self, StmtKind};
use pentad_parser::{Code, Diagnostic, Privilege, Span};

use super::{INT, Monkey2};
use crate::check::{Checker, DeclarationRules};
use crate::ir::{ClassId, Expr, Ty};
use crate::optimise::fold;

impl DeclarationRules for Monkey2 {
    fn analyse(&self, c: &mut Checker) {
        let mut own = c.sources().iter().filter(|it| it.privilege != Privilege::Library);
        self.has_weak_references.set(own.any(|it| it.text.contains("WeakRef")));
    }

    fn initial_value<'a>(
        &self,
        c: &mut Checker<'a>,
        ty: Ty,
        written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        written.is_none().then(|| self.null(c, ty))
    }

    fn named_constant(&self, c: &mut Checker, _: &ast::Variable, value: Expr) -> Expr {
        let Some(enumeration) = self.enclosing_enum(c) else { return value };
        let mut value = c.coerce(value, INT);
        fold(&mut value);
        if value.constant().is_none() && !value.is_error() {
            return c.fail(Diagnostic::new(
                Code::NotConstant,
                value.span(),
                "an enum's member must be a constant",
            ));
        }
        value.retyped(enumeration)
    }

    fn check_class(&self, c: &mut Checker, class: ClassId) {
        c.width(c.type_of_class(class));
    }

    fn always_returns(
        &self,
        _: &Checker,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        const HELP: &str =
            "end it with `Return`; one inside a loop, `Select` or `Try` does not count";
        if body.iter().any(ends_flow) { Ok(()) } else { Err((function.name.span, HELP)) }
    }
}

fn ends_flow(statement: &ast::Stmt) -> bool {
    match statement.kind {
        StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue => true,
        StmtKind::Block(statements) => statements.iter().any(ends_flow),
        StmtKind::If { then, otherwise, .. } => ends_flow(then) && otherwise.is_some_and(ends_flow),
        _ => false,
    }
}
