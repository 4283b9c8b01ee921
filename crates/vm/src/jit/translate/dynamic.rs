//! `any`: its tests, conversions and arithmetic, and the calls of fallbacks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pentad_bytecode::{BinaryOp, CompareOp, FunctionId, Scalar, Type, Unit};

use super::calls::Callee;
use super::machine::Paths;
use super::{Translator, Values, slot_types};
use crate::jit::helpers::{Fallback, Fault, Work};
use crate::jit::{routines, shortcuts};
use crate::layout::tag;
use crate::machine::Run;

/// The two slots of an `any`.
#[derive(Clone, Copy)]
pub(super) struct Dynamic {
    pub(super) tag: Value,
    pub(super) payload: Value,
}

impl Dynamic {
    pub(super) fn slots(self) -> [Value; 2] {
        [self.tag, self.payload]
    }
}

/// The paths of an instruction that has a fallback.
#[derive(Clone, Copy)]
pub(super) struct DynamicPaths {
    pub(super) paths: Paths,
    /// For operands that are sure to need the fallback. It is the slow path, unless that has been seen
    /// to be called often.
    pub(super) foreign: Block,
    fallback: FunctionId,
}

impl Translator<'_, '_, '_> {
    /// Pops the operand that was at `depth`, as an `any` whatever it is.
    pub(super) fn pop_dynamic(&mut self, depth: usize) -> Dynamic {
        let (ty, payload) = (self.type_at(depth), self.pop());
        if ty == Type::Any {
            return Dynamic { tag: self.pop(), payload };
        }
        self.tagged(tag::of(ty), payload)
    }

    pub(super) fn tagged(&mut self, tag: u64, value: Value) -> Dynamic {
        Dynamic { tag: self.b.word(tag as i64), payload: self.b.bits(value) }
    }

    pub(super) fn may_be(&self, value: Dynamic, tag: u64) -> bool {
        self.b.known(value.tag).is_none_or(|known| known == tag)
    }

    pub(super) fn need_tag(&mut self, value: Dynamic, tag: u64, otherwise: Block) {
        if self.b.known(value.tag) != Some(tag) {
            self.b.need_that(value.tag, IntCC::Equal, tag as i64, otherwise);
        }
    }

    /// Whether the interpreter has often [missed](crate::jit::misses) at this instruction.
    pub(super) fn misses_often(&self) -> bool {
        // It is the last of those that were linked for it.
        let instr = self.program.instr(self.region.label(self.at + 1) - 1);
        self.surroundings.misses.are_common_at(instr) && !self.b.is_cold()
    }

    pub(super) fn dynamic_paths(&mut self, fallback: FunctionId) -> DynamicPaths {
        let results = &self.module.lists[self.module.functions[fallback].signature.results];
        let paths = self.paths(results.first().copied());
        let foreign = if self.program.is_warm(fallback) && !self.b.is_cold() {
            self.b.block(&[])
        } else {
            paths.slow
        };
        DynamicPaths { paths, foreign, fallback }
    }

    /// Writes the slow path, which tries a routine and then the fallback; and pushes the result.
    pub(super) fn join_dynamic(
        &mut self,
        DynamicPaths { paths, foreign, fallback }: DynamicPaths,
        (run, immediate): (Run, u32),
        operands: impl Fn(&mut Self) -> Vec<Dynamic>,
    ) {
        let slots = |it: &mut Self| -> Values {
            operands(it).into_iter().flat_map(Dynamic::slots).collect()
        };
        let (safepoint, results) =
            (self.fallback_safepoints[&self.at], self.module.functions[fallback].signature.results);
        if foreign != paths.slow {
            self.b.enter(foreign);
            let arguments = slots(self);
            let result = self.call(Callee::Known(fallback), &arguments, results, safepoint);
            self.open_views(None, self.at);
            self.b.go(paths.done, &result);
        }
        self.join(paths, |it| {
            let (slot, arguments) = (it.home(it.operands.len()), slots(it));
            // The instruction's own safepoint, if it has one, has the same roots.
            let instr =
                it.safepoints.get(&it.at).map_or_else(|| it.region.label(it.at), |own| own.instr);
            it.store_roots(safepoint);
            it.store_in_frame(&arguments, slot);
            let fallback =
                Some(Fallback { function: fallback, call: it.program.instr(safepoint.instr) });
            let on_failure = it.failure_path();
            it.call_machine(instr, Work::Routine { run, immediate, slot, fallback }, on_failure);
            it.open_views(None, it.at);
            let result = it.module.lists[results].first();
            result.map(|&ty| it.load_from_frame(ty, slot)).unwrap_or_default()
        });
    }

    pub(super) fn wrap(&mut self) {
        let (ty, mut any) = (self.type_at(0), self.pop_dynamic(0));
        if !matches!(ty, Type::Scalar(_) | Type::Str(_)) {
            let empty = self.b.word(tag::EMPTY as i64);
            any.tag = self.b.ins().select(any.payload, any.tag, empty);
        }
        self.push_all(&any.slots());
    }

    pub(super) fn has_tag(&mut self, tag: u64) {
        let (any, tag) = (self.pop_dynamic(0), self.b.word(tag as i64));
        self.push_equality(any.tag, tag);
    }

    pub(super) fn unwrap(&mut self, ty: Type) {
        let any = self.pop_dynamic(0);
        let fits = self.b.ins().icmp_imm_u(IntCC::Equal, any.tag, tag::of(ty) as i64);
        self.check(fits, Fault::WrongType);
        let value = self.b.of_bits(slot_types(ty)[0], any.payload);
        self.push(value);
    }

    pub(super) fn truth(&mut self) {
        const { assert!(tag::EMPTY == 0) };
        let any = self.pop_dynamic(0);
        let is_bool = self.b.ins().icmp_imm_u(IntCC::Equal, any.tag, tag::BOOL as i64);
        let (decisive, zero) = (self.b.ins().select(is_bool, any.payload, any.tag), self.b.word(0));
        let is_true = self.holds(CompareOp::Ne, Scalar::U64, decisive, zero);
        self.push(is_true);
    }

    /// An `f64`, or an `i64` as one.
    fn number(&mut self, any: Dynamic, otherwise: Block) -> Value {
        match self.b.known(any.tag) {
            Some(tag::DOUBLE) => return self.b.of_bits(F64, any.payload),
            Some(tag::INTEGER) => return self.b.ins().fcvt_from_sint(F64, any.payload),
            _ => {}
        }
        let (done, whole) = (self.b.block(&[F64]), self.b.cold_block());
        self.need_tag(any, tag::DOUBLE, whole);
        let double = self.b.of_bits(F64, any.payload);
        self.b.go(done, &[double]);
        self.b.enter(whole);
        self.need_tag(any, tag::INTEGER, otherwise);
        let converted = self.b.ins().fcvt_from_sint(F64, any.payload);
        self.b.go(done, &[converted]);
        self.b.enter(done)[0]
    }

    /// Tries a case that needs both operands to have this tag, and goes on where they do not.
    fn case_of_both(&mut self, operands: [Dynamic; 2], tag: u64, case: impl FnOnce(&mut Self)) {
        if operands.iter().all(|&operand| self.may_be(operand, tag)) {
            // What meets a constant, or the result of arithmetic, is mostly of the same type.
            let is_likely = operands.iter().any(|it| self.b.known(it.tag).is_some());
            let other = if is_likely { self.b.cold_block() } else { self.b.block(&[]) };
            operands.into_iter().for_each(|operand| self.need_tag(operand, tag, other));
            case(self);
            self.b.enter(other);
        }
    }

    /// Likewise for two numbers, as `f64`s.
    fn case_of_numbers(
        &mut self,
        operands: [Dynamic; 2],
        other: Block,
        case: impl FnOnce(&mut Self, [Value; 2]),
    ) {
        if operands.iter().all(|&it| self.may_be(it, tag::INTEGER) || self.may_be(it, tag::DOUBLE))
        {
            let numbers = operands.map(|operand| self.number(operand, other));
            case(self, numbers);
        } else {
            self.b.go(other, &[]);
        }
    }

    pub(super) fn any_number(&mut self, to: Scalar, fallback: FunctionId) {
        let (any, ways) = (self.pop_dynamic(0), self.dynamic_paths(fallback));
        let number = if to == Scalar::F64 {
            self.number(any, ways.foreign)
        } else {
            self.need_tag(any, tag::INTEGER, ways.foreign);
            any.payload
        };
        self.b.go(ways.paths.done, &[number]);
        self.join_dynamic(ways, (routines::DECLINE, 0), |_| vec![any]);
    }

    pub(super) fn any_binary(&mut self, op: BinaryOp, fallback: FunctionId) {
        let (b, a, ways) = (self.pop_dynamic(0), self.pop_dynamic(1), self.dynamic_paths(fallback));
        let give = |it: &mut Self, tag, result| {
            let result = it.tagged(tag, result);
            it.b.go(ways.paths.done, &result.slots());
        };
        self.case_of_both([a, b], tag::INTEGER, |it| {
            if matches!(op, BinaryOp::Div | BinaryOp::Rem)
                && it.b.known(b.payload).is_none_or(|it| it == 0)
            {
                it.b.need(b.payload, ways.foreign);
            }
            let result = it.integer_binary(op, Scalar::I64, a.payload, b.payload);
            give(it, tag::INTEGER, result);
        });
        if op == BinaryOp::Rem {
            self.b.go(ways.foreign, &[]);
        } else {
            self.case_of_numbers([a, b], ways.foreign, |it, [a, b]| {
                let result = it.float_binary(op, Scalar::F64, a, b);
                give(it, tag::DOUBLE, result);
            });
        }
        self.join_dynamic(ways, (routines::DECLINE, 0), |_| vec![a, b]);
    }

    pub(super) fn any_compare(&mut self, op: CompareOp, fallback: FunctionId) {
        let (b, a, ways) = (self.pop_dynamic(0), self.pop_dynamic(1), self.dynamic_paths(fallback));
        let (paths, is_equality) = (ways.paths, matches!(op, CompareOp::Eq | CompareOp::Ne));
        let fork = self.fork();
        let give = |it: &mut Self, ty, [a, b]: [Value; 2]| {
            let holds = it.holds(op, ty, a, b);
            match fork {
                Some(fork) => it.decide(holds, fork),
                None => it.b.go(paths.done, &[holds]),
            }
        };
        if !is_equality && self.misses_often() {
            self.case_of_both([a, b], tag::BYTES, |it| {
                let shortcut = shortcuts::order::<u8> as *const ();
                let order = it.b.call_host(shortcut, &[a.payload, b.payload], Some(I32))[0];
                it.b.need_that(order, IntCC::NotEqual, shortcuts::NO_ANSWER.into(), paths.slow);
                let zero = it.b.constant(I32, 0);
                give(it, Scalar::I32, [order, zero]);
            });
        }
        self.case_of_both([a, b], tag::INTEGER, |it| give(it, Scalar::I64, [a.payload, b.payload]));
        if !is_equality {
            self.case_of_numbers([a, b], paths.slow, |it, numbers| give(it, Scalar::F64, numbers));
        } else {
            self.case_of_both([a, b], tag::BYTES, |it| {
                it.test_strings(Unit::Byte, [a.payload, b.payload], op == CompareOp::Eq, paths);
            });
            let other = self.b.block(&[]);
            self.case_of_numbers([a, b], other, |it, numbers| give(it, Scalar::F64, numbers));

            // What is left is compared by its bits, if it is of one type or one of them is empty.
            self.b.enter(other);
            let (tags, lesser) = (self.b.ins().bxor(a.tag, b.tag), self.b.ins().umin(a.tag, b.tag));
            let (mismatch, zero) = (self.b.ins().umin(tags, lesser), self.b.word(0));
            self.b.need_that(mismatch, IntCC::Equal, 0, ways.foreign);
            let payloads = self.b.ins().bxor(a.payload, b.payload);
            let difference = self.b.ins().bor(tags, payloads);
            give(self, Scalar::U64, [difference, zero]);
        }
        self.join_dynamic(ways, (routines::COMPARE_TEXTS, op as u32), |_| vec![a, b]);
    }
}
