//! Writes one function's typed tree as stack code.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{self as bytecode, Catch, Line, Op, OpId, Scalar, Type, UnaryOp, Value};

use super::Emitter;
use super::place::Frame;
use crate::Optimisation;
use crate::ir::{
    Body, Callee, Definition, Dynamic, Expr, FunctionId, Inlined, Kind, LabelId, LocalId, Site, Ty,
};
use crate::optimise::{StackCode, remove_copies};
use crate::source::Sources;

pub(super) struct Writer<'e, 'a> {
    pub(super) emitter: &'e mut Emitter<'a>,
    pub(super) locals: Frame,
    /// Until the end, it holds labels where it will hold positions.
    code: StackCode,
    labels: IndexVec<LabelId, OpId>,
}

pub(super) fn emit(emitter: &mut Emitter, id: FunctionId, body: &Body) -> bytecode::Function {
    let (program, sources) = (emitter.program, emitter.sources);
    let function = &program.functions[id];
    let signature = emitter.signature(&function.signature.params, function.signature.result);
    let mut writer = Writer {
        locals: Frame::new(emitter, body),
        code: StackCode::default(),
        labels: index_vec![OpId::new(0); body.labels],
        emitter,
    };
    writer.effect(&body.root);

    let Writer { mut code, labels, locals, emitter } = writer;
    let (mut locals, params) = (locals.types, emitter.module.lists[signature.params].len());
    code.positions_mut().for_each(|position| *position = labels[LabelId::new(position.index())]);
    code.simplify_jumps();
    if emitter.optimisation == Optimisation::On {
        remove_copies(&mut code, &mut locals, params, &emitter.module.lists, body);
    }

    let file =
        |function: FunctionId| bytecode::FileId::from_raw(program.functions[function].span.file.0);
    let inlined = |&Inlined { callee, call }: &Inlined| bytecode::Inlined {
        name: program.functions[callee].name.clone(),
        file: file(callee),
        called_at: line(sources, call),
    };
    let run = |run: &[(Op, Line)]| bytecode::LineRun { count: run.len() as u32, line: run[0].1 };
    bytecode::Function {
        name: function.name.clone(),
        file: file(id),
        signature,
        locals: locals.split_off(params),
        inlined: body.inlined.iter().map(inlined).collect(),
        lines: code.ops.chunk_by(|a, b| a.1 == b.1).map(run).collect(),
        code: code.ops.into_iter().map(|(op, _)| op).collect(),
        catches: code.catches,
    }
}

fn line(sources: &Sources, site: Site) -> Line {
    // A function has one file, so code that was spliced into it has the line of the include.
    let includes =
        std::iter::successors(sources[site.span.file].spliced_at, |it| sources[it.file].spliced_at);
    let (file, offset) =
        includes.last().map_or((site.span.file, site.anchor), |it| (it.file, it.start));
    Line { number: sources[file].line_of(offset), inside: site.inside }
}

impl Writer<'_, '_> {
    pub(super) fn op(&mut self, op: Op, from: &Expr) {
        self.code.ops.push((op, line(self.emitter.sources, from.site)));
    }

    fn new_label(&mut self) -> LabelId {
        self.labels.push(OpId::new(0))
    }

    fn place_label(&mut self, label: LabelId) {
        self.labels[label] = OpId::new(self.code.ops.len());
    }

    fn jump(&mut self, jump: fn(OpId) -> Op, label: LabelId, from: &Expr) {
        self.op(jump(OpId::new(label.index())), from);
    }

    /// Runs an expression and leaves nothing on the stack.
    pub(super) fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            _ if expr.is_repeatable() => {}
            Kind::Assign(place, value) => self.assign(place, value, expr),
            Kind::Sequence(steps) => steps.iter().for_each(|step| self.effect(step)),
            Kind::If(parts) => self.if_(parts, expr, Self::effect),
            Kind::Try(thrown, parts) => self.try_(*thrown, parts, expr),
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
            Kind::Dynamic(op, fallback, operands) => {
                self.values(operands);
                self.dynamic(*op, *fallback)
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
            Kind::Closure(function, environment) => {
                self.value(environment);
                Op::ClosureNew(self.emitter.function(*function), self.signature_of(expr))
            }
            Kind::Environment(function, closure) => {
                self.value(closure);
                Op::Environment(self.emitter.function(*function))
            }
            Kind::Pose(class, object) => {
                self.value(object);
                Op::Pose(self.emitter.class(*class))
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
            Kind::Try(..) | Kind::Label(_) | Kind::Goto(_) | Kind::Return(_) => {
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

    fn signature_of(&mut self, expr: &Expr) -> bytecode::Signature {
        let Type::Function(signature) = self.emitter.value_type(expr.ty) else {
            unreachable!("not a function")
        };
        signature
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
            Callee::Value => Op::CallValue(self.signature_of(&arguments[0])),
            Callee::Method(method) => Op::CallMethod(self.emitter.method(method)),
            Callee::Function(id) => match &self.emitter.program.functions[id].definition {
                Definition::Native(name) => Op::CallNative(self.emitter.native(id, name)),
                _ => Op::Call(self.emitter.function(id)),
            },
        }
    }

    fn dynamic(&mut self, op: Dynamic, fallback: FunctionId) -> Op {
        let fallback = self.emitter.function(fallback);
        match op {
            Dynamic::Binary(op) => Op::AnyBinary(op, fallback),
            Dynamic::Compare(op) => Op::AnyCompare(op, fallback),
            Dynamic::Number(to) => Op::AnyNumber(to, fallback),
            Dynamic::Get => Op::TableGet(fallback),
            Dynamic::Set => Op::TableSet(fallback),
            Dynamic::Field(key) => Op::TableField(self.emitter.constant(key), fallback),
            Dynamic::SetField(key) => Op::TableSetField(self.emitter.constant(key), fallback),
        }
    }

    fn try_(&mut self, thrown: LocalId, [body, handler]: &[Expr; 2], expr: &Expr) {
        let [start, target, end] = [(); 3].map(|()| self.new_label());
        self.place_label(start);
        self.effect(body);
        self.jump(Op::Jump, end, expr);
        self.place_label(target);
        let [start, target] = [start, target].map(|label| OpId::new(label.index()));
        self.code.catches.push(Catch { start, end: target, target });
        self.op(Op::LocalSet(self.locals.starts[thrown].into()), expr);
        self.effect(handler);
        self.place_label(end);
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
            Kind::Sequence(steps) => {
                let (last, earlier) =
                    steps.split_last().expect("a sequence with a value has steps");
                earlier.iter().for_each(|step| self.effect(step));
                self.branch(last, when, label);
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
