//! Follows where each value on the operand stack really is, while code is emitted.
//!
//! Every stack position has a *home* slot. Three things keep values out of their homes:
//!
//! - A constant or a local that is pushed is *deferred*: its consumer reads it where it is.
//! - A result stays in its register. If its consumer reads it there, the store is dropped.
//! - A result that is assigned to a local at once is stored straight there.
//!
//! Wherever paths meet, every value is at home and the registers hold nothing.

use pentad_bytecode::{FunctionId, OpId, StackId, Type, Verified};

use super::Fusion;
use crate::exec::Instr;
use crate::exec::select::{self, Bank, Form, Operand, Producer, SkipStore};
use crate::program::{Code, Safepoint};

/// Bounds the scans of [`Operands::deferred`].
const MAX_DEFERRED: usize = 8;

/// A value taken off the stack.
#[derive(Clone, Copy)]
pub(super) struct Popped {
    pub(super) ty: Type,
    pub(super) home: u32,
    /// A slot or a constant.
    source: Operand,
}

#[derive(Clone, Copy)]
struct Deferred {
    home: u32,
    ty: Type,
    source: Operand,
}

/// What a register holds.
#[derive(Clone, Copy)]
struct Held {
    /// The slot whose value it is.
    slot: u32,
    /// The instruction that produced it, while nothing depends on its store.
    producer: Option<(usize, SkipStore)>,
}

pub(super) struct Operands<'a> {
    verified: &'a Verified,
    fusion: Fusion,
    pub(super) code: &'a mut Code,
    /// The bytecode instruction being linked.
    pub(super) source: (FunctionId, OpId),
    /// The slot where the operand stack starts.
    pub(super) base: u32,
    /// The types on the stack. Each instruction starts from the verifier's.
    pub(super) stack: StackId,
    /// Bottom first.
    deferred: Vec<Deferred>,
    registers: [Option<Held>; 4],
    /// The instructions that can be paired, in order, by index.
    pub(super) forms: Vec<(usize, Form)>,
}

impl<'a> Operands<'a> {
    pub(super) fn new(
        verified: &'a Verified,
        fusion: Fusion,
        code: &'a mut Code,
        function: FunctionId,
        base: u32,
    ) -> Self {
        Self {
            verified,
            fusion,
            code,
            source: (function, OpId::new(0)),
            base,
            stack: StackId::EMPTY,
            deferred: Vec::new(),
            forms: Vec::new(),
            registers: [None; 4],
        }
    }

    /// Appends an instruction; gives its index.
    pub(super) fn emit(&mut self, instr: Instr) -> usize {
        self.code.instrs.push(instr);
        self.code.sources.push(self.source);
        self.code.instrs.len() - 1
    }

    /// Says what the last instruction is.
    pub(super) fn describe(&mut self, form: Form) {
        let last = self.code.instrs.len() - 1;
        self.forms.pop_if(|(at, _)| *at == last);
        self.forms.push((last, form));
    }

    /// The home of the next value to be pushed.
    pub(super) fn top(&self) -> u32 {
        self.base + self.verified.height(self.stack)
    }

    /// The type of the value that is `depth` below the top one.
    pub(super) fn type_at(&self, depth: usize) -> Type {
        self.verified.values(self.stack).nth(depth).expect("verified code has its operands").ty
    }

    /// The stack under this many values, and the home of the lowest of them.
    pub(super) fn below(&self, count: usize) -> (StackId, u32) {
        let pop =
            |stack, _| self.verified.top(stack).expect("verified code has its operands").below;
        let rest = (0..count).fold(self.stack, pop);
        (rest, self.base + self.verified.height(rest))
    }

    pub(super) fn pop(&mut self) -> Popped {
        let value = self.verified.top(self.stack).expect("verified code has its operands");
        self.stack = value.below;
        let home = self.base + value.offset;
        let deferred = self.deferred.pop_if(|deferred| deferred.home == home);
        Popped { ty: value.ty, home, source: deferred.map_or(Operand::Slot(home), |it| it.source) }
    }

    /// Pushes a copy of a constant, or of the value that starts at a slot.
    pub(super) fn push(&mut self, ty: Type, source: Operand) {
        let home = self.top();
        if self.fusion == Fusion::Off {
            return self.copy(home, ty, source);
        }
        if self.deferred.len() == MAX_DEFERRED {
            self.settle_where(|_| true);
        }
        (home..home + ty.slots()).for_each(|slot| self.forget_slot(slot));
        self.deferred.push(Deferred { home, ty, source });
    }

    /// Pushes a borrow of the variable that starts at `slot`.
    pub(super) fn push_address(&mut self, slot: u32) {
        let home = self.top();
        self.emit(select::slot_address(home, slot));
        self.forget_slot(home);
        self.forget_slot(home + 1);
    }

    pub(super) fn duplicate(&mut self) {
        let ty = self.type_at(0);
        let home = self.top() - ty.slots();
        let deferred = self.deferred.last().filter(|deferred| deferred.home == home);
        let source = deferred.map_or(Operand::Slot(home), |deferred| deferred.source);
        self.keep_stores();
        self.push(ty, source);
    }

