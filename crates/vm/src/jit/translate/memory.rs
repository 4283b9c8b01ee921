//! Objects, arrays and pointers.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pentad_bytecode::{ClassId, ListId, Scalar, Type};

use super::builder::MEMORY;
use super::data::ClassFact;
use super::machine::Paths;
use super::{Translator, scalar_type};
use crate::heap::{HEADER_BYTES, Heap, MAX_SMALL_BYTES, offsets};
use crate::jit::abi::machine;
use crate::jit::helpers::Fault;
use crate::jit::routines;
use crate::layout::Element;

/// Is read in place of null, to save a branch. It passes for an empty array, string or table.
static EMPTY_CELL: [u64; 8] = [0; 8];

const FIRST_FIELD: u32 = (HEADER_BYTES / 8) as u32;

impl Translator<'_, '_, '_> {
    /// `cell` if the test is not 0.
    pub(super) fn empty_unless(&mut self, test: Value, cell: Value) -> Value {
        let empty = self.b.address(&raw const EMPTY_CELL);
        self.b.ins().select(test, cell, empty)
    }

    pub(super) fn or_empty(&mut self, cell: Value) -> Value {
        if self.facts.not_null.contains(&cell) { cell } else { self.empty_unless(cell, cell) }
    }

    pub(super) fn length(&mut self, cell: Value) -> Value {
        self.b.load(I32, cell, offsets::LENGTH)
    }

    pub(super) fn data(&mut self, cell: Value) -> Value {
        self.b.load(I64, cell, offsets::DATA)
    }

    fn is_alive(&mut self, cell: Value) -> Value {
        let is_deleted = self.b.load_byte(I32, cell, offsets::IS_DELETED);
        self.b.ins().icmp_imm_u(IntCC::Equal, is_deleted, 0)
    }

    /// Traps if the reference is null or deleted.
    pub(super) fn pop_usable(&mut self) -> Value {
        let cell = self.pop();
        if self.facts.not_null.insert(cell) {
            self.check(cell, Fault::Null);
        }
        if self.program.hazards.deletion {
            let is_alive = self.is_alive(cell);
            self.check(is_alive, Fault::Deleted);
        }
        cell
    }

    pub(super) fn class_fact(&mut self, object: Value, fact: ClassFact) -> Value {
        let table = self.surroundings.data.class_table(self.program, fact);
        let (table, class) = (self.b.address(table), self.b.load(I32, object, offsets::SHAPE));
        let entry = self.b.element(table, class, size_of::<u32>());
        self.b.load(I32, entry, 0)
    }

    /// Takes the next cell of the current run, which is zeroed, or goes to `otherwise`.
    pub(super) fn bump(&mut self, bytes: usize, otherwise: Block) -> Value {
        let [start, end] = offsets::free_run(bytes).map(|offset| machine::HEAP + offset);
        let (cell, end) = (self.b.machine_word(start), self.b.machine_word(end));
        let is_ready = self.b.ins().icmp(IntCC::NotEqual, cell, end);
        self.b.need(is_ready, otherwise);
        let next = self.b.ins().iadd_imm_u(cell, bytes as i64);
        self.b.set_machine_word(start, next);
        cell
    }

    pub(super) fn new_object(&mut self, class: ClassId) {
        let (ty, layouts) = (Type::Object(class), &self.program.layouts);
        let shape = layouts.shape_of(ty);
        let bytes = Heap::record_bytes(layouts.record_slots(shape));
        if bytes > MAX_SMALL_BYTES {
            return self.on_machine();
        }
        let paths = self.paths(Some(ty));
        let (cell, number) =
            (self.bump(bytes, paths.slow), self.b.constant(I32, shape.raw().into()));
        self.b.store(number, cell, offsets::SHAPE);
        self.b.go(paths.done, &[cell]);
        self.join(paths, |it| it.run_routine(routines::new_object(ty, shape), &[]));
        self.facts.not_null.extend(self.operands.last());
    }

    pub(super) fn field_get(&mut self, ty: Type, slot: u32) {
        let object = self.pop_usable();
        self.push_from(ty, object, FIRST_FIELD + slot);
    }

    pub(super) fn field_set(&mut self, ty: Type, slot: u32) {
        let (value, object) = (self.pop_value(ty), self.pop_usable());
        self.b.store_slots(&value, object, FIRST_FIELD + slot);
    }

    pub(super) fn field_address(&mut self, slot: u32) {
        let pointer = [self.pop_usable(), self.b.word(8 * i64::from(FIRST_FIELD + slot))];
        self.push_all(&pointer);
    }

    pub(super) fn is_null(&mut self) {
        let (cell, null) = (self.pop(), self.b.word(0));
        self.push_equality(cell, null);
    }

    pub(super) fn push_equality(&mut self, a: Value, b: Value) {
        let is_equal = self.b.ins().icmp(IntCC::Equal, a, b);
        let is_equal = self.b.flag(is_equal);
        self.push(is_equal);
    }

    pub(super) fn same_reference(&mut self) {
        let (b, a) = (self.pop(), self.pop());
        if self.program.hazards.deletion {
            for (one, other) in [(a, b), (b, a)] {
                let cell = self.or_empty(one);
                let cell = self.empty_unless(other, cell);
                let is_alive = self.is_alive(cell);
                self.check(is_alive, Fault::Deleted);
            }
        }
        self.push_equality(a, b);
    }

    pub(super) fn weaken(&mut self) {
        if self.program.hazards.retirement {
            let object = self.pop();
            let cell = self.or_empty(object);
            let (flags, null) = (self.b.load_byte(I32, cell, offsets::FLAGS), self.b.word(0));
            let is_retired = self.b.ins().band_imm_u(flags, i64::from(offsets::RETIRED));
            let object = self.b.ins().select(is_retired, null, object);
            self.push(object);
        }
    }

    pub(super) fn downcast(&mut self, class: ClassId) {
        let object = self.pop();
        // The empty cell has the shape of the first class, and null stays null whatever that is.
        let cell = self.or_empty(object);
        let (is_instance, null) = (self.class_fact(cell, ClassFact::IsA(class)), self.b.word(0));
        let object = self.b.ins().select(is_instance, object, null);
        self.push(object);
    }

    pub(super) fn array_len(&mut self) {
        let array = self.pop_usable();
        let length = self.length(array);
        self.push(length);
    }

    pub(super) fn count(&mut self) {
        let sequence = self.pop();
        let cell = self.or_empty(sequence);
        let length = self.length(cell);
        self.push(length);
    }

    /// Of the elements of the array at `depth`, or of the target of the pointer there.
    fn members(&self, depth: usize) -> ListId {
        match self.type_at(depth) {
            Type::Array(members) | Type::Pointer(members) | Type::Borrow(members) => members,
            ty => unreachable!("{ty:?} has no members"),
        }
    }

    /// The type of one of those, and its first slot.
    fn member(&self, depth: usize, member: u8) -> (Type, u32) {
        let members = self.members(depth);
        (
            self.module.lists[members][usize::from(member)],
            self.program.layouts.member_slot(members, member),
        )
    }

    pub(super) fn element_slots(&self, depth: usize) -> u32 {
        self.program.layouts.list_slots(self.members(depth))
    }

    fn element_kind(&self, depth: usize) -> (usize, Option<Scalar>) {
        let layouts = &self.program.layouts;
        let element =
            layouts.element(layouts.shape_of(self.type_at(depth))).expect("it is an array");
        (element.stride(), if let Element::Packed(scalar) = *element { Some(scalar) } else { None })
    }

    /// Pops an index and an array; gives the element's address. A deleted array has no elements.
    fn pop_element(&mut self, stride: usize) -> Value {
        let (index, array, bad) = (self.pop(), self.pop(), self.b.cold_block());
        let view = self.view_of(&[array]);
        if view.is_none() && self.facts.not_null.insert(array) {
            self.b.need(array, bad);
        }
        let length = view.map_or_else(|| self.length(array), |view| view.0);
        let is_within = self.b.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.b.need(is_within, bad);
        self.write_trap(bad, Fault::Element, Some([array, index]));
        let data = view.map_or_else(|| self.data(array), |view| view.1);
        self.b.element(data, index, stride)
    }

    pub(super) fn load_packed(&mut self, scalar: Scalar, address: Value) -> Value {
        let ins = self.b.ins();
        match scalar {
            Scalar::Bool | Scalar::U8 => ins.uload8(I32, MEMORY, address, 0),
            Scalar::I8 => ins.sload8(I32, MEMORY, address, 0),
            Scalar::U16 => ins.uload16(I32, MEMORY, address, 0),
            Scalar::I16 => ins.sload16(I32, MEMORY, address, 0),
            _ => ins.load(scalar_type(scalar), MEMORY, address, 0),
        }
    }

    pub(super) fn element_get(&mut self, member: u8) {
        let ((stride, packed), (ty, slot)) = (self.element_kind(1), self.member(1, member));
        let element = self.pop_element(stride);
        match packed.map(|scalar| self.load_packed(scalar, element)) {
            Some(value) => self.push(value),
            None => self.push_from(ty, element, slot),
        }
    }

    pub(super) fn element_set(&mut self, member: u8) {
        let ((stride, packed), (ty, slot)) = (self.element_kind(2), self.member(2, member));
        let (value, element) = (self.pop_value(ty), self.pop_element(stride));
        match packed.map(Scalar::size) {
            Some(1) => drop(self.b.ins().istore8(MEMORY, value[0], element, 0)),
            Some(2) => drop(self.b.ins().istore16(MEMORY, value[0], element, 0)),
            Some(_) => self.b.store(value[0], element, 0),
            None => self.b.store_slots(&value, element, slot),
        }
    }

    pub(super) fn element_address(&mut self, member: u8) {
        let ((stride, _), (_, slot)) = (self.element_kind(1), self.member(1, member));
        let (index, array) = (self.pop(), self.pop_usable());
        let (index, member) = (self.b.ins().sextend(I64, index), self.b.word(8 * i64::from(slot)));
        let offset = self.b.element(member, index, stride);
        self.push_all(&[array, offset]);
    }

    /// Growth within the capacity is done in line.
    pub(super) fn resize(&mut self) {
        let routine = self.interpreter_routine().expect("`array.resize` has one");
        let (length, array, paths) = (self.pop(), self.pop(), self.paths(None));
        let cell = self.or_empty(array);
        let (old, capacity) = (self.length(cell), self.b.load(I32, cell, offsets::CAPACITY));
        for (relation, bound) in
            [(IntCC::UnsignedGreaterThan, old), (IntCC::UnsignedLessThanOrEqual, capacity)]
        {
            let test = self.b.ins().icmp(relation, length, bound);
            self.b.need(test, paths.slow);
        }
        self.b.store(length, cell, offsets::LENGTH);
        self.b.go(paths.done, &[]);
        self.join(paths, |it| it.run_routine(routine, &[array, length]));
    }

    /// The address of a pointer's target, unless that is in an array or cannot be used.
    fn target(&mut self, [owner, offset]: [Value; 2], paths: Paths) -> Value {
        let (address, found) = (self.b.ins().iadd(owner, offset), self.b.block(&[]));
        let (owned, unowned) = (self.b.block(&[]), self.b.block(&[]));
        self.b.ins().brif(owner, owned, &[], unowned, &[]);
        self.b.enter(unowned);
        self.b.ins().brif(offset, found, &[], paths.slow, &[]);

        self.b.enter(owned);
        let shape = self.b.load(I32, owner, offsets::SHAPE);
        self.b.need_that(
            shape,
            IntCC::UnsignedLessThan,
            self.module.classes.len() as i64,
            paths.slow,
        );
        if self.program.hazards.deletion {
            let is_alive = self.is_alive(owner);
            self.b.need(is_alive, paths.slow);
        }
        self.b.go(found, &[]);
        self.b.enter(found);
        address
    }

    fn pop_pointer(&mut self) -> [Value; 2] {
        let (offset, owner) = (self.pop(), self.pop());
        [owner, offset]
    }

    pub(super) fn pointer_get(&mut self, member: u8) {
        let (ty, slot) = self.member(0, member);
        let (pointer, paths) = (self.pop_pointer(), self.paths(Some(ty)));
        let target = self.target(pointer, paths);
        let value = self.load_value(ty, target, slot);
        self.b.go(paths.done, &value);
        self.join(paths, |it| it.run_slow_path(&pointer, Some(ty)));
    }

    pub(super) fn pointer_set(&mut self, member: u8) {
        let (ty, slot) = self.member(1, member);
        let (value, pointer, paths) = (self.pop_value(ty), self.pop_pointer(), self.paths(None));
        let target = self.target(pointer, paths);
        self.b.store_slots(&value, target, slot);
        self.b.go(paths.done, &[]);
        self.join(paths, |it| it.run_slow_path(&[&pointer[..], &value].concat(), None));
    }
}
