//! Jumps, catches, returns, and the ways out of a loop.

use std::ops::Range;

use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use foldhash::{HashMap, HashSet};
use pentad_bytecode::{Op, OpId, Type};

use super::facts::Facts;
use super::{Translator, slot_types};
use crate::jit::abi::{REGISTER_RESULTS, machine};
use crate::jit::backend::Refusal;
use crate::jit::helpers::Work;
use crate::jit::region::{Region, target};
use crate::link::Catches;

/// The longest test of a loop that is copied to its entry.
const MAX_COPIED_OPS: usize = 32;
/// How far to look for a sign that code is seldom run.
const MAX_LOOK_AHEAD: usize = 60;

pub(super) struct Labels {
    /// Each takes the operands as its parameters.
    blocks: HashMap<OpId, Block>,
    /// By the starts of the region's loops. Fuel is spent at a start rather than on the jumps back, which
    /// saves a jump each time round. So every other way in brings a unit to spend.
    loop_ends: HashMap<OpId, OpId>,
    catch_starts: HashSet<OpId>,
    /// What holds on the ways to each that have been written.
    facts: HashMap<OpId, Facts>,
    /// Those outside the region, in the order they were met.
    exits: Vec<OpId>,
    /// Leads to instructions of the bytecode.
    pub(super) catches: Catches,
    /// Where a failure goes when this catch might take it.
    landings: Vec<(OpId, Block)>,
    /// What was found not to be null before the first jump, and so holds everywhere.
    never_null: Option<HashSet<Value>>,
    /// That of the next instruction, if some paths of this one have already gone on to its ways.
    fork: Option<Fork>,
}

/// The two ways of a conditional jump.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    /// The result of the test on which it is taken.
    when: bool,
    goes_back: bool,
    taken: Block,
    not_taken: Block,
}

impl Labels {
    pub(super) fn new(region: &Region) -> Self {
        let catches = Catches::new(&region.function.catches, OpId::index);
        Self {
            blocks: HashMap::default(),
            loop_ends: region.loops().into_iter().map(|ops| (ops.start, ops.end)).collect(),
            catch_starts: region.function.catches.iter().map(|catch| catch.target).collect(),
            facts: HashMap::default(),
            exits: Vec::new(),
            catches,
            landings: Vec::new(),
            never_null: None,
            fork: None,
        }
    }
}

