//! Picks the linked instructions for one function.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::arith::conversion_keeps_slot;
use pentad_bytecode::{
    BinaryOp, CompareOp, ConstantId, Flow, Function, FunctionId, ListId, LocalId, MethodId, Module,
    Op, OpId, Scalar, Signature, Type, UnaryOp, Value,
};

use super::dynamic::Diversion;
use super::operands::Operands;
use super::{Catches, Context, Fusion, checkpoints};
use crate::exec::Instr;
use crate::exec::select::{
    self, Bank, Direction, Form, MemberLayout, MethodLookup, Operand, Test, moved_as,
};
use crate::heap::Heap;
use crate::program::{Code, LinkedFunction};

pub(super) struct Linker<'a> {
    pub(super) context: &'a Context<'a>,
    module: &'a Module,
    pub(super) function: &'a Function,
    flow: &'a Flow,
    variables: IndexVec<LocalId, (u32, Type)>,
    checkpoints: IndexVec<OpId, bool>,
    /// Whether a callee or a pointer can change this function's locals.
    pub(super) lends_locals: bool,
    pub(super) operands: Operands<'a>,
    /// The next bytecode instruction to link.
    pub(super) next: OpId,
    /// The latest addition to a variable, in case a loop's test follows.
    step: Option<Step>,
    pub(super) jumps: Vec<(usize, OpId)>,
    pub(super) diversions: Vec<Diversion>,
    pub(super) calls: &'a mut Vec<(usize, FunctionId)>,
}

/// The instruction at `instr` adds `amount` to the variable in slot `counter`.
#[derive(Clone, Copy)]
struct Step {
    instr: usize,
    counter: u32,
    ty: Scalar,
    amount: Operand,
}

/// Appends a function's code. Its direct calls are added to `calls`, to be aimed later.
pub(super) fn link(
    context: &Context,
    id: FunctionId,
    code: &mut Code,
    calls: &mut Vec<(usize, FunctionId)>,
) -> LinkedFunction {
    let module = context.verified.module();
    let function = &module.functions[id];
    let params = function.signature.params;
    let first_local = context.layouts.list_slots(params);
    let (variables, slots) = context.layouts.variables(module, function);
    let start = code.instrs.len();
    #[cfg(jit)]
    let first_field_site = code.field_keys.len();
    let mut linker = Linker {
        context,
        module,
        function,
        flow: context.verified.flow(id),
        variables,
        checkpoints: checkpoints(function),
        lends_locals: function.code.iter().any(|op| matches!(op, Op::LocalAddress(..))),
        operands: Operands::new(context.verified, context.fusion, code, id, slots.count),
        next: OpId::new(0),
        step: None,
        jumps: Vec::new(),
        diversions: Vec::new(),
        calls,
    };
    if first_local < slots.count {
        linker.operands.emit(select::clear(first_local, slots.count - first_local));
    }
    let labels = linker.body();
    #[cfg(jit)]
    let body = start + usize::from(first_local < slots.count)..linker.operands.code.instrs.len();
    linker.call_fallbacks();
    #[cfg(all(tail_calls, not(debug_assertions)))]
    if context.fusion == Fusion::On {
        for pair in linker.operands.forms.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0) {
            linker.operands.code.instrs[pair[0].0].pair_up(pair[0].1, pair[1].1);
        }
    }
    for (jump, target) in linker.jumps {
        code.instrs[jump].aim(jump, labels[target]);
    }
    let catches = Catches::new(&function.catches, |target| labels[target]);
    LinkedFunction {
        start,
        #[cfg(jit)]
        body,
        #[cfg(jit)]
        first_field_site,
        params,
        variables: slots,
        catches,
    }
}

