//! Links the instructions that hand their work to the machine: strings, routines and the slow path.

use pentad_bytecode::{CompareOp, Op, Scalar, Type, Unit, Value};

use super::Context;
use super::function::Linker;
use crate::exec::select::{self, Question};
use crate::machine::Routine;
use crate::program::SlowInstr;

/// What the code after a `str.compare` does with the answer.
pub(crate) fn question(following: &[Op]) -> Question {
    match *following {
        [Op::Const(zero), Op::Compare(CompareOp::Eq | CompareOp::Ne, _), ..]
            if zero == Value::from(0) =>
        {
            Question::Equality
        }
        [Op::Convert(Scalar::I32, Scalar::Bool), ..] => Question::Equality,
        _ => Question::Order,
    }
}

impl Linker<'_> {
    fn unit_at(&self, depth: usize) -> Unit {
        let Type::Str(unit) = self.operands.type_at(depth) else { unreachable!("not a string") };
        unit
    }

    pub(super) fn string_at(&mut self) {
        let (unit, index, string) = (self.unit_at(1), self.operands.take(), self.operands.take());
        self.operands.produce(unit.scalar().into(), select::string_at(unit, string, index));
    }

    pub(super) fn concatenate(&mut self) {
        let (unit, b, a) = (self.unit_at(0), self.operands.take(), self.operands.take());
        self.operands.safepoint();
        self.operands.produce(Type::Str(unit), select::concatenate(unit, a, b));
    }

    pub(super) fn compare_strings(&mut self) {
        let (unit, b, a) = (self.unit_at(0), self.operands.take(), self.operands.take());
        let question = question(&self.function.code[self.next.index()..]);
        self.operands.forget_registers();
        self.operands.produce(Type::I32, select::compare_strings(unit, question, a, b));
    }

    fn element_slots(&self, depth: usize) -> u32 {
        let Type::Array(members) = self.operands.type_at(depth) else {
            unreachable!("not an array")
        };
        self.context.layouts.list_slots(members)
    }

    pub(super) fn hash_find(&mut self) {
        let (ty, element_slots) = (self.operands.type_at(0), self.element_slots(1));
        let (key, array) = (self.operands.take(), self.operands.take());
        self.operands.forget_registers();
        self.operands.produce(Type::I32, select::hash_find(ty, element_slots, array, key));
    }

    /// For an instruction that a routine or the slow path performs.
    pub(super) fn on_machine(&mut self, op: Op) {
        let Context { verified, layouts, natives, .. } = *self.context;
        let routine = Routine::of(op, self.operands.stack, verified, layouts, natives);
        let Some(routine) = routine else { return self.slow_path(op) };
        let operands = &mut self.operands;
        let whole = operands.stack;
        let (rest, first) = operands.below(routine.operands);
        if op == Op::ArrayResize {
            let (length, array) = (operands.take(), operands.take());
            operands.emit(select::grow(array, length, first));
            operands.stack = whole;
        }
        operands.settle_from(first);
        operands.safepoint();
        operands.emit(select::routine(routine, first));
        operands.stack = rest;
        routine
            .result
            .filter(|ty| ty.slots() == 1)
            .into_iter()
            .for_each(|ty| operands.returned(ty));
    }

    pub(super) fn slow_path(&mut self, op: Op) {
        let operands = &mut self.operands;
        operands.settle_all();
        operands.safepoint();
        let site = operands.code.slow_instrs.len() as u32;
        operands.code.slow_instrs.push(SlowInstr {
            op,
            stack: operands.stack,
            base: operands.base,
        });
        operands.emit(select::perform(site));
    }
}
