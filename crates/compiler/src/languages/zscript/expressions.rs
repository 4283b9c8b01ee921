//! Literals, and which module builds each expression that is ZScript's own.

use pentad_bytecode::Op;
use pentad_parser::Span;
use pentad_parser::ast::{self, ExprKind, Literal, Name, UnaryOp};

use super::types::*;
use super::{ZScript, engine, runtime, verdict, warnings};
use crate::check::{Argument, Checker, Denotation, Entity, ExpressionRules, SymbolKind};
use crate::ir::{Base, Build, Expr, FunctionId, Kind, Place, Ty};

impl ExpressionRules for ZScript {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Unsigned(value) => c.constant(value as u32),
            Literal::Float(value) => c.constant(value),
            Literal::Symbol(name) => self.name_constant(c, name.as_bytes()),
            Literal::Text(bytes) => {
                warnings::string_literal(c, bytes);
                c.string(STRING, bytes)
            }
            Literal::Char(_) => unreachable!("the lexer makes none"),
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        Some(Entity::Value(match expr.kind {
            ExprKind::This => return self.this(c, expr.span),
            ExprKind::Super => {
                self.check_super(c, expr.span);
                return None;
            }
            ExprKind::Call { callee, arguments } => {
                self.check_form_of_call(c, callee);
                self.intrinsic(c, callee, arguments)?
            }
            ExprKind::Tuple(parts) => self.vector_literal(c, parts),
            ExprKind::Unary(op, operand)
                if matches!(op.kind, UnaryOp::SizeOf | UnaryOp::AlignOf) =>
            {
                self.measure(c, op.kind, operand)
            }
            // The sign of a literal is part of it, so `-1u` stays unsigned.
            ExprKind::Unary(
                op,
                &ast::Expr { kind: ExprKind::Literal(Literal::Unsigned(value)), .. },
            ) if op.kind == UnaryOp::Negate => c.constant((value as u32).wrapping_neg()),
            _ => return None,
        }))
    }

    fn special_name<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name<'a>,
        kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
        let class = c.enclosing_classes().next().filter(|_| !c.is_library(name.span))?;
        if !kinds.contains(&SymbolKind::Value) {
            verdict::check_callee(c, class, name);
            return None;
        } else if let Some(special) = self.engine_name(c, name) {
            return Some(special);
        }
        let is_field = |c: &mut Checker, class| {
            let member = c.nearest_member(class, name.key, kinds);
            member.is_some_and(|it| matches!(it.denotation, Denotation::Field(_)))
        };
        match c.receiver() {
            // An action function's `self` is a plain actor, whose fields come first.
            Some(this @ Expr { ty: Ty::Class(actor), .. })
                if actor != class && is_field(c, actor) =>
            {
                Some(c.declared_member(this.into(), name, kinds, name.span))
            }
            // Without an object, a field hides nothing.
            None if is_field(c, class) => {
                c.global_name(name, kinds).or_else(|| self.undeclared(c, name, kinds))
            }
            // Nor does a built-in function hide a class: the engine has both `floor` and `Floor`.
            _ if c.is_built_in_function(name.key)
                && c.nearest_member(class, name.key, kinds).is_none() =>
            {
                c.global_name(name, &[SymbolKind::Value, SymbolKind::Type])
            }
            _ => None,
        }
    }

    fn undeclared<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name<'a>,
        kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
        (engine::is_present(c) && kinds.contains(&SymbolKind::Value))
            .then(|| self.built_in_name(c, name))?
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.built_in_member(c, subject, name)
    }

    fn index<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.fixed_element(c, subject, &indices[0])
    }

    /// A destroyed object reads as null from anything but a local. A stored `float` reads as a `double`.
    fn load(&self, c: &mut Checker, place: Expr) -> Expr {
        let Kind::Read(Place { base, .. }) = &place.kind else { return place };
        let is_in_memory = matches!(base, Base::Field(..) | Base::Element(_) | Base::Target(_));
        let preparation = if let Base::Global(global) = *base {
            runtime::prepare_global(c, global)
        } else {
            None
        };
        let value = match (place.ty, self.brand_of(place.ty)) {
            (_, Some(Brand::Single(double))) => self.reprecise(c, place, double),
            (FLOAT, _) => place.convert(DOUBLE),
            (ty, _) if is_in_memory && self.object_class(c, ty).is_some() => {
                c.apply(Op::Weaken, [place], ty)
            }
            _ => place,
        };
        c.after(preparation.into_iter().collect(), value)
    }

    /// `null` may be given for an `out` parameter.
    fn stand_in_variable(&self, c: &mut Checker, value: &Expr, ty: Ty) -> Option<Expr> {
        (value.ty == Ty::Null).then(|| c.new_global("null", ty))
    }

    fn implicit_arguments(
        &self,
        c: &mut Checker,
        method: FunctionId,
        receiver: &mut Expr,
    ) -> Vec<Expr> {
        self.action_arguments(c, method, receiver)
    }

    fn gather(&self, c: &mut Checker, function: FunctionId, last: Expr, rest: Vec<Expr>) -> Expr {
        self.gather_extra_arguments(c, function, last, rest)
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        self.call_built_in(c, c.ast(function).name, receiver, arguments)
    }
}

impl ZScript {
    /// `self`, where it is not simply the method's object.
    fn this<'a>(&self, c: &mut Checker<'a>, span: Span) -> Option<Entity<'a>> {
        if let Some(variable) = c.local(Name { text: "self", key: "self", span }) {
            return Some(variable);
        }
        let this = c.receiver().filter(|_| verdict::is_in_const_method(c))?;
        let class = self.object_class(c, this.ty)?;
        Some(this.retyped(self.branded(c.types_mut(), Brand::ReadOnly(class))).into())
    }
}
