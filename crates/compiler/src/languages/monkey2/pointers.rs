//! `Varptr` and pointer arithmetic. A local whose address is taken moves to the heap, so that no
//! pointer can dangle.

use std::collections::BTreeMap;

use pentad_bytecode::{Op, UnaryOp};
use pentad_parser::ast::{self, BinaryOp, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::numbers::is_integral;
use super::{INT, Monkey2};
use crate::check::{Checker, Denotation, Entity};
use crate::ir::{
    Base, Body, Build, ClassId, Expr, FunctionId, Kind, MAX_TYPE_DEPTH, Place, Ty, Types,
};

pub(super) fn address_of<'a>(c: &mut Checker<'a>, written: &ast::Expr<'a>) -> Expr {
    match c.entity(written) {
        operand if operand.is_error() => c.poison(),
        Entity::Place(
            Expr { kind: Kind::Read(Place { base: Base::Target(address), .. }), .. },
            _,
        ) if matches!(address.ty, Ty::Borrow(_)) => {
            let error = Diagnostic::new(
                Code::Unsupported,
                written.span,
                "this struct is in use already, so nothing can point into its `Self`",
            );
            c.fail(error.help("declare the struct again, with this method"))
        }
        Entity::Place(place, _) if c.types().indirections(place.ty) >= MAX_TYPE_DEPTH => {
            let message = format!("this pointer's type would nest more than {MAX_TYPE_DEPTH} deep");
            c.fail(Diagnostic::new(Code::Limit, written.span, message))
        }
        Entity::Place(Expr { kind: Kind::Read(place), ty, .. }, None) => {
            let pointer = c.types_mut().pointer_to(ty);
            c.node(pointer, Kind::Address(place))
        }
        _ => c.fail(
            Diagnostic::new(Code::NotAssignable, written.span, "this has no address")
                .here("not a variable that can be assigned"),
        ),
    }
}

impl Monkey2 {
    /// Whether a method of a struct, or of one inside it, may take an address within its own value. All its
    /// methods then need the value to be where a pointer can lead.
    pub(super) fn is_addressed(&self, c: &mut Checker, class: ClassId) -> bool {
        if let Some(&known) = self.addressed.borrow().get(&class) {
            return known;
        }
        self.addressed.borrow_mut().insert(class, false);
        let constructors = c.constructors(class).iter().any(|&it| takes_address(c, it));
        let is_addressed = constructors
            || c.members_of(class).into_iter().any(|member| match member.denotation {
                Denotation::Function(method) => {
                    c.ast(method).role != Role::Static && takes_address(c, method)
                }
                Denotation::Field(field) => {
                    c.field_ast(field).value.is_some_and(|value| has_varptr(c, value.span))
                        || matches!(c.field_type(field), Ty::Struct(inner) if self.is_addressed(c, inner))
                }
                _ => false,
            });
        self.addressed.borrow_mut().insert(class, is_addressed);
        is_addressed
    }
}

/// It may be in a comment, which costs only a little speed.
fn has_varptr(c: &Checker, span: Span) -> bool {
    let mut words = c.source_text(span).as_bytes().windows("varptr".len());
    words.any(|it| it.eq_ignore_ascii_case(b"varptr"))
}

fn takes_address(c: &Checker, function: FunctionId) -> bool {
    matches!(c.ast(function).body, ast::Body::Block(_, span) if has_varptr(c, span))
}

pub(super) fn step(c: &Checker, pointer: Expr, distance: Expr) -> Expr {
    let ty = pointer.ty;
    if distance.constant() == Some(0.into()) {
        pointer
    } else {
        c.apply(Op::PointerStep, [pointer, distance], ty)
    }
}

pub(super) fn arithmetic(c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
    Some(match op {
        BinaryOp::Subtract if left.ty == right.ty => c.apply(Op::PointerDiff, [left, right], INT),
        BinaryOp::Add | BinaryOp::Subtract if is_integral(right.ty) => {
            let distance = c.coerce(right, INT);
            step(
                c,
                left,
                if op == BinaryOp::Add { distance } else { c.unary(UnaryOp::Neg, distance) },
            )
        }
        BinaryOp::Add if is_integral(left.ty) => {
            let (mut steps, distance) = (Vec::new(), c.coerce(left, INT));
            let distance = c.save(distance, &mut steps);
            c.after(steps, step(c, right, distance))
        }
        _ => return None,
    })
}

/// Gives each local that a pointer may lead to an array of one element to live in.
pub(super) fn move_addressed_locals(body: &mut Body, types: &mut Types) {
    let mut homes = BTreeMap::new();
    body.root.walk(&mut |expr| {
        if let (Ty::Pointer(_), Kind::Address(Place { base: Base::Local(local), .. })) =
            (expr.ty, &expr.kind)
        {
            homes
                .entry(*local)
                .or_insert_with(|| body.locals.push(types.array_of(body.locals[*local])));
        }
    });
    if homes.is_empty() {
        return;
    }
    let read = |local, site| Expr {
        kind: Kind::Read(Base::Local(local).into()),
        ty: body.locals[local],
        site,
    };
    body.root.walk(&mut |expr| {
        let site = expr.site;
        if let Some(place) = expr.place_mut()
            && let Some(&home) = place.local().and_then(|local| homes.get(&local))
        {
            place.base = Base::Element(Box::new([
                read(home, site),
                Expr { kind: Kind::Zero, ty: INT, site },
            ]));
        }
    });
    let make = |(&local, &home)| {
        read(local, body.root.site)
            .wrap(body.locals[home], |it| Kind::ArrayOf(vec![it]))
            .stored_in(home)
    };
    let mut steps: Vec<Expr> = homes.iter().map(make).collect();
    steps.push(body.root.take());
    body.root.kind = Kind::Sequence(steps);
}
