//! Where values sit in objects, elements, frames and globals, and which of them the collector
//! must follow.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{ClassId, FieldId, Function, ListId, LocalId, Module, Scalar, Type, Unit};

pub(crate) const SLOT_BYTES: u32 = 8;

/// The first slot of an `any`, which says what the second holds.
pub(crate) mod tag {
    use super::{Scalar, Type, Unit};

    pub(crate) const EMPTY: u64 = 0;
    /// From this tag up, the payload is a reference.
    pub(crate) const FIRST_TRACED: u64 = 0x10;
    pub(crate) const INTEGER: u64 = of(Type::Scalar(Scalar::I64));
    pub(crate) const DOUBLE: u64 = of(Type::Scalar(Scalar::F64));
    pub(crate) const BOOL: u64 = of(Type::BOOL);
    pub(crate) const BYTES: u64 = of(Type::Str(Unit::Byte));
    pub(crate) const TABLE: u64 = FIRST_TRACED + 5;

    pub(crate) const fn of(ty: Type) -> u64 {
        match ty {
            Type::Scalar(scalar) => 1 + scalar as u64,
            Type::Str(Unit::Byte) => FIRST_TRACED,
            Type::Str(Unit::Wide) => FIRST_TRACED + 1,
            Type::Object(_) => FIRST_TRACED + 2,
            Type::Array(_) => FIRST_TRACED + 3,
            Type::Function(_) => FIRST_TRACED + 4,
            Type::Any | Type::Pointer(_) | Type::Borrow(_) => panic!("an `any` cannot hold this"),
        }
    }
}

/// A value that may keep a cell alive, by the index of its first slot.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Traced {
    /// A reference or null. A pointer starts with one, to the cell that it points into.
    Reference(u32),
    Any(u32),
}

impl Traced {
    pub(crate) fn of(ty: Type, slot: u32) -> Option<Self> {
        match ty {
            Type::Scalar(_) => None,
            Type::Any => Some(Self::Any(slot)),
            _ => Some(Self::Reference(slot)),
        }
    }
}

/// Consecutive slots.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slots {
    pub(crate) count: u32,
    pub(crate) traced: Vec<Traced>,
}

impl Slots {
    /// Adds room for a value; gives its first slot.
    pub(crate) fn append(&mut self, ty: Type) -> u32 {
        let slot = self.count;
        self.traced.extend(Traced::of(ty, slot));
        self.count += ty.slots();
        slot
    }
}

index_vec::define_index_type! {
    /// What a heap cell is. Classes come first, so a [`ClassId`] is also its shape.
    pub(crate) struct ShapeId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// An object or closure: these slots follow the header.
    Record(Slots),
    /// An array.
    Sequence(Element),
    Text(Unit),
    Table,
}

#[derive(Debug)]
pub(crate) enum Element {
    /// One scalar, in no more bytes than it needs.
    Packed(Scalar),
    Slots(Slots),
}

impl Element {
    pub(crate) fn stride(&self) -> usize {
        match self {
            Self::Packed(scalar) => scalar.size() as usize,
            Self::Slots(slots) => (slots.count * SLOT_BYTES) as usize,
        }
    }
}

/// The slots of a closure.
pub(crate) mod closure {
    pub(crate) const ENVIRONMENT: u32 = 0;
    pub(crate) const FUNCTION: u32 = 1;
    /// Whether the function takes the environment, which may itself be null.
    pub(crate) const IS_BOUND: u32 = 2;
    /// The two lists of its signature, for `any.is`.
    pub(crate) const SIGNATURE: u32 = 3;
    pub(super) const SLOTS: u32 = 4;
}

#[derive(Debug)]
pub(crate) struct Layouts {
    pub(crate) shapes: IndexVec<ShapeId, Shape>,
    /// Each field's first slot in its object.
    pub(crate) field_slots: IndexVec<FieldId, u32>,
    /// Each member's first slot in its list, then the slots of the whole list.
    member_slots: IndexVec<ListId, Vec<u32>>,
    first_array: ShapeId,
    first_builtin: ShapeId,
}

