//! Links the instructions for `any` and tables. The calls of their fallbacks go after the rest of
//! the function, out of the way of the code that usually runs.

use pentad_bytecode::{CompareOp, ConstantId, FunctionId, Op, OpId, Scalar, Type};
use smallvec::SmallVec;

use super::function::Linker;
use super::operands::{Operands, Popped};
use crate::exec::Instr;
use crate::exec::select::dynamic::{self, DynamicOperand};
use crate::exec::select::{self, Bank, Direction, Operand, Producer, Test};
use crate::layout::tag;
use crate::program::Safepoint;

/// What it takes to call one instruction's fallback.
pub(super) struct Diversion {
    source: OpId,
    fallback: FunctionId,
    arguments: SmallVec<[Argument; 3]>,
    /// Where the fallback's frame starts.
    frame: u32,
    /// Its `instr` is the instruction that diverts.
    live: Safepoint,
    sequel: Sequel,
}

#[derive(Clone, Copy)]
enum Argument {
    Operand(DynamicOperand),
    Key(ConstantId),
}

/// What becomes of the fallback's result.
#[derive(Clone, Copy)]
enum Sequel {
    Nothing,
    Store(Type),
    Jump { when: bool, to: OpId, direction: Direction },
}

impl Linker<'_> {
    pub(super) fn dynamic(&mut self, op: Op) {
        use Argument::{Key, Operand as Value};
        match op {
            Op::ToAny => {
                let (ty, value) = (self.operands.type_at(0), self.operands.take());
                self.operands.produce(Type::Any, dynamic::wrap(ty, value));
            }
            Op::AnyTo(ty @ (Type::Scalar(_) | Type::Str(_))) => {
                self.of_any(ty, |any| dynamic::unwrap(ty, any))
            }
            Op::AnyIs(ty @ (Type::Scalar(_) | Type::Str(_))) => self.test_tag(tag::of(ty)),
            Op::AnyIsEmpty => self.test_tag(tag::EMPTY),
            Op::AnyTruth => {
                let test = dynamic::Test::Truth(self.pop_whole());
                match self.merged_jump() {
                    Some((when, to)) => self.jump(test.branch(when, self.direction(to)), to),
                    None => self.operands.produce(Type::BOOL, test.value()),
                }
            }
            Op::AnyNumber(to, fallback) => {
                let any = self.pop_whole();
                self.produce_or(
                    fallback,
                    &[Value(DynamicOperand::Whole(any))],
                    to.into(),
                    dynamic::number(to, any),
                );
            }
            Op::AnyBinary(op, fallback) => {
                let (b, a) = (self.take_dynamic(), self.take_dynamic());
                self.produce_or(
                    fallback,
                    &[Value(a), Value(b)],
                    Type::Any,
                    dynamic::binary(op, a, b),
                );
            }
            Op::AnyCompare(op, fallback) => {
                let (b, a) = (self.take_dynamic(), self.take_dynamic());
                let (test, arguments) = (dynamic::Test::Compare(op, a, b), [Value(a), Value(b)]);
                let Some((when, to)) = self.merged_jump() else {
                    return self.produce_or(fallback, &arguments, Type::BOOL, test.value());
                };
                let direction = self.direction(to);
                self.divert(fallback, &arguments, Sequel::Jump { when, to, direction });
                self.jump(test.branch(when, direction), to);
            }

            Op::TableKind => self.of_any(Type::I32, dynamic::table_kind),
            Op::TableLen => self.of_any(Scalar::I64.into(), dynamic::table_len),
            Op::TableCopy => {
                let table = self.pop_whole();
                self.operands.safepoint();
                self.operands.produce(Type::Any, dynamic::table_copy(table));
            }
            Op::TableGet(fallback) => {
                let (key, table) = (self.take_dynamic(), self.pop_whole());
                self.produce_or(
                    fallback,
                    &[Value(DynamicOperand::Whole(table)), Value(key)],
                    Type::Any,
                    dynamic::table_get(table, key),
                );
            }
            Op::TableField(key, fallback) => {
                let (table, site) = (self.pop_whole(), self.field_site(key));
                self.produce_or(
                    fallback,
                    &[Value(DynamicOperand::Whole(table)), Key(key)],
                    Type::Any,
                    dynamic::table_field(table, site),
                );
            }
            Op::TableSet(fallback) => {
                let (value, key, table) =
                    (self.pop_dynamic(), self.pop_dynamic(), self.pop_whole());
                self.write_or(
                    fallback,
                    &[Value(DynamicOperand::Whole(table)), Value(key), Value(value)],
                    dynamic::table_set(table, key, value),
                );
            }
            Op::TableSetField(key, fallback) => {
                let (value, table, site) =
                    (self.pop_dynamic(), self.pop_whole(), self.field_site(key));
                self.write_or(
                    fallback,
                    &[Value(DynamicOperand::Whole(table)), Key(key), Value(value)],
                    dynamic::table_set_field(table, site, value),
                );
            }
            _ => self.on_machine(op),
        }
    }

    fn pop_whole(&mut self) -> u32 {
        let any = self.operands.pop();
        self.operands.in_slot(any)
    }

    fn pop_dynamic_from(
        &mut self,
        place: impl FnOnce(&mut Operands, Popped) -> Operand,
    ) -> DynamicOperand {
        let value = self.operands.pop();
        match value.ty {
            Type::Any => DynamicOperand::Whole(self.operands.in_slot(value)),
            Type::Scalar(Scalar::F64) => DynamicOperand::Double(place(&mut self.operands, value)),
            _ => DynamicOperand::Integer(place(&mut self.operands, value)),
        }
    }

    fn pop_dynamic(&mut self) -> DynamicOperand {
        self.pop_dynamic_from(|_, value| Operands::in_memory(value))
    }

    /// Like [`Self::pop_dynamic`], but perhaps from a register.
    fn take_dynamic(&mut self) -> DynamicOperand {
        self.pop_dynamic_from(|operands, value| operands.read(value))
    }

    fn of_any(&mut self, result: Type, select: impl FnOnce(u32) -> Producer) {
        let any = self.pop_whole();
        self.operands.produce(result, select(any));
    }

    fn test_tag(&mut self, tag: u64) {
        let a = Operand::Slot(self.pop_whole());
        self.test(Test { op: CompareOp::Eq, ty: Scalar::U64, a, b: Operand::Constant(tag) }, None);
    }

    /// Takes the conditional jump that comes next, if one does, and prepares to leave by it.
    fn merged_jump(&mut self) -> Option<(bool, OpId)> {
        let jump @ (Op::JumpIf(to) | Op::JumpUnless(to)) = self.following()? else { return None };
        self.next += 1;
        self.operands.settle_all();
        Some((jump == Op::JumpIf(to), to))
    }

    fn field_site(&mut self, key: ConstantId) -> usize {
        self.operands.code.field_keys.push(key);
        self.operands.code.field_keys.len() - 1
    }

    fn produce_or(
        &mut self,
        fallback: FunctionId,
        arguments: &[Argument],
        ty: Type,
        producer: Producer,
    ) {
        self.divert(fallback, arguments, Sequel::Store(ty));
        self.operands.produce(ty, producer);
    }

    fn write_or(&mut self, fallback: FunctionId, arguments: &[Argument], write: Instr) {
        self.divert(fallback, arguments, Sequel::Nothing);
        self.operands.safepoint();
        self.operands.emit(write);
    }

    /// Notes that the next instruction, whose operands have been popped, may call `fallback`.
    fn divert(&mut self, fallback: FunctionId, arguments: &[Argument], sequel: Sequel) {
        if self.lends_locals {
            self.operands.settle_all();
        }
        let (source, frame, live) =
            (self.operands.source.1, self.operands.top(), self.operands.live_operands());
        self.diversions.push(Diversion {
            source,
            fallback,
            arguments: arguments.into(),
            frame,
            live,
            sequel,
        });
    }

    pub(super) fn call_fallbacks(&mut self) {
        for Diversion { source, fallback, arguments, frame, live, sequel } in
            std::mem::take(&mut self.diversions)
        {
            let (origin, start) = (live.instr, self.operands.code.instrs.len());
            self.operands.source.1 = source;
            self.operands.code.instrs[origin].aim_diversion(origin, start);
            // Each goes to its own home or above, so the last must go first.
            for (position, &argument) in arguments.iter().enumerate().rev() {
                self.pass(argument, frame + 2 * position as u32);
            }
            let call = self.operands.emit(select::call_direct(frame));
            self.operands.code.safepoints.push(Safepoint { instr: call, ..live });
            self.calls.push((call, fallback));
            match sequel {
                Sequel::Nothing => {}
                Sequel::Store(ty) => self.operands.copy(
                    self.operands.code.instrs[origin].result_slot(),
                    ty,
                    Operand::Slot(frame),
                ),
                Sequel::Jump { when, to, direction } => {
                    let test = Test {
                        op: CompareOp::Ne,
                        ty: Scalar::U64,
                        a: Operand::Register,
                        b: Operand::Constant(0),
                    };
                    self.jump(select::branch(test, when, direction), to);
                }
            }
            let back = self.operands.emit(select::jump(Direction::Forward));
            self.operands.code.instrs[back].aim(back, origin + 1);
        }
    }

    fn pass(&mut self, argument: Argument, slot: u32) {
        let (ty, value) = match argument {
            Argument::Operand(DynamicOperand::Whole(from)) => {
                return self.operands.copy(slot, Type::Any, Operand::Slot(from));
            }
            Argument::Operand(DynamicOperand::Integer(value)) => (Scalar::I64.into(), value),
            Argument::Operand(DynamicOperand::Double(value)) => (Scalar::F64.into(), value),
            Argument::Key(key) => {
                self.emit_to(
                    slot,
                    select::global_get(
                        Bank::Integer,
                        self.context.globals.first_constant + key.raw(),
                    ),
                );
                (self.context.verified.module().constants[key].ty, Operand::Register)
            }
        };
        self.emit_to(slot, dynamic::wrap(ty, value));
    }

    fn emit_to(&mut self, slot: u32, Producer { mut instr, .. }: Producer) {
        instr.store_to(slot);
        self.operands.emit(instr);
    }
}
