//! Makes the module that times one instruction.

use pentad_bytecode::*;
use pentad_compiler::REPEATS;

/// A value and the code that makes it. It is kept in a local, where no later stage can see it.
#[derive(Clone)]
pub(super) struct Operand {
    pub(super) ty: Type,
    pub(super) code: Vec<Op>,
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self { ty: value.ty().into(), code: vec![Op::Const(value)] }
    }
}

impl Operand {
    pub(super) fn to_any(&self) -> Self {
        Self { ty: Type::Any, code: [&self.code[..], &[Op::ToAny]].concat() }
    }
}

pub(super) struct Operation {
    pub(super) name: String,
    pub(super) op: Op,
    pub(super) operands: Vec<Operand>,
    pub(super) result: Option<Type>,
}

/// A module with the declarations that operations name.
#[derive(Clone)]
pub(super) struct Assembly {
    pub(super) module: Module,
}

impl Assembly {
    pub(super) fn new() -> Self {
        let mut module = Module::default();
        module.files.push(File { name: "bench".into(), origin: Origin::Program });
        Self { module }
    }

    pub(super) fn list(&mut self, types: &[Type]) -> ListId {
        let known = self.module.lists.position(|it| it == types);
        known.unwrap_or_else(|| self.module.lists.push(types.into()))
    }

    pub(super) fn signature(&mut self, params: &[Type], results: &[Type]) -> Signature {
        Signature { params: self.list(params), results: self.list(results) }
    }

    pub(super) fn function(
        &mut self,
        signature: Signature,
        locals: Vec<Type>,
        code: Vec<Op>,
    ) -> FunctionId {
        let line = Line { number: 1, inside: None };
        self.module.functions.push(Function {
            name: "bench".into(),
            file: FileId::new(0),
            signature,
            locals,
            lines: vec![LineRun { count: code.len() as u32, line }],
            code,
            catches: Vec::new(),
            inlined: Default::default(),
        })
    }

    /// A function that does nothing but return zeros. It serves as a callee, or as a fallback.
    pub(super) fn idle_function(&mut self, params: &[Type], results: &[Type]) -> FunctionId {
        let signature = self.signature(params, results);
        let code = results.iter().map(|&ty| Op::Zero(ty)).chain([Op::Return]).collect();
        self.function(signature, Vec::new(), code)
    }

    /// Adds two functions of a count: a loop of the operation, and an empty one.
    pub(super) fn finish(mut self, operation: &Operation) -> (Verified, [FunctionId; 2]) {
        let signature = self.signature(&[Type::I32], &[]);
        let loops = [REPEATS, 0].map(|repeats| {
            let (locals, code) = operation.loop_of(repeats);
            self.function(signature, locals, code)
        });
        (verify(self.module).expect("the loops are well typed"), loops)
    }
}

impl Operation {
    fn loop_of(&self, repeats: usize) -> (Vec<Type>, Vec<Op>) {
        let count = LocalId::new(0);
        let (mut locals, mut code, mut once) = (Vec::new(), Vec::new(), Vec::new());
        for operand in &self.operands {
            locals.push(operand.ty);
            code.extend(&operand.code);
            code.push(Op::LocalSet(locals.len().into()));
            once.push(Op::LocalGet(locals.len().into()));
        }
        locals.extend(self.result);
        once.push(self.op);
        once.extend(self.result.map(|_| Op::LocalSet(locals.len().into())));
        let top = code.len().into();
        code.extend(once.repeat(repeats));
        code.extend([
            Op::LocalGet(count),
            Op::Const(1.into()),
            Op::Binary(BinaryOp::Sub, Scalar::I32),
            Op::LocalSet(count),
        ]);
        code.extend([
            Op::LocalGet(count),
            Op::Const(0.into()),
            Op::Compare(CompareOp::Gt, Scalar::I32),
            Op::JumpIf(top),
            Op::Return,
        ]);
        (locals, code)
    }
}
