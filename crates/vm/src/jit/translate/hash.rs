//! Searches of hash arrays.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use pentad_bytecode::Type;

use super::Translator;
use crate::heap::offsets::hashing::{FOLD, IN_USE, MIX, SHIFT};
use crate::heap::{HashArray, Text, offsets, with_unit};
use crate::jit::{routines, shortcuts};

impl Translator<'_, '_, '_> {
    /// An integer's first few probes, which are free, are done in line.
    pub(super) fn hash_find(&mut self) {
        let (ty, element_slots) = (self.type_at(0), self.element_slots(1));
        let routine = routines::hash_find(ty, element_slots);
        if let Type::Str(unit) = ty {
            let shortcut = with_unit!(unit, U => shortcuts::hash_find::<Text<U>> as *const ());
            let ([array, key], slots) =
                (self.top_two(), self.b.constant(I32, element_slots.into()));
            return self.by_shortcut(shortcut, &[array, key, slots], routine);
        }
        let (key, array, paths) = (self.pop(), self.pop(), self.paths(Some(Type::I32)));
        let (cell, bits) = (self.or_empty(array), self.b.bits(key));
        let (length, absent) = (self.length(cell), self.b.constant(I32, u32::MAX.into()));
        self.b.need_or(length, paths.done, &[absent]);

        let b = &mut *self.b;
        let folded = if b.type_of(key) == I32 {
            key
        } else {
            let high = b.ins().ushr_imm_u(key, 32);
            let [low, high] = [key, high].map(|half| b.ins().ireduce(I32, half));
            let high = b.ins().imul_imm_u(high, i64::from(FOLD));
            b.ins().iadd(low, high)
        };
        let mixed = b.ins().imul_imm_u(folded, i64::from(MIX));
        let shifted = b.ins().ushr_imm_u(mixed, i64::from(SHIFT));
        let hash = b.ins().bxor(mixed, shifted);
        let (stored, mask) =
            (b.ins().bor_imm_u(hash, i64::from(IN_USE)), b.ins().iadd_imm_s(length, -1));
        let end = b.ins().iadd_imm_u(hash, i64::from(HashArray::<u64>::FREE_PROBES));
        let (probe, other, data) =
            (b.block(&[I32]), b.block(&[]), b.load(I64, cell, offsets::DATA));
        b.go(probe, &[hash]);

        b.switch_to_block(probe);
        let cursor = b.block_params(probe)[0];
        let position = b.ins().band(cursor, mask);
        let element = b.element(data, position, 8 * element_slots as usize);
        let found = b.load(I32, element, 0);
        b.need_or(found, paths.done, &[absent]);
        for (found, wanted) in [(found, stored), (b.load(I64, element, 8), bits)] {
            let is_same = b.ins().icmp(IntCC::Equal, found, wanted);
            b.need(is_same, other);
        }
        b.go(paths.done, &[position]);

        b.enter(other);
        let next = b.ins().iadd_imm_u(cursor, 1);
        let goes_on = b.ins().icmp(IntCC::NotEqual, next, end);
        b.ins().brif(goes_on, probe, &[next.into()], paths.slow, &[]);
        b.seal_block(probe);
        self.join(paths, |it| it.run_routine(routine, &[array, key]));
    }
}
