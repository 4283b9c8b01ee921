//! Tables, by constant keys.
//!
//! As in the handlers, the position that worked last time is tried in line. Code that goes on to use the same
//! key of the same table keeps the entry's address instead.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;
use pentad_bytecode::{ConstantId, FunctionId};

use super::Translator;
use super::dynamic::{Dynamic, DynamicPaths};
use crate::heap::offsets::{self, SHORT_TEXT_BYTES, table};
use crate::jit::abi::machine;
use crate::jit::routines;
use crate::layout::tag;
use crate::machine::FieldSite;

/// More would not stay in registers.
const MAX_KNOWN_ENTRIES: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct KnownEntry {
    table: [Value; 2],
    key: ConstantId,
    /// Null once a rare path has been taken, since that may have moved the entry.
    address: Variable,
}

impl Translator<'_, '_, '_> {
    /// For a path on which any table may change.
    pub(super) fn lose_entries(&mut self) {
        if !self.b.is_cold() {
            self.facts.entries.clear();
        }
        for entry in &self.facts.entries {
            let null = self.b.word(0);
            self.b.def_var(entry.address, null);
        }
    }

    fn entry(&mut self, any: Dynamic, key: ConstantId, ways: DynamicPaths) -> Value {
        let (table, entries) = (any.slots(), &self.facts.entries);
        if let Some(&known) = entries.iter().find(|it| (it.table, it.key) == (table, key)) {
            let (entry, found, lost) =
                (self.b.use_var(known.address), self.b.block(&[]), self.b.cold_block());
            self.b.branch(entry, true, found, (lost, &[]));
            self.b.enter(lost);
            let entry = self.cached_entry(any, ways);
            self.b.def_var(known.address, entry);
            self.b.go(found, &[]);
            self.b.enter(found);
            return self.b.use_var(known.address);
        }
        let entry = self.cached_entry(any, ways);
        // A look for a long key is charged, so it cannot be left out.
        if self.module.constants[key].bytes.len() <= SHORT_TEXT_BYTES {
            let address = self.b.declare_var(I64);
            self.b.def_var(address, entry);
            if self.facts.entries.len() == MAX_KNOWN_ENTRIES {
                self.facts.entries.remove(0);
            }
            self.facts.entries.push(KnownEntry { table, key, address });
        }
        entry
    }

    /// The address of the entry, if it is where this instruction found it last time.
    fn cached_entry(&mut self, any: Dynamic, ways: DynamicPaths) -> Value {
        let (site, slow) = (self.field_sites[&self.at] * size_of::<FieldSite>(), ways.paths.slow);
        self.need_tag(any, tag::TABLE, ways.foreign);
        let b = &mut *self.b;
        let sites = b.machine_word(machine::FIELD_SITES);
        let (position, used) = (
            b.load(I32, sites, site + offset_of!(FieldSite, position)),
            b.load(I32, any.payload, table::USED),
        );
        let is_within = b.ins().icmp(IntCC::UnsignedLessThan, position, used);
        b.need(is_within, slow);

        let entries = b.load(I64, any.payload, table::ENTRIES);
        let entry = b.element(entries, position, table::ENTRY_BYTES);
        let (found, wanted) = (
            b.load(I64, entry, table::KEY),
            b.load(I64, sites, site + offset_of!(FieldSite, key) + offsets::PAYLOAD),
        );
        let is_same = b.ins().icmp(IntCC::Equal, found, wanted);
        b.need(is_same, slow);
        let key_tag = b.load_byte(I32, entry, table::KEY_TAG);
        b.need_that(key_tag, IntCC::Equal, tag::BYTES as i64, slow);
        entry
    }

    fn constant_key(&mut self, key: ConstantId) -> Dynamic {
        let text = self.constant(key);
        self.tagged(tag::BYTES, text)
    }

    pub(super) fn table_field(&mut self, key: ConstantId, fallback: FunctionId) {
        let (any, ways) = (self.pop_dynamic(0), self.dynamic_paths(fallback));
        let entry = self.entry(any, key, ways);
        self.read_entry(entry, ways);
        let routine = (routines::TABLE_FIELD, self.field_sites[&self.at] as u32);
        self.join_dynamic(ways, routine, |it| vec![any, it.constant_key(key)]);
    }

    pub(super) fn table_set_field(&mut self, key: ConstantId, fallback: FunctionId) {
        let (value, any, ways) =
            (self.pop_dynamic(0), self.pop_dynamic(1), self.dynamic_paths(fallback));
        let entry = self.entry(any, key, ways);
        self.write_entry(entry, value, ways);
        let routine = (routines::TABLE_SET_FIELD, self.field_sites[&self.at] as u32);
        self.join_dynamic(ways, routine, |it| vec![any, it.constant_key(key), value]);
    }
}
