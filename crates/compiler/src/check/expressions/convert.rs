//! Conversions, implicit and explicit. Which ones exist is for the rules to say.

use crate::check::comparison_op;
use pentad_parser::{Code, Diagnostic, Span, ast};

use crate::check::{Checker, Entity};
use crate::ir::{Build, Expr, Kind, Ty};

impl<'a> Checker<'a> {
    pub(crate) fn value_as(&mut self, expr: &ast::Expr<'a>, ty: Ty) -> Expr {
        let value = self.value_for(expr, ty);
        self.coerce(value, ty)
    }

    /// A value that has yet to be converted. The type only chooses among functions of one name.
    pub(in crate::check) fn value_for(&mut self, expr: &ast::Expr<'a>, ty: Ty) -> Expr {
        let entity = self.entity(expr);
        self.entity_for(entity, expr.span, ty)
    }

    pub(super) fn entity_for(&mut self, entity: Entity<'a>, span: Span, ty: Ty) -> Expr {
        match entity {
            Entity::Functions(functions) => self.function_value(*functions, Some(ty)),
            _ => self.value_of(entity, span),
        }
    }

    pub(crate) fn try_convert(&mut self, value: Expr, to: Ty) -> Result<Expr, Expr> {
        if value.ty == to {
            return Ok(value);
        } else if value.is_error() || to == Ty::Error {
            return Ok(self.poison());
        }
        let converted = self.rules().convert(self, value, to);
        converted.or_else(|value| {
            if self.report_uncertainty(value.ty) { Ok(self.poison()) } else { Err(value) }
        })
    }

    /// Whether every value of one type converts implicitly to another.
    pub(crate) fn converts(&mut self, from: Ty, to: Ty) -> bool {
        let unknown = self.node(from, Kind::New);
        self.scoped(|c| c.capture(|c| c.try_convert(unknown, to).is_ok()).0)
    }

    /// Converts implicitly, or reports that the language does not.
    pub(crate) fn coerce(&mut self, value: Expr, to: Ty) -> Expr {
        let (from, span) = (value.ty, value.span());
        let converted =
            self.try_convert(value, to).inspect(|_| self.note_conversion(from, span, to));
        converted.unwrap_or_else(|value| {
            let (found, wanted) = (self.show(value.ty), self.show(to));
            let error = Diagnostic::new(
                Code::Mismatch,
                value.span(),
                format!("expected {wanted}, found {found}"),
            );
            let hint = self.rules().conversion_hint(self, value.ty, to);
            self.fail(error.here(format!("this is {found}")).maybe_help(hint))
        })
    }

    /// Converts an object to an ancestor of its class, or gives it back.
    pub(crate) fn upcast(&mut self, value: Expr, to: Ty) -> Result<Expr, Expr> {
        let (Ty::Class(class), Ty::Class(ancestor)) = (value.ty, to) else { return Err(value) };
        self.complete_class(class);
        if self.program.is_a(class, ancestor) {
            Ok(value.wrap(to, |it| Kind::Upcast(Box::new(it))))
        } else {
            Err(value)
        }
    }

    pub(super) fn cast(&mut self, arguments: Vec<Expr>, to: Ty) -> Expr {
        if to == Ty::Error || arguments.iter().any(Expr::is_error) {
            return self.poison();
        }
        let types: Vec<Ty> = arguments.iter().map(|argument| argument.ty).collect();
        self.explicitly(|c| c.rules().cast(c, arguments, to)).unwrap_or_else(|| {
            let (from, hint) = match types[..] {
                [from] => (self.show(from), self.rules().conversion_hint(self, from, to)),
                _ => (self.show_list(types), None),
            };
            let message = format!("there is no cast from {from} to {}", self.show(to));
            self.fail(Diagnostic::new(Code::Mismatch, self.span(), message).maybe_help(hint))
        })
    }

    pub(in crate::check) fn condition(&mut self, written: &ast::Expr<'a>) -> Expr {
        let value = self.value(written);
        if value.is_error() {
            return value;
        }
        let (from, condition) = (value.ty, self.rules().condition(self, value));
        // Where comparisons give integers, it is no news that one is a test.
        if !matches!(written.kind, ast::ExprKind::Binary(op, ..) if comparison_op(op.kind).is_some())
        {
            self.note_conversion(from, written.span, Ty::BOOL);
        }
        condition
    }
}
