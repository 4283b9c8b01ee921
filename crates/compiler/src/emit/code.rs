//! Writes one function's typed tree as stack code.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{self as bytecode, Op, OpId, Scalar, Type, UnaryOp, Value};

use super::place::Locals;
use super::{Emitter, tidy};
use crate::SourceFile;
use crate::program::{Body, Definition, FunctionId};
use crate::tree::{Callee, Expr, Kind, LabelId};
use crate::types::Ty;

pub(super) struct Writer<'e, 'a> {
    pub(super) emitter: &'e mut Emitter<'a>,
    source: &'a SourceFile,
    pub(super) locals: Locals,
    /// Each instruction with its line. Until the end, a jump holds a label instead of a position.
    code: Vec<(Op, u32)>,
    labels: IndexVec<LabelId, OpId>,
}

pub(super) fn emit<'a>(
    emitter: &mut Emitter<'a>,
    id: FunctionId,
    body: &Body,
) -> bytecode::Function {
    let function = &emitter.program.functions[id];
    let signature = emitter.signature(&function.signature.params, function.signature.result);
    let mut writer = Writer {
        source: &emitter.sources[function.span.file],
        locals: Locals::new(emitter, body),
        code: Vec::new(),
        labels: index_vec![OpId::new(0); body.labels],
        emitter,
    };
    writer.effect(&body.root);

    let Writer { mut code, labels, mut locals, emitter, .. } = writer;
    for target in code.iter_mut().filter_map(|(op, _)| op.target_mut()) {
        *target = labels[LabelId::new(target.index())];
    }
    tidy::tidy(&mut code);
    let run = |run: &[(Op, u32)]| bytecode::LineRun { count: run.len() as u32, line: run[0].1 };
    bytecode::Function {
        name: function.name.clone(),
        file: bytecode::FileId::from_raw(function.span.file.0),
        signature,
        locals: locals.types.split_off(emitter.lists[signature.params].len()),
        lines: code.chunk_by(|a, b| a.1 == b.1).map(run).collect(),
        code: code.into_iter().map(|(op, _)| op).collect(),
        catches: Vec::new(),
    }
}

impl Writer<'_, '_> {
    pub(super) fn op(&mut self, op: Op, from: &Expr) {
        self.code.push((op, self.source.line_of(from.site.anchor)));
    }

    fn new_label(&mut self) -> LabelId {
        self.labels.push(OpId::new(0))
    }

    fn place_label(&mut self, label: LabelId) {
        self.labels[label] = OpId::new(self.code.len());
    }

    fn jump(&mut self, jump: fn(OpId) -> Op, label: LabelId, from: &Expr) {
        self.op(jump(OpId::new(label.index())), from);
    }

