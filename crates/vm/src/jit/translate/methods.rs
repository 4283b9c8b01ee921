//! Calls of methods.
//!
//! A processor predicts a few tests far better than one computed call, and a known callee can be inlined.
//! So a call first tests for the method's likely implementations.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, Value};
use pentad_bytecode::{ClassId, FunctionId, MethodId};

use super::Translator;
use super::calls::Callee;
use super::data::ClassFact;
use crate::heap::offsets;
use crate::jit::helpers::{self, Fault, NO_FUNCTION};
use crate::jit::region::is_call;

/// The most implementations that a call tests for.
const MAX_CANDIDATES: usize = 8;
/// Each takes about as long to compile as this many instructions that are inlined.
const OPS_PER_CANDIDATE: usize = 4;

impl Translator<'_, '_, '_> {
    pub(super) fn call_method(&mut self, method: MethodId) {
        let signature = self.module.methods[method].signature;
        let mut arguments = self.pop_arguments(signature);
        arguments.insert(0, self.pop_usable());
        if let Some(function) = self.program.methods.callees[method].sole {
            return self.call_and_push(Callee::Known(function), &arguments, signature);
        }
        let (function, candidates) =
            (self.find_method(arguments[0], method), self.candidates(method));
        let (results, safepoint) = (signature.results, self.safepoints[&self.at]);
        let types = self.result_types(results);
        let done = self.b.block(&types);
        for &candidate in &candidates {
            let (other, callee) = (self.b.block(&[]), Callee::Known(candidate));
            self.b.need_that(function, IntCC::Equal, candidate.raw().into(), other);
            // Copies of one that makes calls itself would multiply.
            let values = if self.module.functions[candidate].code.iter().any(|&op| is_call(op)) {
                self.call_out_of_line(callee, &arguments, results, safepoint)
            } else {
                self.call(callee, &arguments, results, safepoint)
            };
            self.b.go(done, &values);
            self.b.enter(other);
        }
        let exists = self.b.ins().icmp_imm_u(IntCC::NotEqual, function, i64::from(NO_FUNCTION));
        self.check(exists, Fault::Unimplemented);
        let values = self.call(Callee::Computed(function), &arguments, results, safepoint);
        self.b.go(done, &values);
        let values = self.b.enter(done);
        self.push_all(&values[..types.len()]);
    }

    /// The implementations to test for, with those that have been sampled first.
    fn candidates(&mut self, method: MethodId) -> Vec<FunctionId> {
        if !self.may_grow() {
            return Vec::new();
        }
        let (program, owner) = (self.program, self.module.methods[method].owner);
        let classes = self.module.classes.indices();
        let heirs = classes.filter(|&class| program.verified.is_a(class, owner));
        let implementation = |class: ClassId| program.methods.find(class.index().into(), method);
        let mut found: Vec<_> = heirs.filter_map(implementation).collect();
        // Another thread may make one warm meanwhile, so each key is read only once.
        found.sort_by_cached_key(|&it| (!program.is_warm(it), it));
        found.dedup();
        if found.len() > MAX_CANDIDATES {
            found.retain(|&it| program.is_warm(it));
        }
        let spare_ops = &mut self.surroundings.allowance.inlinable_ops;
        found.truncate(MAX_CANDIDATES.min(*spare_ops / OPS_PER_CANDIDATE));
        *spare_ops -= found.len() * OPS_PER_CANDIDATE;
        found
    }

    fn find_method(&mut self, receiver: Value, method: MethodId) -> Value {
        let function = self.class_fact(receiver, ClassFact::Method(method));
        if !self.program.hazards.posing {
            return function;
        }
        let (found, generations) =
            (self.b.block(&[I32]), self.b.load_byte(I32, receiver, offsets::POSED_GENERATIONS));
        let posing = self.b.cold_block();
        self.b.ins().brif(generations, posing, &[], found, &[function.into()]);
        self.b.enter(posing);
        let arguments = [self.b.machine(), receiver, self.b.constant(I32, method.raw().into())];
        let posed = self.b.call_host(helpers::posed_method as *const (), &arguments, Some(I32));
        self.b.go(found, &posed);
        self.b.enter(found)[0]
    }
}
