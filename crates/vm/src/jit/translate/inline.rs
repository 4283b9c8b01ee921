//! Translates a small, warm callee in the place of its call.
//!
//! The compiler has inlined what it safely could. What is left is recursion, fallbacks, and what was not
//! known to be hot. Here the callee keeps its frame and pays its fuel, and the call is put on record as soon
//! as anything could look.

use cranelift_codegen::ir::{self, Value};
use pentad_bytecode::FunctionId;

use super::machine::Failures;
use super::{Translator, Values};
use crate::Jit;
use crate::jit::abi::MAX_INLINE_DEPTH;
use crate::jit::helpers::Work;
use crate::jit::limits::MAX_INLINED_OPS;
use crate::jit::region::{Region, RegionKind};
use crate::program::Safepoint;

/// The most instructions of a callee, at each depth.
const MAX_CALLEE_OPS: [usize; MAX_INLINE_DEPTH] = [64, 24];
const MAX_CALLEE_SLOTS: u32 = 64;
/// Each instruction may need a table with an entry for each class.
const MAX_CLASSES: usize = 4096;

impl<'a> Translator<'a, '_, '_> {
    /// Whether more code may be written here for the sake of speed. It must not bring the region to a
    /// limit that the region alone is within.
    pub(super) fn may_grow(&self) -> bool {
        !self.b.is_cold()
            && self.surroundings.mode != Jit::Literal
            && self.module.classes.len() <= MAX_CLASSES
            && self.region.len() <= MAX_INLINED_OPS * 4
    }

    /// The function's code, if it is worth inlining here.
    pub(super) fn inlinable(&self, function: FunctionId) -> Option<Region<'a>> {
        let (program, ops) = (self.program, self.module.functions[function].code.len());
        let most = *MAX_CALLEE_OPS.get(self.activation.inline_depth())?;
        let is_worth_it = ops <= most.min(self.surroundings.allowance.inlinable_ops)
            && program.is_warm(function)
            && program.verified.flow(function).frame_slots <= MAX_CALLEE_SLOTS;
        if !(is_worth_it && self.may_grow()) {
            return None;
        }
        Region::at(program, program.code.functions[function].start).filter(|callee| {
            callee.kind == RegionKind::Function
                && callee.function.catches.is_empty()
                && callee.loops().is_empty()
        })
    }

    /// The arguments have been popped, and the callee's frame starts where they did.
    pub(super) fn inline(
        &mut self,
        callee: &Region,
        arguments: &[Value],
        results: &[ir::Type],
        safepoint: &Safepoint,
    ) -> Values {
        self.surroundings.allowance.inlinable_ops -= callee.len();
        self.store_roots(safepoint);
        let (call, slot) = (self.program.instr(safepoint.instr), self.home(self.operands.len()));
        let (activation, on_failure) =
            (self.activation.of_inlined(call, slot), self.failure_path());
        let arguments: Values = arguments.iter().map(|&argument| self.b.bits(argument)).collect();
        let (done, failures) = (self.b.block(results), Failures::leading_to(self.b, on_failure));

        let mut inner =
            Translator::new(self.b, callee, self.surroundings, activation, self.fuel, failures);
        inner.return_to = Some(done);
        inner.spend_fuel(callee.linked.start, Work::Refuel);
        inner.body(&arguments).expect("a callee that is inlined has no limits of its own");
        self.b.enter(done)[..results.len()].into()
    }
}
