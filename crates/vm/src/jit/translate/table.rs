//! Tables, by keys that are computed. As in the handlers, the list is tried in line.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pentad_bytecode::{FunctionId, Type};

use super::Translator;
use super::builder::MEMORY;
use super::dynamic::{Dynamic, DynamicPaths};
use super::machine::Paths;
use crate::heap::Any;
use crate::heap::offsets::{self, table};
use crate::jit::{routines, shortcuts};
use crate::layout::tag;

impl Translator<'_, '_, '_> {
    fn is_table(&mut self, any: Dynamic) -> Value {
        self.b.ins().icmp_imm_u(IntCC::Equal, any.tag, tag::TABLE as i64)
    }

    pub(super) fn table_or_empty(&mut self, any: Dynamic) -> Value {
        let is_table = self.is_table(any);
        self.empty_unless(is_table, any.payload)
    }

    pub(super) fn table_kind(&mut self) {
        let any = self.pop_dynamic(0);
        let (is_table, done, none) =
            (self.is_table(any), self.b.block(&[I32]), self.b.constant(I32, u32::MAX.into()));
        self.b.need_or(is_table, done, &[none]);
        let kind = self.b.load(I32, any.payload, table::KIND);
        self.b.go(done, &[kind]);
        let kind = self.b.enter(done)[0];
        self.push(kind);
    }

    pub(super) fn table_len(&mut self) {
        let any = self.pop_dynamic(0);
        let cell = self.table_or_empty(any);
        let length = self.length(cell);
        let length = self.b.bits(length);
        self.push(length);
    }

    pub(super) fn table_copy(&mut self) {
        let source = self.pop_dynamic(0);
        let paths = Paths { done: self.b.block(&[I64, I64]), slow: self.b.block(&[]) };
        self.need_tag(source, tag::TABLE, paths.slow);
        let arguments = [self.b.machine(), source.payload];
        let copy = self.b.call_host(shortcuts::copy_table as *const (), &arguments, Some(I64))[0];
        self.b.need(copy, paths.slow);
        self.b.go(paths.done, &[source.tag, copy]);
        self.join(paths, |it| it.run_routine(routines::table_copy(), &source.slots()));
    }

    /// The address of an element of the list. Any other key goes to `missing`, and so may what is no table.
    fn list_element(
        &mut self,
        table: Dynamic,
        key: Dynamic,
        ways: DynamicPaths,
        missing: Block,
    ) -> Value {
        let view = self.view_of(&table.slots());
        if view.is_none() {
            self.need_tag(table, tag::TABLE, ways.foreign);
        }
        self.need_tag(key, tag::INTEGER, missing);
        let length = view.map_or_else(|| self.length(table.payload), |view| view.0);
        let length = self.b.bits(length);
        let is_within = self.b.ins().icmp(IntCC::UnsignedLessThan, key.payload, length);
        self.b.need(is_within, missing);
        let list = view.map_or_else(|| self.data(table.payload), |view| view.1);
        self.b.element(list, key.payload, size_of::<Any>())
    }

    /// The address of a key's entry, if it is found for free.
    fn find_entry(&mut self, table: Dynamic, key: Dynamic, otherwise: Block) -> Value {
        let arguments = [table.payload, key.tag, key.payload];
        let entry = self.b.call_host(shortcuts::table_entry as *const (), &arguments, Some(I64))[0];
        self.b.need(entry, otherwise);
        entry
    }

    pub(super) fn read_entry(&mut self, entry: Value, ways: DynamicPaths) {
        let value =
            [self.b.load_byte(I64, entry, table::VALUE_TAG), self.b.load(I64, entry, table::VALUE)];
        self.b.go(ways.paths.done, &value);
    }

    pub(super) fn write_entry(&mut self, entry: Value, value: Dynamic, ways: DynamicPaths) {
        self.b.ins().istore8(MEMORY, value.tag, entry, table::VALUE_TAG as i32);
        self.b.store(value.payload, entry, table::VALUE);
        self.b.go(ways.paths.done, &[]);
    }

    pub(super) fn table_get(&mut self, fallback: FunctionId) {
        let (key, table, ways) =
            (self.pop_dynamic(0), self.pop_dynamic(1), self.dynamic_paths(fallback));
        let misses_often = self.misses_often();
        let is_warm = misses_often || ways.foreign != ways.paths.slow;
        let missing = if is_warm { self.b.block(&[]) } else { ways.paths.slow };
        let element = self.list_element(table, key, ways, missing);
        let value = self.load_value(Type::Any, element, 0);
        self.b.go(ways.paths.done, &value);
        if is_warm {
            self.b.enter(missing);
            self.need_tag(table, tag::TABLE, ways.foreign);
            if misses_often {
                let entry = self.find_entry(table, key, ways.paths.slow);
                self.read_entry(entry, ways);
            } else {
                self.b.go(ways.paths.slow, &[]);
            }
        }
        self.join_dynamic(ways, (routines::TABLE_GET, 0), |_| vec![table, key]);
    }

    pub(super) fn table_set(&mut self, fallback: FunctionId) {
        let (value, key, table) = (self.pop_dynamic(0), self.pop_dynamic(1), self.pop_dynamic(2));
        let (ways, misses_often) = (self.dynamic_paths(fallback), self.misses_often());
        let missing = if misses_often { self.b.block(&[]) } else { self.b.cold_block() };
        let element = self.list_element(table, key, ways, missing);
        self.b.store_slots(&value.slots(), element, 0);
        self.b.go(ways.paths.done, &[]);

        self.b.enter(missing);
        self.need_tag(table, tag::TABLE, ways.foreign);
        if misses_often {
            let absent = self.b.cold_block();
            let entry = self.find_entry(table, key, absent);
            self.write_entry(entry, value, ways);
            self.b.enter(absent);
        }
        self.append(table, key, value, ways);
        self.join_dynamic(ways, (routines::TABLE_SET, 0), |_| vec![table, key, value]);
    }

    /// Extends the list of a table of kind 0, if that takes neither room nor a look at the entries.
    fn append(&mut self, table: Dynamic, key: Dynamic, value: Dynamic, ways: DynamicPaths) {
        let slow = ways.paths.slow;
        self.need_tag(key, tag::INTEGER, slow);
        let [length, capacity, used, kind] =
            [offsets::LENGTH, offsets::CAPACITY, table::USED, table::KIND]
                .map(|it| self.b.load(I32, table.payload, it));
        let (obstacles, end) = (self.b.ins().bor(used, kind), self.b.bits(length));
        self.b.need_that(obstacles, IntCC::Equal, 0, slow);
        for (relation, a, b) in
            [(IntCC::Equal, key.payload, end), (IntCC::UnsignedLessThan, length, capacity)]
        {
            let test = self.b.ins().icmp(relation, a, b);
            self.b.need(test, slow);
        }
        let (list, longer) = (self.data(table.payload), self.b.ins().iadd_imm_u(length, 1));
        let element = self.b.element(list, end, size_of::<Any>());
        self.b.store_slots(&value.slots(), element, 0);
        self.b.store(longer, table.payload, offsets::LENGTH);
        self.b.go(ways.paths.done, &[]);
    }
}
