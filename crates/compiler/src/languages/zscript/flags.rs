//! A flag is checked as a `bool` field. Only a finished body learns that it is a bit of another.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::BinaryOp as Bitwise;
use pentad_parser::ast::{Attribute, Name};

use super::ZScript;
use super::types::*;
use crate::check::{Checker, Declared, Denotation, SymbolKind};
use crate::ir::{Base, Body, Build, ClassId, Expr, FieldId, Kind, LocalId, Site, Ty, Types};

#[derive(Clone, Copy)]
pub(super) struct Bit {
    storage: FieldId,
    ty: Ty,
    mask: i32,
}

impl ZScript {
    pub(super) fn note_flag(&self, c: &mut Checker, declared: &Declared) {
        let Denotation::Field(flag) = declared.denotation else { return };
        if let [Attribute::BitOf(name, bit)] = *c.field_ast(flag).attributes
            && !self.flags.borrow().contains_key(&flag)
            && let Some(storage) = storage(c, c.field_owner(flag), name)
        {
            let bit = Bit { storage, ty: c.field_type(storage), mask: 1_i32.wrapping_shl(bit) };
            self.flags.borrow_mut().insert(flag, bit);
        }
    }
}

/// The field of this name, if it can hold flags.
pub(super) fn storage(c: &mut Checker, class: ClassId, name: Name) -> Option<FieldId> {
    match c.nearest_member(class, name.key, &[SymbolKind::Value])?.denotation {
        Denotation::Field(field) if matches!(c.field_type(field), INT | UINT) => Some(field),
        _ => None,
    }
}

pub(super) fn lower(flags: &HashMap<FieldId, Bit>, body: &mut Body, types: &Types) {
    if flags.is_empty() {
        return;
    }
    body.root.walk(&mut |expr| {
        if let Kind::Read(place) | Kind::Assign(place, _) = &expr.kind
            && let Base::Field(_, field) = place.base
            && let Some(&bit) = flags.get(&field)
        {
            let mut lowering = Lowering { site: expr.site, locals: &mut body.locals, types };
            *expr = lowering.access(expr.take(), bit);
        }
    });
}

struct Lowering<'b> {
    site: Site,
    locals: &'b mut IndexVec<LocalId, Ty>,
    types: &'b Types,
}

impl Lowering<'_> {
    fn access(&mut self, access: Expr, Bit { storage, ty, mask }: Bit) -> Expr {
        let (mut place, value) = match access.kind {
            Kind::Assign(place, value) => (place, Some(*value)),
            Kind::Read(place) => (place, None),
            _ => unreachable!("a flag is read or assigned"),
        };
        let (mut steps, object) = (Vec::new(), place.parts_mut()[0].take());
        let object = if value.is_some() { self.save(object, &mut steps) } else { object };
        let word = self.node(ty, Kind::Read(Base::Field(Box::new(object), storage).into()));
        let with =
            |b: &Self, op, mask: i32| b.arithmetic(op, word.clone().convert(INT), b.constant(mask));
        let Some(value) = value else { return with(self, Bitwise::And, mask).convert(BOOL) };
        let value = self.save(value, &mut steps);
        let changed = self.choose(
            value.clone(),
            with(self, Bitwise::Or, mask),
            with(self, Bitwise::And, !mask),
        );
        steps.push(self.store_in(&word, changed.convert(ty)));
        if access.ty == Ty::Void { self.block(steps) } else { self.after(steps, value) }
    }
}

impl Build for Lowering<'_> {
    fn node(&self, ty: Ty, kind: Kind) -> Expr {
        Expr { kind, ty, site: self.site }
    }

    fn types(&self) -> &Types {
        self.types
    }

    fn temporary(&mut self, ty: Ty) -> LocalId {
        self.locals.push(ty)
    }

    fn local_type(&self, local: LocalId) -> Ty {
        self.locals[local]
    }
}
