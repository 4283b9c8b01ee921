//! Plain and compound assignment.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Operator};
use pentad_parser::{Code, Diagnostic};

use super::Checker;
use crate::tree::{Expr, Kind, Place};

impl<'a> Checker<'a> {
    pub(super) fn assignment(
        &mut self,
        op: Operator<Option<BinaryOp>>,
        target: &ast::Expr<'a>,
        value: &ast::Expr<'a>,
    ) -> Expr {
        let is_this = matches!(target.kind, ExprKind::This);
        let (target, value) = (self.expr(target), self.value(value));
        let Expr { ty, site, .. } = target;
        let mut place = match target.kind {
            _ if target.is_error() => return target,
            Kind::Read(place) if !is_this => place,
            _ => {
                let error =
                    Diagnostic::new(Code::NotAssignable, site.span, "cannot assign to this");
                return self.fail(error.here("not a variable, field or element"));
            }
        };
        let mut steps = Vec::new();
        let value = match op.kind {
            None => value,
            Some(kind) => {
                self.pin(&mut place, &mut steps);
                let current = Expr { kind: Kind::Read(place.clone()), ty, site };
                self.binary_operator(Operator { kind, span: op.span }, current, value)
            }
        };
        let value = self.coerce(value, ty);
        // The store fails, if at all, for its target's sake.
        self.after(steps, Expr { kind: Kind::Assign(place, Box::new(value)), ty, site })
    }

    /// Adds steps that evaluate the parts of a place, so that it can then be named twice in a row.
    fn pin(&mut self, place: &mut Place, steps: &mut Vec<Expr>) {
        // Locals stand as they are only if no other part runs, since that could assign them.
        if !place.parts().iter().all(Expr::is_repeatable) {
            for part in place.parts_mut() {
                *part = self.save(part.take(), steps);
            }
        }
    }
}