impl Layouts {
    pub(crate) fn new(module: &Module) -> Self {
        let mut own_fields: IndexVec<ClassId, Vec<FieldId>> =
            index_vec![vec![]; module.classes.len()];
        for (id, field) in module.fields.iter_enumerated() {
            own_fields[field.owner].push(id);
        }
        let mut field_slots = index_vec![0; module.fields.len()];
        let mut records = IndexVec::<ClassId, Slots>::new();
        for (class, fields) in module.classes.iter().zip(own_fields) {
            let mut slots = class.base.map(|base| records[base].clone()).unwrap_or_default();
            for field in fields {
                field_slots[field] = slots.append(module.fields[field].ty);
            }
            records.push(slots);
        }
        let mut shapes: IndexVec<ShapeId, Shape> = records.into_iter().map(Shape::Record).collect();

        let first_array = shapes.next_idx();
        let mut member_slots = IndexVec::new();
        for (id, members) in module.lists.iter_enumerated() {
            let mut slots = Slots::default();
            let mut starts: Vec<u32> = members.iter().map(|&ty| slots.append(ty)).collect();
            starts.push(slots.count);
            member_slots.push(starts);
            let packed = module.packed_element(Type::Array(id));
            shapes.push(Shape::Sequence(packed.map_or(Element::Slots(slots), Element::Packed)));
        }

        let first_builtin = shapes.next_idx();
        let environment = Traced::Reference(closure::ENVIRONMENT);
        shapes.extend([
            Shape::Text(Unit::Byte),
            Shape::Text(Unit::Wide),
            Shape::Record(Slots { count: closure::SLOTS, traced: vec![environment] }),
            Shape::Table,
        ]);
        Self { shapes, field_slots, member_slots, first_array, first_builtin }
    }

    /// The shape of the cells made for a reference type.
    pub(crate) fn shape_of(&self, ty: Type) -> ShapeId {
        match ty {
            Type::Object(class) => ShapeId::new(class.index()),
            Type::Array(members) => self.first_array + members.index(),
            Type::Str(Unit::Byte) => self.first_builtin,
            Type::Str(Unit::Wide) => self.first_builtin + 1,
            Type::Function(_) => self.closure_shape(),
            _ => unreachable!("{ty:?} is not a reference type"),
        }
    }

    pub(crate) fn closure_shape(&self) -> ShapeId {
        self.first_builtin + 2
    }

    /// The number that a shape of `earlier` has here, where classes and lists have been added.
    pub(crate) fn renumbered(&self, earlier: &Self, shape: ShapeId) -> ShapeId {
        let starts =
            [(earlier.first_builtin, self.first_builtin), (earlier.first_array, self.first_array)];
        let group = starts.into_iter().find(|&(old, _)| shape >= old);
        group.map_or(shape, |(old, new)| new + (shape - old))
    }

    pub(crate) fn table_shape(&self) -> ShapeId {
        self.first_builtin + 3
    }

    /// The slots that follow the header of an object or closure.
    pub(crate) fn record_slots(&self, shape: ShapeId) -> u32 {
        match &self.shapes[shape] {
            Shape::Record(slots) => slots.count,
            _ => unreachable!("not a record"),
        }
    }

    pub(crate) fn element(&self, shape: ShapeId) -> Option<&Element> {
        match &self.shapes[shape] {
            Shape::Sequence(element) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn member_slot(&self, members: ListId, member: u8) -> u32 {
        self.member_slots[members][usize::from(member)]
    }

    /// Those of a list's members that may keep a cell alive.
    pub(crate) fn traced_members(&self, list: ListId) -> &[Traced] {
        match self.element(self.shape_of(Type::Array(list))) {
            Some(Element::Slots(slots)) => &slots.traced,
            _ => &[],
        }
    }

    /// The first slot and the type of each parameter and local; and all their slots, of which only the
    /// locals' are traced.
    pub(crate) fn variables(
        &self,
        module: &Module,
        function: &Function,
    ) -> (IndexVec<LocalId, (u32, Type)>, Slots) {
        let params = function.signature.params;
        let mut slots = Slots { count: self.list_slots(params), traced: Vec::new() };
        let variables = (module.lists[params].iter().zip(0..=u8::MAX))
            .map(|(&ty, member)| (self.member_slot(params, member), ty))
            .chain(function.locals.iter().map(|&ty| (slots.append(ty), ty)))
            .collect();
        (variables, slots)
    }

    pub(crate) fn list_slots(&self, list: ListId) -> u32 {
        self.member_slots[list].last().copied().unwrap_or(0)
    }
}
