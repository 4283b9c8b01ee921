//! The arithmetic that `pentad bench` times, taken from the instruction table.

use pentad_bytecode::arith::conversion_keeps_slot;
use pentad_bytecode::*;

use super::assembly::{Assembly, Operand, Operation};
use crate::arguments::Formula;

pub(super) fn instructions(assembly: &mut Assembly) -> Vec<Operation> {
    let pair = |ty| [1_000_003.25, 7.5].map(|it| Operand::from(Value::from(it).convert(ty)));
    let typed = |op, operands: &[Operand], result: Scalar| Operation {
        name: Module::default().show_op(op),
        op,
        operands: operands.into(),
        result: Some(result.into()),
    };
    let mut all = Vec::new();
    for &op in BinaryOp::ALL {
        all.extend(op.types().iter().map(|&ty| typed(Op::Binary(op, ty), &pair(ty), ty)));
    }
    for &op in CompareOp::ALL {
        all.extend(
            op.types().iter().map(|&ty| typed(Op::Compare(op, ty), &pair(ty), Scalar::Bool)),
        );
    }
    for &op in UnaryOp::ALL {
        // A half is in the domain of every function.
        let half = |ty| [Value::from(0.5).convert(ty).into()];
        all.extend(op.types().iter().map(|&ty| typed(Op::Unary(op, ty), &half(ty), ty)));
    }
    for from in Scalar::ALL {
        let costs_something = |&to: &Scalar| !conversion_keeps_slot(from, to);
        all.extend(
            Scalar::ALL
                .into_iter()
                .filter(costs_something)
                .map(|to| typed(Op::Convert(from, to), &pair(from)[1..], to)),
        );
    }
    // Numbers never reach these.
    let [compute, test] =
        [Type::Any, Type::BOOL].map(|ty| assembly.idle_function(&[Type::Any; 2], &[ty]));
    for ty in [Scalar::I64, Scalar::F64] {
        let dynamic = |like: Op, op, result| Operation {
            name: format!("any {}", Module::default().show_op(like)),
            op,
            operands: pair(ty).iter().map(Operand::to_any).collect(),
            result: Some(result),
        };
        let arithmetic =
            [BinaryOp::Add, BinaryOp::Sub, BinaryOp::Mul, BinaryOp::Div, BinaryOp::Rem];
        let arithmetic =
            arithmetic.into_iter().filter(|&op| (op, ty) != (BinaryOp::Rem, Scalar::F64));
        all.extend(
            arithmetic.map(|op| dynamic(Op::Binary(op, ty), Op::AnyBinary(op, compute), Type::Any)),
        );
        all.extend(
            CompareOp::ALL
                .iter()
                .map(|&op| dynamic(Op::Compare(op, ty), Op::AnyCompare(op, test), Type::BOOL)),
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
