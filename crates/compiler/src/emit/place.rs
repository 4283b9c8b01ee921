//! Reads, writes and addresses places. A value of several machine values is moved one at a time.

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{self as bytecode, Op, Type};
use smallvec::SmallVec;

use super::Emitter;
use super::code::Writer;
use crate::ir::{Base, Body, Expr, Kind, LocalId, Place, Ty};

/// A function's machine locals: those of the tree, then scratch.
pub(super) struct Frame {
    pub(super) types: Vec<Type>,
    pub(super) starts: IndexVec<LocalId, usize>,
    scratch: HashMap<Type, Vec<usize>>,
}

type Scratch = SmallVec<[bytecode::LocalId; 8]>;

impl Frame {
    pub(super) fn new(emitter: &mut Emitter, body: &Body) -> Self {
        let mut types = Vec::new();
        let mut add = |&ty: &Ty| {
            let start = types.len();
            types.extend(emitter.lower(ty));
            start
        };
        let starts = body.locals.iter().map(&mut add).collect();
        Self { types, starts, scratch: HashMap::default() }
    }

    /// Distinct locals for values that are needed again before any other expression runs.
    fn scratch(&mut self, types: &[Type]) -> Scratch {
        let take = |(position, &ty): (usize, &Type)| {
            let pool = self.scratch.entry(ty).or_default();
            let taken = types[..position].iter().filter(|&&earlier| earlier == ty).count();
            if taken == pool.len() {
                pool.push(self.types.len());
                self.types.push(ty);
            }
            pool[taken].into()
        };
        types.iter().enumerate().map(take).collect()
    }
}

/// How a place is reached once its parts are on the stack.
#[derive(Clone, Copy)]
enum Access {
    Local(usize),
    Global(bytecode::GlobalId),
    Field(bytecode::FieldId),
    Element(u8),
    Target(u8),
}

impl Access {
    /// The instructions that read and write one of the place's machine values.
    fn member(self, member: usize) -> (Op, Op) {
        let byte = member as u8;
        match self {
            Self::Local(first) => {
                (Op::LocalGet((first + member).into()), Op::LocalSet((first + member).into()))
            }
            Self::Global(first) => (Op::GlobalGet(first + member), Op::GlobalSet(first + member)),
            Self::Field(first) => (Op::FieldGet(first + member), Op::FieldSet(first + member)),
            Self::Element(first) => (Op::ArrayGet(first + byte), Op::ArraySet(first + byte)),
            Self::Target(first) => (Op::PointerGet(first + byte), Op::PointerSet(first + byte)),
        }
    }
}

impl Writer<'_, '_> {
    fn access(&mut self, &Place { ref base, offset }: &Place) -> Access {
        match *base {
            Base::Local(local) => Access::Local(self.locals.starts[local] + offset),
            Base::Global(global) => Access::Global(self.emitter.global(global) + offset),
            Base::Field(_, field) => Access::Field(self.emitter.field(field) + offset),
            Base::Element(_) => Access::Element(offset as u8),
            Base::Target(_) => Access::Target(offset as u8),
        }
    }

    fn width(&self, ty: Ty) -> usize {
        self.emitter.program.types.width(ty)
    }

    /// Pops values of these types into scratch locals.
    fn stash(&mut self, types: &[Type], from: &Expr) -> Scratch {
        let scratch = self.locals.scratch(types);
        scratch.iter().rev().for_each(|&local| self.op(Op::LocalSet(local), from));
        scratch
    }

    fn fetch(&mut self, scratch: &[bytecode::LocalId], from: &Expr) {
        scratch.iter().for_each(|&local| self.op(Op::LocalGet(local), from));
    }

    fn part_types(&mut self, place: &Place) -> Vec<Type> {
        place.parts().iter().map(|part| self.emitter.value_type(part.ty)).collect()
    }

    pub(super) fn read(&mut self, place: &Place, expr: &Expr) {
        let (access, width) = (self.access(place), self.width(expr.ty));
        if width == 1 || place.parts().iter().all(Expr::is_repeatable) {
            for member in 0..width {
                self.values(place.parts());
                self.op(access.member(member).0, expr);
            }
            return;
        }
        self.values(place.parts());
        let types = self.part_types(place);
        let parts = self.stash(&types, expr);
        for member in 0..width {
            self.fetch(&parts, expr);
            self.op(access.member(member).0, expr);
        }
    }

