//! Fields that are parts of others: a flag is a bit of an integer, and an actor's `VelX` a component of
//! its `Vel`. They are checked as fields of their own. Only a finished body learns what they are.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::BinaryOp as Bitwise;
use pentad_parser::ast::{Attribute, Name};

use super::types::*;
use super::{ZScript, engine};
use crate::check::{Checker, Denotation, SymbolKind};
use crate::ir::{Base, Body, Build, ClassId, Expr, FieldId, Kind, LocalId, Place, Site, Ty, Types};

#[derive(Clone, Copy)]
pub(super) enum Alias {
    Bit(Bit),
    Component(FieldId, usize),
}

#[derive(Clone, Copy)]
pub(super) struct Bit {
    storage: FieldId,
    ty: Ty,
    mask: i32,
}

/// The engine's `Actor` has these prefixes before `x`, `y` and `z`, for the components of these vectors.
const COMPONENTS: [(&str, &str); 4] =
    [("", "pos"), ("vel", "vel"), ("mom", "vel"), ("scale", "scale")];

impl ZScript {
    /// Must be called for each field that a body uses.
    pub(super) fn note_field(&self, c: &mut Checker, field: FieldId) {
        if !self.aliases.borrow().contains_key(&field)
            && let Some(alias) = alias_of(c, field)
        {
            self.aliases.borrow_mut().insert(field, alias);
        }
    }
}

fn alias_of(c: &mut Checker, field: FieldId) -> Option<Alias> {
    let (ast, owner) = (c.field_ast(field), c.field_owner(field));
    if let [Attribute::BitOf(name, bit)] = *ast.attributes {
        let storage = storage(c, owner, name)?;
        return Some(Alias::Bit(Bit {
            storage,
            ty: c.field_type(storage),
            mask: 1_i32.wrapping_shl(bit),
        }));
    }
    let (offset, prefix) = ['x', 'y', 'z']
        .into_iter()
        .enumerate()
        .find_map(|(offset, axis)| Some((offset, ast.name.key.strip_suffix(axis)?)))?;
    let (_, vector) = COMPONENTS
        .into_iter()
        .find(|&(known, _)| known == prefix && engine::class(c, "actor") == Some(owner))?;
    let vector = field_named(c, owner, vector)?;
    (vector_size(c.field_type(vector))? > offset).then_some(Alias::Component(vector, offset))
}

/// The field of this name, if it can hold flags.
pub(super) fn storage(c: &mut Checker, class: ClassId, name: Name) -> Option<FieldId> {
    field_named(c, class, name.key).filter(|&field| matches!(c.field_type(field), INT | UINT))
}

pub(super) fn field_named(c: &mut Checker, class: ClassId, key: &str) -> Option<FieldId> {
    match c.nearest_member(class, key, &[SymbolKind::Value])?.denotation {
        Denotation::Field(field) => Some(field),
        _ => None,
    }
}

pub(super) fn lower(aliases: &HashMap<FieldId, Alias>, body: &mut Body, types: &Types) {
    if aliases.is_empty() {
        return;
    }
    body.root.walk(&mut |expr| {
        let is_address = matches!(expr.kind, Kind::Address(_));
        let Some(Place { base: Base::Field(_, field), offset }) = expr.place_mut() else { return };
        match aliases.get(field) {
            Some(&Alias::Component(vector, component)) => (*field, *offset) = (vector, component),
            Some(&Alias::Bit(bit)) if !is_address => {
                let mut lowering = Lowering { site: expr.site, locals: &mut body.locals, types };
                *expr = lowering.access(expr.take(), bit);
            }
            _ => {}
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