    /// Runs an expression and leaves nothing on the stack.
    fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            _ if expr.is_repeatable() => {}
            Kind::Assign(place, value) => self.assign(place, value, expr),
            Kind::Sequence(steps) => steps.iter().for_each(|step| self.effect(step)),
            Kind::If(parts) => self.if_(parts, expr, Self::effect),
            Kind::Label(label) => self.place_label(*label),
            Kind::Goto(label) => self.jump(Op::Jump, *label, expr),
            Kind::Return(value) => {
                self.value(value);
                self.op(Op::Return, expr);
            }
            _ => {
                self.compute(expr);
                for _ in 0..self.emitter.program.types.width(expr.ty) {
                    self.op(Op::Drop, expr);
                }
            }
        }
    }

    /// Runs an expression and leaves its value on the stack, if its type has values.
    pub(super) fn value(&mut self, expr: &Expr) {
        if matches!(expr.ty, Ty::Void | Ty::Null) { self.effect(expr) } else { self.compute(expr) }
    }

    pub(super) fn values(&mut self, exprs: &[Expr]) {
        exprs.iter().for_each(|expr| self.value(expr));
    }

    fn compute(&mut self, expr: &Expr) {
        let op = match &expr.kind {
            Kind::Const(value) => Op::Const(*value),
            Kind::Zero => return self.zero(expr),
            Kind::Data(constant) => Op::Data(self.emitter.constant(*constant)),
            Kind::Read(place) => return self.read(place, expr),
            Kind::Address(place) => return self.address(place, expr),
            Kind::Tuple(members) => return self.values(members),
            Kind::Function(function) => Op::FunctionNew(self.emitter.function(*function)),
            Kind::Assign(place, value) => return self.assign_and_keep(place, value, expr),
            Kind::Apply(op, operands) => {
                self.values(operands);
                *op
            }
            Kind::Call(callee, arguments) => {
                self.values(arguments);
                self.call(*callee, arguments)
            }
            Kind::New => Op::New(self.class_of(expr)),
            Kind::NewArray(length) => {
                self.value(length);
                self.array_new(expr)
            }
            Kind::ArrayOf(elements) => return self.array_of(elements, expr),
            Kind::Upcast(object) => {
                self.value(object);
                Op::Upcast(self.class_of(expr))
            }
            Kind::Downcast(object) => {
                self.value(object);
                Op::Downcast(self.class_of(expr))
            }
            Kind::Holds(any, ty) => {
                self.value(any);
                Op::AnyIs(self.emitter.value_type(*ty))
            }
            Kind::Unwrap(any) => {
                self.value(any);
                Op::AnyTo(self.emitter.value_type(expr.ty))
            }
            Kind::Sequence(steps) => {
                let (last, earlier) =
                    steps.split_last().expect("a sequence with a value has steps");
                earlier.iter().for_each(|step| self.effect(step));
                return self.value(last);
            }
            Kind::If(parts) => return self.if_(parts, expr, Self::value),
            Kind::Label(_) | Kind::Goto(_) | Kind::Return(_) => {
                unreachable!("a statement has no value")
            }
        };
        self.op(op, expr);
    }

    fn zero(&mut self, expr: &Expr) {
        for ty in self.emitter.lower(expr.ty) {
            self.op(
                if let Type::Scalar(scalar) = ty {
                    Op::Const(Value::zero(scalar))
                } else {
                    Op::Zero(ty)
                },
                expr,
            );
        }
    }

    fn class_of(&mut self, expr: &Expr) -> bytecode::ClassId {
        let Type::Object(class) = self.emitter.value_type(expr.ty) else {
            unreachable!("not an object")
        };
        class
    }

    fn array_new(&mut self, expr: &Expr) -> Op {
        let Type::Array(members) = self.emitter.value_type(expr.ty) else {
            unreachable!("not an array")
        };
        Op::ArrayNew(members)
    }

    fn array_of(&mut self, elements: &[Expr], expr: &Expr) {
        let new = self.array_new(expr);
        self.op(Op::Const((elements.len() as i32).into()), expr);
        self.op(new, expr);
        for (index, element) in (0_i32..).zip(elements) {
            self.op(Op::Dup, element);
            self.op(Op::Const(index.into()), element);
            self.value(element);
            self.store_element(element);
        }
    }

    fn call(&mut self, callee: Callee, arguments: &[Expr]) -> Op {
        match callee {
            Callee::Value => match self.emitter.value_type(arguments[0].ty) {
                Type::Function(signature) => Op::CallValue(signature),
                _ => unreachable!("not a function"),
            },
            Callee::Method(method) => Op::CallMethod(self.emitter.method(method)),
            Callee::Function(id) => match &self.emitter.program.functions[id].definition {
                Definition::Native(name) => Op::CallNative(self.emitter.native(id, name)),
                _ => Op::Call(self.emitter.function(id)),
            },
        }
    }

    fn if_(
        &mut self,
        [condition, then, otherwise]: &[Expr; 3],
        expr: &Expr,
        arm: fn(&mut Self, &Expr),
    ) {
        if let Kind::Goto(label) = then.kind {
            self.branch(condition, true, label);
            return arm(self, otherwise);
        }
        let (else_label, end) = (self.new_label(), self.new_label());
        self.branch(condition, false, else_label);
        arm(self, then);
        self.jump(Op::Jump, end, expr);
        self.place_label(else_label);
        arm(self, otherwise);
        self.place_label(end);
    }

    /// Jumps to `label` if the condition gives `when`. Logical operators become jumps themselves.
    fn branch(&mut self, condition: &Expr, when: bool, label: LabelId) {
        if let Some(value) = condition.constant() {
            if value.get::<bool>() == when {
                self.jump(Op::Jump, label, condition);
            }
            return;
        }
        match &condition.kind {
            Kind::Apply(Op::Unary(UnaryOp::Not, Scalar::Bool), operand) => {
                self.branch(&operand[0], !when, label);
            }
            Kind::If(parts) if parts[1].constant().is_some() || parts[2].constant().is_some() => {
                let [first, then, otherwise] = &**parts;
                let (decider, decided, second) = match otherwise.constant() {
                    Some(value) => (false, value.get(), then),
                    None => (true, then.constant().is_some_and(Value::get), otherwise),
                };
                let end = self.new_label();
                self.branch(first, decider, if when == decided { label } else { end });
                self.branch(second, when, label);
                self.place_label(end);
            }
            _ => {
                self.value(condition);
                self.jump(if when { Op::JumpIf } else { Op::JumpUnless }, label, condition);
            }
        }
    }
}
