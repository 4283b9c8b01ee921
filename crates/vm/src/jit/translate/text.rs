//! Strings.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use pentad_bytecode::{Op, Type, Unit};

use super::Translator;
use super::machine::Paths;
use crate::exec::select::Question;
use crate::heap::offsets::{LETTERS, SHORT_TEXT_BYTES, SHORT_UNITS};
use crate::heap::with_unit;
use crate::jit::abi::machine;
use crate::jit::{routines, shortcuts};
use crate::link::question;
use crate::machine::Routine;

impl Translator<'_, '_, '_> {
    fn unit_at(&self, depth: usize) -> Unit {
        let Type::Str(unit) = self.type_at(depth) else { unreachable!("not a string") };
        unit
    }

    pub(super) fn string_at(&mut self) {
        let (unit, index, text) = (self.unit_at(1), self.pop(), self.pop());
        let (paths, cell) = (self.paths(Some(unit.scalar().into())), self.or_empty(text));
        let (length, data) = (self.length(cell), self.data(cell));
        let is_within = self.b.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.b.need(is_within, paths.slow);
        // A displaced string has no address.
        self.b.need(data, paths.slow);
        let address = self.b.element(data, index, unit.scalar().size() as usize);
        let found = self.load_packed(unit.scalar(), address);
        self.b.go(paths.done, &[found]);
        self.join(paths, |it| it.run_routine(routines::string_at(unit), &[text, index]));
    }

    /// The unit, if this instruction calls the native that makes a string of one.
    pub(super) fn makes_letter(&self) -> Option<Unit> {
        let Op::CallNative(native) = self.region.op(self.at) else { return None };
        match &*self.module.natives[native].name {
            "str8.of_unit" => Some(Unit::Byte),
            "str16.of_unit" => Some(Unit::Wide),
            _ => None,
        }
    }

    /// That is how some languages index a string, so the heap's shared ones are found in line.
    pub(super) fn letter(&mut self, unit: Unit, routine: Routine) {
        let (code, paths) = (self.pop(), self.paths(Some(Type::Str(unit))));
        self.b.need_that(code, IntCC::UnsignedLessThan, 256, paths.slow);
        let letters = self.b.machine_word(machine::HEAP + LETTERS);
        let known = self.b.element(letters, code, 8);
        let (letter, fuel) =
            (self.b.load(I64, known, unit as usize * 256 * 8), self.b.use_var(self.fuel));
        self.b.need(letter, paths.slow);
        self.b.need(fuel, paths.slow);
        let left = self.b.ins().iadd_imm_s(fuel, -1);
        self.b.def_var(self.fuel, left);
        self.b.go(paths.done, &[letter]);
        self.join(paths, |it| it.run_routine(routine, &[code]));
    }

    pub(super) fn concatenate(&mut self) {
        let (unit, [left, right]) = (self.unit_at(0), self.top_two());
        let shortcut = with_unit!(unit, U => shortcuts::concatenate::<U> as *const ());
        let arguments = [self.b.machine(), left, right];
        self.by_shortcut(shortcut, &arguments, routines::concatenate(unit));
    }

    pub(super) fn compare_strings(&mut self) {
        let question = question(&self.region.function.code[self.at.index() + 1..]);
        let (unit, routine) =
            (self.unit_at(0), routines::compare_strings(self.unit_at(0), question));
        if question == Question::Order {
            let shortcut = with_unit!(unit, U => shortcuts::order::<U> as *const ());
            return self.by_shortcut(shortcut, &self.top_two(), routine);
        }
        let (b, a, paths) = (self.pop(), self.pop(), self.paths(Some(Type::I32)));
        self.test_strings(unit, [a, b], false, paths);
        self.join(paths, |it| it.run_routine(routine, &[a, b]));
    }

    /// Gives `if_equal` or its opposite, unless that depends on the units of long strings.
    pub(super) fn test_strings(
        &mut self,
        unit: Unit,
        strings: [Value; 2],
        if_equal: bool,
        paths: Paths,
    ) {
        let [equal, unequal] =
            [if_equal, !if_equal].map(|answer| self.b.constant(I32, answer.into()));
        let cells = strings.map(|text| self.or_empty(text));
        let [length, other_length] = cells.map(|cell| self.length(cell));
        let b = &mut *self.b;
        let are_as_long = b.ins().icmp(IntCC::Equal, length, other_length);
        b.need_or(are_as_long, paths.done, &[unequal]);
        let are_two = b.ins().icmp(IntCC::NotEqual, cells[0], cells[1]);
        b.need_or(are_two, paths.done, &[equal]);

        // Short strings are padded with zeros to a whole word.
        let start = b.word(0);
        let size = b.element(start, length, unit.scalar().size() as usize);
        b.need_that(size, IntCC::UnsignedLessThanOrEqual, SHORT_TEXT_BYTES as i64, paths.slow);
        let next_word = b.block(&[I64]);
        b.go(next_word, &[start]);
        b.switch_to_block(next_word);
        let offset = b.block_params(next_word)[0];
        let has_more = b.ins().icmp(IntCC::UnsignedLessThan, offset, size);
        b.need_or(has_more, paths.done, &[equal]);
        let [word, other_word] = cells.map(|cell| {
            let address = b.ins().iadd(cell, offset);
            b.load(I64, address, SHORT_UNITS)
        });
        let (are_same, next) =
            (b.ins().icmp(IntCC::Equal, word, other_word), b.ins().iadd_imm_u(offset, 8));
        b.ins().brif(are_same, next_word, &[next.into()], paths.done, &[unequal.into()]);
        b.seal_block(next_word);
    }
}