    pub(super) fn assign(&mut self, place: &Place, value: &Expr, expr: &Expr) {
        if let Access::Local(first) = self.access(place) {
            return self.assign_local(first, value, expr);
        }
        self.values(place.parts());
        self.value(value);
        let (access, width) = (self.access(place), self.width(value.ty));
        if width == 1 || place.parts().is_empty() {
            (0..width).rev().for_each(|member| self.op(access.member(member).1, expr));
        } else {
            let parts = self.part_types(place);
            self.store_from_scratch(access, parts, value.ty, expr);
        }
    }

    /// Where it can, moves one machine value at a time, since `copies` can see through that.
    fn assign_local(&mut self, first: usize, value: &Expr, expr: &Expr) {
        let width = self.width(value.ty);
        let source = match &value.kind {
            Kind::Sequence(steps) => {
                let (last, earlier) =
                    steps.split_last().expect("a sequence with a value has steps");
                earlier.iter().for_each(|step| self.effect(step));
                return self.assign_local(first, last, expr);
            }
            // Two places of one type are the same or do not overlap.
            &Kind::Read(Place { base: Base::Local(local), offset }) => {
                self.locals.starts[local] + offset
            }
            // A later member may read the old value of an earlier one.
            Kind::Tuple(members) => {
                let (held, mut offset) = (self.locals.types.len(), 0);
                self.locals.types.extend(self.emitter.lower(value.ty));
                for member in members {
                    self.assign_local(held + offset, member, expr);
                    offset += self.width(member.ty);
                }
                held
            }
            _ => {
                self.value(value);
                return (first..first + width)
                    .rev()
                    .for_each(|local| self.op(Op::LocalSet(local.into()), expr));
            }
        };
        for member in 0..width {
            self.op(Op::LocalGet((source + member).into()), expr);
            self.op(Op::LocalSet((first + member).into()), expr);
        }
    }

    /// Assigns, and leaves the value on the stack.
    pub(super) fn assign_and_keep(&mut self, place: &Place, value: &Expr, expr: &Expr) {
        if place.parts().is_empty() {
            self.assign(place, value, expr);
            return self.read(place, expr);
        }
        self.values(place.parts());
        self.value(value);
        let (access, parts) = (self.access(place), self.part_types(place));
        let value = self.store_from_scratch(access, parts, value.ty, expr);
        self.fetch(&value, expr);
    }

    /// Stores the value of `element`, which is on the stack above an array and an index.
    pub(super) fn store_element(&mut self, element: &Expr) {
        if self.width(element.ty) == 1 {
            return self.op(Op::ArraySet(0), element);
        }
        let parts = vec![Type::Array(self.emitter.list(&[element.ty])), Type::I32];
        self.store_from_scratch(Access::Element(0), parts, element.ty, element);
    }

    /// Pops a place's parts and a value, and stores it; gives the scratch locals that still hold it.
    fn store_from_scratch(
        &mut self,
        access: Access,
        mut types: Vec<Type>,
        ty: Ty,
        from: &Expr,
    ) -> Scratch {
        let part_count = types.len();
        types.extend(self.emitter.lower(ty));
        let scratch = self.stash(&types, from);
        let (parts, value) = scratch.split_at(part_count);
        for (member, &local) in value.iter().enumerate() {
            self.fetch(parts, from);
            self.op(Op::LocalGet(local), from);
            self.op(access.member(member).1, from);
        }
        value.into()
    }

    pub(super) fn address(&mut self, place: &Place, expr: &Expr) {
        let ty = self.emitter.value_type(expr.ty);
        let (Type::Borrow(members) | Type::Pointer(members)) = ty else {
            unreachable!("not an address")
        };
        self.values(place.parts());
        let op = match self.access(place) {
            Access::Local(first) => return self.op(Op::LocalAddress(first.into(), members), expr),
            Access::Global(first) => Op::GlobalAddress(first, members),
            Access::Field(first) => Op::FieldAddress(first, members),
            Access::Element(first) => Op::ElementAddress(first, members),
            Access::Target(0) if self.emitter.value_type(place.parts()[0].ty) == ty => return,
            Access::Target(first) => Op::PointerNarrow(first, members),
        };
        self.op(op, expr);
        if matches!(ty, Type::Borrow(_)) {
            self.op(Op::ToBorrow, expr);
        }
    }
}