    /// Emits an instruction that pushes a `ty`.
    pub(super) fn produce(&mut self, ty: Type, mut producer: Producer) {
        let home = self.top();
        producer.instr.store_to(home);
        let at = self.emit(producer.instr);
        self.hold(ty, Held { slot: home, producer: Some((at, producer.without_store)) });
    }

    /// Notes that the last instruction left a `ty` both at home and in its register.
    pub(super) fn returned(&mut self, ty: Type) {
        self.hold(ty, Held { slot: self.top(), producer: None });
    }

    fn hold(&mut self, ty: Type, held: Held) {
        (held.slot..held.slot + ty.slots()).for_each(|slot| self.forget_slot(slot));
        self.registers[Bank::of(ty) as usize] = (self.fusion == Fusion::On).then_some(held);
    }

    /// The best place for the next instruction to read a value. Nothing that produces a result may
    /// be emitted before that instruction.
    pub(super) fn read(&mut self, value: Popped) -> Operand {
        let register = &mut self.registers[Bank::of(value.ty) as usize];
        match register {
            Some(held) if value.source == Operand::Slot(held.slot) && value.ty.slots() == 1 => {
                if held.slot == value.home
                    && let Some((at, skip_store)) = held.producer.take()
                {
                    skip_store.apply(&mut self.code.instrs[at]);
                }
                Operand::Register
            }
            _ => value.source,
        }
    }

    /// Pops a value and [reads](Self::read) it.
    pub(super) fn take(&mut self) -> Operand {
        let value = self.pop();
        self.read(value)
    }

    /// Where a value is, registers aside.
    pub(super) fn in_memory(value: Popped) -> Operand {
        value.source
    }

    /// A slot that holds the value.
    pub(super) fn in_slot(&mut self, value: Popped) -> u32 {
        match value.source {
            Operand::Slot(slot) => slot,
            _ => self.at_home(value),
        }
    }

    pub(super) fn at_home(&mut self, value: Popped) -> u32 {
        if value.source != Operand::Slot(value.home) {
            self.copy(value.home, value.ty, value.source);
        }
        value.home
    }

    /// Pops a value into the variable that starts at `slot`. Gives the instruction that stores it,
    /// if that is the one that produced it.
    pub(super) fn assign(&mut self, slot: u32) -> Option<usize> {
        let value = self.pop();
        self.settle_where(|deferred| deferred.source == Operand::Slot(slot));

        let last = self.code.instrs.len() - 1;
        if let Some(Held { slot: held, producer: Some((at, _)) }) =
            self.registers[Bank::of(value.ty) as usize]
            && (at, held, value.source) == (last, value.home, Operand::Slot(value.home))
        {
            self.code.instrs[at].store_to(slot);
            self.hold(value.ty, Held { slot, producer: None });
            return Some(at);
        }
        let source = self.read(value);
        self.copy(slot, value.ty, source);
        None
    }

    pub(super) fn copy(&mut self, to: u32, ty: Type, from: Operand) {
        match (Bank::of(ty), from) {
            (Bank::Pair, Operand::Slot(from)) => _ = self.emit(select::copy_pair(to, from)),
            (bank, _) => {
                (to..to + ty.slots()).for_each(|to| _ = self.emit(select::copy(to, bank, from)))
            }
        }
        if let Some(scalar) = select::moved_as(ty) {
            self.describe(Form::Copy(scalar, from));
        }
        (to..to + ty.slots()).for_each(|slot| self.forget_slot(slot));
    }

    fn settle_where(&mut self, should_settle: impl Fn(&Deferred) -> bool) {
        while let Some(position) = self.deferred.iter().position(&should_settle) {
            let Deferred { home, ty, source } = self.deferred.remove(position);
            self.copy(home, ty, source);
        }
    }

    /// Brings home every value from slot `first` up.
    pub(super) fn settle_from(&mut self, first: u32) {
        self.settle_where(|deferred| deferred.home >= first);
    }

    /// Brings every value home, for a path that leaves here.
    pub(super) fn settle_all(&mut self) {
        self.settle_from(0);
        self.keep_stores();
    }

    /// Makes the stores of the results still on the stack final.
    fn keep_stores(&mut self) {
        let top = self.top();
        for held in self.registers.iter_mut().flatten().filter(|held| held.slot < top) {
            held.producer = None;
        }
    }

    fn forget_slot(&mut self, slot: u32) {
        for register in &mut self.registers {
            register.take_if(|held| held.slot == slot);
        }
    }

    pub(super) fn forget_registers(&mut self) {
        self.registers = [None; 4];
    }

    /// Forgets a stack that control cannot leave by falling through.
    pub(super) fn abandon(&mut self) {
        self.deferred.clear();
        self.forget_registers();
    }

    /// Notes that the next instruction may collect garbage while the current stack is live. No
    /// register survives such an instruction.
    pub(super) fn safepoint(&mut self) {
        let safepoint = self.live_operands();
        self.code.safepoints.push(safepoint);
    }

    /// What [`Self::safepoint`] would note.
    pub(super) fn live_operands(&mut self) -> Safepoint {
        self.forget_registers();
        Safepoint {
            instr: self.code.instrs.len(),
            stack: self.stack,
            unwritten: self.deferred.iter().map(|deferred| deferred.home).collect(),
        }
    }
}
