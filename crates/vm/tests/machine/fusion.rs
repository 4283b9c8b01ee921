//! Random stack code must mean the same fused, unfused and to a plain evaluator.

use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{BinaryOp, CompareOp, Scalar};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::assembler::*;

const LOCALS: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Step {
    Push(i32),
    Get(usize),
    Set(usize),
    Dup,
    Drop,
    Subtract,
    /// Through the `f64` register and back.
    Halve,
    Less,
    /// Pops two values, and adds 1 to a local unless the first is less.
    CountUnlessLess(usize),
    Show,
}

fn step() -> impl Strategy<Value = Step> {
    let local = || 0..LOCALS;
    prop_oneof![
        3 => (-9..9).prop_map(Step::Push),
        5 => local().prop_map(Step::Get),
        3 => local().prop_map(Step::Set),
        1 => local().prop_map(Step::CountUnlessLess),
        7 => proptest::sample::select(&[Step::Dup, Step::Drop, Step::Subtract, Step::Subtract, Step::Halve, Step::Less, Step::Show][..]),
    ]
}

/// The code for the steps that have their operands, and what it must print.
fn assemble(steps: &[Step], show: Op) -> (Vec<Op>, String) {
    let (mut code, mut printed) = (Vec::new(), Vec::new());
    let (mut stack, mut locals) = (Vec::<i32>::new(), [0_i32; LOCALS]);
    let less = Compare(CompareOp::Lt, Scalar::I32);
    for &step in steps {
        let after = (code.len() + 6).into();
        let (pops, pushes, ops) = match (step, &stack[..]) {
            (Step::Push(value), _) => (0, vec![value], vec![int(value)]),
            (Step::Get(local), _) => (0, vec![locals[local]], vec![get(local)]),
            (Step::Set(local), &[.., top]) => {
                locals[local] = top;
                (1, vec![], vec![set(local)])
            }
            (Step::Dup, &[.., top]) => (0, vec![top], vec![Dup]),
            (Step::Drop, [_, ..]) => (1, vec![], vec![Drop]),
            (Step::Subtract, &[.., a, b]) => {
                (2, vec![a.wrapping_sub(b)], vec![Binary(BinaryOp::Sub, Scalar::I32)])
            }
            (Step::Halve, &[.., top]) => {
                let halve = [Const(0.5.into()), Binary(BinaryOp::Mul, Scalar::F64)];
                (
                    1,
                    vec![top / 2],
                    vec![
                        Convert(Scalar::I32, Scalar::F64),
                        halve[0],
                        halve[1],
                        Convert(Scalar::F64, Scalar::I32),
                    ],
                )
            }
            (Step::Less, &[.., a, b]) => (2, vec![(a < b).into()], vec![less, BOOL_TO_INT]),
            (Step::CountUnlessLess(local), &[.., a, b]) => {
                locals[local] = locals[local].wrapping_add((a >= b).into());
                (2, vec![], vec![less, JumpIf(after), get(local), int(1), ADD, set(local)])
            }
            (Step::Show, &[.., top]) => {
                printed.push(top);
                (1, vec![], vec![show])
            }
            _ => continue,
        };
        stack.splice(stack.len() - pops.., pushes);
        code.extend(ops);
    }
    code.extend((0..LOCALS).map(get));
    stack.extend(locals);
    code.extend(stack.iter().map(|_| show));
    printed.extend(stack.iter().rev());
    (code, printed.iter().map(i32::to_string).collect::<Vec<_>>().join(" "))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn fusion_keeps_the_meaning(steps in proptest::collection::vec(step(), 0..80)) {
        let a = Assembler::new();
        let (code, wanted) = assemble(&steps, a.show);
        prop_assert_eq!(a.run(&[INT; LOCALS], &code), wanted);
    }
}
