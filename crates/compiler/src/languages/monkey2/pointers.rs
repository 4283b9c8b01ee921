//! `Varptr` and pointer arithmetic. A local whose address is taken moves to the heap, so that no
//! pointer can dangle.

use std::collections::BTreeMap;

use pentad_bytecode::{Op, UnaryOp};
use pentad_parser::ast::{self, BinaryOp};
use pentad_parser::{Code, Diagnostic};

use super::INT;
use super::numbers::is_integral;
use crate::check::{Checker, Entity};
use crate::ir::{Base, Body, Build, Expr, Kind, MAX_TYPE_DEPTH, Place, Ty, Types};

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
                "a pointer into a struct's `Self` is outside what Pentad supports",
            );
            c.fail(error.help("take the address where the struct is declared, and pass that"))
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
