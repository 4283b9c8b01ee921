//! Calls, and the start of a function.

use std::mem::offset_of;
use std::sync::atomic::Ordering;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, Value};
use pentad_bytecode::{FunctionId, ListId, Signature};

use super::{Surroundings, Translator, Values, slot_types};
use crate::exec::Position;
use crate::heap::HEADER_BYTES;
use crate::jit::abi::{self, REGISTER_ARGUMENTS, REGISTER_RESULTS, machine};
use crate::jit::helpers::Work;
use crate::jit::region::is_call;
use crate::layout::closure;
use crate::program::Safepoint;

/// What a call goes to.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Known(FunctionId),
    /// The number of a function.
    Computed(Value),
}

impl Translator<'_, '_, '_> {
    /// Hands the call to the interpreter if it is too deep, and otherwise pays for it.
    pub(super) fn admit_call(&mut self, given: &[Value]) {
        let calls = |at, op| is_call(op) || self.fallback_safepoints.contains_key(&at);
        if self.region.code(&self.region.ops).any(|(at, op)| calls(at, op)) {
            let (here, limit) =
                (self.b.ins().get_stack_pointer(I64), self.b.machine_word(machine::STACK_LIMIT));
            let (fits, too_deep) = (
                self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, here, limit),
                self.b.cold_block(),
            );
            self.b.need(fits, too_deep);
            let admitted = self.b.current_block().expect("the test has just been passed");

            self.b.enter(too_deep);
            let [id, stub] = [self.region.id.index(), self.surroundings.stubs.interpret]
                .map(|it| self.b.word(it as i64));
            self.b.set_machine_word(machine::CALLEE, id);
            let signature = self.b.func.signature.clone();
            let results = self.b.call(signature, stub, given);
            self.b.ins().return_(&results);
            self.b.switch_to_block(admitted);
        }
        self.pay_for_call();
    }

    pub(super) fn pay_for_call(&mut self) {
        self.spend_fuel(self.region.linked.start, Work::Refuel);
    }

    /// The address to call; `None` for the code that is being written.
    fn code_of(&mut self, callee: Callee) -> Option<Value> {
        let Surroundings { callees, stubs, own, .. } = *self.surroundings;
        let number = match callee {
            Callee::Known(function) if Some(function) == own => return None,
            Callee::Known(function) => match callees[function].load(Ordering::Acquire) {
                code if code == stubs.interpret => self.b.word(function.index() as i64),
                code => return Some(self.b.word(code as i64)),
            },
            Callee::Computed(number) => self.b.bits(number),
        };
        self.b.set_machine_word(machine::CALLEE, number);
        let callees = self.b.address(callees.raw.as_ptr());
        let callee = self.b.element(callees, number, size_of::<usize>());
        Some(self.b.load(I64, callee, 0))
    }

    pub(super) fn result_types(&self, results: ListId) -> Vec<ir::Type> {
        self.module.lists[results].iter().flat_map(|&ty| slot_types(ty)).copied().collect()
    }

    /// The arguments have been popped, and the callee's frame starts where they did.
    pub(super) fn call(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        results: ListId,
        safepoint: &Safepoint,
    ) -> Values {
        if let Callee::Known(function) = callee
            && let Some(callee) = self.inlinable(function)
        {
            self.lose_entries();
            return self.inline(&callee, arguments, results, safepoint);
        }
        self.call_out_of_line(callee, arguments, results, safepoint)
    }

    pub(super) fn call_out_of_line(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        results: ListId,
        safepoint: &Safepoint,
    ) -> Values {
        let (first, results) = (self.home(self.operands.len()), self.result_types(results));
        self.lose_entries();
        self.store_roots(safepoint);
        let (in_registers, in_frame) = arguments.split_at(arguments.len().min(REGISTER_ARGUMENTS));
        self.store_in_frame(in_frame, first + REGISTER_ARGUMENTS as u32);
        let ([frame, next_call], ip) =
            (self.activation.record(self.b), self.b.address(self.program.instr(safepoint.instr)));
        self.b.store(ip, next_call, offset_of!(Position, ip));
        self.b.store(frame, next_call, offset_of!(Position, fp));

        let mut passed = vec![
            self.b.ins().iadd_imm_u(frame, 8 * i64::from(first)),
            self.b.ins().iadd_imm_u(next_call, size_of::<Position>() as i64),
            self.b.use_var(self.fuel),
        ];
        passed.extend(in_registers.iter().map(|&argument| self.b.bits(argument)));
        let returned = match self.code_of(callee) {
            None => self.b.call_self(&passed),
            Some(code) => {
                self.b.call(abi::compiled_signature(arguments.len(), results.len()), code, &passed)
            }
        };
        let on_failure = self.failure_path();
        self.take_fuel(returned[0], on_failure);
        let result = |(slot, &ty): (usize, &ir::Type)| match slot {
            ..REGISTER_RESULTS => self.b.of_bits(ty, returned[1 + slot]),
            _ => self.b.load(ty, frame, 8 * (first as usize + slot)),
        };
        results.iter().enumerate().map(result).collect()
    }

    pub(super) fn pop_arguments(&mut self, signature: Signature) -> Values {
        self.pop_slots(self.program.layouts.list_slots(signature.params))
    }

    pub(super) fn call_and_push(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        signature: Signature,
    ) {
        let results = self.call(callee, arguments, signature.results, self.safepoints[&self.at]);
        self.push_all(&results);
    }

    pub(super) fn call_function(&mut self, function: FunctionId) {
        let signature = self.module.functions[function].signature;
        let arguments = self.pop_arguments(signature);
        self.call_and_push(Callee::Known(function), &arguments, signature);
    }

    pub(super) fn call_value(&mut self, signature: Signature) {
        let (arguments, callee) = (self.pop_arguments(signature), self.pop_usable());
        let [function, is_bound, environment] =
            [closure::FUNCTION, closure::IS_BOUND, closure::ENVIRONMENT]
                .map(|slot| self.b.load(I64, callee, HEADER_BYTES + 8 * slot as usize));

        // A bound function takes its environment first. One that is not bound ignores a last argument.
        let mut passed = Values::new();
        let mut earlier = environment;
        for argument in arguments {
            let argument = self.b.bits(argument);
            passed.push(self.b.ins().select(
                is_bound,
                std::mem::replace(&mut earlier, argument),
                argument,
            ));
        }
        passed.push(earlier);
        self.call_and_push(Callee::Computed(function), &passed, signature);
    }
}
