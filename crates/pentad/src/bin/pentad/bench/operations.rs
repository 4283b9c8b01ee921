//! The operations that `pentad bench` times, taken from the instruction table.

use pentad_bytecode::arith::conversion_keeps_slot;
use pentad_bytecode::*;
use pentad_compiler::REPEATS;

use crate::arguments::Formula;

pub(super) struct Operation {
    pub(super) name: String,
    op: Op,
    /// Each is in a local, where no later stage can see its value.
    operands: Vec<Value>,
    result: Type,
}

/// Every module has these, for the instructions that need a fallback: one that gives an `any`, and
/// one that gives a `bool`. Numbers never reach them.
const FALLBACKS: [FunctionId; 2] =
    [FunctionId::from_raw_unchecked(0), FunctionId::from_raw_unchecked(1)];

pub(super) fn instructions() -> Vec<Operation> {
    let pair = |ty| vec![Value::from(1_000_003.25).convert(ty), Value::from(7.5).convert(ty)];
    let typed = |op, operands, result: Scalar| Operation {
        name: Module::default().show_op(op),
        op,
        operands,
        result: result.into(),
    };
    let mut all = Vec::new();
    for &op in BinaryOp::ALL {
        all.extend(op.types().iter().map(|&ty| typed(Op::Binary(op, ty), pair(ty), ty)));
    }
    for &op in CompareOp::ALL {
        all.extend(op.types().iter().map(|&ty| typed(Op::Compare(op, ty), pair(ty), Scalar::Bool)));
    }
    for &op in UnaryOp::ALL {
        // A half is in the domain of every function.
        all.extend(
            op.types()
                .iter()
                .map(|&ty| typed(Op::Unary(op, ty), vec![Value::from(0.5).convert(ty)], ty)),
        );
    }
    for from in Scalar::ALL {
        let costs_something = |&to: &Scalar| !conversion_keeps_slot(from, to);
        all.extend(
            Scalar::ALL
                .into_iter()
                .filter(costs_something)
                .map(|to| typed(Op::Convert(from, to), pair(from)[1..].into(), to)),
        );
    }
    for ty in [Scalar::I64, Scalar::F64] {
        let dynamic = |like: Op, op, result| Operation {
            name: format!("any {}", Module::default().show_op(like)),
            op,
            operands: pair(ty),
            result,
        };
        let arithmetic =
            [BinaryOp::Add, BinaryOp::Sub, BinaryOp::Mul, BinaryOp::Div, BinaryOp::Rem];
        let arithmetic =
            arithmetic.into_iter().filter(|&op| (op, ty) != (BinaryOp::Rem, Scalar::F64));
        all.extend(
            arithmetic
                .map(|op| dynamic(Op::Binary(op, ty), Op::AnyBinary(op, FALLBACKS[0]), Type::Any)),
        );
        all.extend(
            CompareOp::ALL.iter().map(|&op| {
                dynamic(Op::Compare(op, ty), Op::AnyCompare(op, FALLBACKS[1]), Type::BOOL)
            }),
        );
    }
    all
}

/// Vectors are runs of doubles, so these are expressions of a language that has them.
pub(super) fn vectors() -> Vec<(String, Formula)> {
    let sizes = [("vector2", "(1.5, 2.5)"), ("vector3", "(1.5, 2.5, 3.5)")];
    let texts = [
        "a + b",
        "a - b",
        "a * s",
        "a / s",
        "a dot b",
        "a cross b",
        "a == b",
        "a.Length()",
        "a.Unit()",
    ];
    let all = sizes.into_iter().flat_map(|size| texts.map(|text| (size, text)));
    let formula = |((size, value), text): ((&str, &str), &str)| {
        let variables = [("a", value), ("b", value), ("s", "1.25")]
            .map(|(name, value)| (name.into(), value.into()));
        (format!("{size} {text}"), Formula { text: text.into(), variables: variables.into() })
    };
    all.filter(|&((size, _), text)| (size, text) != ("vector2", "a cross b")).map(formula).collect()
}

impl Operation {
    /// A module with two functions of a count: a loop of the operation, and an empty one.
    pub(super) fn assemble(&self) -> (Verified, [FunctionId; 2]) {
        let mut module = Module::default();
        let file = module.files.push(File { name: self.name.clone(), origin: Origin::Program });
        let mut function = |params: &[Type], results: &[Type], locals: Vec<Type>, code: Vec<Op>| {
            let [params, results] = [params, results].map(|types| {
                module
                    .lists
                    .position(|it| it == types)
                    .unwrap_or_else(|| module.lists.push(types.into()))
            });
            let lines =
                vec![LineRun { count: code.len() as u32, line: Line { number: 1, inside: None } }];
            let (name, signature) = (self.name.clone(), Signature { params, results });
            module.functions.push(Function {
                name,
                file,
                signature,
                locals,
                code,
                catches: Vec::new(),
                inlined: Default::default(),
                lines,
            })
        };
        function(&[Type::Any; 2], &[Type::Any], Vec::new(), vec![Op::Zero(Type::Any), Op::Return]);
        function(
            &[Type::Any; 2],
            &[Type::BOOL],
            Vec::new(),
            vec![Op::Const(false.into()), Op::Return],
        );
        let loops = [REPEATS, 0].map(|repeats| {
            let (locals, code) = self.loop_of(repeats);
            function(&[Type::I32], &[], locals, code)
        });
        (verify(module).expect("the loops are well typed"), loops)
    }

    fn loop_of(&self, repeats: usize) -> (Vec<Type>, Vec<Op>) {
        let is_dynamic = matches!(self.op, Op::AnyBinary(..) | Op::AnyCompare(..));
        let [count, result] = [0, 1].map(LocalId::new);
        let (mut locals, mut code, mut once) = (vec![self.result], Vec::new(), Vec::new());
        for &operand in &self.operands {
            locals.push(if is_dynamic { Type::Any } else { operand.ty().into() });
            code.extend(
                [Op::Const(operand)]
                    .into_iter()
                    .chain(is_dynamic.then_some(Op::ToAny))
                    .chain([Op::LocalSet(locals.len().into())]),
            );
            once.push(Op::LocalGet(locals.len().into()));
        }
        once.extend([self.op, Op::LocalSet(result)]);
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