impl Translator<'_, '_, '_> {
    fn note_first_jump(&mut self) {
        self.labels.never_null.get_or_insert_with(|| self.facts.not_null.clone());
    }

    fn label(&mut self, at: OpId) -> Block {
        self.note_first_jump();
        if let Some(&block) = self.labels.blocks.get(&at) {
            return block;
        }
        let block = if self.ends_badly(at) { self.b.cold_block() } else { self.b.create_block() };
        for value in self.stack_values(self.region.flow.stacks[at]) {
            slot_types(value.ty).iter().for_each(|&ty| _ = self.b.append_block_param(block, ty));
        }
        self.labels.exits.extend((!self.region.ops.contains(&at)).then_some(at));
        self.labels.blocks.insert(at, block);
        block
    }

    /// Whether the straight code from here is sure to throw or to abort.
    fn ends_badly(&self, at: OpId) -> bool {
        let code = self.region.function.code[at.index()..].iter().take(MAX_LOOK_AHEAD);
        code.take_while(|&&op| target(op).is_none() && op != Op::Return).any(|&op| match op {
            Op::Call(function) => {
                let code = &self.module.functions[function].code;
                code.len() <= MAX_LOOK_AHEAD && !code.contains(&Op::Return)
            }
            _ => !op.falls_through(),
        })
    }

    /// Starts on an instruction, which the last one may run on into; false if nothing leads to it.
    pub(super) fn arrive(&mut self, at: OpId, is_reached: bool) -> bool {
        if !(self.region.flow.is_target[at] || self.labels.blocks.contains_key(&at)) {
            return is_reached;
        } else if is_reached {
            self.go_to(at);
        }
        self.resume_at(at);
        if self.labels.loop_ends.contains_key(&at) {
            self.spend_fuel(self.region.label(at), Work::Refuel);
        }
        true
    }

    fn resume_at(&mut self, at: OpId) {
        let block = self.label(at);
        self.b.switch_to_block(block);
        // The parameters that follow are those of variables.
        let count = self.program.verified.height(self.region.flow.stacks[at]) as usize;
        self.operands = self.b.block_params(block)[..count].into();
        // Jumps back, and catches, are written later.
        let has_more_ways = self.labels.loop_ends.contains_key(&at)
            || self.labels.catch_starts.contains(&at)
            || !self.region.ops.contains(&at);
        self.facts = self.labels.facts.remove(&at).filter(|_| !has_more_ways).unwrap_or_default();
        self.facts.not_null.extend(self.labels.never_null.iter().flatten());
    }

    /// The block of a label that is being jumped to.
    fn way_to(&mut self, to: OpId) -> Block {
        let known = self.labels.facts.entry(to);
        known.and_modify(|it| it.meet(&self.facts)).or_insert_with(|| self.facts.carried());
        self.label(to)
    }

    /// Goes to an instruction for free.
    fn go_to(&mut self, to: OpId) {
        if self.labels.loop_ends.contains_key(&to) {
            let fuel = self.b.use_var(self.fuel);
            let more = self.b.ins().iadd_imm_u(fuel, 1);
            self.b.def_var(self.fuel, more);
        }
        self.go_to_label(to);
    }

    fn go_to_label(&mut self, to: OpId) {
        self.open_views(Some(self.at), to);
        let block = self.way_to(to);
        self.b.go(block, &self.operands);
    }

    /// Takes a jump, which is paid for if it goes back.
    fn take_jump(&mut self, to: OpId) {
        if to > self.at {
            return self.go_to(to);
        } else if !self.labels.loop_ends.contains_key(&to) {
            self.spend_fuel(self.region.label(to), Work::RefuelAndSample);
        }
        self.go_to_label(to);
    }

    /// A loop's test is at its end, and the loop is entered by a jump there. The test is copied to the
    /// jump, or Cranelift would take it for the loop's start.
    pub(super) fn jump(&mut self, to: OpId) {
        let Some(test) = self.loop_test(to) else { return self.take_jump(to) };
        self.open_views(Some(self.at), to);
        let mut is_reached = true;
        for (at, op) in self.region.code(&test) {
            is_reached = (at == to || self.arrive(at, is_reached)) && {
                self.step(at);
                op.falls_through()
            };
        }
        if is_reached {
            self.go_to(test.end);
        }
        // The test's own labels belonged to the copy.
        for (at, _) in self.region.code(&test).skip(1) {
            self.labels.blocks.remove(&at);
        }
    }

    /// The instructions from `start` on, if they are the test of a loop that starts after this one.
    fn loop_test(&self, start: OpId) -> Option<Range<OpId>> {
        let (body, labels) = (self.at + 1, &self.labels);
        let test = start..*labels.loop_ends.get(&body)?;
        let is_plain = |(at, op): (OpId, Op)| {
            let has_other_ways = labels.loop_ends.contains_key(&at)
                || labels.catch_starts.contains(&at)
                || (at > start && labels.blocks.contains_key(&at));
            !has_other_ways && target(op).is_none_or(|to| to == body || to > at)
        };
        let is_short = start > body && start < test.end && test.end <= start + MAX_COPIED_OPS;
        (is_short && self.region.code(&test).all(is_plain)).then_some(test)
    }

    /// The two ways of the conditional jump that takes this instruction's result, if one does.
    pub(super) fn fork(&mut self) -> Option<Fork> {
        let next = Some(self.at + 1).filter(|next| self.region.ops.contains(next))?;
        if self.region.flow.is_target[next] || self.checkpoints[next] {
            return None;
        }
        let (Op::JumpIf(to) | Op::JumpUnless(to)) = self.region.op(next) else { return None };
        let when = matches!(self.region.op(next), Op::JumpIf(_));
        let (taken, not_taken) = (self.block_before(to), self.block_before(next + 1));
        self.labels.fork = Some(Fork { when, goes_back: to <= next, taken, not_taken });
        self.labels.fork
    }

    fn block_before(&mut self, at: OpId) -> Block {
        if self.ends_badly(at) { self.b.cold_block() } else { self.b.block(&[]) }
    }

    /// Goes one way or the other.
    pub(super) fn decide(&mut self, test: Value, Fork { when, goes_back, taken, not_taken }: Fork) {
        match goes_back || self.b.func.layout.is_cold(not_taken) {
            true => self.b.branch(test, when, taken, (not_taken, &[])),
            false => self.b.branch(test, !when, not_taken, (taken, &[])),
        }
    }

    pub(super) fn branch(&mut self, when: bool, to: OpId) {
        self.note_first_jump();
        let test = self.pop();
        let goes_back = to <= self.at;
        let is_plain = goes_back == self.labels.loop_ends.contains_key(&to);
        if is_plain && self.labels.fork.is_none() && !self.opens_views(self.at, to) {
            let (next, label) = (self.block_before(self.at + 1), self.way_to(to));
            self.b.branch(test, !when, next, (label, &self.operands));
            self.b.enter(next);
            return;
        }
        let fork = self.labels.fork.take().unwrap_or_else(|| {
            let (taken, not_taken) = (self.block_before(to), self.block_before(self.at + 1));
            Fork { when, goes_back, taken, not_taken }
        });
        self.decide(test, fork);
        self.b.enter(fork.taken);
        self.take_jump(to);
        self.b.enter(fork.not_taken);
    }

    pub(super) fn return_(&mut self) {
        let results =
            self.pop_slots(self.program.layouts.list_slots(self.region.function.signature.results));
        if let Some(exits) = self.inlined {
            return self.return_inlined(exits, &results);
        }
        let (in_registers, in_frame) = results.split_at(results.len().min(REGISTER_RESULTS));
        self.store_in_frame(in_frame, REGISTER_RESULTS as u32);
        let mut returned = vec![self.b.use_var(self.fuel)];
        returned.extend(in_registers.iter().map(|&result| self.b.bits(result)));
        self.b.ins().return_(&returned);
    }

    /// Leaves the code with this fuel, and with no results.
    pub(super) fn leave(&mut self, fuel: Value) {
        let mut returned = vec![self.b.word(0); self.b.func.signature.returns.len()];
        returned[0] = fuel;
        self.b.ins().return_(&returned);
    }

    /// Where to go when a call or a helper of this instruction has failed, or thrown.
    pub(super) fn failure_path(&mut self) -> Block {
        let Some(catch) = self.labels.catches.target(self.at).map(OpId::new) else {
            return self.failures.unwind;
        };
        self.note_first_jump();
        let known = self.labels.landings.iter().find(|&&(known, _)| known == catch);
        known.map(|&(_, block)| block).unwrap_or_else(|| {
            let block = self.b.cold_block();
            self.labels.landings.push((catch, block));
            block
        })
    }

    /// Writes the paths that lead out of the region's code.
    pub(super) fn finish_paths(&mut self, runs_on: bool) -> Result<(), Refusal> {
        if runs_on {
            self.go_to(self.region.ops.end);
        }
        // A throw that gets as far as a landing is for its catch, and has left the value in the frame.
        for (catch, block) in std::mem::take(&mut self.labels.landings) {
            self.b.enter(block);
            let this = self.b.machine();
            let is_throw = self.b.load_byte(I32, this, machine::IS_THROW);
            self.b.need(is_throw, self.failures.unwind);
            let fuel = self.b.machine_word(machine::KEPT_FUEL);
            self.b.def_var(self.fuel, fuel);
            self.operands.clear();
            let thrown = self.load_from_frame(Type::Any, self.home(0));
            self.push_all(&thrown);
            self.go_to(catch);
        }
        for exit in std::mem::take(&mut self.labels.exits) {
            self.resume_at(exit);
            if let Some(call) = self.inlined.and_then(|exits| exits.call) {
                self.b.go(call, &[]);
                continue;
            }
            self.leave_frame(exit);
            let ip = self.b.address(self.program.instr(self.region.label(exit)));
            self.b.set_machine_word(machine::EXIT, ip);
            let fuel = self.b.use_var(self.fuel);
            self.leave(fuel);
            self.check_size()?;
        }
        Ok(())
    }
}
