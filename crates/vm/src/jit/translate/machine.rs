//! Calls on the machine: for fuel, for traps, and for whatever is not done in line.

use crate::natives::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pentad_bytecode::{Op, Type};

use super::{Builder, Translator, Values, slot_types};
use crate::jit::abi::{self, machine};
use crate::jit::helpers::{self, Fault, Site, Work};
use crate::jit::shortcuts;
use crate::machine::Routine;
use crate::program::SlowInstr;

/// The blocks that all of a region's failures share.
pub(super) struct Failures {
    /// Takes a fault at its place.
    trap: Block,
    /// Passes a failure or a throw on to the caller.
    pub(super) unwind: Block,
}

impl Failures {
    pub(super) fn leading_to(b: &mut Builder, unwind: Block) -> Self {
        let trap = b.cold_block();
        b.append_block_param(trap, I64);
        Self { trap, unwind }
    }
}

/// An instruction that is done in line if it can be.
#[derive(Clone, Copy)]
pub(super) struct Paths {
    /// Takes the result.
    pub(super) done: Block,
    pub(super) slow: Block,
}

impl Translator<'_, '_, '_> {
    pub(super) fn finish_trap(&mut self) {
        let fault = self.b.enter(self.failures.trap)[0];
        let (arguments, fuel) = ([self.save_frame(), fault], self.b.use_var(self.fuel));
        // The call around a failed callback goes on with what is left.
        self.b.store(fuel, arguments[0], machine::FUEL);
        self.b.call_host(helpers::trap as *const (), &arguments, None);
        self.b.go(self.failures.unwind, &[]);
    }

    /// Traps unless the test is not 0.
    pub(super) fn check(&mut self, test: Value, fault: Fault) {
        let bad = self.b.cold_block();
        self.b.need(test, bad);
        self.write_trap(bad, fault, None);
    }

    /// Fills a block with a trap, and goes on in the current one, which must still be empty.
    pub(super) fn write_trap(&mut self, bad: Block, fault: Fault, element: Option<[Value; 2]>) {
        let good = self.b.current_block().expect("a check has just been passed");
        self.b.enter(bad);
        let fault = self.b.word(fault.at(self.region.label(self.at)));
        for (slot, value) in element.into_iter().flatten().enumerate() {
            self.b.set_machine_word(machine::RESULTS + 8 * slot, value);
        }
        self.b.go(self.failures.trap, &[fault]);
        self.b.switch_to_block(good);
    }

    /// Tells the machine where the code is; gives its address. Were these passed as arguments, they would
    /// be drawn to the registers for those even where no call is made.
    fn save_frame(&mut self) -> Value {
        let ([frame, next_call], machine) = (self.activation.record(self.b), self.b.machine());
        self.b.store(frame, machine, machine::FRAME);
        self.b.store(next_call, machine, machine::NEXT_CALL);
        machine
    }

    /// `instr` is the interpreter's instruction for this place.
    pub(super) fn call_machine(&mut self, instr: usize, work: Work, on_failure: Block) {
        let (machine, ip) = (self.save_frame(), self.program.instr(instr));
        if !matches!(work, Work::Refuel | Work::RefuelAndSample) {
            self.lose_entries();
            let fuel = self.b.use_var(self.fuel);
            self.b.store(fuel, machine, machine::FUEL);
        }
        if let (Work::Routine { run, immediate, slot, fallback: None }, false) =
            (&work, self.b.is_cold())
        {
            let ip = self.b.address(ip);
            self.b.store(ip, machine, machine::IP);
            let frame = self.frame();
            let operands = self.b.ins().iadd_imm_u(frame, 8 * i64::from(*slot));
            let (immediate, run) =
                (self.b.constant(I32, (*immediate).into()), self.b.address(*run as *const ()));
            self.b.call_host(
                helpers::run_routine as *const (),
                &[machine, operands, immediate, run],
                None,
            );
        } else {
            let site = self.surroundings.data.keep(Site { ip, work });
            let site = self.b.address(site);
            if self.b.is_cold() {
                // The stub saves every register, so that the code around a rare call need not.
                let stub = self.b.machine_word(machine::PERFORM_COLD);
                self.b.call(abi::cold_signature(), stub, &[site]);
            } else {
                self.b.call_host(helpers::perform as *const (), &[machine, site], None);
            }
        }
        let fuel = self.b.machine_word(machine::FUEL);
        self.take_fuel(fuel, on_failure);
    }

    pub(super) fn take_fuel(&mut self, fuel: Value, on_failure: Block) {
        self.b.def_var(self.fuel, fuel);
        self.b.need_that(fuel, IntCC::SignedGreaterThanOrEqual, 0, on_failure);
    }

    /// Spends one unit, on the way to the interpreter's instruction `instr`.
    pub(super) fn spend_fuel(&mut self, instr: usize, refuel: Work) {
        let (paid, empty, fuel) =
            (self.b.block(&[]), self.b.cold_block(), self.b.use_var(self.fuel));
        let left = self.b.ins().iadd_imm_s(fuel, -1);
        self.b.def_var(self.fuel, left);
        let is_enough = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, left, 0);
        self.b.branch(is_enough, true, paid, (empty, &[]));
        self.b.enter(empty);
        self.call_machine(instr, refuel, self.failures.unwind);
        self.b.go(paid, &[]);
        self.b.enter(paid);
    }

    pub(super) fn checkpoint(&mut self) {
        self.call_machine(self.region.label(self.at), Work::Checkpoint, self.failures.unwind);
    }

    /// The interpreter's instruction for this one's own work. Its roots are stored, if it has any.
    pub(super) fn own_safepoint(&mut self) -> usize {
        let Some(&safepoint) = self.safepoints.get(&self.at) else {
            return self.region.label(self.at);
        };
        self.store_roots(safepoint);
        safepoint.instr
    }

    /// Has the machine work on operands that have been popped.
    fn perform(&mut self, operands: &[Value], work: Work, result: Option<Type>) -> Values {
        let (instr, slot) = (self.own_safepoint(), self.home(self.operands.len()));
        self.store_in_frame(operands, slot);
        let can_throw = matches!(self.region.op(self.at), Op::Throw | Op::Rethrow);
        let on_failure = if can_throw { self.failure_path() } else { self.failures.unwind };
        self.call_machine(instr, work, on_failure);
        result.map(|ty| self.load_from_frame(ty, slot)).unwrap_or_default()
    }

    pub(super) fn run_routine(&mut self, routine: Routine, operands: &[Value]) -> Values {
        let Routine { run, immediate, result, .. } = routine;
        let slot = self.home(self.operands.len());
        self.perform(operands, Work::Routine { run, immediate, slot, fallback: None }, result)
    }

    pub(super) fn run_slow_path(&mut self, operands: &[Value], result: Option<Type>) -> Values {
        let (op, stack) = (self.region.op(self.at), self.region.flow.stacks[self.at]);
        self.perform(operands, Work::Slow(SlowInstr { op, stack, base: self.home(0) }), result)
    }

    /// Pops this many values.
    fn pop_operands(&mut self, count: usize) -> Values {
        let first = count
            .checked_sub(1)
            .map_or(self.operands.len(), |it| self.operand_at(it).offset as usize);
        self.operands.drain(first..).collect()
    }

    /// Does the whole instruction by a routine.
    pub(super) fn by_routine(&mut self, routine: Routine) {
        let operands = self.pop_operands(routine.operands);
        let result = self.run_routine(routine, &operands);
        self.push_all(&result);
    }

    /// Likewise, but first tries a [shortcut](shortcuts) that gives the routine's result.
    pub(super) fn by_shortcut(
        &mut self,
        shortcut: *const (),
        arguments: &[Value],
        routine: Routine,
    ) {
        let operands = self.pop_operands(routine.operands);
        let ty = slot_types(routine.result.expect("a shortcut has a result"))[0];
        let paths = Paths { done: self.b.block(&[ty]), slow: self.b.block(&[]) };
        let result = self.b.call_host(shortcut, arguments, Some(ty));
        let no_answer = if ty == I32 { shortcuts::NO_ANSWER } else { 0 };
        self.b.need_that(result[0], IntCC::NotEqual, no_answer.into(), paths.slow);
        self.b.go(paths.done, &result);
        self.join(paths, |it| it.run_routine(routine, &operands));
    }

    /// The last two slots of the operands.
    pub(super) fn top_two(&self) -> [Value; 2] {
        *self.operands.last_chunk().expect("verified code has its operands")
    }

    pub(super) fn interpreter_routine(&self) -> Option<Routine> {
        let (program, stack) = (self.program, self.region.flow.stacks[self.at]);
        Routine::of(
            self.region.op(self.at),
            stack,
            &program.verified,
            &program.layouts,
            &program.natives.raw,
        )
    }

    fn calls_host(&self) -> bool {
        let natives = &self.program.natives;
        matches!(self.region.op(self.at), Op::CallNative(id) if matches!(natives[id], Import::Host(_)))
    }

    /// Does the instruction as the interpreter does, where that has no handler for it.
    pub(super) fn on_machine(&mut self) {
        if let Some(routine) = self.interpreter_routine() {
            match self.makes_letter() {
                Some(unit) => self.letter(unit, routine),
                None => self.by_routine(routine),
            }
            if self.calls_host() {
                // It may have called back, and so resized anything.
                self.open_views(None, self.at);
            }
            return;
        }
        let (op, verified) = (self.region.op(self.at), &self.program.verified);
        if !op.falls_through() {
            let operands = self.pop_operands(if op == Op::AbortThrown { 2 } else { 1 });
            self.run_slow_path(&operands, None);
            return self.b.go(self.failures.unwind, &[]);
        }
        let after = self.region.flow.stacks[self.at + 1];
        let result = verified.top(after).filter(|_| {
            !matches!(op, Op::Pose(_) | Op::Delete | Op::Retire | Op::WeakSet | Op::ArrayCopy)
        });
        let kept = result.map_or(verified.height(after), |result| result.offset);
        let operands: Values = self.operands.drain(kept as usize..).collect();
        let result = self.run_slow_path(&operands, result.map(|it| it.ty));
        self.open_views(None, self.at);
        self.push_all(&result);
    }

    /// For an instruction with this result, whose operands have been popped.
    pub(super) fn paths(&mut self, result: Option<Type>) -> Paths {
        Paths { done: self.b.block(result.map_or(&[], slot_types)), slow: self.b.cold_block() }
    }

    /// Writes the slow path, once the others have ended, and pushes the result.
    pub(super) fn join(&mut self, paths: Paths, slow: impl FnOnce(&mut Self) -> Values) {
        self.b.enter(paths.slow);
        let result = slow(self);
        self.b.go(paths.done, &result);
        let count = result.len();
        let result = self.b.enter(paths.done);
        self.push_all(&result[..count]);
    }
}
