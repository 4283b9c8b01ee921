//! Translates a small, warm callee in the place of its call.
//!
//! The compiler has inlined what it safely could. What is left is recursion, fallbacks, and what was not
//! known to be hot. Here the callee keeps its frame and pays its fuel, and the call is put on record as soon
//! as anything could look.
//!
//! Of a larger callee only the *guard* is inlined: a test at its start that returns at once. In a
//! recursion, that ends most calls.

use cranelift_codegen::ir::{Block, Value};
use pentad_bytecode::{FunctionId, ListId};

use super::calls::Callee;
use super::machine::Failures;
use super::{Translator, Values};
use crate::Jit;
use crate::jit::abi::MAX_INLINE_DEPTH;
use crate::jit::limits::MAX_INLINED_OPS;
use crate::jit::region::{Region, RegionKind};
use crate::program::Safepoint;

/// The most instructions of a callee, at each depth.
const MAX_CALLEE_OPS: [usize; MAX_INLINE_DEPTH] = [64, 24, 0];
/// Of one whose guard is inlined, since all of it is studied.
const MAX_GUARDED_OPS: usize = 512;
const MAX_CALLEE_SLOTS: u32 = 64;
/// Each instruction may need a table with an entry for each class.
const MAX_CLASSES: usize = 4096;

/// Where the code of an inlined callee leads.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    /// Takes its results.
    done: Block,
    /// Makes the real call, if only the guard is inlined.
    pub(super) call: Option<Block>,
}

impl<'a> Translator<'a, '_, '_> {
    /// Whether more code may be written here for the sake of speed. It must not bring the region to a
    /// limit that the region alone is within.
    pub(super) fn may_grow(&self) -> bool {
        !self.b.is_cold()
            && self.surroundings.mode != Jit::Literal
            && self.module.classes.len() <= MAX_CLASSES
            && self.region.len() <= MAX_INLINED_OPS * 4
    }

    /// The function's code, or its guard, if that is worth inlining here.
    pub(super) fn inlinable(&self, function: FunctionId) -> Option<Region<'a>> {
        let (program, ops) = (self.program, self.module.functions[function].code.len());
        let most = *MAX_CALLEE_OPS.get(self.activation.inline_depth())?;
        let is_worth_a_look = program.is_warm(function)
            && ops <= MAX_GUARDED_OPS
            && program.verified.flow(function).frame_slots <= MAX_CALLEE_SLOTS;
        if !(is_worth_a_look && self.may_grow()) {
            return None;
        }
        let callee =
            Region::at(program, program.code.functions[function].start).filter(|callee| {
                callee.kind == RegionKind::Function && callee.function.catches.is_empty()
            })?;
        let spare_ops = self.surroundings.allowance.inlinable_ops;
        if ops <= most.min(spare_ops) && callee.loops().is_empty() {
            return Some(callee);
        }
        callee.guard().filter(|guard| guard.len() <= spare_ops)
    }

    /// The arguments have been popped, and the callee's frame starts where they did.
    pub(super) fn inline(
        &mut self,
        callee: &Region,
        arguments: &[Value],
        results: ListId,
        safepoint: &Safepoint,
    ) -> Values {
        self.surroundings.allowance.inlinable_ops -= callee.len();
        let (types, is_whole) =
            (self.result_types(results), callee.len() == callee.function.code.len());
        let exits =
            Exits { done: self.b.block(&types), call: (!is_whole).then(|| self.b.block(&[])) };
        // Nothing in a guard can collect.
        if is_whole {
            self.store_roots(safepoint);
        }
        let (call, slot) = (self.program.instr(safepoint.instr), self.home(self.operands.len()));
        let (activation, on_failure) =
            (self.activation.of_inlined(call, slot), self.failure_path());
        let slots: Values = arguments.iter().map(|&argument| self.b.bits(argument)).collect();
        let failures = Failures::leading_to(self.b, on_failure);

        let mut inner =
            Translator::new(self.b, callee, self.surroundings, activation, self.fuel, failures);
        inner.inlined = Some(exits);
        if is_whole {
            inner.pay_for_call();
        }
        inner.body(&slots).expect("a callee that is inlined has no limits of its own");
        if let Some(call) = exits.call {
            self.b.enter(call);
            let values =
                self.call_out_of_line(Callee::Known(callee.id), arguments, results, safepoint);
            self.b.go(exits.done, &values);
        }
        self.b.enter(exits.done)[..types.len()].into()
    }

    pub(super) fn return_inlined(&mut self, exits: Exits, results: &[Value]) {
        // A guard pays only now, since the real call would pay again.
        if exits.call.is_some() {
            self.pay_for_call();
        }
        self.b.go(exits.done, results);
    }
}
