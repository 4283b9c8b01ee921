//! Assignment in all its forms.

use pentad_parser::ast::{self, BinaryOp, Fixity, Literal, Operator};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::{Checker, Entity, Event, ReadOnly};
use crate::ir::{Build, Expr, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn assignment(
        &mut self,
        op: Operator<Option<BinaryOp>>,
        target: &ast::Expr<'a>,
        value: &ast::Expr<'a>,
    ) -> Expr {
        let mut steps = Vec::new();
        let mut entity = self.entity(target);
        let value = match op.kind {
            None => match entity.ty().filter(|ty| matches!(ty, Ty::Function(_))) {
                Some(function) => self.value_as(value, function),
                None => self.value(value),
            },
            Some(kind) => {
                if let (Entity::Place(place, _), Some(key)) =
                    (&entity, self.rules().assigning_method(kind))
                    && self.has_member(place.ty, key)
                {
                    let right = self.value(value);
                    return self.call_member(entity, key, vec![right]);
                }
                self.pin(&mut entity, &mut steps);
                let (current, right) =
                    (self.value_of(entity.clone(), target.span), self.value(value));
                self.compound(Operator { kind, span: op.span }, current, right)
            }
        };
        let assignment = self.assign(entity, target.span, value);
        self.after(steps, assignment)
    }

    fn compound(&mut self, op: Operator<BinaryOp>, current: Expr, right: Expr) -> Expr {
        self.binary_operator(|rules, c, op, a, b| rules.compound(c, op, a, b), op, current, right)
    }

    pub(in crate::check) fn step(
        &mut self,
        op: Operator<BinaryOp>,
        fixity: Fixity,
        target: &ast::Expr<'a>,
    ) -> Expr {
        let mut steps = Vec::new();
        let mut entity = self.entity(target);
        self.pin(&mut entity, &mut steps);
        let mut old = self.value_of(entity.clone(), target.span);
        if fixity == Fixity::Postfix {
            old = self.save(old, &mut steps);
        }
        let one = self.rules().literal(self, Literal::Integer(1));
        let new = self.compound(op, old.clone(), one);
        let assignment = self.assign(entity, target.span, new);
        if fixity == Fixity::Prefix || assignment.is_error() {
            return self.after(steps, assignment);
        }
        steps.push(assignment);
        self.after(steps, old)
    }

    pub(in crate::check) fn assign_all(
        &mut self,
        targets: &[ast::Expr<'a>],
        call: &ast::Expr<'a>,
    ) -> Expr {
        let mut steps = Vec::new();
        for (target, result) in targets.iter().zip(self.results(call, targets.len(), &mut steps)) {
            let entity = self.entity(target);
            steps.push(self.assign(entity, target.span, result));
        }
        self.block(steps)
    }

    /// Gives the value stored.
    pub(crate) fn assign(&mut self, target: Entity<'a>, span: Span, value: Expr) -> Expr {
        if let Entity::Property(property) = target {
            return self.set_property(*property, span, value);
        }
        let Some(target) = self.assignable(target, span) else { return self.poison() };
        self.rules().observe(self, Event::Written { place: &target, value: &value });
        if self.rules().is_aggregate(self, target.ty) {
            return if value.is_error() {
                value
            } else {
                self.rules().assign_aggregate(self, target, value)
            };
        }
        let value = self.coerce(value, target.ty);
        let Kind::Read(place) = target.kind else { unreachable!("a place is read") };
        // The store fails, if at all, for its target's sake, so it keeps the target's site.
        Expr { kind: Kind::Assign(place, Box::new(value)), ..target }
    }

    /// The expression that reads a place, if the entity is one that may be changed.
    pub(super) fn assignable(&mut self, entity: Entity<'a>, span: Span) -> Option<Expr> {
        let reason = match entity {
            _ if entity.is_error() => return None,
            Entity::Place(place, None) => return Some(place),
            // The library does the host's own work.
            Entity::Place(place, _) if self.sources.has_host && self.is_library(span) => {
                return Some(place);
            }
            Entity::Place(_, Some(ReadOnly(reason))) => reason,
            _ => "not a variable, field or element",
        };
        self.report(
            Diagnostic::new(Code::NotAssignable, span, "cannot assign to this").here(reason),
        );
        None
    }

    /// Adds steps that evaluate the parts of an entity, so that it can then be named twice in a row.
    pub(crate) fn pin(&mut self, entity: &mut Entity<'a>, steps: &mut Vec<Expr>) {
        match entity {
            // Locals stand as they are only if no other part runs, since that could assign them.
            Entity::Place(Expr { kind: Kind::Read(place), .. }, _)
                if !place.parts().iter().all(Expr::is_repeatable) =>
            {
                for part in place.parts_mut() {
                    *part = self.save(part.take(), steps);
                }
            }
            Entity::Value(value) if !value.is_repeatable() => {
                *value = self.save(value.take(), steps)
            }
            Entity::Property(property) => {
                let receiver = property.getters.receiver.iter_mut();
                for (position, part) in
                    receiver.chain(property.indices.iter_mut().map(|it| &mut it.entity)).enumerate()
                {
                    // Only a receiver that the setter changes in place must stay a place.
                    if position > 0 || part.ty().is_some_and(Ty::is_reference) {
                        *part = self.value_of(part.clone(), self.span()).into();
                    }
                    self.pin(part, steps);
                }
            }
            _ => {}
        }
    }
}