impl Linker<'_> {
    /// Gives the index of the linked instruction at each jump target.
    fn body(&mut self) -> IndexVec<OpId, usize> {
        let mut labels = index_vec![0; self.function.code.len()];
        while let Some(&op) = self.function.code.get(self.next.index()) {
            let at = self.next;
            self.next += 1;
            self.operands.stack = self.flow.stacks[at];
            if self.flow.is_target[at] {
                self.operands.settle_all();
                self.operands.forget_registers();
                labels[at] = self.operands.code.instrs.len();
            }
            self.operands.source.1 = at;
            if self.checkpoints[at] {
                self.operands.emit(select::checkpoint());
            }
            self.instruction(op);
            if !op.falls_through() {
                self.operands.abandon();
            }
        }
        labels
    }

    fn instruction(&mut self, op: Op) {
        let Context { layouts, globals, .. } = self.context;
        let operands = &mut self.operands;
        match op {
            Op::Const(value) => operands.push(value.ty().into(), Operand::Constant(value.bits())),
            Op::Zero(ty) => operands.push(ty, Operand::Constant(0)),
            Op::Data(constant) => self.data(constant),
            Op::Drop => drop(operands.pop()),
            Op::Dup => operands.duplicate(),

            Op::LocalGet(local) => {
                let (slot, ty) = self.variables[local];
                operands.push(ty, Operand::Slot(slot));
            }
            Op::LocalSet(local) => drop(operands.assign(self.variables[local].0)),
            Op::LocalAddress(local, _) => operands.push_address(self.variables[local].0),
            Op::GlobalGet(global) => {
                let ty = self.module.globals[global].ty;
                operands.produce(ty, select::global_get(Bank::of(ty), globals.starts[global]));
            }
            Op::GlobalSet(global) if self.module.globals[global].ty.slots() == 1 => {
                let bank = Bank::of(operands.type_at(0));
                let value = operands.take();
                operands.emit(select::global_set(bank, globals.starts[global], value));
            }

            Op::Jump(to) => {
                operands.settle_all();
                self.jump(select::jump(self.direction(to)), to);
            }
            Op::JumpIf(to) | Op::JumpUnless(to) => {
                let test = self.test_against_zero(CompareOp::Ne);
                self.branch(test, None, op == Op::JumpIf(to), to);
            }
            Op::Return => self.return_(),
            Op::Call(function) => {
                let signature = self.module.functions[function].signature;
                let frame = self.pass_arguments(signature.params);
                let call = self.call(select::call_direct(frame), signature);
                self.operands.describe(Form::Call);
                self.calls.push((call, function));
            }
            Op::CallMethod(method) => self.call_method(method),
            Op::CallValue(signature) => {
                self.pass_arguments(signature.params);
                let callee = self.operands.pop();
                let frame = self.operands.at_home(callee);
                self.call(
                    select::call_value(frame, layouts.list_slots(signature.params)),
                    signature,
                );
            }

            Op::New(class) => {
                let ty = Type::Object(class);
                let shape = layouts.shape_of(ty);
                match select::new_object(shape, Heap::record_bytes(layouts.record_slots(shape))) {
                    Some(new) => {
                        operands.safepoint();
                        operands.produce(ty, new);
                    }
                    None => self.slow_path(op),
                }
            }
            Op::FieldGet(field) if self.module.fields[field].ty.slots() == 1 => {
                let (ty, object) = (self.module.fields[field].ty, operands.take());
                let read = select::field_get(Bank::of(ty), layouts.field_slots[field], object);
                operands.produce(ty, read);
                operands.describe(Form::FieldGet(one_slot(ty), object));
            }
            Op::FieldSet(field) if self.module.fields[field].ty.slots() == 1 => {
                let (ty, value, object) = (operands.type_at(0), operands.take(), operands.take());
                operands.emit(select::field_set(
                    Bank::of(ty),
                    layouts.field_slots[field],
                    object,
                    value,
                ));
                operands.describe(Form::FieldSet(one_slot(ty), object, value));
            }
            Op::IsNull => {
                let test = self.test_against_zero(CompareOp::Eq);
                self.test(test, None);
            }
            Op::SameRef => {
                let (b, a) = (operands.pop(), operands.pop());
                let test = select::same_reference(operands.in_slot(a), operands.in_slot(b));
                operands.produce(Type::BOOL, test);
            }
            Op::Upcast(_) | Op::ToBorrow => {}
            Op::Weaken if !self.context.hazards.retirement => {}
            Op::Weaken => {
                let (ty, object) = (operands.type_at(0), operands.take());
                operands.produce(ty, select::weaken(object));
            }

            Op::Check => {
                let object = operands.take();
                operands.emit(select::check(object));
            }
            Op::FieldAddress(field, members) => {
                let address = select::field_address(layouts.field_slots[field], operands.take());
                operands.produce(Type::Pointer(members), address);
            }
            Op::PointerGet(member) => self.pointer_get(op, member),
            Op::PointerSet(member) => self.pointer_set(op, member),

            Op::StrLen | Op::ArrayCount => {
                let sequence = operands.take();
                operands.produce(Type::I32, select::count(sequence));
            }
            Op::StrAt => self.string_at(),
            Op::StrConcat => self.concatenate(),
            Op::StrCompare => self.compare_strings(),

            Op::ArrayLen => {
                let array = operands.take();
                operands.produce(Type::I32, select::array_len(array));
            }
            Op::ArrayGet(member) => self.element_get(op, member),
            Op::ArraySet(member) => self.element_set(op, member),
            Op::HashFind => self.hash_find(),

            Op::Convert(from, to) if conversion_keeps_slot(from, to) => {}
            Op::Convert(from, to) => {
                let value = operands.take();
                operands.produce(to.into(), select::convert(from, to, value));
            }
            Op::Binary(op, ty) => self.binary(op, ty),
            Op::Compare(op, ty) => {
                let (b, a) = (operands.pop(), operands.pop());
                let in_memory =
                    Test { op, ty, a: Operands::in_memory(a), b: Operands::in_memory(b) };
                let test = Test { a: operands.read(a), b: operands.read(b), ..in_memory };
                self.test(test, Some(in_memory));
            }
            Op::Unary(op, ty) => {
                let value = operands.take();
                operands.produce(ty.into(), select::unary(op, ty, value));
            }
            _ => self.dynamic(op),
        }
    }

    /// The next instruction, if it may be merged with this one.
    pub(super) fn following(&self) -> Option<Op> {
        let is_mergeable = self.context.fusion == Fusion::On
            && !self.flow.is_target[self.next]
            && !self.checkpoints[self.next];
        is_mergeable.then(|| self.function.code[self.next.index()])
    }

    fn data(&mut self, constant: ConstantId) {
        let (ty, slot) = (
            self.module.constants[constant].ty,
            self.context.globals.first_constant + constant.raw(),
        );
        if self.following() == Some(Op::ToAny) {
            self.next += 1;
            return self.operands.produce(Type::Any, select::dynamic::constant(ty, slot));
        }
        self.operands.produce(ty, select::global_get(Bank::Integer, slot));
    }

    fn binary(&mut self, op: BinaryOp, ty: Scalar) {
        let (b, a) = (self.operands.pop(), self.operands.pop());
        let amount = match (op, Operands::in_memory(b)) {
            (BinaryOp::Sub, Operand::Constant(bits)) if !ty.is_float() => {
                Some(Operand::Constant(Value::from_bits(ty, bits).unary(UnaryOp::Neg).bits()))
            }
            _ => None,
        };
        let (left, right) = (self.operands.read(a), self.operands.read(b));
        let commutes = matches!(op, BinaryOp::Add | BinaryOp::Mul | BinaryOp::And);
        let [first, second] = if commutes { select::canonical(left, right) } else { [left, right] };
        self.operands.produce(ty.into(), select::binary(op, ty, first, second));
        self.operands.describe(Form::Binary(select::computed_as(op, ty), op, first, second));

        if let Some(amount) = amount.or((op == BinaryOp::Add).then_some(right))
            && let Some(Op::LocalSet(local)) = self.following()
            && let (counter, _) = self.variables[local]
            && Operands::in_memory(a) == Operand::Slot(counter)
        {
            self.operands.stack = self.flow.stacks[self.next];
            self.next += 1;
            self.step =
                self.operands.assign(counter).map(|instr| Step { instr, counter, ty, amount });
        }
    }

    fn test_against_zero(&mut self, op: CompareOp) -> Test {
        Test { op, ty: Scalar::U64, a: self.operands.take(), b: Operand::Constant(0) }
    }

    /// Pushes the result of a test, or jumps on it if that comes next. `in_memory` is the same test
    /// without registers.
    pub(super) fn test(&mut self, test: Test, in_memory: Option<Test>) {
        match self.following() {
            Some(jump @ (Op::JumpIf(to) | Op::JumpUnless(to))) => {
                self.next += 1;
                self.branch(test, in_memory, jump == Op::JumpIf(to), to);
            }
            _ => self.operands.produce(Type::BOOL, select::compare(test)),
        }
    }

    fn branch(&mut self, test: Test, in_memory: Option<Test>, when: bool, to: OpId) {
        self.operands.settle_all();
        if let Some((step, test)) = self.step.zip(in_memory)
            && let (test, true) = test.affirmed(when)
            && self.direction(to) == Direction::Backward
            && step.instr + 1 == self.operands.code.instrs.len()
            && (test.a, test.ty) == (Operand::Slot(step.counter), step.ty)
            && let Some(fused) = select::step_and_branch(step.counter, step.amount, test)
        {
            self.operands.code.instrs[step.instr] = fused;
            self.operands.describe(Form::Count(step.amount, test));
            self.jumps.push((step.instr, to));
        }
        let (test, when) = test.affirmed(when);
        self.jump(select::branch(test, when, self.direction(to)), to);
        self.operands.describe(Form::Branch(test, when));
    }

    /// Of a jump that is the latest instruction to have been taken.
    pub(super) fn direction(&self, to: OpId) -> Direction {
        if to < self.next { Direction::Backward } else { Direction::Forward }
    }

    pub(super) fn jump(&mut self, instr: Instr, to: OpId) {
        let jump = self.operands.emit(instr);
        self.jumps.push((jump, to));
        // A compiled loop may leave here.
        if self.direction(to) == Direction::Backward {
            self.operands.forget_registers();
        }
    }

    fn return_(&mut self) {
        let results = self.function.signature.results;
        let instr = match self.context.layouts.list_slots(results) {
            0 => select::return_none(),
            1 => {
                let (ty, result) = (self.operands.type_at(0), self.operands.take());
                self.operands.emit(select::return_one(Bank::of(ty), result));
                return self.operands.describe(Form::Return(one_slot(ty), result));
            }
            2 if self.operands.type_at(0).slots() == 2 => {
                let result = self.operands.pop();
                select::return_many(self.operands.in_slot(result), 2)
            }
            slots => select::return_many(self.pass_arguments(results), slots),
        };
        self.operands.emit(instr);
    }

    /// Pops values into their homes; gives the first one's.
    fn pass_arguments(&mut self, types: ListId) -> u32 {
        let first = self.operands.top() - self.context.layouts.list_slots(types);
        self.operands.settle_from(if self.lends_locals { 0 } else { first });
        self.operands.stack = self.context.verified.without(self.operands.stack, types);
        first
    }

    fn call_method(&mut self, method: MethodId) {
        let signature = self.module.methods[method].signature;
        let callees = self.context.methods.callees[method];
        let sole = callees.sole.filter(|_| self.context.fusion == Fusion::On);
        let lookup = match callees.position {
            _ if sole.is_some() => MethodLookup::Sole,
            Some(position) => MethodLookup::Virtual(position),
            None => MethodLookup::Interface(method),
        };
        self.pass_arguments(signature.params);
        let receiver = self.operands.take();
        let call = self.call(select::call_method(self.operands.top(), receiver, lookup), signature);
        self.calls.extend(sole.map(|function| (call, function)));
    }

    /// Emits a call whose arguments have been popped: they are the callee's roots, not ours.
    fn call(&mut self, instr: Instr, signature: Signature) -> usize {
        self.operands.safepoint();
        let call = self.operands.emit(instr);
        if let [result] = self.module.lists[signature.results][..]
            && result.slots() == 1
        {
            self.operands.returned(result);
        }
        call
    }

    /// The type of a member of the elements of the array at `depth`, the scalar to move it as, and
    /// where it lies if there are others. `None` if it has two slots.
    fn simple_member(
        &self,
        depth: usize,
        member: u8,
    ) -> Option<(Type, Scalar, Option<MemberLayout>)> {
        let Type::Array(members) = self.operands.type_at(depth) else { return None };
        let (types, layouts) = (&self.module.lists[members], self.context.layouts);
        let layout = MemberLayout {
            element_slots: layouts.list_slots(members),
            slot: layouts.member_slot(members, member),
        };
        let ty = types[usize::from(member)];
        Some((ty, moved_as(ty)?, (types.len() > 1).then_some(layout)))
    }

    /// Likewise for a member of the target of the pointer at `depth`; also gives the member's slot.
    fn simple_target(&self, depth: usize, member: u8) -> Option<(Type, Scalar, u32)> {
        let (Type::Pointer(members) | Type::Borrow(members)) = self.operands.type_at(depth) else {
            return None;
        };
        let ty = self.module.lists[members][usize::from(member)];
        Some((ty, moved_as(ty)?, self.context.layouts.member_slot(members, member)))
    }

    fn pointer_get(&mut self, op: Op, member: u8) {
        let Some((ty, scalar, slot)) = self.simple_target(0, member) else {
            return self.slow_path(op);
        };
        let pointer = self.operands.pop();
        let pointer = self.operands.in_slot(pointer);
        self.operands.produce(ty, select::pointer_get(scalar, pointer, slot));
    }

    fn pointer_set(&mut self, op: Op, member: u8) {
        let Some((_, scalar, slot)) = self.simple_target(1, member) else {
            return self.slow_path(op);
        };
        let (value, pointer) = (self.operands.take(), self.operands.pop());
        let pointer = self.operands.in_slot(pointer);
        if self.lends_locals {
            self.operands.settle_all();
            self.operands.forget_registers();
        }
        self.operands.emit(select::pointer_set(scalar, pointer, slot, value));
    }

    fn element_get(&mut self, op: Op, member: u8) {
        let Some((ty, scalar, layout)) = self.simple_member(1, member) else {
            return self.slow_path(op);
        };
        let (index, array) = (self.operands.take(), self.operands.take());
        self.operands.produce(
            ty,
            match layout {
                Some(layout) => select::member_get(Bank::of(ty), layout, array, index),
                None => select::element_get(scalar, array, index),
            },
        );
        if layout.is_none() {
            self.operands.describe(Form::ElementGet(scalar, array, index));
        }
    }

    fn element_set(&mut self, op: Op, member: u8) {
        let Some((ty, scalar, layout)) = self.simple_member(2, member) else {
            return self.slow_path(op);
        };
        let (value, index, array) =
            (self.operands.take(), self.operands.take(), self.operands.pop());
        let array = self.operands.in_slot(array);
        self.operands.emit(match layout {
            Some(layout) => select::member_set(Bank::of(ty), layout, array, index, value),
            None => select::element_set(scalar, array, index, value),
        });
        if layout.is_none() {
            self.operands.describe(Form::ElementSet(scalar, index, value));
        }
    }
}

fn one_slot(ty: Type) -> Scalar {
    moved_as(ty).expect("the caller has counted its slots")
}
